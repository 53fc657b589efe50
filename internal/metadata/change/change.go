// Package change describes an edit of a picture to the packages that each keep
// one kind of metadata true.
package change

import (
	"image"

	"github.com/jpegkit/jpegkit/internal/codec/orient"
	"github.com/jpegkit/jpegkit/jfif"
)

// A Change is what happened to a picture. The zero value is nothing.
type Change struct {
	// Before is the size as it was stored. It is zero if it is not known.
	Before image.Point
	// Turn is all the turning and mirroring of the stored pixels.
	Turn orient.Turn
	// Crop is the part of the turned picture that was kept. It is empty if all was.
	Crop image.Rectangle
	// After is the result's size. It is zero if it is not known.
	After image.Point

	// Upright says that every copy of the orientation becomes 1. The pixels may
	// not have moved, since a further turn can cancel the orientation's.
	Upright bool
	// Density, unless nil, replaces every resolution. Its zero value is none.
	Density *jfif.Density
	// Converted says that the colours were converted to sRGB.
	Converted bool
	// StripLocation asks for coordinates and place names to be removed.
	StripLocation bool
	// DroppedGainMap and DroppedVideo say that the result holds no such thing.
	DroppedGainMap, DroppedVideo bool
	// DroppedCredentials says that nothing may link to a C2PA manifest any more.
	DroppedCredentials bool
}

// Cropped reports whether a part of the picture was cut away.
func (c Change) Cropped() bool {
	return !c.Crop.Empty() && c.Crop != image.Rectangle{Max: c.Turn.Size(c.Before)}
}

// Moved reports whether the picture was turned, mirrored or cropped.
func (c Change) Moved() bool { return c.Turn != orient.Turn{} || c.Cropped() }

// Reshaped reports whether the picture has moved or has another size.
func (c Change) Reshaped() bool {
	sizeIsKnown := c.After != image.Point{}
	return c.Moved() || sizeIsKnown && c.After != c.Before
}

// IsNone reports whether the change bears on no metadata.
func (c Change) IsNone() bool { return c == Change{Before: c.Before, After: c.After} && !c.Reshaped() }

// Private reports whether the edit hides something, so that what cannot be cleaned must go.
func (c Change) Private() bool { return c.Cropped() || c.StripLocation }

// A Point is a place in a picture, from (0, 0) at the top left to (1, 1) at the bottom right.
type Point struct{ X, Y float64 }

// A Rect is a part of a picture, between its top left and bottom right corners.
type Rect struct{ Min, Max Point }

// MapPoint returns where a point of the stored picture lies in the result, and
// whether that is inside it.
func (c Change) MapPoint(p Point) (mapped Point, inside bool) {
	if c.Turn.Transpose {
		p.X, p.Y = p.Y, p.X
	}
	if c.Turn.FlipX {
		p.X = 1 - p.X
	}
	if c.Turn.FlipY {
		p.Y = 1 - p.Y
	}
	if c.Cropped() {
		whole := c.Turn.Size(c.Before)
		if whole == (image.Point{}) {
			return Point{}, false
		}
		// The conversions keep a CPU from fusing the product with the difference.
		p.X = (float64(p.X*float64(whole.X)) - float64(c.Crop.Min.X)) / float64(c.Crop.Dx())
		p.Y = (float64(p.Y*float64(whole.Y)) - float64(c.Crop.Min.Y)) / float64(c.Crop.Dy())
	}
	return p, isFraction(p.X) && isFraction(p.Y)
}

// MapRect returns where a part of the stored picture lies in the result, and
// whether all of it is inside. The rectangle is not clipped.
func (c Change) MapRect(r Rect) (mapped Rect, inside bool) {
	a, aInside := c.MapPoint(r.Min)
	b, bInside := c.MapPoint(r.Max)
	return Rect{Point{min(a.X, b.X), min(a.Y, b.Y)}, Point{max(a.X, b.X), max(a.Y, b.Y)}}, aInside && bInside
}

func isFraction(v float64) bool {
	const roundingError = 1e-9
	return v >= -roundingError && v <= 1+roundingError
}
