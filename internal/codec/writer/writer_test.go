package writer

import (
	"bytes"
	"image/jpeg"
	"io"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/quant"
)

var soi = []byte{0xFF, 0xD8}

// flatBlocks returns a frame in which luma block n has the level 128 + n.
func flatBlocks(h, v int) *frame.Frame {
	var table quant.Table
	for i := range table {
		table[i] = 8
	}
	f := &frame.Frame{Width: 48, Height: 48, ColorSpace: frame.YCbCr}
	f.Components = []frame.Component{{H: h, V: v, Table: table}, {H: 1, V: 1, Table: table}, {H: 1, V: 1, Table: table}}
	f.LayOut()
	f.Place(make([]dct.Block, f.BlockCount()))
	for n := range f.Components[0].Blocks {
		f.Components[0].Blocks[n][0] = int16(n)
	}
	return f
}

func written(t *testing.T, f *frame.Frame, o Options) []byte {
	var file bytes.Buffer
	var w Writer
	o.Head = soi
	w.Reset(&file, f, o)
	require.NoError(t, w.WriteFrame(t.Context()))
	return file.Bytes()
}

func TestTheStandardLibraryReadsEachHuffmanCoding(t *testing.T) {
	for _, o := range []Options{{}, {Optimize: true}, {Progressive: true, RestartInterval: 2}, {Progressive: true, SearchBlocks: 99}} {
		m, err := jpeg.Decode(bytes.NewReader(written(t, flatBlocks(2, 2), o)))
		require.NoError(t, err)
		for n := range 36 {
			level, _, _, _ := m.At(n%6*8, n/6*8).RGBA()
			require.EqualValues(t, 128+n, level>>8, "%+v", o)
		}
	}
}

func TestStripsGiveTheFileOfTheWholeFrame(t *testing.T) {
	f := flatBlocks(2, 2)
	for interval := range 5 {
		var file bytes.Buffer
		var w Writer
		w.Reset(&file, f, Options{Head: soi, RestartInterval: interval})
		require.NoError(t, w.BeginStream())
		for row := range 3 {
			scan := f.Scan(f.All(), nil)
			scan.RestartInterval = interval
			require.NoError(t, w.Stream().Write(new(entropy.Tokenizer).Append(nil, &scan, row*scan.Cols, (row+1)*scan.Cols)))
		}
		require.NoError(t, w.EndStream())
		require.Equal(t, written(t, f, Options{RestartInterval: interval}), file.Bytes())
	}
}

func TestAnMCUOfOverTenBlocksIsNotInterleaved(t *testing.T) {
	require.Len(t, allComponents(flatBlocks(4, 2), wholeBlocks), 1)
	require.Len(t, allComponents(flatBlocks(3, 3), wholeBlocks), 3)
}

type shortWriter struct{}

func (shortWriter) Write(p []byte) (int, error) { return len(p) - 1, nil }

func TestAShortWriteIsAnError(t *testing.T) {
	var w Writer
	w.Reset(shortWriter{}, flatBlocks(1, 1), Options{})
	require.ErrorIs(t, w.WriteFrame(t.Context()), io.ErrShortWrite)
}
