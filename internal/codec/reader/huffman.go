package reader

import (
	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/huffman"
)

// This file stands between a scan's bytes and package huffman. Unstuffed data from the window goes
// in (T.81 F.2.2.5), and MCUs come out. The window is bounded, so the decoder is given only as many
// MCUs at a time as cannot run past its end.

// maxBlockBytes is the most that a Huffman-coded block takes: 64 codes of 16 bits, each with 15 more.
const maxBlockBytes = 64 * 31 / 8

// maxMCUBytes is the most that an MCU takes. A sample has a code of 16 bits, and up to 16 more.
func maxMCUBytes(s *entropy.Scan) int {
	if s.Lossless {
		return 4 * blocksPerMCU(s)
	}
	return maxBlockBytes * blocksPerMCU(s)
}

// A huffmanCoder feeds the Huffman decoder from a window (T.81 F.2.2 and G.2).
type huffmanCoder struct {
	decoder  huffman.Decoder
	scan     *entropy.Scan
	data     *Window
	observer Observer

	given     int64 // the position of the data that the decoder has
	empty     bool
	corrupt   bool
	strays    int   // intervals that have left whole bytes unread, beyond one that pads to an even length
	corruptAt int64 // in the file
}

func (c *huffmanCoder) begin(s *entropy.Scan, data *Window, tables *huffman.Tables, observer Observer) error {
	c.scan, c.data, c.observer, c.decoder.Observe, c.decoder.Lenient = s, data, observer, nil, true
	if observer != nil {
		c.decoder.Observe = observer.Token
	}
	return c.decoder.Begin(s, tables, int(data.End()))
}

func (c *huffmanCoder) release() {
	c.observer, c.decoder.Observe, c.decoder.LongCategory16 = nil, nil, false
}

func (c *huffmanCoder) start() {
	c.given, c.empty, c.corrupt = c.data.segment(0).start, false, false
	c.decoder.Start(c.data.from(c.given))
}

func (c *huffmanCoder) startEmpty() {
	c.empty = true
	c.decoder.Start(nil)
}

func (c *huffmanCoder) position() int64 { return c.data.segment(0).start + c.decoder.Position()/8 }

func (c *huffmanCoder) end() int64 { return c.data.segment(0).start + (c.decoder.Position()+7)/8 }

func (c *huffmanCoder) decode(from, to int) (next int, err error) {
	if c.empty {
		return c.decoder.Decode(c.scan, from, to)
	}
	for from < to && err == nil {
		end := to
		c.refill()
		if !c.data.isWhole() {
			end = min(to, from+int(c.data.End()-c.given)/(maxMCUBytes(c.scan)))
		}
		from, err = c.decoder.Decode(c.scan, from, end)
		c.findCorruption()
	}
	if err == nil && !c.data.isWhole() {
		c.refill() // so that the end of the data is in sight when it is near
	}
	return from, err
}

// refill moves the window and the decoder on to the unread data.
func (c *huffmanCoder) refill() {
	position := c.position()
	c.data.show(position)
	c.decoder.Continue(c.data.from(position), int(position-c.given))
	c.given = position
}

// findCorruption locates the first damage while the window still holds it.
func (c *huffmanCoder) findCorruption() {
	p := c.data.segment(0)
	bits, found := c.decoder.Fault()
	position := p.start + bits/8
	readReserved := p.reserved > 0 && c.position() >= p.reserved
	if readReserved && (!found || p.reserved < position) {
		position, found = p.reserved, true
	}
	if found && !c.corrupt {
		c.corrupt, c.corruptAt = true, c.data.offsetOf(position)
	}
}

func (c *huffmanCoder) corruption() (offset int64, found bool) { return c.corruptAt, c.corrupt }

// padding returns the unread bits of the last byte read, and their mask.
func (c *huffmanCoder) padding() (bits, mask byte) {
	used := c.decoder.Position() % 8
	if used == 0 {
		return 0, 0
	}
	mask = 0xFF >> used
	return c.data.from(c.position())[0] & mask, mask
}

// onlyPaddingLeft reports whether the segment ends here, padded with ones (T.81 F.1.2.3).
func (c *huffmanCoder) onlyPaddingLeft() bool {
	bits, mask := c.padding()
	return 8*c.data.segment(0).size()-c.decoder.Position() < 8 && bits == mask
}

// endInterval looks at what an interval's MCUs have left unread, and reports
// whether that is harmless. If it is not, damage has thrown the decoder out of step.
func (c *huffmanCoder) endInterval(lastOfScan bool) (harmless bool) {
	if c.observer != nil {
		c.observer.Interval(c.decoder.Position())
	}
	if !c.data.isWhole() || c.data.segment(0).end-c.position() > 2 {
		c.strays++
	}
	// Cameras leave stray bytes before a marker, but pad the last byte used as usual: with ones, or zeros.
	if bits, mask := c.padding(); bits == mask || bits == 0 {
		return true
	}
	position := c.position()
	c.data.skipSegment()
	unread := c.data.segment(0).end - position
	// Some encoders pad with anything, and add nothing.
	onlyPadding := unread < 2
	// A header may state fewer rows than were coded. Damage seldom leaves a quarter of a row.
	moreRows := lastOfScan && 4*unread > position/int64(c.scan.Rows)
	return onlyPadding || moreRows
}
