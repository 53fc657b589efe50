package colorspace_test

import (
	"fmt"

	"github.com/jpegkit/jpegkit/colorspace"
)

func ExampleRGBAToYCbCr() {
	whiteAndRed := []byte{255, 255, 255, 255, 255, 0, 0, 255}
	var y, cb, cr [2]byte
	colorspace.RGBAToYCbCr(y[:], cb[:], cr[:], whiteAndRed)
	fmt.Println(y, cb, cr)
	// Output: [255 76] [128 85] [128 255]
}

func ExampleDownsample() {
	src := colorspace.Plane{Width: 3, Height: 2, Stride: 3, Pix: []byte{
		10, 20, 90,
		30, 40, 70,
	}}
	dst := colorspace.NewPlane(2, 1)
	colorspace.Downsample(dst, src, 2, 2)
	fmt.Printf("%d\n", dst.Pix)
	// Output: [25 80]
}

func ExampleUpsample() {
	src := colorspace.Plane{Width: 3, Height: 1, Stride: 3, Pix: []byte{0, 40, 80}}
	row := make([]byte, 6)
	colorspace.Upsample(row, src, 0, 2, 1)
	fmt.Printf("%d\n", row)
	// Output: [0 10 30 50 70 80]
}
