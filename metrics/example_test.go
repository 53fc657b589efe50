package metrics_test

import (
	"bytes"
	"fmt"
	"image"

	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/metrics"
)

func ExamplePSNR() {
	a, b := image.NewGray(image.Rect(0, 0, 2, 2)), image.NewGray(image.Rect(0, 0, 2, 2))
	b.Pix[0] = 2
	psnr, err := metrics.PSNR(a, b)
	fmt.Printf("%.2f %v\n", psnr, err)
	// Output: {48.13 +Inf +Inf 48.13} <nil>
}

func ExampleCountBits() {
	var file bytes.Buffer
	_ = jpeg.Encode(&file, image.NewGray(image.Rect(0, 0, 80, 80)), nil)
	bits, _ := metrics.CountBits(file.Bytes(), nil)
	y := bits.Components[0]
	fmt.Println("DC:", y.DCCategory+y.DCMagnitude, "AC:", y.ACSymbol, "headers:", bits.Headers)
	// Output: DC: 212 AC: 400 headers: 2464
}
