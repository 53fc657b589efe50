package multistream

import (
	"bytes"

	"github.com/jpegkit/jpegkit/dct"
)

// A laneMemory holds what a lane decodes. Assembly writes it.
type laneMemory struct {
	blocks [laneLength]dct.Block // in zigzag order
	ends   [laneLength]uint32    // the position after each
	// A block of which only DC is wanted is stored here. Its other values spill over those of later blocks, which overwrite them.
	dc     [laneLength + 64]int16
	faulty [laneLength]uint8
	// A block is all zeros unless it is marked here. That holds from one picture to the next, however a call ends.
	dirty [laneLength]uint8
	_     [1024 - (136*laneLength+128)%1024 + 256]byte // keeps the lanes' blocks in different cache sets
}

const (
	dcOffset = (blockBytes + 4) * laneLength // of laneMemory.dc
	noBlock  = laneLength + 63               // its DC stays 0
)

// clean clears the dirty ones among the blocks from..to-1.
func (m *laneMemory) clean(from, to int) {
	for {
		skipped := bytes.IndexByte(m.dirty[from:to], 1)
		if skipped < 0 {
			return
		}
		from += skipped
		end := to
		if n := bytes.IndexByte(m.dirty[from:to], 0); n >= 0 {
			end = from + n
		}
		clear(m.blocks[from:end])
		clear(m.dirty[from:end])
		from = end
	}
}

// sumDC turns the differences of the blocks from..to-1 into DC coefficients (T.81 F.2.1.3.1).
func (m *laneMemory) sumDC(t *Tables, from, to int) {
	if sumVector(m, t, from, to) {
		return
	}
	for i := from; i < to; i++ {
		if prediction := m.dc[t.previous[i]]; t.stored[i] == 0 {
			m.dc[i] += prediction
		} else {
			m.blocks[i][0] += prediction
			m.dc[i] = m.blocks[i][0]
		}
	}
}

// store writes a value at a place in a block, or at the one just after the block.
func (m *laneMemory) store(t *Tables, block, place uint32, value int16) {
	if t.stored[block] == 0 {
		m.dc[block+(place-block*blockBytes)/2] = value
	} else {
		m.blocks[place/blockBytes][place%blockBytes/2] = value
	}
}
