package exif

import (
	"math"

	"github.com/jpegkit/jpegkit/jfif"
)

// The values of ResolutionUnit. Without the tag, the unit is the inch.
const (
	unitInch       = 2
	unitCentimetre = 3
)

// Density returns the resolution in JFIF's whole numbers. It is zero if there is none that they can hold.
func Density(data []byte) jfif.Density {
	header, ok := Parse(data)
	if !ok {
		return jfif.Density{}
	}
	t := &tree{TIFF: header, budget: len(data)} // three fields are not worth reading all
	find := func(tag uint16) *field {
		if e := t.Find(t.First(), tag); e != nil {
			return t.readField(e)
		}
		return nil
	}
	x, y := t.rational(find(tagXResolution)), t.rational(find(tagYResolution))
	unit := jfif.PerInch
	if f := find(tagResolutionUnit); f != nil {
		const centimetresPerInch = 2.54
		areWhole := x == math.Round(x) && y == math.Round(y)
		switch stated := t.Number(f.Entry); {
		case stated == unitCentimetre && areWhole:
			unit = jfif.PerCentimetre
		case stated == unitCentimetre:
			x, y = x*centimetresPerInch, y*centimetresPerInch
		case stated != unitInch:
			return jfif.Density{}
		}
	}
	x, y = math.Round(x), math.Round(y)
	if min(x, y) < 1 || max(x, y) > math.MaxUint16 {
		return jfif.Density{}
	}
	return jfif.Density{Unit: unit, X: uint16(x), Y: uint16(y)}
}

func (f *field) isRational() bool { return f != nil && f.kind == typeRational && len(f.value) == 8 }

// rational returns the value of a field that holds one number, or else 0.
func (t *tree) rational(f *field) float64 {
	switch {
	case f == nil:
		return 0
	case !f.isRational():
		return float64(t.Number(f.Entry))
	case t.Order.Uint32(f.value[4:]) == 0:
		return 0
	}
	return float64(t.Order.Uint32(f.value)) / float64(t.Order.Uint32(f.value[4:]))
}

// followResolution records a new resolution, or else turns the old one.
func (e *editor) followResolution(d *directory) {
	x, y := d.find(tagXResolution), d.find(tagYResolution)
	if e.Density == nil {
		if e.Turn.Transpose && x != nil && y != nil {
			// All but the tags change places.
			*(*[10]byte)(x.Entry[2:]), *(*[10]byte)(y.Entry[2:]) = [10]byte(y.Entry[2:]), [10]byte(x.Entry[2:])
		}
		return
	}
	unit := d.find(tagResolutionUnit)
	d.remove(tagXResolution, tagYResolution, tagResolutionUnit)
	if e.Density.Unit != jfif.PerInch || !x.isRational() || !y.isRational() {
		return
	}
	shareValue := x.outside == y.outside
	if shareValue && e.Density.X != e.Density.Y {
		return
	}
	e.setRational(x, e.Density.X)
	e.setRational(y, e.Density.Y)
	x.removed, y.removed = false, false
	if unit != nil {
		e.setNumber(unit, unitInch)
		unit.removed = false
	}
}

func (t *tree) setRational(f *field, v uint16) {
	t.Order.PutUint32(f.value, uint32(v))
	t.Order.PutUint32(f.value[4:], 1)
}
