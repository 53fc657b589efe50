package pipeline

import (
	"bytes"
	"cmp"
	"context"
	"image"
	"image/color"
	"image/draw"
	"math"

	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/codec/orient"
	"github.com/jpegkit/jpegkit/resize"
)

// A mapFit takes a gain map to an edited picture. A viewer stretches the one over the
// other, edge to edge, so the edges of a crop may fall between the map's samples.
type mapFit struct {
	scale  int             // by which the decoder shrinks the map
	part   image.Rectangle // the samples that the picture touches, as stored
	window resize.Window   // within that
	turn   orient.Turn
	// After the turn it has a size, and a canvas if it is padded, as in a layout. It is then resized to the result.
	size, canvas, result image.Point
}

// mapDetail is the most pixels across a sample, where the old map has enough. On two Pixel photos at
// 1600 pixels, 2, 3 and 4 all add under 0.005 stops of error, for 9%, 5% and 4% more bytes; at 400, 0.008 to 0.012.
const mapDetail = 3

// leastMapSide is how many samples a small copy's map has along its longer side. They cost less than its metadata.
const leastMapSide = 128

// fitTo takes the turn that makes the photo upright, and the layout that follows it.
func (m *gainMap) fitTo(upright orient.Turn, l *layout) mapFit {
	f, stored := mapFit{turn: upright.Then(l.turn), scale: 1}, m.photo.stored()
	samples := f.turn.Size(stored)
	leastDensity := max(1.0/mapDetail, leastMapSide/float64(max(l.canvas.X, l.canvas.Y)))
	// axis returns the shown part in the map's samples, and the new map's samples for each pixel of the result.
	type stretch struct{ start, length, density float64 }
	axis := func(start, length float64, whole, samples, size int, flip bool) stretch {
		if flip {
			start = float64(whole) - start - length
		}
		perPixel := float64(samples) / float64(whole)
		start, length = max(float64(start*perPixel), 0), float64(length*perPixel)
		return stretch{start, length, min(length/float64(size), max(perPixel, leastDensity), 1)}
	}
	x := axis(float64(l.crop.Min.X)+l.window.X, l.window.Width, l.whole.X, samples.X, l.size.X, f.turn.FlipX)
	y := axis(float64(l.crop.Min.Y)+l.window.Y, l.window.Height, l.whole.Y, samples.Y, l.size.Y, f.turn.FlipY)
	count := func(pixels int, s stretch) int { return max(int(math.Round(float64(pixels)*s.density)), 1) }
	f.result = image.Pt(count(l.canvas.X, x), count(l.canvas.Y, y))
	f.size, f.canvas = f.result, f.result
	if l.pads() { // only at the picture's own size does the padding begin at a whole sample
		f.size, f.canvas = l.size, l.canvas
	}
	const oversampling = 2
	for f.scale < 8 && min(x.length/float64(count(l.size.X, x)), y.length/float64(count(l.size.Y, y))) >= float64(2*f.scale*oversampling) {
		f.scale *= 2
	}
	if f.turn.Transpose {
		x, y = y, x
	}
	within := func(s stretch, samples int) (from, to int, start, length float64) {
		start, length = s.start/float64(f.scale), s.length/float64(f.scale)
		to = min(int(math.Ceil(start+length)), frame.CeilDiv(samples, f.scale))
		from = min(int(start), to-1)
		return from, to, start - float64(from), min(length, float64(to)-start)
	}
	f.part.Min.X, f.part.Max.X, f.window.X, f.window.Width = within(x, stored.X)
	f.part.Min.Y, f.part.Max.Y, f.window.Y, f.window.Height = within(y, stored.Y)
	return f
}

// decoding returns the job of decoding the map. It lies as the picture is stored, whatever orientation it states itself.
func (m *gainMap) decoding(f *mapFit, workers int) *job {
	j := &job{Request: Request{AsStored: true, Scale: f.scale, Workers: workers}}
	j.layout, _ = j.View.layOut(m.photo.sizeFor(&j.Request)) // an empty view cannot fail
	return j
}

// asStandard gives decoded samples the meaning that the parameters state. A map without colour becomes gray.
func (m *gainMap) asStandard(gains image.Image) image.Image {
	var pix []byte
	switch g := gains.(type) {
	case *image.Gray:
		pix = g.Pix
	case *image.RGBA:
		gray := image.NewGray(g.Rect)
		for i := range gray.Pix {
			p := g.Pix[4*i:][:3]
			if m.Levels == nil && (p[0] != p[1] || p[0] != p[2]) {
				return gains
			}
			gray.Pix[i] = p[1]
		}
		gains, pix = gray, gray.Pix
	}
	if m.Levels != nil {
		for i, v := range pix {
			pix[i] = m.Levels[v]
		}
	}
	return gains
}

// apply returns the new map. Padding gets the neutral samples.
func (f *mapFit) apply(ctx context.Context, gains image.Image, neutral [3]uint8) (image.Image, error) {
	p := &Picture{Image: gains}
	if err := cmp.Or(ctx.Err(), p.crop(f.part), p.resample(f.window, f.turn.Size(f.size), false)); err != nil {
		return nil, err
	}
	gains, err := turned(p.Image, f.turn)
	if err != nil || f.canvas == f.size {
		return gains, err
	}
	return resized(surrounded(gains, f.canvas, neutral), resize.Window{}, f.result)
}

// surrounded puts a map in the middle of a canvas, where pad puts its picture.
func surrounded(gains image.Image, size image.Point, samples [3]uint8) image.Image {
	corner := size.Sub(gains.Bounds().Size()).Div(2)
	if gray, ok := gains.(*image.Gray); ok { // package draw is slow for these
		canvas := &image.Gray{Pix: bytes.Repeat(samples[1:2], size.X*size.Y), Stride: size.X, Rect: image.Rectangle{Max: size}}
		for y := range gray.Rect.Dy() {
			copy(canvas.Pix[canvas.PixOffset(corner.X, corner.Y+y):], gray.Pix[y*gray.Stride:][:gray.Rect.Dx()])
		}
		return canvas
	}
	canvas := image.NewRGBA(image.Rectangle{Max: size})
	draw.Draw(canvas, canvas.Rect, image.NewUniform(color.RGBA{samples[0], samples[1], samples[2], 255}), image.Point{}, draw.Src)
	draw.Draw(canvas, gains.Bounds().Add(corner), gains, image.Point{}, draw.Src)
	return canvas
}

// memory returns what apply allocates, for so many bytes a pixel.
func (f *mapFit) memory(pixel int64) int64 {
	bytes := resizingMemory(f.part.Size(), f.turn.Size(f.size), 4) + 2*pixel*area(f.size)
	if f.canvas != f.size {
		bytes += resizingMemory(f.canvas, f.result, 4) + pixel*(area(f.canvas)+area(f.result))
	}
	return bytes
}
