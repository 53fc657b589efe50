package multistream

import (
	"bytes"
	"sort"

	"github.com/jpegkit/jpegkit/internal/codec/fused"
)

// A Lane is a run of MCUs that were decoded from some position on. Positions count bits from the scan's start.
type Lane struct {
	// Start and Stop are set by the caller, in bytes. The lane goes on until it has passed Stop, or is full.
	Start, Stop int64
	// MCUs is the number that were decoded.
	MCUs int

	layout
	origin int64 // the position of the job's data
	memory *laneMemory
}

// finish counts the lane's whole MCUs.
func (l *Lane) finish(t *Tables, blocks, size int) {
	blocks = sort.Search(blocks, func(i int) bool { return l.memory.ends[i] > uint32(8*size) })
	l.layout, l.MCUs = t.layout, blocks/t.mcuBlocks
}

// Position returns where an MCU begins, or for l.MCUs where the last one ends. The padding before a restart marker counts as part of the next MCU.
func (l *Lane) Position(mcu int) int64 {
	if mcu == 0 {
		return 8 * l.Start
	}
	return l.origin + int64(l.memory.ends[mcu*l.mcuBlocks-1])
}

// begins reports whether an MCU begins at a position, at the given place in a restart interval.
func (l *Lane) begins(mcu int, position int64, inInterval int) bool {
	switch {
	case l.interval == 0:
		return l.Position(mcu) == position
	case inInterval == 0:
		return mcu%l.interval == 0 && (l.Position(mcu)+7)&^7 == position
	}
	return mcu%l.interval == inInterval && l.Position(mcu) == position
}

// Find returns the MCU that begins at a position, where the true decoder has done inInterval MCUs of its restart interval.
// It tries the guess first.
func (l *Lane) Find(position int64, inInterval, guess int) (mcu int, found bool) {
	if guess < l.MCUs && l.begins(guess, position, inInterval) {
		return guess, true
	}
	mcu = sort.Search(l.MCUs, func(i int) bool { return l.Position(i+1) > position })
	return mcu, mcu < l.MCUs && l.begins(mcu, position, inInterval)
}

// Intact returns how many MCUs from one on, up to most, have no fault and end by a position.
func (l *Lane) Intact(first, most int, end int64) int {
	n := min(most, l.MCUs-first)
	if i := bytes.IndexByte(l.memory.faulty[first*l.mcuBlocks:][:n*l.mcuBlocks], 1); i >= 0 {
		n = i / l.mcuBlocks
	}
	if l.Position(first+n) > end {
		n = sort.Search(n, func(i int) bool { return l.Position(first+i+1) > end })
	}
	return n
}

// Run returns n MCUs from one on.
func (l *Lane) Run(first, n int) fused.Run {
	from, to := first*l.mcuBlocks, (first+n)*l.mcuBlocks
	return fused.Run{Blocks: l.memory.blocks[from:to], DC: l.memory.dc[from:to], Dirty: l.memory.dirty[from:to]}
}

// Prediction returns the sum that the lane has for a block's component before an MCU.
// lastBlock is that component's last in an MCU.
func (l *Lane) Prediction(mcu, lastBlock int) int16 {
	if mcu == 0 || l.interval > 0 && mcu%l.interval == 0 {
		return 0
	}
	return l.memory.dc[(mcu-1)*l.mcuBlocks+lastBlock]
}
