package render

import (
	"encoding/binary"
	"image"
	"image/color"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/colorspace"
	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/codec/raster"
	"github.com/jpegkit/jpegkit/quant"
)

// numbered fills each row of a strip with its first block's DC, plus the row's place in the strip.
type numbered struct{}

func (numbered) transform(dst []uint16, stride int, src Blocks, strip int, blocks *blockScratch) {
	src.Dequantize(blocks[:1], frame.Position{Strip: strip}, &quant.Table{1})
	for i := range dst {
		dst[i] = uint16(int(blocks[0][0]) + i/stride)
	}
}

// summing adds up the rows within its reach.
type summing int

func (s summing) needs(y int) (first, last int) { return y - int(s), y + int(s) }

func (s summing) row(scratch *rowScratch[uint16], src *rows[uint16], y int) []uint16 {
	buffer := scratch.buffer
	buffer[0] = 0
	for i := y - int(s); i <= y+int(s); i++ {
		buffer[0] += src.row(i)[0]
	}
	return buffer
}

type wordConverter struct{}

func (wordConverter) convertRow(dst []byte, samples *[4][]uint16) {
	binary.BigEndian.PutUint16(dst, samples[0][0])
}

func TestChainKeepsTheRowsThatAScalerNeeds(t *testing.T) {
	f := frame.Frame{Width: 1, Height: 701, ColorSpace: frame.Gray, Components: []frame.Component{{H: 1, V: 1}}}
	f.LayOut()
	f.Place(make([]dct.Block, f.BlockCount()))
	for i := range f.Components[0].Blocks {
		f.Components[0].Blocks[i][0] = int16(8 * i)
	}
	plan := planFor(t, &f, Options{Scale: 1})
	var c chain[uint16]
	for _, reach := range []int{0, 1, 8, 30} {
		for _, workers := range []int{1, 2, 5} {
			out := colorspace.NewPlane(2, f.Height)
			c.reset()
			c.addComponent(numbered{}, summing(reach), 1)
			c.addOutput(0, 1, wordConverter{})
			c.begin(t.Context(), &plan, onePlane{out}, workers)
			if workers == 1 {
				require.NoError(t, c.run(Whole(&f)))
			} else {
				require.NoError(t, c.schedule.run(&c, nil, Whole(&f), help{workers: workers}))
			}
			require.Less(t, c.slots, plan.strips/2)
			for y := range f.Height {
				want := 0
				for i := y - reach; i <= y+reach; i++ {
					want += min(max(i, 0), f.Height-1)
				}
				require.EqualValues(t, want, binary.BigEndian.Uint16(out.Row(y)), "row %d, reach %d", y, reach)
			}
		}
	}
}

func TestPlanShrinksChromaLess(t *testing.T) {
	f := frame.Frame{Width: 35, Height: 21, ColorSpace: frame.YCbCr, Components: []frame.Component{{H: 2, V: 2}, {H: 1, V: 1}, {H: 1, V: 1}}}
	whole, halved := planFor(t, &f, Options{Scale: 1}), planFor(t, &f, Options{Scale: 2})
	require.Equal(t, geometry{8, 8, image.Pt(8, 8), 0, 18, 11, image.Pt(2, 2)}, whole.components[1])
	require.Equal(t, geometry{8, 8, image.Pt(8, 8), 0, 18, 11, image.Pt(1, 1)}, halved.components[1])
	require.Equal(t, image.YCbCrSubsampleRatio444, halved.ratio)
	require.True(t, halved.Model == color.YCbCrModel)
}

func planFor(t *testing.T, f *frame.Frame, o Options) (p Plan) {
	require.NoError(t, p.layOut(f, &o))
	return p
}

type onePlane struct{ colorspace.Plane }

func (onePlane) open(_, _ int) int         { return 0 }
func (onePlane) deliver(_, _, _ int) error { return nil }
func (p onePlane) plane(_, _, firstRow int) colorspace.Plane {
	return raster.RowsOf(p.Plane, firstRow, p.Height)
}
