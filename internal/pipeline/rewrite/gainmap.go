package rewrite

import (
	"context"
	"image"

	"github.com/jpegkit/jpegkit/colorspace"
	"github.com/jpegkit/jpegkit/internal/codec/orient"
	"github.com/jpegkit/jpegkit/internal/metadata/change"
	"github.com/jpegkit/jpegkit/jpeg"
)

// A gain map whose blocks cannot move gets at most this quality, and at most so many bytes more than it had.
const recodingQuality, recodingSlack = 98, 1 << 10

// A window is the part of a gain map that lies over the edited picture. A
// viewer stretches the map over the picture edge to edge, whatever their sizes,
// so the window's edges may fall between the map's pixels.
type window struct {
	turn         orient.Turn
	stored       image.Point // the map's size before the turn
	across, down span
}

// A span is one axis of a window, after the turn. Of the picture's pixels, those
// from start to end are kept. The map has the given number of samples over all of them.
type span struct{ start, end, pixels, samples int64 }

func windowOf(c change.Change, stored image.Point) window {
	picture, samples, crop := c.Turn.Size(c.Before), c.Turn.Size(stored), c.Crop
	if crop.Empty() {
		crop = image.Rectangle{Max: picture}
	}
	return window{
		turn: c.Turn, stored: stored,
		across: span{int64(crop.Min.X), int64(crop.Max.X), int64(picture.X), int64(samples.X)},
		down:   span{int64(crop.Min.Y), int64(crop.Max.Y), int64(picture.Y), int64(samples.Y)},
	}
}

// isExact reports whether both ends fall on the edges of samples.
func (s span) isExact() bool {
	return s.start*s.samples%s.pixels == 0 && s.end*s.samples%s.pixels == 0
}

// first and last return the outermost samples that the span touches.
func (s span) first() int64 { return s.start * s.samples / s.pixels }
func (s span) last() int64  { return (s.end*s.samples - 1) / s.pixels }

// length returns the number of samples that keeps the map's scale most nearly.
func (s span) length() int {
	return int(max(((s.end-s.start)*s.samples+s.pixels/2)/s.pixels, 1))
}

func (w window) size() image.Point { return image.Pt(w.across.length(), w.down.length()) }

func (w window) bounds() image.Rectangle {
	return image.Rect(int(w.across.first()), int(w.down.first()), int(w.across.last())+1, int(w.down.last())+1)
}

// moveBlocks cuts the window out without loss, if its edges and the map's blocks allow it.
func (w window) moveBlocks(ctx context.Context, c *jpeg.Coefficients) (moved *jpeg.Coefficients, ok bool) {
	g := geometry{Turn: w.turn, size: w.turn.Size(w.stored), mcu: w.turn.Size(image.Pt(c.MCUSize()))}
	whole := g.size
	if !w.across.isExact() || !w.down.isExact() || g.trim(Edit{Trim: true}) != nil {
		return nil, false
	}
	// Partial MCUs may be trimmed away, as long as they lie outside the window.
	if g.placeCrop(Edit{Crop: w.bounds().Sub(whole.Sub(g.size))}) != nil {
		return nil, false
	}
	return g.move(ctx, c), true
}

// A tap makes a sample from two neighbours. The second has a weight out of tapUnit.
type tap struct{ first, second, weight int }

const tapUnit = 256

// taps interpolates linearly at the centres of the new samples. An exact span is copied.
func (s span) taps() []tap {
	taps := make([]tap, s.length())
	n := int64(len(taps))
	for i := range n {
		// Four factors of at most 17, 16, 16 and 8 bits.
		centre := (2*n*s.start + (2*i+1)*(s.end-s.start)) * s.samples * tapUnit / (2 * n * s.pixels)
		at := min(max(centre-tapUnit/2, s.first()*tapUnit), s.last()*tapUnit)
		taps[i] = tap{int(at / tapUnit), int(min(at/tapUnit+1, s.last())), int(at % tapUnit)}
	}
	return taps
}

// resample returns the window of a decoded map, which is an *image.Gray or an *image.RGBA.
func (w window) resample(ctx context.Context, gains image.Image) image.Image {
	bounds := image.Rectangle{Max: w.size()}
	if gray, ok := gains.(*image.Gray); ok {
		out := image.NewGray(bounds)
		w.interpolate(ctx, out.Pix, gray.Pix, gray.Stride, 1)
		return out
	}
	rgba, out := gains.(*image.RGBA), image.NewRGBA(bounds)
	w.interpolate(ctx, out.Pix, rgba.Pix, rgba.Stride, 4)
	return out
}

// interpolate fills dst from the stored map's pixels, which have depth bytes each.
func (w window) interpolate(ctx context.Context, dst, src []byte, stride, depth int) {
	size := w.turn.Size(w.stored)
	turned := colorspace.Plane{Pix: make([]byte, size.X*size.Y*depth), Stride: size.X * depth, Width: size.X * depth, Height: size.Y}
	w.turn.Pixels(turned, colorspace.Plane{Pix: src, Stride: stride, Width: w.stored.X * depth, Height: w.stored.Y}, depth)

	across, next := w.across.taps(), 0
	for _, y := range w.down.taps() {
		if ctx.Err() != nil {
			return
		}
		upper, lower := turned.Row(y.first), turned.Row(y.second)
		for _, x := range across {
			for channel := range depth {
				left, right := x.first*depth+channel, x.second*depth+channel
				sum := y.mix(x.mix(int(upper[left]), int(upper[right])), x.mix(int(lower[left]), int(lower[right])))
				dst[next] = byte((sum + tapUnit*tapUnit/2) / (tapUnit * tapUnit))
				next++
			}
		}
	}
}

func (t tap) mix(first, second int) int { return first*(tapUnit-t.weight) + second*t.weight }
