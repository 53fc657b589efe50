package lab

import (
	"bytes"
	"context"
	"slices"

	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/huffman"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/codec/reader"
	"github.com/jpegkit/jpegkit/jfif"
	"github.com/jpegkit/jpegkit/jpeg"
)

// A bitMap has the bits spent on each block of one component.
type bitMap struct {
	Cols int `json:"cols"`
	Rows int `json:"rows"`
	// The pixels that a block covers.
	BlockWidth  int   `json:"block_width"`
	BlockHeight int   `json:"block_height"`
	Bits        []int `json:"bits"`
}

type bitMapFigures struct {
	Width  int      `json:"width"`
	Height int      `json:"height"`
	Bytes  int      `json:"bytes"`
	Maps   []bitMap `json:"maps"`
}

// blockBits counts the bits of each block in the file. An arithmetic code has no
// bit that belongs to one block, so optimal Huffman coding stands in for it.
func (p *picture) blockBits(s *settings) (reply, error) {
	if s.Coder == "arithmetic" {
		s.Coder = "optimal"
	}
	file, err := p.encode(s)
	if err != nil {
		return reply{}, err
	}
	maps, err := countBlockBits(file)
	size := p.rgba.Rect.Size()
	return reply{figures: bitMapFigures{size.X, size.Y, len(file), maps}}, err
}

// countBlockBits takes one of the lab's Huffman-coded files: whole, without restart
// markers, and with runs of EOBs as long as they can be. A run counts for its first block.
func countBlockBits(file []byte) ([]bitMap, error) {
	coefficients, _, err := jpeg.DecodeCoefficients(bytes.NewReader(file), &unlimited)
	if err != nil {
		return nil, err
	}
	c := &blockCounter{frame: frame.Frame{Width: coefficients.Width, Height: coefficients.Height}}
	width, height := coefficients.MCUSize()
	for _, component := range coefficients.Components {
		c.frame.Components = append(c.frame.Components, frame.Component(component))
		c.maps = append(c.maps, bitMap{component.Cols, component.Rows, width / component.H, height / component.V, make([]int, len(component.Blocks))})
	}
	in := &reader.Input{Source: bytes.NewReader(file), Context: context.Background()}
	r := reader.Open(in, reader.Options{Limits: reader.Limits{MaxPixels: unlimited.MaxPixels}, Observer: c})
	defer r.Close()
	if err := r.ReadToScan(); err != nil {
		return nil, err
	}
	if err := r.Begin(); err != nil {
		return nil, err
	}
	return c.maps, r.Collect(reader.UntilClose)
}

// A blockCounter watches the reader, and charges each token to its block.
type blockCounter struct {
	frame frame.Frame
	maps  []bitMap

	// Of the current scan.
	components []int
	scan       entropy.Scan
	finished   [4]int // the blocks of each plane
	place      int    // the next one in zigzag order
}

func (*blockCounter) Segment(jfif.Marker, int64, int64) {}
func (*blockCounter) Data([]byte)                       {}
func (*blockCounter) Restart()                          {}
func (*blockCounter) Interval(int64)                    {}

func (c *blockCounter) Scan(components []int, band entropy.Band, _ bool) {
	c.components = append(c.components[:0], components...)
	c.scan = c.frame.Scan(components, nil)
	c.scan.Band, c.finished, c.place = band, [4]int{}, int(band.Start)
}

func (c *blockCounter) Token(o huffman.Observation) {
	band := c.scan.Band
	run, size := int(o.Symbol>>4), o.Symbol&15
	c.maps[c.components[o.Plane]].Bits[c.current(o.Plane)] += o.CodeBits + o.ExtraBits
	switch {
	case o.Kind == entropy.Raw: // a refining scan reports these once a block, last
		c.finished[o.Plane]++
		return
	case band.High > 0:
		return
	case o.Kind == entropy.DC:
		c.place++
	case size == 0 && o.Symbol != entropy.ZRL:
		c.endRun(o.Plane, run)
		return
	default:
		c.place += run + 1
	}
	if c.place > int(band.End) {
		c.endRun(o.Plane, 0)
	}
}

// current returns the index of the block that a plane has reached. An MCU holds
// H x V of its blocks, row by row (T.81 A.2.3).
func (c *blockCounter) current(plane int) int {
	p, n := &c.scan.Planes[plane], c.finished[plane]
	mcu, inMCU := n/(p.H*p.V), n%(p.H*p.V)
	x, y := mcu%c.scan.Cols*p.H+inMCU%p.H, mcu/c.scan.Cols*p.V+inMCU/p.H
	return y*p.Stride + x
}

// endRun ends a block, and the others in its run of 2^category or more EOBs (T.81 G.1.2.2).
// A token does not tell the exact length, but the run goes on while blocks have nothing in the band.
func (c *blockCounter) endRun(plane, category int) {
	c.place = int(c.scan.Band.Start)
	c.finished[plane] += 1 << category
	for range 1<<category - 1 {
		atEnd := c.finished[plane] == c.scan.Cols*c.scan.Rows
		if atEnd || !c.isEmpty(plane) {
			return
		}
		c.finished[plane]++
	}
}

// isEmpty reports whether the scan finds only zeros in the current block.
func (c *blockCounter) isEmpty(plane int) bool {
	band, sequence := c.scan.Band, entropy.Zigzag(c.scan.Planes[plane].Blocks[c.current(plane)])
	return !slices.ContainsFunc(sequence[band.Start:band.End+1], func(v int16) bool { return v/(1<<band.Low) != 0 })
}
