package jfif

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/jpegkit/jpegkit/entropy"
)

// ParseFrame reads an SOFn segment (T.81 B.2.2). A Height of 0 means that a DNL
// segment gives it.
func ParseFrame(s Segment) (Frame, error) {
	p := s.Payload
	if len(p) < 6 || len(p) != 6+3*int(p[5]) {
		return Frame{}, errors.New("the frame header has the wrong length")
	}
	f := Frame{Marker: s.Marker, Precision: p[0], Height: uint16(read16(p[1:])), Width: uint16(read16(p[3:]))}
	if f.Width == 0 || p[5] == 0 {
		return Frame{}, errors.New("the frame has no width or no components")
	}
	f.Components = make([]FrameComponent, 0, p[5])
	for p = p[6:]; len(p) > 0; p = p[3:] {
		c := FrameComponent{ID: p[0], H: p[1] >> 4, V: p[1] & 15, QuantTable: p[2]}
		factorsInRange := c.H >= 1 && c.H <= 4 && c.V >= 1 && c.V <= 4 // T.81 Table B.2
		if !factorsInRange || c.QuantTable > 3 {
			return Frame{}, fmt.Errorf("a component has sampling factors %dx%d and table %d", c.H, c.V, c.QuantTable)
		}
		f.Components = append(f.Components, c)
	}
	return f, nil
}

// ParseScan reads an SOS segment (T.81 B.2.3). It leaves the band and the table
// numbers unchecked, since real files have anything in those that they do not use.
func ParseScan(p []byte) (Scan, error) {
	if len(p) < 6 || p[0] > 4 || len(p) != 4+2*int(p[0]) {
		return Scan{}, errors.New("the scan header has the wrong length")
	}
	s := Scan{Components: make([]ScanComponent, 0, p[0])}
	for p = p[1:]; len(p) > 3; p = p[2:] {
		s.Components = append(s.Components, ScanComponent{ID: p[0], DCTable: p[1] >> 4, ACTable: p[1] & 15})
	}
	s.Band = entropy.Band{Start: p[0], End: p[1], High: p[2] >> 4, Low: p[2] & 15}
	return s, nil
}

// ParseQuantTables reads a DQT segment (T.81 B.2.4.1), and appends its tables to dst.
func ParseQuantTables(dst []QuantTable, p []byte) ([]QuantTable, error) {
	for len(p) > 0 {
		t, size := QuantTable{ID: p[0] & 15}, 1+int(p[0]>>4)
		if t.ID > 3 || size > 2 || len(p) < 1+64*size {
			return dst, errors.New("a quantization table has a bad number, precision or length")
		}
		for i := range t.Steps {
			t.Steps[i] = uint16(p[1+i])
			if size == 2 {
				t.Steps[i] = uint16(read16(p[1+2*i:]))
			}
		}
		t.Steps = entropy.Unzigzag(t.Steps)
		dst, p = append(dst, t), p[1+64*size:]
	}
	return dst, nil
}

// ParseHuffmanTables reads a DHT segment (T.81 B.2.4.2), and appends its tables to
// dst. Their symbols are slices of the payload.
func ParseHuffmanTables(dst []HuffmanTable, p []byte) ([]HuffmanTable, error) {
	for len(p) > 0 {
		if len(p) < 17 || p[0]&^0x13 != 0 {
			return dst, errors.New("a Huffman table has a bad number or length")
		}
		t, n := HuffmanTable{Kind: entropy.Kind(p[0] >> 4), ID: p[0] & 3, Counts: [16]uint8(p[1:])}, 0
		for _, count := range t.Counts {
			n += int(count)
		}
		if n > 256 || len(p) < 17+n {
			return dst, errors.New("a Huffman table counts more symbols than it can have")
		}
		t.Symbols = p[17 : 17+n]
		dst, p = append(dst, t), p[17+n:]
	}
	return dst, nil
}

// ParseConditioning reads a DAC segment (T.81 B.2.4.3) into c.
func ParseConditioning(c *entropy.Conditioning, p []byte) error {
	for ; len(p) >= 2; p = p[2:] {
		switch id, lower, upper := p[0]&15, p[1]&15, p[1]>>4; {
		case p[0] <= 3 && lower <= upper:
			c.Lower[id], c.Upper[id] = lower, upper
		case p[0]>>4 == 1 && id <= 3:
			c.Split[id] = p[1]
		default:
			return errors.New("an arithmetic conditioning value is out of range")
		}
	}
	if len(p) > 0 {
		return errors.New("the conditioning segment has the wrong length")
	}
	return nil
}

// ParseNumber reads a DRI or a DNL segment (T.81 B.2.4.4 and B.2.5).
func ParseNumber(p []byte) (int, error) {
	if len(p) != 2 {
		return 0, errors.New("the segment has the wrong length")
	}
	return read16(p), nil
}

// ParseJFIF reads an APP0 segment, and reports whether it is JFIF's. A density
// that says nothing, or nonsense, comes back as the zero value.
func ParseJFIF(p []byte) (d Density, ok bool) {
	if len(p) < 12 || !bytes.HasPrefix(p, []byte(jfifName)) {
		return d, false
	}
	d = Density{Unit(p[7]), uint16(read16(p[8:])), uint16(read16(p[10:]))}
	invalid := d.Unit > PerCentimetre || d.X == 0 || d.Y == 0
	onlySaysSquarePixels := d.Unit == NoUnit && d.X == d.Y
	if invalid || onlySaysSquarePixels {
		return Density{}, true
	}
	return d, true
}

// ParseAdobe reads an APP14 segment, and reports whether it is Adobe's. The
// transform is 0 for RGB or CMYK, 1 for YCbCr and 2 for YCCK.
func ParseAdobe(p []byte) (transform uint8, ok bool) {
	if len(p) < 12 || !bytes.HasPrefix(p, []byte(adobeName)) {
		return 0, false
	}
	return p[11], true
}
