package multistream

import (
	"bytes"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/huffman"
	"github.com/jpegkit/jpegkit/internal/codec/fused"
	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/jfif"
	"github.com/jpegkit/jpegkit/quant"
)

func scanOf(blocks []dct.Block) *entropy.Scan {
	return &entropy.Scan{Planes: []entropy.Plane{{Blocks: blocks, Stride: len(blocks), H: 1, V: 1}}, Cols: len(blocks), Rows: 1}
}

func evenJob(data []byte) *Job {
	j := new(Job)
	j.SetData(data, 0)
	for i := range j.Lanes {
		j.Lanes[i].Start, j.Lanes[i].Stop = int64(len(data)*i/Lanes), int64(len(data)*(i+1)/Lanes+400)
	}
	return j
}

func TestLanesFallIntoStepAndGiveTheBlocks(t *testing.T) {
	r, want := testpic.Random(1), make([]dct.Block, 2000)
	for i := range want {
		want[i] = testpic.Block(r, 1023)
		want[i][63] = int16(r.IntN(9) / 8)
	}
	var coded bytes.Buffer
	var w huffman.Writer
	require.NoError(t, w.Begin(&coded, jfif.Scan{Components: make([]jfif.ScanComponent, 1), Band: entropy.Band{End: 63}}, huffman.Standard()))
	headers := len(jfif.AppendScan(nil, jfif.Scan{Components: make([]jfif.ScanComponent, 1)}))
	require.NoError(t, w.Write(new(entropy.Tokenizer).Append(nil, scanOf(want), 0, len(want))))
	require.NoError(t, w.End())
	data := bytes.ReplaceAll(coded.Bytes()[bytes.Index(coded.Bytes(), []byte{0xFF, 0xDA})+headers:], []byte{0xFF, 0}, []byte{0xFF})

	testenv.EachPath(t, func(t *testing.T) {
		tables, j := new(Tables), evenJob(data)
		tables.Set(scanOf(want), huffman.Standard(), [4]bool{})
		j.Decode(tables)
		got, done, position, dc := make([]dct.Block, len(want)), 0, int64(0), int16(0)
		ones := quant.Table(slices.Repeat([]uint16{1}, 64))
		for i := range j.Lanes {
			l := &j.Lanes[i]
			first, found := l.Find(position, 0, 0)
			require.True(t, found, "lane %d", i)
			n := l.Intact(first, len(want)-done, 8*int64(len(data)))
			run := l.Run(first, n)
			run.Dequantize(got[done:], fused.Pick{Count: n, Across: 1, MCUBlocks: 1, DCOffset: dc - l.Prediction(first, 0)}, &ones)
			done, position, dc = done+n, l.Position(first+n), got[done+n-1][0]
		}
		require.True(t, slices.Equal(want, got))
	})
}

// Random tables and data reach the longest codes and every fault. This also checks the kernel's idea of the layouts.
func TestKernelMatchesItsTwinOnNoise(t *testing.T) {
	r, tables := testpic.Random(2), new(Tables)
	for round := range 40 {
		var dc, ac [256]int
		for range 2 + r.IntN(60) {
			dc[r.IntN(16)], ac[r.IntN(1+r.IntN(16))<<4|r.IntN(16)] = 1<<r.IntN(20), 1<<r.IntN(20)
		}
		scan := scanOf(nil)
		scan.Planes = append(scan.Planes, entropy.Plane{H: 2, V: 1})
		scan.RestartInterval = round % 3
		tables.Set(scan, &huffman.Tables{DC: [4]*huffman.Table{huffman.Optimal(&dc)}, AC: [4]*huffman.Table{huffman.Optimal(&ac)}}, [4]bool{round&4 != 0, round&8 != 0})
		data := testpic.Bytes(r, r.IntN(MaxData>>(round%6)))
		got, want := evenJob(data), evenJob(data)
		got.Decode(tables)
		testenv.Portable(func() { want.Decode(tables) })
		require.True(t, got.lanes == want.lanes, "round %d", round)
	}
}
