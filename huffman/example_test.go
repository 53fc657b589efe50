package huffman_test

import (
	"bytes"
	"fmt"
	"log"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/huffman"
	"github.com/jpegkit/jpegkit/jfif"
)

func ExampleOptimal() {
	counts := [256]int{'a': 50, 'b': 20, 'c': 5}
	codes, err := huffman.Optimal(&counts).Codes()
	fmt.Println(codes['a'], codes['b'], codes['c'], err)
	// Output: 0 10 110 <nil>
}

func ExampleWriter() {
	tokens := entropy.AppendBlock(nil, &dct.Block{3, -1}, 0, 0, 0)
	header := jfif.Scan{Components: []jfif.ScanComponent{{ID: 1}}, Band: entropy.Band{End: 63}}

	var scan bytes.Buffer
	var w huffman.Writer
	if err := w.Begin(&scan, header, huffman.Standard()); err != nil {
		log.Fatal(err)
	}
	if err := w.Write(tokens); err != nil {
		log.Fatal(err)
	}
	if err := w.End(); err != nil {
		log.Fatal(err)
	}
	// After DHT and SOS come 011 11, 00 0 and 1010, padded with ones.
	fmt.Printf("%v %08b\n", tokens, scan.Bytes()[scan.Len()-2:])
	// Output: [(2)(3) (0,1)(-1) EOB] [01111000 10101111]
}

// These are the bits that the Writer's example ends with. In a file, a
// jfif.Reader finds them, and takes out their stuffing.
func ExampleDecoder() {
	data := []byte{0b011_11_00_0, 0b1010_1111}

	blocks := make([]dct.Block, 1)
	scan := &entropy.Scan{Cols: 1, Rows: 1, Planes: []entropy.Plane{{Blocks: blocks, Stride: 1, H: 1, V: 1}}}
	var d huffman.Decoder
	if err := d.Begin(scan, huffman.Standard(), len(data)); err != nil {
		log.Fatal(err)
	}
	d.Start(data)
	if _, err := d.Decode(scan, 0, scan.Cols*scan.Rows); err != nil {
		log.Fatal(err)
	}
	fmt.Println(blocks[0][:4], "from", d.Position(), "bits")
	// Output: [3 -1 0 0] from 12 bits
}
