package xmp

import (
	"image"
	"math"
	"strconv"
	"strings"
)

// moveRegions moves every kind of region with the picture. One that is cut away,
// or that cannot be understood, is removed with all that is said about it.
func (e *editor) moveRegions(d *document) {
	// isShown says, for each name of a region, whether any region of that name is left.
	isShown := map[string]bool{}
	moveEach := func(list *node, move func(region *node) bool) {
		regions := list.items()
		for _, region := range regions {
			stays := move(region)
			for _, name := range namesOf(region) {
				isShown[name] = isShown[name] || stays || !e.Cropped()
			}
			if !stays {
				region.remove()
				e.remark("dropped face regions or other areas from the XMP that are not in the new picture")
			}
		}
		if len(regions) > 0 && len(list.items()) == 0 {
			list.remove()
		}
	}
	for n := range d.all() {
		switch {
		case n.is("mwg-rs", "Regions"), n.is("acdsee-rs", "Regions"):
			dimensions := n.field("AppliedToDimensions")
			fits := e.fitsStoredPicture(dimensions)
			moveEach(n.field("RegionList"), func(region *node) bool { return fits && e.moveMWG(region) })
			e.renewSide(dimensions.field("w"), e.newSize().X)
			e.renewSide(dimensions.field("h"), e.newSize().Y)
			if n.field("RegionList") == nil {
				n.remove()
			}
		case n.is("MP", "RegionInfo"):
			moveEach(n.field("Regions"), e.moveMicrosoft)
		case n.is("Iptc4xmpExt", "ImageRegion"):
			moveEach(n, e.moveIPTC)
		case n.is("exif", "SubjectArea"), n.is("exif", "SubjectLocation"):
			if !e.moveSubject(n.items()) {
				n.remove()
			}
		}
	}
	for n := range d.all() {
		if n.is("Iptc4xmpExt", "PersonInImage") {
			for _, person := range n.items() {
				if shown, hadRegion := isShown[person.text()]; hadRegion && !shown {
					person.remove()
				}
			}
		}
	}
}

func namesOf(region *node) []string {
	names := []string{region.field("Name").text(), region.field("PersonDisplayName").text()}
	for _, item := range append(region.field("Name").items(), region.field("PersonInImage").items()...) {
		names = append(names, item.text())
	}
	return names
}

// fitsStoredPicture is false for regions that were drawn on the picture lying the other way.
func (e *editor) fitsStoredPicture(dimensions *node) bool {
	w, _ := dimensions.field("w").number()
	h, _ := dimensions.field("h").number()
	return !e.Moved() || (w-h)*float64(e.Before.X-e.Before.Y) >= 0
}

// moveMWG moves a region of the Metadata Working Group's guidelines (5.9), which Apple
// and ACDSee use too. It is a point, circle or rectangle, placed by its centre.
func (e *editor) moveMWG(region *node) bool {
	hasArea := false
	for _, name := range []string{"Area", "DLYArea", "ALGArea"} {
		area := region.field(name)
		if area == nil {
			continue
		}
		hasArea = true
		u := e.units(area.field("unit").text() == "pixel")
		if !u.moveCentred(area.field("x"), area.field("y"), area.field("w"), area.field("h")) {
			return false
		}
		shorter := func(size image.Point) int { return min(size.X, size.Y) }
		if !u.scaleLength(area.field("d"), shorter) {
			return false
		}
	}
	if e.Turn != noTurn {
		region.field("Rotation").remove()
		region.field("Extensions").field("AngleInfoRoll").remove()
		region.field("Extensions").field("AngleInfoYaw").remove()
	}
	return hasArea || !e.Cropped()
}

// moveMicrosoft moves a region whose rectangle is "left, top, width, height".
func (e *editor) moveMicrosoft(region *node) bool {
	rectangle := region.field("Rectangle")
	if rectangle == nil || !e.Moved() {
		return !e.Cropped()
	}
	var v [4]float64
	parts := strings.SplitN(rectangle.text(), ",", len(v))
	for i, part := range parts {
		var ok bool
		v[i], ok = parseNumber(part)
		if !ok || len(parts) != len(v) {
			return false
		}
	}
	u := e.units(false)
	b, ok := u.move(box{v[0], v[1], v[2], v[3]})
	rectangle.set(u.format(b.x) + ", " + u.format(b.y) + ", " + u.format(b.w) + ", " + u.format(b.h))
	return ok
}

// moveIPTC moves an Image Region of the IPTC Photo Metadata Standard.
func (e *editor) moveIPTC(region *node) bool {
	b := region.field("RegionBoundary")
	u := e.units(b.field("rbUnit").text() == "pixel")
	switch b.field("rbShape").text() {
	case "rectangle":
		return u.moveFields(b.field("rbX"), b.field("rbY"), b.field("rbW"), b.field("rbH"), 0)
	case "circle":
		width := func(size image.Point) int { return size.X }
		return u.moveCentred(b.field("rbX"), b.field("rbY"), nil, nil) && u.scaleLength(b.field("rbRx"), width)
	case "polygon":
		for _, vertex := range b.field("rbVertices").items() {
			if !u.moveCentred(vertex.field("rbX"), vertex.field("rbY"), nil, nil) {
				return false
			}
		}
		return true
	}
	return !e.Moved()
}

// moveSubject moves EXIF's subject area: a centre in pixels, then perhaps a diameter, or a width and a height.
func (e *editor) moveSubject(v []*node) bool {
	u := e.units(true)
	switch len(v) {
	case 2:
		return u.moveCentred(v[0], v[1], nil, nil)
	case 3:
		return u.moveCentred(v[0], v[1], nil, nil) && u.scaleLength(v[2], nil)
	case 4:
		return u.moveCentred(v[0], v[1], v[2], v[3])
	}
	return false
}

func formatWhole(v float64) string { return strconv.FormatFloat(math.Round(v), 'f', 0, 64) }
