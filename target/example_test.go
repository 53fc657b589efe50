package target_test

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"log"

	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/target"
)

func ExampleEncode() {
	rings := image.NewRGBA(image.Rect(0, 0, 160, 120))
	for y := range 120 {
		for x := range 160 {
			rings.Set(x, y, color.RGBA{R: uint8(x), G: uint8((x*x + y*y) / 64), B: uint8(2 * y), A: 255})
		}
	}

	var file bytes.Buffer
	result, err := target.Encode(&file, rings, 80, &jpeg.Options{Tune: jpeg.TunePerceptual, Progressive: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("score %.0f\n", result.Score)
	// Output: score 80
}
