// Thumbnail makes a small, upright sRGB copy of a JPEG photo, without metadata:
//
//	go run ./examples/thumbnail photo.jpg small.jpg
package main

import (
	"bytes"
	"context"
	"log"
	"os"

	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/thumbnail"
)

func main() {
	if len(os.Args) != 3 {
		log.Fatal("usage: thumbnail IN.jpg OUT.jpg")
	}
	if err := shrink(os.Args[1], os.Args[2]); err != nil {
		log.Fatal(err)
	}
}

func shrink(from, to string) error {
	photo, err := os.Open(from)
	if err != nil {
		return err
	}
	defer photo.Close()

	var small bytes.Buffer
	options := &thumbnail.Options{Width: 400, Height: 400, Encoding: jpeg.Options{Quality: 85, Optimize: true}}
	result, err := thumbnail.Make(context.Background(), &small, photo, options)
	switch {
	case result.Damaged:
		log.Printf("part of the photo is missing: %v", err)
	case err != nil:
		return err
	}
	if result.ProfileError != nil {
		log.Printf("colours may be off: %v", result.ProfileError)
	}
	return os.WriteFile(to, small.Bytes(), 0o666)
}
