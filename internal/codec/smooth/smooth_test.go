package smooth_test

import (
	"context"
	"fmt"
	"image"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/codec/mcu"
	"github.com/jpegkit/jpegkit/internal/codec/smooth"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/quant"
)

const cols, rows = 12, 9

func lacking(dc, ac uint8) (m smooth.Missing) {
	for place := range m {
		m[place] = ac
	}
	m[0] = dc
	return m
}

func steps(step uint16) *quant.Table {
	var table quant.Table
	for i := range table {
		table[i] = step
	}
	return &table
}

// transform returns a picture's blocks, quantized with one step.
func transform(step int, at func(x, y int) int) []dct.Block {
	m := image.NewGray(image.Rect(0, 0, 8*cols, 8*rows))
	for i := range m.Pix {
		m.Pix[i] = uint8(at(i%m.Stride, i/m.Stride))
	}
	blocks := make([]dct.Block, cols*rows)
	for y := range rows {
		dct.Forward(blocks[y*cols:][:cols], m.Pix[8*y*m.Stride:], m.Stride)
	}
	divisor := int16(step * dct.Gain)
	for n := range blocks {
		for i, c := range blocks[n] {
			blocks[n][i] = c/divisor + c%divisor*2/divisor
		}
	}
	return blocks
}

func scene() func(x, y int) int {
	m := testpic.Scene(8*cols, 8*rows)
	return func(x, y int) int { return int(m.RGBAAt(x, y).G) }
}

// cut returns a plane in which all blocks lack the same bits (T.81 G.1.2).
func cut(whole []dct.Block, step uint16, missing smooth.Missing) *smooth.Plane {
	blocks := slices.Clone(whole)
	for n := range blocks {
		for place, i := range mcu.Zigzag {
			switch c, bits := &blocks[n][i], missing[place]; {
			case bits == smooth.Unsent:
				*c = 0
			case place == 0:
				*c = *c >> bits << bits
			default:
				*c -= *c % (1 << bits)
			}
		}
	}
	return &smooth.Plane{Blocks: blocks, Stride: cols, Cols: cols, Rows: rows, Table: steps(step), Before: missing}
}

func squaredError(p *smooth.Plane, whole []dct.Block, step int) (sum int) {
	for n := range whole {
		for i := range whole[n] {
			d := int(p.Blocks[n][i])*int(p.Table[i]) - int(whole[n][i])*step
			sum += d * d
		}
	}
	return sum
}

func TestEstimatesAreNearerThanZeros(t *testing.T) {
	for _, bits := range [][2]uint8{{0, smooth.Unsent}, {1, smooth.Unsent}, {0, 1}, {0, 2}, {0, 5}, {1, 0}, {3, 0}} {
		whole := transform(2, scene())
		p := cut(whole, 2, lacking(bits[0], bits[1]))
		before := squaredError(p, whole, 2)
		smooth.Estimate(t.Context(), p)
		require.Less(t, squaredError(p, whole, 2), before*9/10, "DC and AC lack %v", bits)
	}
}

func TestAnEvenSlopeComesBackUpToTheEdges(t *testing.T) {
	whole := transform(1, func(x, y int) int { return 80 + x - y })
	p := cut(whole, 1, lacking(0, smooth.Unsent))
	smooth.Estimate(t.Context(), p)
	for n := range whole {
		require.InDeltaSlice(t, whole[n][:], p.Blocks[n][:], 2, "block %d", n)
	}
}

func TestFlatAreasKeepTheirLevel(t *testing.T) {
	p := cut(transform(80, func(int, int) int { return 148 }), 80, lacking(1, smooth.Unsent))
	smooth.Estimate(t.Context(), p)
	require.Equal(t, slices.Repeat([]dct.Block{{160}}, cols*rows), p.Blocks)
}

func TestEstimatesAgreeWithTheBitsThatArrived(t *testing.T) {
	const step = 3
	for bits := range uint8(6) {
		p := cut(transform(step, scene()), step, lacking(bits, bits))
		arrived := slices.Clone(p.Blocks)
		smooth.Estimate(t.Context(), p)
		for n := range arrived {
			for i, c := range arrived[n] {
				low, high := c, c
				if i == 0 || c >= 0 {
					high += 1<<bits - 1
				}
				if i != 0 && c <= 0 {
					low -= 1<<bits - 1
				}
				got := p.Blocks[n][i]
				require.Equal(t, min(max(got, low*step), high*step), got, "%d bits, block %d, index %d", bits, n, i)
			}
		}
	}
}

func TestBlocksWithoutDCFadeToGrayAndDoNotBleed(t *testing.T) {
	for _, size := range []int{1, 2} {
		const reached = 15
		p := &smooth.Plane{
			Blocks: make([]dct.Block, cols*rows), Stride: cols, Cols: cols, Rows: rows, Table: steps(8),
			After: lacking(0, smooth.Unsent), Before: lacking(smooth.Unsent, smooth.Unsent), Reached: reached, H: size, V: size,
		}
		want := make([]dct.Block, cols*rows)
		for n := range want {
			if x, y := n%cols/size, n/cols/size; y*cols/size+x < reached {
				p.Blocks[n][0], want[n][0] = 100, 800
			} else {
				want[n][0] = max(want[n-cols][0]-200, 0)
			}
		}
		smooth.Estimate(t.Context(), p)
		require.Equal(t, want, p.Blocks)
	}
}

func TestOnlyBlocksPastTheCutAreEstimated(t *testing.T) {
	const reached = 40
	whole := transform(1, func(x, _ int) int { return 2 * x })
	p := cut(whole, 1, lacking(0, smooth.Unsent))
	p.Reached = reached // After says that these are exact
	smooth.Estimate(t.Context(), p)
	for n := range p.Blocks {
		require.Equal(t, n >= reached, p.Blocks[n][1] != 0, "block %d", n)
	}
}

func TestAnyValuesAreSafeAndBlocksOutsideAreOnlyDequantized(t *testing.T) {
	r := testpic.Random(1)
	for range 500 {
		p := smooth.Plane{Cols: 1 + r.IntN(6), Rows: 1 + r.IntN(6), Table: new(quant.Table), Reached: r.IntN(40) - 2, H: r.IntN(4), V: r.IntN(4)}
		p.Stride = p.Cols + 1
		p.Blocks = make([]dct.Block, p.Stride*(p.Rows+1))
		for i := range p.Table {
			p.Table[i] = uint16(r.Uint32()) >> r.IntN(17)
			p.After[i], p.Before[i] = uint8(r.IntN(18)-2), uint8(r.IntN(18)-2)
			for n := range p.Blocks {
				p.Blocks[n][i] = int16(r.Uint32()) << r.IntN(20)
			}
		}
		want := make([]dct.Block, len(p.Blocks))
		quant.Dequantize(want, p.Blocks, p.Table)
		smooth.Estimate(t.Context(), &p)
		for n := range want {
			if n%p.Stride == p.Cols || n/p.Stride == p.Rows {
				require.Equal(t, want[n], p.Blocks[n])
			}
		}
	}
}

func ExampleEstimate() {
	// Three blocks that get brighter to the right, of which only DC has arrived.
	p := smooth.Plane{Blocks: []dct.Block{{-16}, {0}, {16}}, Stride: 3, Cols: 3, Rows: 1, Table: steps(4)}
	for place := 1; place < 64; place++ {
		p.Before[place] = smooth.Unsent
	}
	smooth.Estimate(context.Background(), &p)
	fmt.Println("the middle block slopes up:", p.Blocks[1][1] < 0)
	// Output: the middle block slopes up: true
}
