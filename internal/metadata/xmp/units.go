package xmp

import (
	"image"
	"math"
	"strconv"

	"github.com/jpegkit/jpegkit/internal/codec/orient"
	"github.com/jpegkit/jpegkit/internal/metadata/change"
)

var noTurn orient.Turn

// units moves shapes that are measured either in pixels or in fractions of the picture's sides.
// Products are converted before they are added, so that no CPU fuses the two steps.
type units struct {
	e        *editor
	inPixels bool
}

func (e *editor) units(inPixels bool) units { return units{e, inPixels} }

// A box is a rectangle's top left corner and its size.
type box struct{ x, y, w, h float64 }

// move returns what is left of a box in the result. It is false if the centre was cut away.
func (u units) move(b box) (box, bool) {
	before, after := image.Pt(1, 1), image.Pt(1, 1)
	if u.inPixels {
		before, after = u.e.Before, u.e.newSize()
	}
	if before.X == 0 || before.Y == 0 {
		return box{}, false
	}
	point := func(x, y float64) change.Point {
		return change.Point{X: x / float64(before.X), Y: y / float64(before.Y)}
	}
	_, inside := u.e.MapPoint(point(b.x+float64(b.w/2), b.y+float64(b.h/2)))
	r, _ := u.e.MapRect(change.Rect{Min: point(b.x, b.y), Max: point(b.x+b.w, b.y+b.h)})
	clip := func(v float64, side int) float64 { return float64(min(max(v, 0), 1) * float64(side)) }
	x, y := clip(r.Min.X, after.X), clip(r.Min.Y, after.Y)
	return box{x, y, clip(r.Max.X, after.X) - x, clip(r.Max.Y, after.Y) - y}, inside
}

// moveFields moves a rectangle, or a point if w and h are nil. The anchor says where in
// the rectangle x and y lie, from 0 at its top left to 1 at its bottom right.
func (u units) moveFields(x, y, w, h *node, anchor float64) bool {
	if !u.inPixels && !u.e.Moved() {
		return true
	}
	left, hasX := x.number()
	top, hasY := y.number()
	width, _ := w.number()
	height, _ := h.number()
	b, inside := u.move(box{left - float64(anchor*width), top - float64(anchor*height), width, height})
	x.set(u.format(b.x + float64(anchor*b.w)))
	y.set(u.format(b.y + float64(anchor*b.h)))
	w.set(u.format(b.w))
	h.set(u.format(b.h))
	return hasX && hasY && inside
}

func (u units) moveCentred(x, y, w, h *node) bool { return u.moveFields(x, y, w, h, 0.5) }

// scaleLength renews a radius or a diameter, if there is one. Unless it is in
// pixels, it is a fraction of the side that side picks.
func (u units) scaleLength(n *node, side func(size image.Point) int) bool {
	if n == nil || !u.inPixels && !u.e.Moved() {
		return true
	}
	length, ok := n.number()
	kept := u.e.keptSize()
	if !ok || kept.X == 0 || kept.Y == 0 {
		return false
	}
	if u.inPixels {
		n.set(u.format(length * float64(u.e.newSize().X) / float64(kept.X)))
	} else {
		n.set(u.format(length * float64(side(u.e.Before)) / float64(side(kept))))
	}
	return true
}

// format writes whole pixels, or a fraction that is good to a pixel of the largest picture.
func (u units) format(v float64) string {
	if u.inPixels {
		return formatWhole(v)
	}
	return strconv.FormatFloat(math.Round(v*1e6)/1e6, 'f', -1, 64)
}
