package jfif

import (
	"bytes"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/quant"
)

// outline lists all that a Reader finds, and runs every parser on every payload.
func outline(src io.Reader, intervals int) (found []string) {
	r := NewReader(src)
	for {
		s, err := r.Next()
		if err != nil {
			return append(found, err.Error())
		}
		found = append(found, fmt.Sprintf("%d %v %x", r.MarkerOffset(), s.Marker, s.Payload))
		_, _ = ParseFrame(s)
		_, _ = ParseScan(s.Payload)
		_, _ = ParseQuantTables(nil, s.Payload)
		_, _ = ParseHuffmanTables(nil, s.Payload)
		_ = ParseConditioning(new(entropy.Conditioning), s.Payload)
		ParseJFIF(s.Payload)
		ParseAdobe(s.Payload)
		if s.Marker == SOS {
			var d ScanData
			_ = r.ReadScan(&d, intervals)
			for i := range d.Len() {
				v := d.Interval(i)
				found = append(found, fmt.Sprintf("%d after %v %x", v.Offset, v.Marker, v.Data))
			}
		}
	}
}

const untidy = "\xFF\xD8 \xFF\xFF\xFE\x00\x03A\xFF\xDA\x00\x02" + "\x01\xFF\x00\xFF\xE5\x02\xFF\xFF\xD0\x03\xFF\x01\x04\xFF\xD9"

func TestReaderSkipsWhatDoesNotBelong(t *testing.T) {
	require.Equal(t, []string{"0 SOI ", "4 COM 41", "9 SOS ", "13 after SOS 01ff", "22 after RST0 03", "26 EOI ", "EOF"},
		outline(strings.NewReader(untidy), 2))
	require.Equal(t, []string{ErrNoSOI.Error()}, outline(strings.NewReader("GIF89a"), 0))
}

func TestParsersInvertTheWriters(t *testing.T) {
	frame := Frame{SOF2, 8, 640, 480, []FrameComponent{{1, 2, 1, 0}, {9, 3, 4, 3}}}
	gotFrame, err := ParseFrame(Segment{SOF2, AppendFrame(nil, frame)[4:]})
	require.NoError(t, err)
	require.Equal(t, frame, gotFrame)

	scan := Scan{[]ScanComponent{{9, 1, 2}}, entropy.Band{Start: 3, End: 9, High: 2, Low: 1}}
	gotScan, err := ParseScan(AppendScan(nil, scan)[4:])
	require.NoError(t, err)
	require.Equal(t, scan, gotScan)

	steps := []QuantTable{{0, quant.Luma(40)}, {3, quant.Table{5: 999}}}
	gotSteps, err := ParseQuantTables(nil, AppendQuantTables(nil, steps...)[4:])
	require.NoError(t, err)
	require.Equal(t, steps, gotSteps)

	codes := []HuffmanTable{{entropy.AC, 3, [16]uint8{1, 1}, []byte{7, 8}}, {entropy.DC, 0, [16]uint8{15: 1}, []byte{1}}}
	gotCodes, err := ParseHuffmanTables(nil, AppendHuffmanTables(nil, codes...)[4:])
	require.NoError(t, err)
	require.Equal(t, codes, gotCodes)

	density, _ := ParseJFIF(AppendJFIF(nil, DPI(72))[4:])
	transform, _ := ParseAdobe(AppendAdobe(nil, 2)[4:])
	require.Equal(t, DPI(72), density)
	require.EqualValues(t, 2, transform)
}

func FuzzReader(f *testing.F) {
	f.Add([]byte(untidy))
	f.Add(AppendHuffmanTables(AppendQuantTables(AppendJFIF([]byte{0xFF, 0xD8}, DPI(1)), QuantTable{}), HuffmanTable{}))
	f.Fuzz(func(t *testing.T, file []byte) {
		require.Equal(t, outline(bytes.NewReader(file), 3), outline(iotest.OneByteReader(bytes.NewReader(file)), 3))
	})
}
