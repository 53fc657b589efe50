package main

import (
	"bytes"
	"cmp"
	"image"

	"github.com/jpegkit/jpegkit/colorspace"
	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/huffman"
	"github.com/jpegkit/jpegkit/jfif"
	"github.com/jpegkit/jpegkit/quant"
)

const quality = 85

// encode returns a baseline file in 4:2:0. Its minimum coded unit, or MCU, covers
// 16x16 pixels with 2x2 blocks of Y, and one block each of Cb and Cr.
func encode(m *image.RGBA) ([]byte, error) {
	width, height := m.Rect.Dx(), m.Rect.Dy()
	cols, rows := divideUp(width, 16), divideUp(height, 16)

	// 1. Part brightness from colour, in planes that are large enough for whole MCUs.
	newPlane := func(side int) colorspace.Plane { return colorspace.NewPlane(side*cols, side*rows) }
	y, fullCb, fullCr := newPlane(16), newPlane(16), newPlane(16)
	for row := range height {
		colorspace.RGBAToYCbCr(y.Row(row)[:width], fullCb.Row(row), fullCr.Row(row), m.Pix[row*m.Stride:])
	}

	// 2. Fill the margin by repeating the edges (T.81 A.2.4), and keep the colour at half size.
	y.Pad(width, height)
	fullCb.Pad(width, height)
	fullCr.Pad(width, height)
	cb, cr := newPlane(8), newPlane(8)
	colorspace.Downsample(cb, fullCb, 2, 2)
	colorspace.Downsample(cr, fullCr, 2, 2)

	// 3. Transform and quantize each plane.
	luma, chroma := quant.Luma(quality), quant.Chroma(quality)
	scan := entropy.Scan{Cols: cols, Rows: rows, Planes: []entropy.Plane{
		{Blocks: toBlocks(y, &luma), Stride: 2 * cols, H: 2, V: 2},
		{Blocks: toBlocks(cb, &chroma), Stride: cols, H: 1, V: 1, DCTable: 1, ACTable: 1},
		{Blocks: toBlocks(cr, &chroma), Stride: cols, H: 1, V: 1, DCTable: 1, ACTable: 1},
	}}

	// 4. Zigzag and run-length code the blocks.
	tokens := new(entropy.Tokenizer).Append(nil, &scan, 0, cols*rows)

	// 5. Say what the file holds. It states the true size, so decoders drop the margin.
	header := jfif.AppendMarker(nil, jfif.SOI)
	header = jfif.AppendJFIF(header, jfif.Density{})
	header = jfif.AppendQuantTables(header, jfif.QuantTable{ID: 0, Steps: luma}, jfif.QuantTable{ID: 1, Steps: chroma})
	header = jfif.AppendFrame(header, jfif.Frame{
		Marker: jfif.SOF0, Precision: 8, Width: uint16(width), Height: uint16(height),
		Components: []jfif.FrameComponent{{ID: 1, H: 2, V: 2}, {ID: 2, H: 1, V: 1, QuantTable: 1}, {ID: 3, H: 1, V: 1, QuantTable: 1}},
	})

	// 6. Huffman code the tokens, with tables made for them.
	var counts huffman.Counter
	counts.Add(tokens)
	var w huffman.Writer
	file := bytes.NewBuffer(header)
	sos := jfif.Scan{
		Components: []jfif.ScanComponent{{ID: 1}, {ID: 2, DCTable: 1, ACTable: 1}, {ID: 3, DCTable: 1, ACTable: 1}},
		Band:       entropy.Band{Start: 0, End: 63}, // all 64 coefficients in one scan
	}
	err := cmp.Or(w.Begin(file, sos, counts.Tables()), w.Write(tokens), w.End())
	return jfif.AppendMarker(file.Bytes(), jfif.EOI), err
}

// toBlocks returns a plane's quantized DCT coefficients.
func toBlocks(p colorspace.Plane, table *quant.Table) []dct.Block {
	cols, rows := p.Width/8, p.Height/8
	blocks := make([]dct.Block, cols*rows)
	for row := range rows {
		dct.Forward(blocks[row*cols:][:cols], p.Pix[8*row*p.Stride:], p.Stride)
	}
	q := quant.NewQuantizer(table)
	q.Quantize(blocks, blocks)
	return blocks
}
