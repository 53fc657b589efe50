package icc

import (
	"bytes"
	"slices"

	"github.com/jpegkit/jpegkit/internal/metadata/cie"
)

// A lut is a lookup-table tag. Its stages take and give values from 0 to 1.
type lut struct {
	stages          pipeline
	inputs, outputs int
	is16            bool // a lut16Type, which has an encoding of Lab of its own
}

// readLUT reads a tag that leads from the device to the PCS, such as A2B1, or
// back, such as B2A0.
func readLUT(f file, name string) (*lut, error) {
	tag, err := f.tag(name)
	if err != nil {
		return nil, err
	}
	l, modernType := &lut{inputs: f.space().channels(), outputs: 3}, "mAB "
	if name[0] == 'B' {
		l.inputs, l.outputs, modernType = l.outputs, l.inputs, "mBA "
	}
	if int(tag[8]) != l.inputs || int(tag[9]) != l.outputs {
		return nil, broken("the %s tag leads from %d channels to %d", name, tag[8], tag[9])
	}
	switch string(tag[:4]) {
	case "mft1":
		err = l.readFixedOrder(tag, 1)
	case "mft2":
		l.is16 = true
		err = l.readFixedOrder(tag, 2)
	case modernType:
		err = l.readElements(tag)
	default:
		err = unsupported("the %s tag has the type %q", name, tag[:4])
	}
	return l, err
}

// readFixedOrder reads a lut16Type or lut8Type (ICC.1 10.10 and 10.11): a
// matrix, curves, a grid and curves again, with numbers of width bytes.
func (l *lut) readFixedOrder(tag []byte, width int) error {
	if len(tag) < 52 {
		return broken("a lookup table is cut short")
	}
	inputPoints, outputPoints, data := 256, 256, tag[48:]
	if width == 2 {
		inputPoints, outputPoints, data = u16(tag[48:]), u16(tag[50:]), tag[52:]
	}
	if m := readMatrix(tag[12:]); l.inputs == 3 && m != cie.Diagonal(vector{1, 1, 1}) {
		l.stages = append(l.stages, newMatrixStage(m, vector{}))
	}
	data, err := l.readTables(data, l.inputs, inputPoints, width)
	if err != nil {
		return err
	}
	data, err = l.readGrid(data, bytes.Repeat(tag[10:11], l.inputs), width)
	if err != nil {
		return err
	}
	_, err = l.readTables(data, l.outputs, outputPoints, width)
	return err
}

// readTables reads a curve for each channel, and returns what follows them.
func (l *lut) readTables(data []byte, channels, points, width int) (rest []byte, err error) {
	if points < 2 || channels*points*width > len(data) {
		return nil, broken("a lookup table's curves are cut short")
	}
	curves := make([]*curve, channels)
	for i := range curves {
		curves[i] = &curve{points: readSamples(data, points, width)}
		data = data[points*width:]
	}
	l.addCurves(curves)
	return data, nil
}

func (l *lut) addCurves(curves []*curve) {
	if !slices.ContainsFunc(curves, func(c *curve) bool { return !c.isIdentity() }) {
		return
	}
	s := make(curveStage, len(curves))
	for i, c := range curves {
		s[i] = c.sampled()
	}
	l.stages = append(l.stages, s)
}

// readGrid reads a grid with the given number of points along each input, and
// returns what follows it.
func (l *lut) readGrid(data, points []byte, width int) (rest []byte, err error) {
	g := &gridStage{inputs: l.inputs}
	count, pointSize := 1, l.outputs*width
	for i := l.inputs - 1; i >= 0; i-- {
		g.points[i], g.strides[i] = int(points[i]), count
		if g.points[i] < 2 {
			return nil, broken("a grid has %d points along an input", g.points[i])
		}
		if count > len(data)/pointSize/g.points[i] {
			return nil, broken("a grid is cut short")
		}
		count *= g.points[i]
	}
	g.values = make([]uint64, count)
	for i := range g.values {
		for output := range l.outputs {
			g.values[i] |= uint64(readUnsigned(data, i*l.outputs+output, width)) << (16 * output)
		}
	}
	l.stages = append(l.stages, g)
	return data[count*pointSize:], nil
}

// readElements reads a lutAToBType or lutBToAType (ICC.1 10.12 and 10.13). The
// first has A curves, a grid, M curves, a matrix and B curves, and the second
// has them in reverse. An element that is left out has the offset 0.
func (l *lut) readElements(tag []byte) error {
	const bCurves, matrix, mCurves, grid, aCurves = 12, 16, 20, 24, 28 // where the offsets are
	if len(tag) < 32 {
		return broken("a lookup table is cut short")
	}
	if u32(tag[grid:]) == 0 && l.inputs != l.outputs {
		return broken("a lookup table lacks its grid")
	}
	order, deviceChannels := []int{aCurves, grid, mCurves, matrix, bCurves}, l.inputs
	if string(tag[:4]) == "mBA " {
		slices.Reverse(order)
		deviceChannels = l.outputs
	}
	for _, element := range order {
		offset := u32(tag[element:])
		if offset == 0 {
			continue
		}
		data := tag[min(offset, int64(len(tag))):]
		var err error
		switch element {
		case aCurves:
			err = l.readCurves(data, deviceChannels)
		case grid:
			err = l.readGridElement(data)
		case matrix:
			err = l.readMatrixElement(data)
		default:
			err = l.readCurves(data, 3)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (l *lut) readCurves(data []byte, channels int) error {
	curves := make([]*curve, channels)
	for i := range curves {
		c, size, err := readCurve(data)
		if err != nil {
			return err
		}
		curves[i], data = c, data[min((size+3)&^3, len(data)):]
	}
	l.addCurves(curves)
	return nil
}

func (l *lut) readGridElement(data []byte) error {
	if len(data) < 20 {
		return broken("a grid is cut short")
	}
	width := int(data[16])
	if width != 1 && width != 2 {
		return broken("a grid has numbers of %d bytes", width)
	}
	_, err := l.readGrid(data[20:], data[:16], width)
	return err
}

func (l *lut) readMatrixElement(data []byte) error {
	if len(data) < 48 {
		return broken("a matrix is cut short")
	}
	l.stages = append(l.stages, newMatrixStage(readMatrix(data), readVector(data[36:])))
	return nil
}

func readVector(data []byte) vector {
	return vector{s15Fixed16(data), s15Fixed16(data[4:]), s15Fixed16(data[8:])}
}

func readMatrix(data []byte) matrix {
	return matrix{readVector(data), readVector(data[12:]), readVector(data[24:])}
}

// pcsEncoding returns how the table's values from 0 to 1 stand for XYZ or Lab:
// they are scaled, and the offset is added (ICC.1 6.3.4).
func (l *lut) pcsEncoding(pcs string) (scale matrix, offset vector) {
	if pcs == "XYZ " {
		return cie.Diagonal(vector{1, 1, 1}).Scaled(0xFFFF / 32768.0), vector{}
	}
	scale = cie.Diagonal(vector{100, 255, 255})
	if l.is16 {
		scale = scale.Scaled(0xFFFF / float64(0xFF00))
	}
	return scale, vector{0, -128, -128}
}

// toXYZ returns the stages of a table that leads to the PCS, followed by those
// that decode it.
func (l *lut) toXYZ(pcs string) pipeline {
	p := append(slices.Clone(l.stages), newMatrixStage(l.pcsEncoding(pcs)))
	if pcs == "Lab " {
		p = append(p, labStage{})
	}
	return p
}
