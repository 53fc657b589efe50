package main

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/huffman"
	"github.com/jpegkit/jpegkit/jfif"
	"github.com/jpegkit/jpegkit/quant"
)

// A header is what a file says before its coded data (T.81 B.2).
type header struct {
	frame           jfif.Frame
	scan            jfif.Scan
	steps           [4]quant.Table
	codes           huffman.Tables
	restartInterval int
	rgb             bool // in place of YCbCr
}

// readHeader reads segments up to and including the first SOS.
func readHeader(r *jfif.Reader) (*header, error) {
	h := new(header)
	for {
		s, err := r.Next()
		if err != nil {
			return nil, fmt.Errorf("in the JPEG header: %w", err)
		}
		if err := h.add(s); err != nil {
			return nil, err
		}
		if s.Marker == jfif.SOS {
			return h, h.check()
		}
	}
}

func (h *header) add(s jfif.Segment) (err error) {
	switch {
	case s.Marker == jfif.DQT:
		tables, err := jfif.ParseQuantTables(nil, s.Payload)
		for _, t := range tables {
			h.steps[t.ID] = t.Steps
		}
		return err
	case s.Marker == jfif.DHT:
		// The symbols are slices of the payload, which the Reader reuses.
		tables, err := jfif.ParseHuffmanTables(nil, bytes.Clone(s.Payload))
		for _, t := range tables {
			slot := &h.codes.DC[t.ID]
			if t.Kind == entropy.AC {
				slot = &h.codes.AC[t.ID]
			}
			*slot = &huffman.Table{Counts: t.Counts, Symbols: t.Symbols}
		}
		return err
	case s.Marker == jfif.DRI:
		h.restartInterval, err = jfif.ParseNumber(s.Payload)
	case s.Marker == jfif.APP14:
		transform, ok := jfif.ParseAdobe(s.Payload)
		h.rgb = ok && transform == 0
	case s.Marker.IsFrame():
		h.frame, err = jfif.ParseFrame(s)
		if len(h.frame.Components) == 1 { // its MCU is one block, whatever the factors say (T.81 A.2.2)
			h.frame.Components[0].H, h.frame.Components[0].V = 1, 1
		}
	case s.Marker == jfif.SOS:
		h.scan, err = jfif.ParseScan(s.Payload)
	}
	return err
}

// check refuses what decode cannot read.
func (h *header) check() error {
	components := h.frame.Components
	switch n := len(components); {
	case h.frame.Marker != jfif.SOF0 || h.frame.Precision != 8:
		return errors.New("the file is not baseline")
	case n != 1 && (n != 3 || h.rgb || components[0].ID == 'R'):
		return errors.New("the file is neither gray nor YCbCr")
	case n != len(h.scan.Components):
		return errors.New("the first scan does not hold all components")
	}
	for i, c := range components {
		switch {
		case c.ID != h.scan.Components[i].ID:
			return errors.New("the scan's components are not the frame's")
		case components[0].H%c.H != 0 || components[0].V%c.V != 0:
			return errors.New("the sampling factors of chroma do not divide those of Y")
		case h.steps[c.QuantTable] == quant.Table{}:
			return errors.New("a quantization table is missing")
		}
	}
	return checkSize(int(h.frame.Width), int(h.frame.Height))
}
