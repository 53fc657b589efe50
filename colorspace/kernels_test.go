package colorspace

import (
	"image/color"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
)

func row(b []byte) Plane { return Plane{Pix: b, Stride: len(b), Width: len(b), Height: 1} }

func twoRows(b []byte) Plane { return Plane{Pix: b, Stride: len(b) / 2, Width: len(b) / 2, Height: 2} }

func TestKernelsMatchTheirTwins(t *testing.T) {
	testenv.EachWidth(t, testKernelsMatchTheirTwins)
}

func testKernelsMatchTheirTwins(t *testing.T) {
	var fences [6]testenv.Fence
	for i := range fences {
		fences[i] = testenv.NewFence(t, 4096)
	}
	r, back := testpic.Random(4), color.RGBA{200, 255, 3, 255}
	for n := 1; n <= 140; n++ {
		half := (n + 1) / 2
		for name, c := range map[string]struct {
			sizes []int
			run   func(b [][]byte)
		}{
			"YCbCr":    {[]int{n, n, n, 4 * n}, func(b [][]byte) { RGBAToYCbCr(b[0], b[1], b[2], b[3]) }},
			"gray":     {[]int{n, 4 * n}, func(b [][]byte) { RGBAToGray(b[0], b[1]) }},
			"420":      {[]int{n, n, half, half, 4 * n, 4 * n}, func(b [][]byte) { RGBAToYCbCr420(b[0], b[1], b[2], b[3], b[4], b[5]) }},
			"RGBA":     {[]int{4 * n, n, n, n}, func(b [][]byte) { YCbCrToRGBA(b[0], b[1], b[2], b[3]) }},
			"flatten":  {[]int{4 * n, 4 * n}, func(b [][]byte) { Flatten(b[0], b[1], Premultiplied, back) }},
			"in place": {[]int{4 * n}, func(b [][]byte) { Flatten(b[0], b[0], Straight, back) }},
			"down 1x2": {[]int{n, 2 * n}, func(b [][]byte) { Downsample(row(b[0]), twoRows(b[1]), 1, 2) }},
			"down 2x1": {[]int{half, n}, func(b [][]byte) { Downsample(row(b[0]), row(b[1]), 2, 1) }},
			"down 2x2": {[]int{half, 2 * n}, func(b [][]byte) { Downsample(row(b[0]), twoRows(b[1]), 2, 2) }},
			"down 4x1": {[]int{(n + 3) / 4, n}, func(b [][]byte) { Downsample(row(b[0]), row(b[1]), 4, 1) }},
			"up 1x2":   {[]int{n, 2 * n}, func(b [][]byte) { Upsample(b[0], twoRows(b[1]), 1+n%2, 1, 2) }},
			"up 2x1":   {[]int{n, half}, func(b [][]byte) { Upsample(b[0], row(b[1]), 0, 2, 1) }},
			"up 2x2":   {[]int{n, 2 * half}, func(b [][]byte) { Upsample(b[0], twoRows(b[1]), 1, 2, 2) }},
		} {
			for _, atEnd := range []bool{false, true} {
				var got, want [][]byte
				for i, size := range c.sizes {
					b := testpic.Bytes(r, size)
					got, want = append(got, testenv.Against(fences[i], atEnd, b)), append(want, slices.Clone(b))
				}
				c.run(got)
				testenv.Portable(func() { c.run(want) })
				require.Equal(t, want, got, "%s, %d wide", name, n)
			}
		}
	}
}

func TestEveryColourFollowsTheIntegerMatrix(t *testing.T) {
	testenv.EachPath(t, func(t *testing.T) {
		var y, cb, cr [256]byte
		var got, want [1024]byte
		clip := func(v int) byte { return byte(min(max(v, 0), 255)) }
		for pair := range 1 << 16 {
			u, v := pair>>8-128, pair&255-128
			r, g, b := (rCr*v+1<<13)>>14, (gCb*u+gCr*v+1<<14)>>15, (bCb*u+1<<13)>>14
			for l := range y {
				y[l], cb[l], cr[l] = byte(l), byte(pair>>8), byte(pair)
				want[4*l], want[4*l+1], want[4*l+2], want[4*l+3] = clip(l+r), clip(l+g), clip(l+b), 255
			}
			YCbCrToRGBA(got[:], y[:], cb[:], cr[:])
			if got != want {
				require.Equal(t, want, got, "Cb %d, Cr %d", cb[0], cr[0])
			}
		}
	})
}
