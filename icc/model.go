package icc

import (
	"fmt"
	"math"
	"sync"

	"github.com/jpegkit/jpegkit/internal/metadata/cie"
)

// A model is what a profile says of its device, in one of three forms.
type model struct {
	toXYZ        func() pipeline       // may take some work
	matrix       *matrixModel          // if it has that form
	gray         func(float64) float64 // the Y of equal channels
	black, white float64               // their Y
}

// check returns an error unless the header is that of a profile for pixels in a space.
func (f file) check(space Space) error {
	switch class := f.class(); {
	case f.major() > 4:
		return unsupported("version %d", f.major())
	case class == "link" || class == "abst" || class == "nmcl":
		return unsupported("the class %q describes no device", class)
	case f.space() != space || space == 0:
		return fmt.Errorf("%w: it is for %q, and the pixels are %v", ErrWrongSpace, []byte(f[16:20]), space)
	case f.pcs() != "XYZ " && f.pcs() != "Lab ":
		return broken("the connection space is %q", f.pcs())
	}
	return nil
}

// readModel prefers the tags in the order of ICC.1 8.10: the colorimetric
// table, the perceptual table, and then the curves.
func readModel(f file, space Space) (*model, error) {
	switch {
	case f.has("A2B1"):
		return readTableModel(f, "A2B1")
	case f.has("A2B0"):
		return readTableModel(f, "A2B0")
	case space == Gray && f.has("kTRC"):
		return readGrayModel(f)
	case space == RGB && f.has("rXYZ"):
		m, err := readMatrixModel(f)
		if err != nil {
			return nil, err
		}
		return &model{toXYZ: m.pipeline, matrix: m, gray: m.luminance, black: m.luminance(0), white: m.luminance(1)}, nil
	case f.has("D2B0") || f.has("D2B1"):
		return nil, unsupported("it has floating-point tables only")
	}
	return nil, broken("no tag leads from %v to the connection space", space)
}

func readTableModel(f file, name string) (*model, error) {
	l, err := readLUT(f, name)
	if err != nil {
		return nil, err
	}
	p := l.toXYZ(f.pcs())
	m := &model{toXYZ: func() pipeline { return p }, white: float64(p.at(deviceWhite(f.space()))[1])}
	m.gray = p.gray(vector{1: 1})
	m.black, err = tableBlack(f, p)
	return m, err
}

// readGrayModel reads a curve that gives Y, or L* if the PCS is Lab (ICC.1 F.2).
func readGrayModel(f file) (*model, error) {
	c, err := f.curve("kTRC")
	if err != nil {
		return nil, err
	}
	gray := c.at
	if f.pcs() == "Lab " {
		gray = func(x float64) float64 { return float64(labCube(float32((mul(c.at(x), 100) + 16) / 116))) }
	}
	return &model{gray: gray, black: gray(0), white: gray(1)}, nil
}

// newTransform builds a transform that holds no reference to the profile.
func newTransform(profile []byte, space Space) (*Transform, error) {
	f, err := open(profile)
	if err != nil {
		return nil, err
	}
	if err := f.check(space); err != nil {
		return nil, err
	}
	m, err := readModel(f, space)
	if signal := readHDR(f, m); signal != nil {
		return signal.transform(space), nil
	}
	if err != nil {
		return nil, err
	}
	if hasContrast := math.Abs(m.white-m.black) > 0.001; !hasContrast {
		return nil, broken("its white is the same as its black")
	}
	black := clamp(m.black, 0, maxBlack)

	t := &Transform{space: space}
	if space == Gray {
		t.setGray(func(x float64) float64 { return clamp(compensate(m.gray(x), black), 0, 1) })
		return t, nil
	}
	t.toLight = sync.OnceValue(func() pipeline {
		offset := compensate(0, black)
		return append(m.toXYZ(), newMatrixStage(xyzToSRGB().Scaled(1/(1-black)), vector{offset, offset, offset}))
	})
	if m.matrix != nil {
		t.matrix = newMatrixRows(m.matrix, black)
	}
	if t.matrix != nil {
		t.identity = t.matrix.isSRGB()
	} else {
		t.identity = space == RGB && isSRGB(t.toLight())
	}
	if space == RGB {
		t.forGray = sync.OnceValue(t.grayTransform)
	}
	return t, nil
}

// grayTransform keeps the luminance that an RGB transform gives to each gray.
func (t *Transform) grayTransform() *Transform {
	g := &Transform{space: Gray, identity: true, hdr: t.hdr}
	if !t.identity {
		luminance := t.toLight().gray(cie.Gamuts[cie.BT709].ToPCS()[1])
		g.setGray(func(x float64) float64 { return clamp(luminance(x), 0, 1) })
	}
	return g
}

func (t *Transform) setGray(light func(float64) float64) {
	t.toLight = sync.OnceValue(func() pipeline { return pipeline{curveStage{sample(light)}} })
	t.gray, t.identity = new([256]byte), true
	for level := range t.gray {
		t.gray[level] = byte(round(mul(encodeSRGB(light(float64(level)/255)), 255)))
		t.identity = t.identity && int(t.gray[level]) == level
	}
}

// isSRGB reports whether a pipeline leaves a fine lattice of colours where they
// are: none moves by more than a level, and at most a tenth of the samples move.
func isSRGB(toLight pipeline) bool {
	const spacing, n = 5, 255/5 + 1
	var in, out [4 * n]byte
	moved := 0
	for line := range n * n {
		for i := range n {
			in[4*i], in[4*i+1], in[4*i+2] = byte(line/n*spacing), byte(line%n*spacing), byte(i*spacing)
		}
		toLight.convert(out[:], in[:], RGB)
		for i := range in {
			d := distance(int(in[i]), int(out[i]))
			if d > 1 {
				return false
			}
			moved += d
		}
	}
	return moved <= 3*n*n*n/10
}
