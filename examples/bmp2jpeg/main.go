// Bmp2jpeg converts a BMP file to a baseline JPEG file, and prints how faithful
// each component is and how many of the bits it takes:
//
//	go run ./examples/bmp2jpeg testdata/sample.bmp out.jpg
package main

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"io"
	"log"
	"os"

	"github.com/jsummers/gobmp"
	"golang.org/x/image/bmp"

	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/metrics"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 3 {
		log.Fatal("usage: bmp2jpeg IN.bmp OUT.jpg")
	}
	if err := convert(os.Stdout, os.Args[1], os.Args[2]); err != nil {
		log.Fatal(err)
	}
}

func convert(w io.Writer, in, out string) error {
	data, err := os.ReadFile(in)
	if err != nil {
		return err
	}
	picture, err := readBMP(data)
	if err != nil {
		return fmt.Errorf("cannot read %s as a BMP: %w", in, err)
	}

	var file bytes.Buffer
	options := &jpeg.Options{Quality: 90, Optimize: true, Background: color.White}
	if err := jpeg.Encode(&file, picture, options); err != nil {
		return err
	}
	if err := os.WriteFile(out, file.Bytes(), 0o666); err != nil {
		return err
	}

	table, err := measure(picture, file.Bytes())
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(w, "%s: %d bytes, from %d\n%s", out, file.Len(), len(data), table)
	return err
}

func readBMP(data []byte) (image.Image, error) {
	decode := bmp.Decode
	config, err := bmp.DecodeConfig(bytes.NewReader(data))
	if errors.Is(err, bmp.ErrUnsupported) { // such as run lengths, or 16 bits a pixel
		decode = gobmp.Decode
		config, err = gobmp.DecodeConfig(bytes.NewReader(data))
	}
	if err != nil {
		return nil, err
	}
	// Both readers allocate whatever the header claims.
	if int64(config.Width)*int64(config.Height) > 100e6 {
		return nil, fmt.Errorf("its header claims %dx%d pixels, and the limit is 100 million", config.Width, config.Height)
	}
	return decode(bytes.NewReader(data))
}

// measure returns a line for each component of the file.
func measure(picture image.Image, file []byte) (table string, err error) {
	// The encoder laid transparent pixels on white, which is no error.
	original := image.NewRGBA(picture.Bounds())
	draw.Draw(original, original.Rect, image.White, image.Point{}, draw.Src)
	draw.Draw(original, original.Rect, picture, original.Rect.Min, draw.Over)

	decoded, err := jpeg.DecodeWith(bytes.NewReader(file), &jpeg.DecodeOptions{RGBA: true})
	if err != nil {
		return "", err
	}
	psnr, err := metrics.PSNR(original, decoded)
	if err != nil {
		return "", err
	}
	bits, err := metrics.CountBits(file, nil)
	if err != nil {
		return "", err
	}
	decibels := []float64{psnr.Y, psnr.Cb, psnr.Cr}
	for i, c := range bits.Components {
		share := 100 * float64(c.Total()) / float64(bits.Total)
		table += fmt.Sprintf("%-2s  PSNR %.1f dB  %4.1f%% of the bits\n", c.Name, decibels[i], share)
	}
	return table, nil
}
