package thumbnail_test

import (
	"bytes"
	"context"
	"fmt"
	"image"
	"log"

	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/thumbnail"
)

func ExampleMake() {
	var photo, small bytes.Buffer
	if err := jpeg.Encode(&photo, image.NewRGBA(image.Rect(0, 0, 1200, 900)), nil); err != nil {
		log.Fatal(err)
	}

	options := &thumbnail.Options{Width: 200, Height: 200, Encoding: jpeg.Options{Quality: 80}}
	result, err := thumbnail.Make(context.Background(), &small, &photo, options)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%dx%d from %dx%d\n", result.Width, result.Height, result.PhotoWidth, result.PhotoHeight)
	// Output: 200x150 from 1200x900
}
