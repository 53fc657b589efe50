package jpeg_test

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"io"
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

// Tiles share one set of tables, as in a TIFF file.
func ExampleEncodeTables() {
	options := &jpeg.Options{Quality: 90, OmitTables: true}
	var tables bytes.Buffer
	if err := jpeg.EncodeTables(&tables, options); err != nil {
		log.Fatal(err)
	}
	tiles := make([]bytes.Buffer, 3)
	for i := range tiles {
		tile := image.NewGray(image.Rect(0, 0, 16, 16))
		copy(tile.Pix, bytes.Repeat([]byte{byte(100 * i)}, len(tile.Pix)))
		if err := jpeg.Encode(&tiles[i], tile, options); err != nil {
			log.Fatal(err)
		}
	}

	// The tables come with no picture. The decoder keeps them for the streams that follow.
	d := jpeg.NewDecoder(&tables, nil)
	if _, err := d.Decode(); !errors.Is(err, io.EOF) {
		log.Fatal(err)
	}
	for i := range tiles {
		d.Reset(&tiles[i])
		tile, err := d.Decode()
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(tile.Bounds(), tile.At(8, 8))
	}
	// Output:
	// (0,0)-(16,16) {0}
	// (0,0)-(16,16) {100}
	// (0,0)-(16,16) {200}
}

// A file that is cut off still gives a picture, and says what happened.
func ExampleDecode() {
	var file bytes.Buffer
	if err := jpeg.Encode(&file, image.NewRGBA(image.Rect(0, 0, 640, 480)), nil); err != nil {
		log.Fatal(err)
	}
	file.Truncate(file.Len() / 2)

	m, err := jpeg.Decode(&file)
	fmt.Printf("%T %v %v\n", m, m.Bounds(), errors.Is(err, jpeg.ErrDataLost))
	// Output: *image.YCbCr (0,0)-(640,480) true
}

func ExampleDecodeWith() {
	var file bytes.Buffer
	if err := jpeg.Encode(&file, image.NewRGBA(image.Rect(0, 0, 640, 480)), nil); err != nil {
		log.Fatal(err)
	}

	m, err := jpeg.DecodeWith(&file, &jpeg.DecodeOptions{RGBA: true, Scale: 4, Orient: true})
	fmt.Printf("%T %v %v\n", m, m.Bounds(), err)
	// Output: *image.RGBA (0,0)-(160,120) <nil>
}
