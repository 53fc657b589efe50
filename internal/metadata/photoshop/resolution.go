package photoshop

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/jpegkit/jpegkit/jfif"
)

// The resolution resource has 8 bytes for each axis: pixels per inch with 16 bits
// of fraction, then the units in which Photoshop shows that and the picture's side.
const (
	axisLen      = 8
	fractionBits = 16
)

// Density returns the resolution that the resources state, to the nearest dot per inch, and whether they state one.
func Density(segments []jfif.Segment) (jfif.Density, bool) {
	resources, _ := parse(segments)
	for _, r := range resources {
		if r.id() != idResolution || len(r.data) < 2*axisLen {
			continue
		}
		if x, y := dotsPerInch(r.data), dotsPerInch(r.data[axisLen:]); x > 0 && y > 0 {
			return jfif.Density{Unit: jfif.PerInch, X: x, Y: y}, true
		}
	}
	return jfif.Density{}, false
}

func dotsPerInch(axis []byte) uint16 {
	rounded := (uint64(binary.BigEndian.Uint32(axis)) + 1<<(fractionBits-1)) >> fractionBits
	return uint16(min(rounded, math.MaxUint16))
}

// editResolution returns the resource's new data, and whether it stays.
func (e *editor) editResolution(data []byte) ([]byte, bool) {
	switch {
	case len(data) < 2*axisLen:
		return data, e.Density == nil
	case e.Density != nil:
		x, xFits := axisFor(e.Density.X, e.Density.Unit)
		y, yFits := axisFor(e.Density.Y, e.Density.Unit)
		return append(x, y...), xFits && yFits
	case e.Turn.Transpose:
		return slices.Concat(data[axisLen:2*axisLen], data[:axisLen]), true
	}
	return data, true
}

// axisFor returns one axis of the resource, and whether it can state the density.
func axisFor(dots uint16, unit jfif.Unit) ([]byte, bool) {
	perInch := uint64(dots) << fractionBits
	if unit == jfif.PerCentimetre {
		perInch = (perInch*254 + 50) / 100
	}
	// Photoshop numbers inches and centimetres as JFIF does.
	axis := append(binary.BigEndian.AppendUint32(nil, uint32(perInch)), 0, byte(unit), 0, byte(unit))
	return axis, unit != jfif.NoUnit && perInch <= math.MaxUint32
}
