// Layers converts between BMP and baseline JPEG by hand, without package jpeg.
// encode.go calls each layer of the codec in turn, and decode.go goes back:
//
//	go run ./examples/layers testdata/sample.bmp out.jpg
//	go run ./examples/layers out.jpg out.bmp
package main

import (
	"bytes"
	"fmt"
	"image"
	"image/draw"
	"log"
	"os"

	"golang.org/x/image/bmp"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 3 {
		log.Fatal("usage: layers IN.bmp OUT.jpg, or layers IN.jpg OUT.bmp")
	}
	in, err := os.ReadFile(os.Args[1])
	if err != nil {
		log.Fatal(err)
	}
	convert := jpegToBMP
	if bytes.HasPrefix(in, []byte("BM")) {
		convert = bmpToJPEG
	}
	out, err := convert(in)
	if err != nil {
		log.Fatalf("%s: %v", os.Args[1], err)
	}
	if err := os.WriteFile(os.Args[2], out, 0o666); err != nil {
		log.Fatal(err)
	}
}

func bmpToJPEG(file []byte) ([]byte, error) {
	config, err := bmp.DecodeConfig(bytes.NewReader(file))
	if err != nil {
		return nil, err
	}
	if err := checkSize(config.Width, config.Height); err != nil {
		return nil, err
	}
	picture, err := bmp.Decode(bytes.NewReader(file))
	if err != nil {
		return nil, err
	}
	// JPEG has no alpha, so the picture goes onto white.
	m := image.NewRGBA(picture.Bounds())
	draw.Draw(m, m.Rect, image.White, image.Point{}, draw.Src)
	draw.Draw(m, m.Rect, picture, image.Point{}, draw.Over)
	return encode(m)
}

func jpegToBMP(file []byte) ([]byte, error) {
	m, err := decode(file)
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	err = bmp.Encode(&out, m)
	return out.Bytes(), err
}

// checkSize judges a header before memory is spent on it. A frame header has 16 bits for each side.
func checkSize(width, height int) error {
	if min(width, height) < 1 || max(width, height) > 65535 || int64(width)*int64(height) > 1<<28 {
		return fmt.Errorf("the picture is %dx%d, but may have 1 to 65535 pixels a side, and 2^28 in all", width, height)
	}
	return nil
}

// divideUp returns a/b, rounded up.
func divideUp(a, b int) int { return (a + b - 1) / b }
