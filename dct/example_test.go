package dct_test

import (
	"bytes"
	"fmt"

	"github.com/jpegkit/jpegkit/dct"
)

// A ramp from left to right has only horizontal frequencies, and mostly the lowest.
func ExampleForward() {
	samples := bytes.Repeat([]byte{100, 110, 120, 130, 140, 150, 160, 170}, 8)
	blocks := make([]dct.Block, 1)
	dct.Forward(blocks, samples, 8)
	for _, c := range blocks[0][:10] {
		fmt.Print(c/dct.Gain, " ")
	}
	// Output: 56 -182 0 -19 0 -5 0 -1 0 0
}

// A block with only a DC coefficient is flat, at 128 plus an eighth of it.
func ExampleInverse() {
	samples := make([]byte, 64)
	dct.Inverse(samples, 8, []dct.Block{{80}})
	fmt.Printf("%d\n", samples[:8])
	// Output: [138 138 138 138 138 138 138 138]
}

func ExampleTransform() {
	t, _ := dct.NewTransform(2, dct.ByMatrix)
	block := []float64{10, 20, 30, 60}
	t.Forward(block, block)
	fmt.Printf("%.0f\n", block)
	// Output: [60 -20 -30 10]
}
