// Layers writes a JPEG file by hand, calling each layer of the codec in turn.
//
//	go run ./examples/layers out.jpg
package main

import (
	"bytes"
	"errors"
	"log"
	"os"

	"github.com/jpegkit/jpegkit/colorspace"
	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/huffman"
	"github.com/jpegkit/jpegkit/jfif"
	"github.com/jpegkit/jpegkit/quant"
)

const size = 128 // a multiple of 16, so that no block overhangs the picture

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: layers OUT.jpg")
	}
	file, err := encode()
	if err == nil {
		err = os.WriteFile(os.Args[1], file, 0o666)
	}
	if err != nil {
		log.Fatal(err)
	}
}

// paint returns one row of the picture, a colour gradient, as RGBA.
func paint(y int) (row []byte) {
	for x := range size {
		row = append(row, byte(2*x), byte(2*y), byte(255-x-y), 255)
	}
	return row
}

func encode() ([]byte, error) {
	// 1. Part brightness from colour, and keep the colour at half size.
	y, fullCb, fullCr := colorspace.NewPlane(size, size), colorspace.NewPlane(size, size), colorspace.NewPlane(size, size)
	for row := range size {
		colorspace.RGBAToYCbCr(y.Row(row), fullCb.Row(row), fullCr.Row(row), paint(row))
	}
	cb, cr := colorspace.NewPlane(size/2, size/2), colorspace.NewPlane(size/2, size/2)
	colorspace.Downsample(cb, fullCb, 2, 2)
	colorspace.Downsample(cr, fullCr, 2, 2)

	// 2. Transform and quantize each plane. An MCU has 2x2 blocks of Y, and one each of Cb and Cr.
	luma, chroma := quant.Luma(85), quant.Chroma(85)
	scan := entropy.Scan{Cols: size / 16, Rows: size / 16, Planes: []entropy.Plane{
		{Blocks: blocks(y, &luma), Stride: size / 8, H: 2, V: 2},
		{Blocks: blocks(cb, &chroma), Stride: size / 16, H: 1, V: 1, DCTable: 1, ACTable: 1},
		{Blocks: blocks(cr, &chroma), Stride: size / 16, H: 1, V: 1, DCTable: 1, ACTable: 1},
	}}

	// 3. Zigzag and run-length code the blocks.
	tokens := new(entropy.Tokenizer).Append(nil, &scan, 0, scan.Cols*scan.Rows)

	// 4. Say what the file holds.
	header := jfif.AppendMarker(nil, jfif.SOI)
	header = jfif.AppendJFIF(header, jfif.Density{})
	header = jfif.AppendQuantTables(header, jfif.QuantTable{ID: 0, Steps: luma}, jfif.QuantTable{ID: 1, Steps: chroma})
	header = jfif.AppendFrame(header, jfif.Frame{
		Marker: jfif.SOF0, Precision: 8, Width: size, Height: size,
		Components: []jfif.FrameComponent{{ID: 1, H: 2, V: 2}, {ID: 2, H: 1, V: 1, QuantTable: 1}, {ID: 3, H: 1, V: 1, QuantTable: 1}},
	})

	// 5. Huffman code the tokens, with tables made for them.
	var counts huffman.Counter
	counts.Add(tokens)
	var w huffman.Writer
	file := bytes.NewBuffer(header)
	sos := jfif.Scan{
		Components: []jfif.ScanComponent{{ID: 1}, {ID: 2, DCTable: 1, ACTable: 1}, {ID: 3, DCTable: 1, ACTable: 1}},
		Band:       entropy.Band{Start: 0, End: 63},
	}
	err := errors.Join(w.Begin(file, sos, counts.Tables()), w.Write(tokens), w.End())
	return jfif.AppendMarker(file.Bytes(), jfif.EOI), err
}

// blocks returns a plane's quantized DCT coefficients.
func blocks(p colorspace.Plane, table *quant.Table) []dct.Block {
	cols := p.Width / 8
	all := make([]dct.Block, cols*p.Height/8)
	for row := range p.Height / 8 {
		dct.Forward(all[row*cols:][:cols], p.Pix[8*row*p.Stride:], p.Stride)
	}
	q := quant.NewQuantizer(table)
	q.Quantize(all, all)
	return all
}
