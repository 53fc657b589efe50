package tune

import (
	"bytes"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/huffman"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/jfif"
)

// writtenSize codes a row of blocks by a plan, and returns the bytes that it takes.
func writtenSize(t *testing.T, blocks []dct.Block, plan Plan) int {
	var bands []entropy.Band
	start := uint8(1)
	for _, end := range plan.Ends {
		bands, start = append(bands, entropy.Band{Start: start, End: end, Low: plan.PointTransform}), end+1
	}
	for high := plan.PointTransform; high > 0; high-- {
		bands = append(bands, entropy.Band{Start: 1, End: 63, High: high, Low: high - 1})
	}
	var file bytes.Buffer
	for _, band := range bands {
		plane := entropy.Plane{Blocks: blocks, Stride: len(blocks), H: 1, V: 1}
		scan := entropy.Scan{Planes: []entropy.Plane{plane}, Cols: len(blocks), Rows: 1, Progressive: true, Band: band}
		tokens := new(entropy.Tokenizer).Append(nil, &scan, 0, len(blocks))
		var counts huffman.Counter
		counts.Add(tokens)
		var w huffman.Writer
		require.NoError(t, w.Begin(&file, jfif.Scan{Components: []jfif.ScanComponent{{ID: 1}}, Band: band}, counts.Tables()))
		require.NoError(t, w.Write(tokens))
		require.NoError(t, w.End())
	}
	return file.Len() - bytes.Count(file.Bytes(), []byte{0xFF, 0}) // the planner does not price stuffing
}

func TestBestPlanIsAsSmallAsAnyThatIsWritten(t *testing.T) {
	r, blocks := testpic.Random(4), make([]dct.Block, 1000)
	for _, spread := range []float64{2, 8, 30, 100} {
		for n := range blocks {
			detail := spread * r.Float64()
			for place, i := range zigzag {
				blocks[n][i] = int16(r.NormFloat64() * detail * 4 / float64(4+place))
			}
		}
		best := BestPlan(t.Context(), blocks, len(blocks), len(blocks), 1, len(blocks))
		size := writtenSize(t, blocks, best)
		for shift := range uint8(4) {
			for _, ends := range [][]uint8{{63}, {5, 63}, {2, 9, 27, 63}, best.Ends} {
				other := Plan{shift, ends}
				const padding = 9 // under a byte a scan
				require.LessOrEqual(t, size, writtenSize(t, blocks, other)+padding, "%v against %v", best, other)
			}
		}
	}
}
