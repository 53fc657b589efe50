package colorspace

import (
	"image/color"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestShortSlicesAreNamed(t *testing.T) {
	// The spare capacity would let a kernel run on unnoticed.
	b := func(n int) []byte { return make([]byte, n, 1024) }
	for want, call := range map[string]func(){
		"cb has 63 bytes, and needs 64":           func() { RGBAToYCbCr(b(64), b(63), b(64), b(256)) },
		"rgba has 255 bytes, and needs 256":       func() { YCbCrToRGBA(b(255), b(64), b(64), b(64)) },
		"rgba has 3 bytes, and needs 4":           func() { RGBAToGray(b(1), b(3)) },
		"cr has 1 bytes, and needs 2":             func() { RGBAToYCbCr420(b(3), b(3), b(2), b(1), b(12), b(12)) },
		"cr has 2 bytes, and needs 3":             func() { RGBAToStudio(b(3), b(3), b(2), b(12)) },
		"cb has 2 bytes, and needs 3":             func() { StudioToRGBA(b(12), b(3), b(2), b(3)) },
		"src has 4 bytes, and needs 8":            func() { Flatten(b(8), b(4), Straight, color.RGBA{}) },
		"cmyk has 4 bytes, and needs 8":           func() { CMYKToRGBA(b(8), b(4)) },
		"src has 2 bytes, and needs 3":            func() { Replicate(b(7), b(2), 3) },
		"a row of dst has 31 bytes, and needs 32": func() { Downsample(NewPlane(31, 1), NewPlane(64, 2), 2, 2) },
		"a row of src has 4 bytes, and needs 5":   func() { Upsample(b(9), NewPlane(4, 1), 0, 2, 2) },
		"a row of src has 4 bytes, and needs 9":   func() { Upsample(b(9), NewPlane(4, 1), 0, 1, 2) },

		"a plane with Width 4, Stride 4 and 8 bytes of Pix has no row 2":  func() { Plane{b(8), 4, 4, 3}.Row(2) },
		"a plane with Width 4, Stride 4 and 8 bytes of Pix has no row -1": func() { NewPlane(4, 2).Row(-1) },
	} {
		assert.PanicsWithError(t, "colorspace: "+want, call)
	}
}

func TestSizesUnderOneAreNamed(t *testing.T) {
	const factor = "colorspace: a sampling factor is under 1"
	p := NewPlane(4, 4)
	assert.PanicsWithValue(t, factor, func() { Downsample(p, p, 0, 1) })
	assert.PanicsWithValue(t, factor, func() { Upsample(p.Pix, p, 0, 1, 0) })
	assert.PanicsWithValue(t, factor, func() { Replicate(p.Pix, p.Pix, 0) })
	assert.PanicsWithValue(t, "colorspace: Pad needs at least one sample to repeat", func() { p.Pad(0, 4) })
}

func TestPadDoesNotGrowAPlane(t *testing.T) {
	memory := []byte{1, 2, 3, 4, 0, 0, 0, 0, 0}
	Plane{Pix: memory[:4], Stride: 2, Width: 2, Height: 2}.Pad(3, 3)
	assert.Equal(t, []byte{1, 2, 3, 4, 0, 0, 0, 0, 0}, memory)
}
