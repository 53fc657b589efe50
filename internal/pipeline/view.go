package pipeline

import (
	"errors"
	"image"
	"math"

	"github.com/jpegkit/jpegkit/internal/codec/fault"
	"github.com/jpegkit/jpegkit/internal/codec/orient"
	"github.com/jpegkit/jpegkit/internal/codec/raster"
	"github.com/jpegkit/jpegkit/internal/formats"
	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/resize"
)

// A View says what to show of the upright picture. Package photo documents the fields.
type View struct {
	Rotate                       int
	FlipHorizontal, FlipVertical bool
	Crop                         image.Rectangle
	Width, Height                int
	Mode                         Mode
	Enlarge                      bool
	Focus                        Focus
}

// A Mode says how a picture meets its box.
type Mode int

// The modes.
const (
	Fit Mode = iota
	Cover
	Pad
)

// A Focus is a point from (-1, -1) at the top left to (1, 1).
type Focus struct{ X, Y float64 }

func (v *View) check() error {
	switch {
	case v.Rotate%90 != 0:
		return fault.Options("a turn of %d degrees is no multiple of 90", v.Rotate)
	case v.Crop != image.Rectangle{} && v.Crop.Empty():
		return fault.Options("the crop %v is empty", v.Crop)
	case min(v.Width, v.Height) < 0:
		return fault.Options("the box %dx%d has a negative side", v.Width, v.Height)
	case v.Mode < Fit || v.Mode > Pad:
		return fault.Options("unknown mode %d", v.Mode)
	case !(math.Abs(v.Focus.X) <= 1 && math.Abs(v.Focus.Y) <= 1):
		return fault.Options("the focus %v,%v is outside -1 to 1", v.Focus.X, v.Focus.Y)
	}
	return nil
}

func (v *View) turn() orient.Turn { return orient.TurnBy(v.Rotate, v.FlipHorizontal, v.FlipVertical) }

// box is held to a size that no product overflows, and that is still over any limit.
func (v *View) box() image.Point { return image.Pt(min(v.Width, 1<<30), min(v.Height, 1<<30)) }

func (v *View) mode() Mode {
	if min(v.Width, v.Height) == 0 {
		return Fit
	}
	return v.Mode
}

// A layout is a view, worked out for a picture of some size. Its fields apply in order.
type layout struct {
	turn   orient.Turn
	whole  image.Point     // the turned picture
	crop   image.Rectangle // holds all the pixels that go into the result
	window resize.Window   // the part of the crop that is stretched over size
	size   image.Point
	canvas image.Point // size, with its padding
}

// ErrCrop means that a crop does not lie inside the picture. Such an error also matches jpeg.ErrOptions.
var ErrCrop = errors.New("the crop reaches outside the picture")

func (v *View) layOut(upright image.Point) (layout, error) {
	l := layout{turn: v.turn()}
	l.whole = l.turn.Size(upright)
	l.crop = image.Rectangle{Max: l.whole}
	if c := v.Crop; !c.Empty() {
		if !c.In(l.crop) {
			return l, formats.Worded(errors.Join(jpeg.ErrOptions, ErrCrop), "the crop %dx%d+%d+%d reaches outside the picture of %dx%d",
				c.Dx(), c.Dy(), c.Min.X, c.Min.Y, l.whole.X, l.whole.Y)
		}
		l.crop = c
	}
	l.size, l.window = v.fit(l.crop.Size())
	if v.mode() == Cover && v.Focus != (Focus{}) {
		// The crop closes in on the focus, and the cover then lies in its middle.
		left, right := nearest(v.Focus.X, l.window.Width, l.crop.Dx())
		top, bottom := nearest(v.Focus.Y, l.window.Height, l.crop.Dy())
		l.crop = image.Rect(left, top, right, bottom).Add(l.crop.Min)
		l.size, l.window = v.fit(l.crop.Size())
	}
	l.canvas = l.size
	if v.mode() == Pad {
		l.canvas = v.box()
	}
	if l.resamples() || l.pads() {
		return l, errors.Join(checkSides(l.crop.Size()), checkSides(l.canvas))
	}
	return l, nil
}

func checkSides(size image.Point) error {
	if err := raster.CheckSize(size.X, size.Y); err != nil {
		return fault.Limit("%v", err)
	}
	return nil
}

// fit returns the size of a picture in the box, and the centred window of it that shows.
func (v *View) fit(size image.Point) (image.Point, resize.Window) {
	box, all := v.box(), resize.Window{Width: float64(size.X), Height: float64(size.Y)}
	// Which side reaches the box first, as the picture grows? A free one never does.
	byWidth := box.Y == 0 || box.X > 0 && int64(size.X)*int64(box.Y) > int64(box.X)*int64(size.Y)
	switch {
	case v.mode() == Cover && v.Enlarge && (size.X < box.X || size.Y < box.Y):
		w := all
		if byWidth {
			w.Width = all.Height * float64(box.X) / float64(box.Y)
		} else {
			w.Height = all.Width * float64(box.Y) / float64(box.X)
		}
		w.X, w.Y = (all.Width-w.Width)/2, (all.Height-w.Height)/2
		return box, w
	case v.mode() == Cover:
		return resize.Cover(size, box)
	case v.Enlarge && byWidth && size.X < box.X:
		return image.Pt(box.X, stretched(size.Y, box.X, size.X)), all
	case v.Enlarge && !byWidth && size.Y < box.Y:
		return image.Pt(stretched(size.X, box.Y, size.Y), box.Y), all
	}
	return resize.Fit(size, box), all
}

// stretched returns side * to / from, rounded as in resize.Fit.
func stretched(side, to, from int) int {
	return int(min((int64(side)*int64(to)+int64(from/2))/int64(from), 1<<30))
}

// nearest returns the pixels of a side that hold a stretch of some length, as nearly centred on a focus as it can be.
func nearest(focus, length float64, side int) (from, to int) {
	const roundingError = 1e-6
	pixels := min(int(math.Ceil(length-roundingError)), side)
	centre := float64((focus + 1) / 2 * float64(side))
	from = min(max(int(math.Floor(centre-float64(pixels)/2+roundingError)), 0), side-pixels)
	return from, from + pixels
}

func (l *layout) pads() bool { return l.canvas != l.size }

func (l *layout) resamples() bool {
	w := l.window
	return w.Width != float64(l.size.X) || w.Height != float64(l.size.Y) || w.X != math.Floor(w.X) || w.Y != math.Floor(w.Y)
}

// scale returns the result's pixels for each of the picture's, in the direction that has more.
func (l *layout) scale() float64 {
	return max(float64(l.size.X)/l.window.Width, float64(l.size.Y)/l.window.Height)
}

// shown returns the whole pixels of the turned picture that the result shows.
func (l *layout) shown() image.Rectangle {
	round := func(x, y float64) image.Point { return image.Pt(int(math.Round(x)), int(math.Round(y))) }
	corner, size := l.crop.Min.Add(round(l.window.X, l.window.Y)), round(max(l.window.Width, 1), max(l.window.Height, 1))
	return image.Rectangle{corner, corner.Add(size)}
}

// region returns the crop as a part of the picture before the turn.
func (l *layout) region() image.Rectangle { return l.turn.Source(l.crop, l.turn.Size(l.whole)) }

// within returns the layout for a picture of some size that shows only a region of the one before the turn.
func (l layout) within(region image.Rectangle, size image.Point) layout {
	part := l.turn.Inverse().Source(region, l.whole)
	l.whole = l.turn.Size(size)
	x, y := float64(l.whole.X)/float64(part.Dx()), float64(l.whole.Y)/float64(part.Dy())
	c, w := l.crop.Sub(part.Min), l.window
	// Products are rounded explicitly, so that no CPU fuses them.
	left, top := float64((float64(c.Min.X)+w.X)*x), float64((float64(c.Min.Y)+w.Y)*y)
	l.crop = image.Rect(int(float64(c.Min.X)*x), int(float64(c.Min.Y)*y), int(math.Ceil(float64(c.Max.X)*x)), int(math.Ceil(float64(c.Max.Y)*y)))
	l.crop = l.crop.Intersect(image.Rectangle{Max: l.whole})
	l.window = resize.Window{X: left - float64(l.crop.Min.X), Y: top - float64(l.crop.Min.Y), Width: float64(w.Width * x), Height: float64(w.Height * y)}
	return l
}
