package main

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"image"

	"github.com/jpegkit/jpegkit/colorspace"
	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/huffman"
	"github.com/jpegkit/jpegkit/jfif"
	"github.com/jpegkit/jpegkit/quant"
)

// decode reads what cameras write: a baseline file in gray or YCbCr, with one scan.
// Package jpeg reads the other kinds, and damaged files too.
func decode(file []byte) (*image.RGBA, error) {
	// 1. Read the tables and the headers.
	r := jfif.NewReader(bytes.NewReader(file))
	h, err := readHeader(r)
	if err != nil {
		return nil, err
	}
	width, height, components := int(h.frame.Width), int(h.frame.Height), h.frame.Components

	// 2. Make room for the blocks of whole MCUs. Y has the picture's size, so its factors give an MCU's (T.81 A.2.3).
	maxH, maxV := int(components[0].H), int(components[0].V)
	scan := entropy.Scan{Cols: divideUp(width, 8*maxH), Rows: divideUp(height, 8*maxV)}
	for i, c := range components {
		tables := h.scan.Components[i]
		p := entropy.Plane{H: int(c.H), V: int(c.V), DCTable: tables.DCTable, ACTable: tables.ACTable}
		p.Stride = scan.Cols * p.H
		p.Blocks = make([]dct.Block, p.Stride*scan.Rows*p.V)
		scan.Planes = append(scan.Planes, p)
	}

	// 3. Huffman decode into them.
	if err := readBlocks(r, &scan, h); err != nil {
		return nil, err
	}

	// 4. Dequantize and transform back, and bring each plane to full size. Gray has neutral chroma.
	full := [3][]byte{}
	for i := range full {
		full[i] = bytes.Repeat([]byte{128}, width*height)
	}
	for i, p := range scan.Planes {
		samples := toSamples(p.Blocks, p.Stride, &h.steps[components[i].QuantTable])
		across, down := maxH/p.H, maxV/p.V
		samples.Width, samples.Height = divideUp(width, across), divideUp(height, down) // drops the margin
		for y := range height {
			colorspace.Upsample(full[i][y*width:][:width], samples, y, across, down)
		}
	}

	// 5. Join brightness and colour. Rows that have no gaps between them convert as one.
	m := image.NewRGBA(image.Rect(0, 0, width, height))
	colorspace.YCbCrToRGBA(m.Pix, full[0], full[1], full[2])
	return m, nil
}

// readBlocks fills the scan's planes. Each restart interval begins afresh (T.81 E.2.4).
func readBlocks(r *jfif.Reader, scan *entropy.Scan, h *header) error {
	mcus := scan.Cols * scan.Rows
	interval := cmp.Or(h.restartInterval, mcus)
	intervals := divideUp(mcus, interval)
	var data jfif.ScanData
	if err := r.ReadScan(&data, intervals); err != nil {
		return fmt.Errorf("in the scan: %w", err)
	}
	if data.Len() < intervals {
		return errors.New("the scan lacks restart markers")
	}
	var d huffman.Decoder
	if err := d.Begin(scan, &h.codes, data.Size()); err != nil {
		return err
	}
	for i := range intervals {
		d.Start(data.Interval(i).Data)
		if next, err := d.Decode(scan, i*interval, min((i+1)*interval, mcus)); err != nil {
			return fmt.Errorf("in MCU %d: %w", next, err)
		}
	}
	return nil
}

// toSamples undoes toBlocks, for a plane that is cols blocks wide.
func toSamples(blocks []dct.Block, cols int, table *quant.Table) colorspace.Plane {
	quant.Dequantize(blocks, blocks, table)
	rows := len(blocks) / cols
	p := colorspace.NewPlane(8*cols, 8*rows)
	for row := range rows {
		dct.Inverse(p.Pix[8*row*p.Stride:], p.Stride, blocks[row*cols:][:cols])
	}
	return p
}
