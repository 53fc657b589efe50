package render

import (
	"image"
	"math"

	"github.com/jpegkit/jpegkit/internal/codec/fault"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/resize"
)

// A view is the part of a frame's pixels that a picture shows. It is in the
// frame's own orientation, after scaling in the DCT by Options.Scale.
type view struct {
	region  image.Rectangle // holds all the pixels that go into the picture
	resized bool
	window  [2]interval // across and down: what is stretched over a resized picture
}

// An interval is a stretch of pixels, whose ends need not be whole numbers.
type interval struct{ start, length float64 }

var errEndsAbove = fault.DataLost("the picture ends before the part that was asked for")

// chooseView sets the view and the picture's size, for a frame of the given pixels.
func (p *Plan) chooseView(whole image.Point, o *Options) error {
	upright := image.Rectangle{Max: o.Turn.Size(whole)}
	region := upright
	if !o.Region.Empty() {
		if !o.Region.In(upright) && !o.Truncated {
			return fault.Options("the region %v reaches outside the picture of %dx%d", o.Region, upright.Dx(), upright.Dy())
		}
		region = o.Region.Intersect(upright)
	}
	if region.Empty() && o.Truncated {
		return errEndsAbove
	}
	size, window := region.Size(), resize.Window{Width: float64(region.Dx()), Height: float64(region.Dy())}
	switch {
	case o.Cover:
		size, window = resize.Cover(size, o.Fit)
	case o.Fit != image.Point{}:
		size = resize.Fit(size, o.Fit)
	}
	across := interval{float64(region.Min.X) + window.X, window.Width}
	down := interval{float64(region.Min.Y) + window.Y, window.Height}
	p.resized = window.Width != float64(size.X) || window.Height != float64(size.Y)

	left, right := across.reach(size.X, p.resized)
	top, bottom := down.reach(size.Y, p.resized)
	p.region = o.Turn.Source(region.Intersect(image.Rect(left, top, right, bottom)), whole)
	if o.Turn.FlipX {
		across.start = float64(upright.Dx()) - across.start - across.length
	}
	if o.Turn.FlipY {
		down.start = float64(upright.Dy()) - down.start - down.length
	}
	p.window = [2]interval{across, down}
	if o.Turn.Transpose {
		p.window, size = [2]interval{down, across}, image.Pt(size.Y, size.X)
	}
	p.width, p.height = size.X, size.Y
	return nil
}

// reach returns the pixels that go into n outputs spread over the interval.
func (i interval) reach(n int, filtered bool) (from, to int) {
	radius := 0.0
	if filtered {
		radius = float64(filter.Radius()*i.length) / float64(n)
	}
	return int(math.Floor(i.start - radius)), int(math.Ceil(i.start + i.length + radius))
}

// columns returns the columns of MCUs that the view needs. One more on each side gives upsampling its neighbours.
func (p *Plan) columns(mcuCols int) (first, end int) {
	return max(p.region.Min.X/p.mcu.X-1, 0), min(frame.CeilDiv(p.region.Max.X, p.mcu.X)+1, mcuCols)
}

// A cropper passes on a rectangle of another scaler's rows.
type cropper[S sample] struct {
	scaler[S]
	left, top, width int
}

func (c *cropper[S]) needs(y int) (first, last int) { return c.scaler.needs(c.top + y) }

func (c *cropper[S]) row(s *rowScratch[S], src *rows[S], y int) []S {
	return c.scaler.row(s, src, c.top+y)[c.left:][:c.width]
}
