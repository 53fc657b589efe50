package resize_test

import (
	"fmt"
	"image"
	"log"

	"github.com/jpegkit/jpegkit/colorspace"
	"github.com/jpegkit/jpegkit/resize"
)

func ExampleImage() {
	photo := image.NewRGBA(image.Rect(0, 0, 640, 480))
	size := resize.Fit(photo.Bounds().Size(), image.Pt(200, 200))
	small, err := resize.Image(photo, size.X, size.Y, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(small.Bounds())
	// Output: (0,0)-(200,150)
}

func ExampleCover() {
	photo := image.NewRGBA(image.Rect(0, 0, 641, 480))
	size, window := resize.Cover(photo.Bounds().Size(), image.Pt(200, 200))
	square, err := resize.Image(photo, size.X, size.Y, &resize.Options{Window: window})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v from %+v\n", square.Bounds(), window)
	// Output: (0,0)-(200,200) from {X:80.5 Y:0 Width:480 Height:480}
}

func ExampleStream() {
	half := resize.NewAxis(resize.Box, 4, 2)
	stream := resize.NewStream(half, half, func(y int, row []byte) { fmt.Printf("%d %d\n", y, row) })
	for _, row := range [][]byte{{0, 10, 20, 30}, {0, 10, 20, 30}, {0, 0, 200, 200}, {100, 100, 200, 200}} {
		stream.Push(colorspace.Plane{Pix: row, Stride: 4, Width: 4, Height: 1})
	}
	// Output:
	// 0 [5 25]
	// 1 [50 200]
}

func ExampleScratch_Row() {
	rows := [][]byte{{0, 40}, {80, 120}}
	across, down := resize.NewAxis(resize.Triangle, 2, 4), resize.NewAxis(resize.Triangle, 2, 1)
	var scratch resize.Scratch
	dst := make([]byte, 4)
	first, last := down.Needs(0)
	scratch.Row(dst, across, down, 0, rows[first:last+1])
	fmt.Printf("%d\n", dst)
	// Output: [40 50 70 80]
}
