package icc_test

import (
	"encoding/base64"
	"errors"
	"fmt"
	"image"
	"image/color"
	"log"

	"github.com/jpegkit/jpegkit/icc"
)

// displayP3 is a profile in base64. A real program has one from a file, as in the ICC field of a jpeg.Metadata.
const displayP3 = `
AAABpAAAAAAEMAAAbW50clJHQiBYWVogAAAAAAAAAAAAAAAAYWNzcAAAAAAAAAAAAAAAAAAAAAAAAAAA
AAAAAAAAAAAAAPbWAAEAAAAA0y0AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA
AAAAAAAAAAAAAAAHYlRSQwAAANgAAAAgYlhZWgAAAPgAAAAUZGVzYwAAAQwAAAAwZ1RSQwAAATwAAAAg
Z1hZWgAAAVwAAAAUclRSQwAAAXAAAAAgclhZWgAAAZAAAAAUcGFyYQAAAAAAAwAAAAJmZgAA8qcAAA1Z
AAAT0AAACltYWVogAAAAAAAAKDgAABELAADIuW1sdWMAAAAAAAAAAQAAAAxlblVTAAAAFAAAABwARABp
AHMAcABsAGEAeQAgAFAAM3BhcmEAAAAAAAMAAAACZmYAAPKnAAANWQAAE9AAAApbWFlaIAAAAAAAAEq/
AACxNwAACrlwYXJhAAAAAAADAAAAAmZmAADypwAADVkAABPQAAAKW1hZWiAAAAAAAACD3wAAPb////+7`

func ExampleToSRGB() {
	profile, err := base64.StdEncoding.DecodeString(displayP3)
	if err != nil {
		log.Fatal(err)
	}
	t, err := icc.ToSRGB(profile, icc.RGB)
	if err != nil {
		log.Fatal(err)
	}
	row := []byte{200, 100, 50, 255, 128, 128, 128, 255} // orange and gray
	t.Convert(row, row)
	fmt.Printf("%d\n", row)

	_, err = icc.ToSRGB(profile, icc.CMYK)
	fmt.Println(errors.Is(err, icc.ErrWrongSpace))
	// Output:
	// [215 93 31 255 128 128 128 255]
	// true
}

func ExampleTransform_Image() {
	profile, err := base64.StdEncoding.DecodeString(displayP3)
	if err != nil {
		log.Fatal(err)
	}
	t, err := icc.ToSRGB(profile, icc.RGB)
	if err != nil {
		log.Fatal(err)
	}
	m := image.NewNRGBA(image.Rect(0, 0, 1, 1))
	m.Set(0, 0, color.NRGBA{R: 200, G: 100, B: 50, A: 128})
	out, err := t.Image(m)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(out.At(0, 0))
	// Output: {215 93 31 128}
}

func ExampleParse() {
	profile, err := base64.StdEncoding.DecodeString(displayP3)
	if err != nil {
		log.Fatal(err)
	}
	p, err := icc.Parse(profile)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s: %v, version %d.%d\n", p.Description, p.Space, p.Major, p.Minor)
	// Output: Display P3: RGB, version 4.3
}
