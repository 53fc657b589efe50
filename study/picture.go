// Package study runs the classic experiments of image compression courses. A
// picture goes in, and figures, curves and restored pictures come out as data.
//
//   - [Picture.Components] quantizes Y, Cb and Cr by linear tables, and divides
//     the ideal stream into its four parts.
//   - [Picture.Estimate] predicts the ratio for editable matrices.
//   - [Picture.Mask] drops coefficients of large blocks, and [TimeMethods] times their transforms.
//   - [Picture.Compaction], [Picture.Studio], [Code] and [Sweep] look at coding.
//
// [Run] does them all but Sweep.
//
// These are the textbook's definitions, not the codec's: no subsampling and no
// level shift, an exact DCT in float64, halves rounded away from zero, and ideal
// sizes from entropies. Pixels past the last whole block are left out.
package study

import (
	"encoding/json"
	"errors"
	"fmt"
	"image"
	"image/color"
	"math"
	"sync"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/codec/raster"
)

// The causes of errors, for [errors.Is].
var (
	// ErrTooSmall means that a picture does not hold one whole block.
	ErrTooSmall = errors.New("study: the picture is too small")
	// ErrParameter means that a parameter is out of range.
	ErrParameter = errors.New("study: invalid parameter")
)

func inRange(name string, v, lo, hi int) error {
	if v < lo || v > hi {
		return fmt.Errorf("%w: %s %d is outside %d to %d", ErrParameter, name, v, lo, hi)
	}
	return nil
}

// A Number is a figure that can be infinite, as a PSNR is where there is no
// error, or a ratio where no bits are needed. In JSON that is null.
type Number float64

// MarshalJSON writes null for what JSON has no number for.
func (n Number) MarshalJSON() ([]byte, error) {
	if math.IsInf(float64(n), 0) || math.IsNaN(float64(n)) {
		return []byte("null"), nil
	}
	return json.Marshal(float64(n))
}

// UnmarshalJSON reads null as +Inf.
func (n *Number) UnmarshalJSON(data []byte) error {
	*n = Number(math.Inf(1))
	return json.Unmarshal(data, (*float64)(n))
}

var componentNames = [3]string{"Y", "Cb", "Cr"}

// A Picture is an image made ready for the experiments. Its methods may be
// called concurrently.
type Picture struct {
	rgba *image.RGBA

	// The last spectra that Estimate needed; it is called once for each keystroke in a lab.
	mutex   sync.Mutex
	spectra [3]*grid
}

// NewPicture copies an image. Transparent pixels go onto black.
func NewPicture(m image.Image) (*Picture, error) {
	src, err := raster.New(m, color.RGBA{})
	if err != nil {
		return nil, fmt.Errorf("study: invalid image: %w", err)
	}
	return &Picture{rgba: src.Copy()}, nil
}

// sample returns a component of a pixel, unrounded.
func (p *Picture) sample(component, x, y int) float64 {
	c := p.rgba.Pix[y*p.rgba.Stride+4*x:][:3]
	// Written round green, so that gray has no rounding error.
	luma := float64(c[1]) + 0.299*(float64(c[0])-float64(c[1])) + 0.114*(float64(c[2])-float64(c[1]))
	switch component {
	case 1:
		return (float64(c[2])-luma)/1.772 + 128
	case 2:
		return (float64(c[0])-luma)/1.402 + 128
	}
	return luma
}

// Planes returns Y, Cb and Cr as separate pictures.
func (p *Picture) Planes() (planes [3]*image.Gray) {
	for c := range planes {
		planes[c] = image.NewGray(p.rgba.Rect)
		for i := range planes[c].Pix {
			planes[c].Pix[i] = level(p.sample(c, i%planes[c].Stride, i/planes[c].Stride))
		}
	}
	return planes
}

// level rounds and clips a sample.
func level(v float64) uint8 { return uint8(min(max(v+0.5, 0), 255)) }

// A grid is a plane cut into n x n blocks, which are stored one after another.
type grid struct {
	n, cols, rows int
	values        []float64
}

// cut returns a component's whole blocks.
func (p *Picture) cut(component, n int) (*grid, error) {
	size := p.rgba.Rect.Size()
	g := &grid{n: n, cols: size.X / n, rows: size.Y / n}
	if g.blocks() == 0 {
		return nil, fmt.Errorf("%w: %dx%d holds no block of %dx%d", ErrTooSmall, size.X, size.Y, n, n)
	}
	g.values = make([]float64, g.blocks()*n*n)
	g.eachRow(func(row []float64, x, y int) {
		for i := range row {
			row[i] = p.sample(component, x+i, y)
		}
	})
	return g, nil
}

func (g *grid) blocks() int           { return g.cols * g.rows }
func (g *grid) block(i int) []float64 { return g.values[i*g.n*g.n:][:g.n*g.n] }

func (g *grid) bounds() image.Rectangle { return image.Rect(0, 0, g.cols*g.n, g.rows*g.n) }

// blank returns a grid of the same shape.
func (g *grid) blank() *grid { return &grid{g.n, g.cols, g.rows, make([]float64, len(g.values))} }

// eachRow visits each row of each block, with the pixel where it starts.
func (g *grid) eachRow(visit func(row []float64, x, y int)) {
	for b := range g.blocks() {
		for y := range g.n {
			visit(g.block(b)[y*g.n:][:g.n], b%g.cols*g.n, b/g.cols*g.n+y)
		}
	}
}

func (g *grid) round() *grid {
	for i, v := range g.values {
		g.values[i] = math.Round(v)
	}
	return g
}

// transform applies a direction of the DCT to every block of src.
func (g *grid) transform(src *grid, direction func(t *dct.Transform, dst, src []float64)) *grid {
	t, err := dct.NewTransform(g.n, dct.ByFFT)
	if err != nil || g.n < 32 {
		t, _ = dct.NewTransform(g.n, dct.ByMatrix) // the callers have checked n
	}
	for b := range g.blocks() {
		direction(t, g.block(b), src.block(b))
	}
	return g
}

// spectrum returns the blocks' coefficients in a new grid.
func (g *grid) spectrum() *grid { return g.blank().transform(g, (*dct.Transform).Forward) }

// invert turns coefficients back into samples, in place.
func (g *grid) invert() *grid { return g.transform(g, (*dct.Transform).Inverse) }

// picture shows the values through a tone curve.
func (g *grid) picture(tone func(float64) uint8) *image.Gray {
	m := image.NewGray(g.bounds())
	g.eachRow(func(row []float64, x, y int) {
		for i, v := range row {
			m.Pix[y*m.Stride+x+i] = tone(v)
		}
	})
	return m
}
