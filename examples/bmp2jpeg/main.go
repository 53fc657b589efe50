// Bmp2jpeg converts a BMP file to a JPEG file:
//
//	go run ./examples/bmp2jpeg testdata/sample.bmp out.jpg
package main

import (
	"bytes"
	"fmt"
	"image/color"
	"log"
	"os"

	"github.com/jsummers/gobmp"

	"github.com/jpegkit/jpegkit/jpeg"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 3 {
		log.Fatal("usage: bmp2jpeg IN.bmp OUT.jpg")
	}
	if err := convert(os.Args[1], os.Args[2]); err != nil {
		log.Fatal(err)
	}
}

func convert(in, out string) error {
	data, err := os.ReadFile(in)
	if err != nil {
		return err
	}
	picture, err := gobmp.Decode(bytes.NewReader(data))
	if err != nil {
		return fmt.Errorf("cannot read %s as a BMP: %w", in, err)
	}

	var encoded bytes.Buffer
	options := &jpeg.Options{Quality: 90, Optimize: true, Background: color.White}
	if err := jpeg.Encode(&encoded, picture, options); err != nil {
		return err
	}
	if err := os.WriteFile(out, encoded.Bytes(), 0o666); err != nil {
		return err
	}
	fmt.Printf("%s: %d bytes, from %d\n", out, encoded.Len(), len(data))
	return nil
}
