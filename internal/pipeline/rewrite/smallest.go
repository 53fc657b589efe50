package rewrite

import (
	"bytes"
	"encoding/binary"
	"slices"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/codec/writer"
	"github.com/jpegkit/jpegkit/jfif"
	"github.com/jpegkit/jpegkit/jpeg"
)

const (
	// searchBlocks of each component are enough to choose a scan script.
	searchBlocks = 4000
	// Sequential coding wins by its fewer headers, so it is tried only up to this many blocks.
	sequentialBlocks = 1 << 15
)

func frameOf(c *jpeg.Coefficients) *frame.Frame {
	f := &frame.Frame{Width: c.Width, Height: c.Height, ColorSpace: frame.ColorSpace(c.ColorSpace), Precision: c.Precision}
	for _, component := range c.Components {
		f.Components = append(f.Components, frame.Component(component))
	}
	return f
}

// Smallest returns the smaller of the Huffman codings, between head and trailer. The
// bytes depend on the picture alone, not on how it was coded, so a second run gains nothing.
func Smallest(c *jpeg.Coefficients, head, trailer []byte, sizeHint, workers int) ([]byte, error) {
	if err := c.Validate(); err != nil {
		return nil, err
	}
	f := frameOf(c)
	flattenPadding(f)
	var smallest []byte
	var w writer.Writer
	for _, progressive := range []bool{true, false} {
		if !progressive && f.BlockCount() > sequentialBlocks {
			break
		}
		file := bytes.NewBuffer(make([]byte, 0, sizeHint))
		w.Reset(file, f, writer.Options{
			Head: head, Trailer: trailer, Progressive: progressive, Optimize: true, SearchBlocks: searchBlocks, Workers: workers,
		})
		if err := w.WriteFrame(); err != nil {
			return nil, err
		}
		if smallest == nil || file.Len() <= len(smallest) {
			smallest = file.Bytes()
		}
	}
	return smallest, nil
}

// flattenPadding makes the blocks that only complete an MCU (T.81 A.2.4) as cheap
// as can be: each repeats the DC coefficient that is coded before it.
func flattenPadding(f *frame.Frame) {
	for i := range f.Components {
		c := &f.Components[i]
		cols, rows := f.BlocksInside(i)
		for y := range rows {
			for at := y*c.Cols + cols; at < (y+1)*c.Cols; at++ {
				c.Blocks[at] = dct.Block{c.Blocks[at-1][0]}
			}
		}
		for y := rows; y < c.Rows; y++ {
			for x := range c.Cols {
				lastInMCU := x/c.H*c.H + c.H - 1
				c.Blocks[y*c.Cols+x] = dct.Block{c.Blocks[(y-1)*c.Cols+lastInMCU][0]}
			}
		}
	}
}

// Splice returns the tables and scans of a file, as they are, between a new head
// and trailer. The file has been decoded, and lacks its own trailer.
func Splice(file, head, trailer []byte) []byte {
	const markerLen, lengthLen = 2, 2
	out := append(make([]byte, 0, len(head)+len(file)+len(trailer)), head...)
	inScan := false
	for rest := slices.Concat(file[markerLen:], []byte{0xFF}); len(rest) >= markerLen; { // a fill byte, so that the last byte is reached
		marker, size := jfif.Marker(rest[1]), markerLen
		keep := inScan
		switch standsAlone := marker < jfif.SOF0 || marker >= jfif.RST0 && marker <= jfif.SOI; {
		case rest[0] != 0xFF:
			size = max(bytes.IndexByte(rest, 0xFF), 1)
		case marker == 0xFF: // a fill byte (T.81 B.1.1.2)
			size, keep = 1, false
		case marker == jfif.EOI:
			keep = false // it is added below, since the file may lack it
		case !standsAlone && len(rest) >= markerLen+lengthLen:
			size = min(markerLen+int(binary.BigEndian.Uint16(rest[markerLen:])), len(rest))
			isMetadata := marker == jfif.COM || marker&0xF0 == jfif.APP0
			keep, inScan = !isMetadata, marker == jfif.SOS
		}
		if keep {
			out = append(out, rest[:size]...)
		}
		rest = rest[size:]
	}
	return append(jfif.AppendMarker(out, jfif.EOI), trailer...)
}
