package multistream

import (
	"encoding/binary"

	"github.com/jpegkit/jpegkit/dct"
)

const (
	// Lanes is the number of lanes in a job.
	Lanes = 4
	// TargetBlocks is how many blocks a lane should be given. It has room for more, since that is a guess.
	TargetBlocks = 1100
	// MaxData is the most data in a job.
	MaxData = 96 << 10

	laneBlocks        = 1664
	maxIntervalBlocks = laneBlocks - maxRounds

	// A round is a lookup in each lane. A lookup ends one block at most, and takes up to 39 bits.
	maxRounds   = 96
	spareBlocks = maxRounds + 2 // where a lane that is done runs on in vain
	spareData   = maxRounds*5 + 32
)

// A Job is some data, and the lanes that decode it together. Assembly reads and writes the fields up to size.
type Job struct {
	lanes     [Lanes]laneMemory
	data      [MaxData + spareData]byte
	positions [Lanes]uint32 // in bits
	places    [Lanes]uint32 // 64 times the block, plus the next place in it

	size  int
	Lanes [Lanes]Lane
}

// The padding keeps the lanes' blocks in different cache sets.
type laneMemory struct {
	blocks [laneBlocks + spareBlocks]dct.Block // in zigzag order, with DC differences
	ends   [laneBlocks + spareBlocks]uint32    // the position after each
	faulty [laneBlocks + spareBlocks]uint8
	dc     [laneBlocks + spareBlocks]int16
	_      [(1024 - (laneBlocks+spareBlocks)*135%1024) % 1024]byte
	_      [256]byte
}

// SetData copies the data that begins at a byte of the scan.
func (j *Job) SetData(data []byte, start int64) {
	j.size = copy(j.data[:MaxData], data)
	for i := range j.Lanes {
		j.Lanes[i] = Lane{Start: start, Stop: start, origin: 8 * start, memory: &j.lanes[i]}
	}
}

// Decode runs the lanes.
func (j *Job) Decode(t *Tables) {
	var cleared, blocks [Lanes]int
	var done [Lanes]bool
	for i := range j.Lanes {
		l := &j.Lanes[i]
		j.positions[i], j.places[i], done[i] = uint32(8*l.Start-l.origin), 0, l.Start == l.Stop
		clear(l.memory.faulty[:])
	}
	for done != [Lanes]bool{true, true, true, true} {
		rounds := maxRounds
		for i := range j.Lanes {
			if done[i] {
				j.positions[i], j.places[i] = 0, 64*laneBlocks
				continue
			}
			rounds = min(rounds, laneBlocks-blocks[i])
			// Blocks are cleared just before they are needed, and so are still in cache then.
			if need := blocks[i] + maxRounds + 1; need > cleared[i] {
				end := min(need+32, laneBlocks+spareBlocks)
				clear(j.lanes[i].blocks[cleared[i]:end])
				cleared[i] = end
			}
		}
		j.run(t, rounds)
		for i := range j.Lanes {
			if !done[i] {
				stop := min(8*j.Lanes[i].Stop-j.Lanes[i].origin, 8*int64(j.size))
				blocks[i] = int(j.places[i] / 64)
				done[i] = int64(j.positions[i]) > stop || blocks[i] > laneBlocks-8
			}
		}
	}
	for i := range j.Lanes {
		j.Lanes[i].finish(t, blocks[i], j.size)
	}
}

// run does some rounds.
func (j *Job) run(t *Tables, rounds int) {
	if runVector(j, t, rounds) {
		return
	}
	for range rounds {
		for i := range j.lanes {
			m, position, place := &j.lanes[i], j.positions[i], j.places[i]
			bits, block := j.peek(position), place/64
			entries := t.blocks[block].acEntries
			if place%64 == 0 {
				entries = t.blocks[block].dcEntries
			}
			e := &t.entries[int(entries)<<indexBits+int(bits>>(64-indexBits))]
			if last := place + uint32(e.last); last/64 == block {
				m.blocks[block][(last+uint32(e.first))%64] = e.firstValue
				m.blocks[block][last%64] = int16(bits>>(e.minusLength&63)) + e.lastBase
				position, place = position-uint32(e.minusLength), last|uint32(e.end)
			} else {
				position, place = j.slowToken(t, m, position, place)
			}
			m.ends[block], j.positions[i], j.places[i] = position, position, place+1
		}
	}
}

// peek returns at least 57 bits from a position on.
func (j *Job) peek(position uint32) uint64 {
	return binary.BigEndian.Uint64(j.data[position/8:]) << (position % 8)
}

// slowToken reads one token by its code, and returns the position after it and its place.
// A code that does not exist, or a run beyond the block, marks the block as faulty and ends it.
func (j *Job) slowToken(t *Tables, m *laneMemory, position, place uint32) (_, _ uint32) {
	b, isDC := &t.blocks[place/64], place%64 == 0
	c := &t.codes[b.acCode]
	if isDC {
		c, position = &t.codes[b.dcCode], (position+uint32(b.align))&^uint32(b.align)
	}
	bits, length := j.peek(position), uint32(1)
	for length <= 16 && int32(bits>>48) >= c.limits[length-1] {
		length++
	}
	if length > 16 {
		m.faulty[place/64] = 1
		return position + 1, place | 63
	}
	symbol := c.symbols[uint8(int32(bits>>(64-length))+c.offsets[length-1])]
	run, size := uint32(symbol>>4), uint32(symbol&15)
	position += length + size
	switch isEOB := !isDC && size == 0 && run != 15; {
	case isEOB:
		return position, place | 63
	case (place+run)/64 != place/64:
		m.faulty[place/64] = 1
		return position, place | 63
	}
	bits <<= length
	value := int16(bits >> 1 >> (63 - size))
	if bits>>63 == 0 {
		value -= 1<<size - 1
	}
	m.blocks[place/64][(place+run)%64] = value
	return position, place + run
}
