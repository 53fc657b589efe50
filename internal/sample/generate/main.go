// Command generate writes the sample picture to the BMP file that it is given.
package main

import (
	"bytes"
	"log"
	"os"

	"golang.org/x/image/bmp"

	"github.com/jpegkit/jpegkit/internal/sample"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 2 {
		log.Fatal("usage: generate OUT.bmp")
	}
	var file bytes.Buffer
	if err := bmp.Encode(&file, sample.Picture()); err != nil {
		log.Fatal(err)
	}
	if err := os.WriteFile(os.Args[1], file.Bytes(), 0o666); err != nil {
		log.Fatal(err)
	}
}
