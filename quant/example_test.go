package quant_test

import (
	"fmt"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/quant"
)

func Example() {
	table := quant.Luma(75)
	fmt.Println("steps    ", table[:4])

	blocks := []dct.Block{{57 * dct.Gain, -182 * dct.Gain, 2 * dct.Gain, -19 * dct.Gain}}
	q := quant.NewQuantizer(&table)
	q.Quantize(blocks, blocks)
	fmt.Println("quantized", blocks[0][:4])

	quant.Dequantize(blocks, blocks, &table)
	fmt.Println("restored ", blocks[0][:4])
	// Output:
	// steps     [8 6 5 8]
	// quantized [7 -30 0 -2]
	// restored  [56 -180 0 -16]
}

func ExampleLinear() {
	table := quant.Linear(3)
	fmt.Println(table[:8], table[63])
	// Output: [1 4 7 10 13 16 19 22] 43
}
