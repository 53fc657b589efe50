package xmp

import (
	"image"
	"strconv"

	"github.com/jpegkit/jpegkit/jfif"
)

// keptSize returns the size of the part that was kept, before any resizing. It is zero if unknown.
func (e *editor) keptSize() image.Point {
	if e.Cropped() {
		return e.Crop.Size()
	}
	return e.Turn.Size(e.Before)
}

// newSize returns the result's size. It is zero if unknown.
func (e *editor) newSize() image.Point {
	if e.After != (image.Point{}) {
		return e.After
	}
	return e.keptSize()
}

// renewFacts renews every copy of the size, orientation, resolution and colour space.
func (e *editor) renewFacts(d *document) {
	if e.Turn.Transpose {
		d.swap("tiff", "XResolution", "YResolution")
		d.swap("exif", "FocalPlaneXResolution", "FocalPlaneYResolution")
	}
	for n := range d.all() {
		if !isProperty(n) {
			continue
		}
		switch n.space + ":" + n.name {
		case "tiff:Orientation", "exif:Orientation":
			if e.Upright {
				n.setInt(1)
			}
		case "tiff:ImageWidth", "exif:PixelXDimension":
			e.renewSide(n, e.newSize().X)
		case "tiff:ImageLength", "tiff:ImageHeight", "exif:PixelYDimension":
			e.renewSide(n, e.newSize().Y)
		case "tiff:XResolution", "tiff:YResolution", "tiff:ResolutionUnit":
			if e.Density != nil {
				renewResolution(n, *e.Density)
			}
		case "exif:ColorSpace":
			if e.Converted {
				n.setInt(1) // sRGB
			}
		case "photoshop:ICCProfile", "photoshop:ColorMode":
			if e.Converted {
				n.remove()
			}
		}
	}
}

func (e *editor) renewSide(n *node, length int) {
	switch {
	case !e.Reshaped():
	case length > 0:
		n.setInt(length)
	case e.Turn.Transpose:
		n.remove()
	}
}

func renewResolution(n *node, density jfif.Density) {
	switch {
	case density.Unit == jfif.NoUnit:
		n.remove()
	case n.name == "XResolution":
		n.set(strconv.Itoa(int(density.X)) + "/1")
	case n.name == "YResolution":
		n.set(strconv.Itoa(int(density.Y)) + "/1")
	default:
		n.setInt(int(density.Unit) + 1) // TIFF counts units from 1
	}
}

// swap exchanges the values of two rational properties.
func (d *document) swap(space, nameA, nameB string) {
	a := d.find(func(n *node) bool { return n.is(space, nameA) && isProperty(n) })
	b := d.find(func(n *node) bool { return n.is(space, nameB) && isProperty(n) })
	if textA, textB := a.text(), b.text(); isRational(textA) && isRational(textB) {
		a.set(textB)
		b.set(textA)
	}
}

func isRational(s string) bool {
	for _, c := range []byte(s) {
		if c < '.' || c > '9' { // the point, the slash and the digits
			return false
		}
	}
	return s != ""
}

// movePanorama keeps the picture's place on its sphere, by Google's Photo Sphere metadata.
func (e *editor) movePanorama(d *document) {
	field := func(name string) *node {
		return d.find(func(n *node) bool { return n.is("GPano", name) })
	}
	// The sphere may be stated at another scale than the picture's, which the result takes.
	moveAxis := func(side, edge string, before, cut, kept, after int) bool {
		area, full := field("CroppedAreaImage"+side+"Pixels"), field("FullPano"+side+"Pixels")
		start := field("CroppedArea" + edge + "Pixels")
		areaLength, _ := area.number()
		fullLength, _ := full.number()
		offset, _ := start.number()
		if before == 0 || kept == 0 || areaLength < 1 || fullLength < 1 {
			return area == nil && full == nil && !e.Cropped()
		}
		zoom := float64(after) / float64(kept)
		scale := zoom * float64(before) / areaLength
		area.setInt(after)
		full.set(formatWhole(fullLength * scale))
		start.set(formatWhole(float64(offset*scale) + float64(float64(cut)*zoom)))
		return start != nil || cut == 0
	}
	kept, after := e.keptSize(), e.newSize()
	isStillTrue := e.Turn == noTurn &&
		moveAxis("Width", "Left", e.Before.X, e.Crop.Min.X, kept.X, after.X) &&
		moveAxis("Height", "Top", e.Before.Y, e.Crop.Min.Y, kept.Y, after.Y)
	if !isStillTrue && d.removeAll(func(n *node) bool { return n.space == "GPano" }) {
		e.remark("dropped the panorama's projection from the XMP, since it no longer fits the picture")
	}
}
