package metrics

import (
	"bytes"
	"context"
	"slices"

	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/huffman"
	"github.com/jpegkit/jpegkit/internal/codec/fault"
	"github.com/jpegkit/jpegkit/internal/codec/reader"
	"github.com/jpegkit/jpegkit/jfif"
	"github.com/jpegkit/jpegkit/jpeg"
)

// Bits says where a file's bits are. The components' parts and the fields from
// Arithmetic to Unused add up to Total.
type Bits struct {
	Total      int64           `json:"total"`
	Components []ComponentBits `json:"components"`
	// Arithmetic is the data of arithmetic-coded scans, in which no bit belongs
	// to one symbol. Scans has it by scan.
	Arithmetic int64 `json:"arithmetic"`
	// Headers is SOI, EOI, tables, and frame and scan headers.
	Headers int64 `json:"headers"`
	// Metadata is APPn and COM segments, JFIF's included, and data after EOI.
	Metadata int64 `json:"metadata"`
	// Restarts is the restart markers.
	Restarts int64 `json:"restarts"`
	// Stuffing is the zero bytes after 0xFF in coded data.
	Stuffing int64 `json:"stuffing"`
	// Padding fills the last byte before a marker.
	Padding int64 `json:"padding"`
	// Unused is stray and fill bytes, which a decoder skips.
	Unused int64 `json:"unused"`

	// Scans divides the coded data in another way, and is not part of the sum.
	Scans []ScanBits `json:"scans"`
}

// ComponentBits is one component's share of the Huffman-coded data. A lossless
// file codes every sample as a DC difference is coded, and has only those parts.
type ComponentBits struct {
	Name string `json:"name"`
	// DCCategory is the codes of the DC differences' sizes, and DCMagnitude the bits after them.
	DCCategory  int64 `json:"dc_category"`
	DCMagnitude int64 `json:"dc_magnitude"`
	// ACSymbol is the codes of (run, size) symbols, with the lengths of EOB runs,
	// and ACMagnitude the coefficients' bits after them.
	ACSymbol    int64 `json:"ac_symbol"`
	ACMagnitude int64 `json:"ac_magnitude"`
	// Refinement is the bare bits that a progressive file adds to known coefficients.
	Refinement int64 `json:"refinement"`

	// The bounds are what DCCategory and ACSymbol would be if each symbol cost
	// its entropy within this component and scan. No Huffman table does better.
	DCCategoryBound float64 `json:"dc_category_bound"`
	ACSymbolBound   float64 `json:"ac_symbol_bound"`
}

// Total returns the sum of the five parts.
func (c ComponentBits) Total() int64 {
	return c.DCCategory + c.DCMagnitude + c.ACSymbol + c.ACMagnitude + c.Refinement
}

// ScanBits is one scan's coded data, with its padding but without stuffing.
type ScanBits struct {
	Components []int        `json:"components"` // indexes of Bits.Components
	Band       entropy.Band `json:"band"`
	Bits       int64        `json:"bits"`
}

// CountBits accounts for every bit of a file that decodes whole, from any
// encoder. Of the options, only the limits apply.
func CountBits(file []byte, limits *jpeg.DecodeOptions) (*Bits, error) {
	header, err := jpeg.DecodeHeader(bytes.NewReader(file), limits)
	if err != nil {
		return nil, err
	}
	if limits == nil {
		limits = new(jpeg.DecodeOptions)
	}
	c := counter{Bits: Bits{Total: 8 * int64(len(file))}}
	for _, name := range componentNames[header.ColorSpace] {
		c.Components = append(c.Components, ComponentBits{Name: name})
	}
	if err := c.read(file, reader.Limits{MaxPixels: limits.MaxPixels, MaxScans: limits.MaxScans}); err != nil {
		return nil, fault.Public[jpeg.FormatError, jpeg.UnsupportedError](err)
	}
	c.endScan()
	c.Unused = c.Total - c.Arithmetic - c.Headers - c.Metadata - c.Restarts - c.Stuffing - c.Padding
	for _, component := range c.Components {
		c.Unused -= component.Total()
	}
	result := c.Bits
	return &result, nil
}

var componentNames = map[jpeg.ColorSpace][]string{
	0: {"1", "2"}, jpeg.Gray: {"Y"}, jpeg.YCbCr: {"Y", "Cb", "Cr"}, jpeg.RGB: {"R", "G", "B"},
	jpeg.CMYK: {"C", "M", "Y", "K"}, jpeg.YCCK: {"Y", "Cb", "Cr", "K"},
}

// A counter watches the reader.
type counter struct {
	Bits
	arithmetic bool           // the current scan is
	planes     []int          // the current scan's components
	symbols    [4][2][256]int // by plane, and DC or AC
}

func (c *counter) read(file []byte, limits reader.Limits) error {
	in := &reader.Input{Source: bytes.NewReader(file), Context: context.Background()}
	r := reader.Open(in, reader.Options{Limits: limits, Observer: c})
	defer r.Close()
	if err := r.ReadToScan(); err != nil {
		return err
	}
	if err := r.Begin(); err != nil {
		return err
	}
	return r.Collect(reader.UntilClose)
}

func (c *counter) Segment(m jfif.Marker, start, end int64) {
	if reader.IsMetadata(m) {
		c.Metadata += 8 * (end - start)
		return
	}
	c.Headers += 8 * (end - start)
	if m == jfif.EOI {
		c.Metadata += c.Total - 8*end
	}
}

func (c *counter) Scan(components []int, band entropy.Band, arithmetic bool) {
	c.endScan()
	c.planes, c.arithmetic = slices.Clone(components), arithmetic
	c.Scans = append(c.Scans, ScanBits{Components: c.planes, Band: band})
}

func (c *counter) Data(unstuffed []byte) {
	c.Stuffing += 8 * int64(bytes.Count(unstuffed, []byte{0xFF}))
	if c.arithmetic {
		c.Scans[len(c.Scans)-1].Bits += 8 * int64(len(unstuffed))
		c.Arithmetic += 8 * int64(len(unstuffed))
	}
}

func (c *counter) Restart() { c.Restarts += 16 }

func (c *counter) Token(o huffman.Observation) {
	share, code, extra := &c.Components[c.planes[o.Plane]], int64(o.CodeBits), int64(o.ExtraBits)
	switch {
	case o.Kind == entropy.Raw:
		share.Refinement += extra
		return
	case o.Kind == entropy.DC:
		share.DCCategory, share.DCMagnitude = share.DCCategory+code, share.DCMagnitude+extra
	case o.Symbol&15 == 0:
		share.ACSymbol, share.ACSymbolBound = share.ACSymbol+code+extra, share.ACSymbolBound+float64(extra)
	default:
		share.ACSymbol, share.ACMagnitude = share.ACSymbol+code, share.ACMagnitude+extra
	}
	c.symbols[o.Plane][o.Kind][o.Symbol]++
}

func (c *counter) Interval(bits int64) {
	c.Padding += -bits & 7
	c.Scans[len(c.Scans)-1].Bits += bits + -bits&7
}

func (c *counter) endScan() {
	ideal := func(counts *[256]int) (bits float64) {
		for _, n := range counts {
			bits += float64(n)
		}
		return bits * entropy.Shannon(counts[:])
	}
	for plane, i := range c.planes {
		c.Components[i].DCCategoryBound += ideal(&c.symbols[plane][entropy.DC])
		c.Components[i].ACSymbolBound += ideal(&c.symbols[plane][entropy.AC])
	}
	clear(c.symbols[:])
}
