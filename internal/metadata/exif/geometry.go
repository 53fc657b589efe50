package exif

import (
	"math"

	"github.com/jpegkit/jpegkit/internal/metadata/change"
)

// followGeometry renews every orientation, size and subject area in a directory.
func (e *editor) followGeometry(d *directory) {
	reshaped := e.Reshaped() && d.role == ofPicture
	for _, f := range d.fields {
		switch {
		case f.tag == tagOrientation && e.Upright:
			e.setNumber(f, 1)
		case reshaped && (f.tag == tagSubjectArea || f.tag == tagSubjectLocation):
			e.moveSubject(f)
		}
	}
	if !reshaped {
		return
	}
	e.setSize(d, tagImageWidth, tagImageLength)
	e.setSize(d, tagWidth, tagHeight)
	e.setSize(d, tagRelatedWidth, tagRelatedLength)
}

// setSize records the new size under a pair of tags. If that is not known, the old one is turned.
func (e *editor) setSize(d *directory, widthTag, heightTag uint16) {
	size := e.After
	if size.X == 0 {
		width, height := d.find(widthTag), d.find(heightTag)
		if width == nil || height == nil {
			return
		}
		size.X, size.Y = int(e.Number(width.Entry)), int(e.Number(height.Entry))
		size = e.Turn.Size(size)
	}
	for _, f := range d.fields {
		switch f.tag {
		case widthTag:
			e.setNumber(f, uint16(size.X))
		case heightTag:
			e.setNumber(f, uint16(size.Y))
		}
	}
}

// moveSubject moves a point, a circle or a rectangle, or removes it if the result
// lacks a part of it. The values are stored pixels: the centre, and then nothing,
// the diameter, or the width and the height (DC-008 4.6.5, SubjectArea).
func (e *editor) moveSubject(f *field) {
	v := e.numbers(f)
	wellFormed := f.kind == typeShort && len(v) >= 2 && len(v) <= 4
	if !wellFormed || e.Before.X == 0 || e.After.X == 0 {
		f.removed = true
		return
	}
	var width, height uint32
	if len(v) > 2 {
		width, height = v[2], v[len(v)-1]
	}
	corner := func(sign int) change.Point {
		return change.Point{
			X: float64(2*int(v[0])+sign*int(width)) / float64(2*e.Before.X),
			Y: float64(2*int(v[1])+sign*int(height)) / float64(2*e.Before.Y),
		}
	}
	r, inside := e.MapRect(change.Rect{Min: corner(-1), Max: corner(1)})
	if !inside {
		f.removed = true
		return
	}
	across, down := float64(e.After.X), float64(e.After.Y)
	moved := []float64{(r.Min.X + r.Max.X) / 2 * across, (r.Min.Y + r.Max.Y) / 2 * down, (r.Max.X - r.Min.X) * across, (r.Max.Y - r.Min.Y) * down}
	for i := range v {
		e.Order.PutUint16(f.value[2*i:], uint16(math.Round(moved[i])))
	}
}
