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

func ExampleStudioToFull() {
	y, cb, cr := []byte{16, 126, 235}, []byte{128}, []byte{240}
	colorspace.StudioToFull(y, cb, cr)
	fmt.Printf("%d %d %d\n", y, cb, cr)
	// Output: [0 128 255] [128] [255]
}

// The plane has its padded size from the start, and the picture is its top left part.
func ExamplePlane_Pad() {
	p := colorspace.NewPlane(4, 3)
	copy(p.Row(0), []byte{1, 2})
	copy(p.Row(1), []byte{3, 4})
	p.Pad(2, 2)
	fmt.Printf("%d %d %d\n", p.Row(0), p.Row(1), p.Row(2))
	// Output: [1 2 2 2] [3 4 4 4] [3 4 4 4]
}
