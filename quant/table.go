// Package quant is the stage of JPEG that loses information. Blocks of DCT
// coefficients go in; each is divided by its step from a [Table] and rounded;
// blocks of small integers, most of them zero, come out. [Dequantize]
// multiplies them back.
//
// The caller owns all memory. As with an index out of range, a slice that is
// too short for the work causes a panic.
package quant

import "fmt"

// A Table holds the step for each coefficient, in the row order of a
// [dct.Block]. A custom table is a plain literal.
type Table [64]uint16

// T.81 Table K.1.
var luma = Table{
	16, 11, 10, 16, 24, 40, 51, 61,
	12, 12, 14, 19, 26, 58, 60, 55,
	14, 13, 16, 24, 40, 57, 69, 56,
	14, 17, 22, 29, 51, 87, 80, 62,
	18, 22, 37, 56, 68, 109, 103, 77,
	24, 35, 55, 64, 81, 104, 113, 92,
	49, 64, 78, 87, 103, 121, 120, 101,
	72, 92, 95, 98, 112, 100, 103, 99,
}

// T.81 Table K.2.
var chroma = Table{
	17, 18, 24, 47, 99, 99, 99, 99,
	18, 21, 26, 66, 99, 99, 99, 99,
	24, 26, 56, 99, 99, 99, 99, 99,
	47, 66, 99, 99, 99, 99, 99, 99,
	99, 99, 99, 99, 99, 99, 99, 99,
	99, 99, 99, 99, 99, 99, 99, 99,
	99, 99, 99, 99, 99, 99, 99, 99,
	99, 99, 99, 99, 99, 99, 99, 99,
}

// Luma returns the luminance table of T.81 Annex K, scaled to a quality.
func Luma(quality int) Table { return luma.Scale(quality) }

// Chroma returns the chrominance table of T.81 Annex K, scaled to a quality.
func Chroma(quality int) Table { return chroma.Scale(quality) }

// Scale returns t at a quality on libjpeg's scale, clamped to 1..100. Quality
// 50 leaves a table as it is, and 100 makes every step 1. Steps are held to
// baseline JPEG's range of 1 to 255.
func (t Table) Scale(quality int) Table {
	quality = min(max(quality, 1), 100)
	percent := 200 - 2*quality
	if quality < 50 {
		percent = 5000 / quality
	}
	for i, step := range t {
		t[i] = baseline((int(step)*percent + 50) / 100)
	}
	return t
}

// Linear returns the textbook table 1 + (i + j) r, whose steps grow with
// frequency at the rate r. Steps are held to 1..255.
func Linear(r int) (t Table) {
	r = min(max(r, 0), 255)
	for i := range t {
		t[i] = baseline(1 + (i/8+i%8)*r)
	}
	return t
}

func baseline(step int) uint16 { return uint16(min(max(step, 1), 255)) }

// Validate returns an error unless a baseline file can hold t.
func (t Table) Validate() error {
	for i, step := range t {
		if step < 1 || step > 255 {
			return fmt.Errorf("quantization step %d in row %d, column %d is outside 1 to 255", step, i/8, i%8)
		}
	}
	return nil
}
