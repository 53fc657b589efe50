package jpeg_test

import (
	"bytes"
	"fmt"
	"image"
	"log"

	"github.com/jpegkit/jpegkit/jpeg"
)

func ExampleEncode() {
	picture := image.NewRGBA(image.Rect(0, 0, 640, 480))
	var file bytes.Buffer
	if err := jpeg.Encode(&file, picture, &jpeg.Options{Quality: 85, Optimize: true}); err != nil {
		log.Fatal(err)
	}
	config, format, err := image.DecodeConfig(&file)
	fmt.Println(format, config.Width, config.Height, err)
	// Output: jpeg 640 480 <nil>
}

// A tall picture is drawn 100 rows at a time into one strip.
func ExampleWriter() {
	var file bytes.Buffer
	w, err := jpeg.NewWriter(&file, 200, 5000, nil)
	if err != nil {
		log.Fatal(err)
	}
	strip := image.NewGray(image.Rect(0, 0, 200, 100))
	for shade := range 50 {
		for i := range strip.Pix {
			strip.Pix[i] = uint8(5 * shade)
		}
		if err := w.WriteStrip(strip); err != nil {
			log.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}
	config, _, err := image.DecodeConfig(&file)
	fmt.Println(config.Width, config.Height, err)
	// Output: 200 5000 <nil>
}
