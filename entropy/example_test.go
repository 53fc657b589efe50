package entropy_test

import (
	"bytes"
	"fmt"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/entropy"
)

func ExampleAppendBlock() {
	block := dct.Block{
		15, 0, -1, 0, 0, 0, 0, 0,
		-2, -1, 0, 0, 0, 0, 0, 0,
	}
	sequence := entropy.Zigzag(block)
	fmt.Println(sequence[:8])
	fmt.Println(entropy.AppendBlock(nil, &block, 12, 0, 0))
	// Output:
	// [15 0 -2 0 -1 -1 0 0]
	// [(2)(3) (1,2)(-2) (1,1)(-1) (0,1)(-1) EOB]
}

func ExampleMagnitude() {
	size, bits := entropy.Category(-5), entropy.Magnitude(-5)
	fmt.Printf("%d bits: %03b, which is %d\n", size, bits, entropy.Extend(size, bits))
	// Output: 3 bits: 010, which is -5
}

func ExampleTokenizer() {
	scan := entropy.Scan{
		Planes: []entropy.Plane{{Blocks: []dct.Block{{9}, {8}, {8}}, Stride: 3, H: 1, V: 1}},
		Cols:   3, Rows: 1, RestartInterval: 2,
	}
	var t entropy.Tokenizer
	fmt.Println(t.Append(nil, &scan, 0, 3))
	// Output: [(4)(9) EOB (1)(-1) EOB RST0 (4)(8) EOB]
}

func ExampleCountCoder() {
	text := bytes.Repeat([]byte("aaaaaaab"), 100)
	counts := [256]int{'a': 7, 'b': 1}
	c, _ := entropy.NewCountCoder(&counts)
	coded, _ := c.Encode(text)
	fmt.Printf("%.3f bits a byte: %d bytes in place of %d\n", entropy.Shannon(counts[:]), len(coded), len(text))
	// Output: 0.544 bits a byte: 55 bytes in place of 800
}
