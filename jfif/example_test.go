package jfif_test

import (
	"fmt"
	"strings"

	"github.com/jpegkit/jpegkit/jfif"
)

func ExampleAppendFrame() {
	file := jfif.AppendMarker(nil, jfif.SOI)
	file = jfif.AppendFrame(file, jfif.Frame{
		Marker: jfif.SOF0, Precision: 8, Width: 640, Height: 480,
		Components: []jfif.FrameComponent{{ID: 1, H: 1, V: 1}},
	})
	fmt.Printf("% X\n", file)
	// Output: FF D8 FF C0 00 0B 08 01 E0 02 80 01 01 11 00
}

func ExampleReader() {
	file := "\xFF\xD8" + "\xFF\xFE\x00\x07hello" + "\xFF\xD9"
	r := jfif.NewReader(strings.NewReader(file))
	for s, err := r.Next(); err == nil; s, err = r.Next() {
		fmt.Printf("%d %v %q\n", r.MarkerOffset(), s.Marker, s.Payload)
	}
	// Output:
	// 0 SOI ""
	// 2 COM "hello"
	// 11 EOI ""
}
