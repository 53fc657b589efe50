package restore

import (
	"image"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/codec/render"
	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/quant"
)

func fill(r *rand.Rand, values []int16, limit int) {
	for i := range values {
		values[i] = int16(r.IntN(2*limit) - limit)
	}
}

func TestTransformsFollowTheDefinition(t *testing.T) {
	basis := func(u, x int) float64 {
		return math.Sqrt(float64(min(u+1, 2))/8) * math.Cos(float64((2*x+1)*u)*math.Pi/16)
	}
	r := testpic.Random(1)
	for round := range 16 {
		var samples window
		var got, back tile
		right := round % 8
		fill(r, samples[:], 128<<fraction)
		if round >= 8 { // black and white, in the patterns that come nearest to overflowing
			for k := range samples {
				u, x, y := k%lanes%8, (k/lanes-right)&7, k/tileRow
				samples[k] = int16(math.Copysign(127<<fraction, basis(u, x)*basis(k%lanes/8*u, y)))
			}
		}
		sample := func(i, k int) float64 {
			x := k&7 + right
			return float64(samples[k>>3*tileRow+x%8*lanes+i+x/8])
		}
		forward(&got, &samples, right)
		inverse(&back, &got)
		for i := range lanes - 1 {
			for k := range 64 {
				want := 0.0
				for at := range 64 {
					want += sample(i, at) * basis(k&7, at&7) * basis(k>>3, at>>3)
				}
				require.InDelta(t, want, got[k*lanes+i], 1<<fraction/4, "within a quarter of a level")
				require.InDelta(t, sample(i, k), back[k*lanes+i], 2<<fraction/4, "after two transforms")
			}
		}
	}
}

// randomPlane has every kind of block: flat, sparse, dense, and with values that overflow.
func randomPlane(r *rand.Rand, cols, rows int) *plane {
	table := quant.Luma(1 + r.IntN(100))
	if r.IntN(2) == 0 {
		for k := range table {
			table[k] = uint16(r.IntN(1 << r.IntN(17)))
		}
	}
	f := frame.Frame{Width: 8 * cols, Height: 8 * rows, Components: []frame.Component{{H: 1, V: 1, Table: table}}}
	f.LayOut()
	f.Place(make([]dct.Block, f.BlockCount()))
	largest := []int{2, 4, 1 << 15}[r.IntN(3)]
	for i := range f.Components[0].Blocks {
		fill(r, f.Components[0].Blocks[i][:1<<r.IntN(7)], largest)
	}
	p := new(plane)
	p.layOut(&f, 0, image.Rect(0, 0, cols, rows))
	p.derive(&Fitted.kindFor(table).Luma, &table)
	p.stored, p.restored = p.newRing(rows), p.newRing(rows)
	for strip := range rows {
		p.load(render.Whole(&f), strip)
	}
	return p
}

func (p *plane) results() (blocks []dct.Block) {
	for y := range p.rows {
		blocks = append(blocks, p.restored.row(y)[:p.cols]...)
	}
	return blocks
}

func TestKernelsAndBandsChangeNothing(t *testing.T) { testenv.EachWidth(t, testKernelsAndBands) }

func testKernelsAndBands(t *testing.T) {
	for seed := range 100 {
		r := testpic.Random(seed)
		p := randomPlane(r, 1+r.IntN(30), 1+r.IntN(4))
		testenv.Portable(func() { p.restoreRows(0, p.rows) })
		want := p.results()
		clear(p.restored.blocks)
		cut := r.IntN(p.rows)
		p.restoreRows(cut, p.rows)
		p.restoreRows(0, cut)
		require.Equal(t, want, p.results(), "seed %d", seed)
	}
}

func TestCoefficientsStayInsideTheirIntervals(t *testing.T) {
	moved := 0
	for seed := range 100 {
		p := randomPlane(testpic.Random(seed), 15, 2)
		p.restoreRows(0, p.rows)
		for i, block := range p.results() {
			for k, stored := range &p.stored.row(i / p.cols)[1+i%p.cols] {
				if way := int(block[k] - stored); way != 0 {
					require.Less(t, 2*max(way, -way), int(p.table[k]), "seed %d", seed)
					moved++
				}
			}
		}
	}
	require.Greater(t, moved, 10_000)
}

func TestOnlyAnnexKsTablesAreStandard(t *testing.T) {
	for quality := 1; quality <= 100; quality++ {
		table := quant.Luma(quality)
		require.Same(t, &Fitted.Standard, Fitted.kindFor(table), quality)
		table[9] ^= 4
		require.Same(t, &Fitted.Other, Fitted.kindFor(table), quality)
	}
	unclamped := quant.Luma(20)
	unclamped[53] = 303 // as cjpeg writes it without -baseline
	require.Same(t, &Fitted.Standard, Fitted.kindFor(unclamped))
}
