// Thumbnail makes a small, upright copy of a JPEG photo:
//
//	go run ./examples/thumbnail photo.jpg small.jpg
package main

import (
	"bytes"
	"log"
	"os"

	"github.com/jpegkit/jpegkit/jpeg"
)

const side = 160 // the thumbnail's longer side is at least this

func main() {
	if len(os.Args) != 3 {
		log.Fatal("usage: thumbnail IN.jpg OUT.jpg")
	}
	photo, err := os.ReadFile(os.Args[1])
	if err != nil {
		log.Fatal(err)
	}
	small, err := thumbnail(photo)
	if err == nil {
		err = os.WriteFile(os.Args[2], small, 0o666)
	}
	if err != nil {
		log.Fatal(err)
	}
}

func thumbnail(photo []byte) ([]byte, error) {
	config, err := jpeg.DecodeConfig(bytes.NewReader(photo))
	if err != nil {
		return nil, err
	}
	// The decoder shrinks within the inverse DCT, so the full picture never exists.
	scale := 1
	for scale < 8 && max(config.Width, config.Height)/(2*scale) >= side {
		scale *= 2
	}
	picture, err := jpeg.DecodeWith(bytes.NewReader(photo), &jpeg.DecodeOptions{Scale: scale, Orient: true})
	if err != nil {
		return nil, err
	}
	var small bytes.Buffer
	err = jpeg.Encode(&small, picture, &jpeg.Options{Quality: 85, Optimize: true})
	return small.Bytes(), err
}
