package multistream

import "encoding/binary"

const (
	// Lanes is the number of lanes in a job.
	Lanes = 4
	// TargetBlocks is how many blocks a lane should be given. It has room for more, since that is a guess.
	TargetBlocks = 1100
	// MaxData is the most data in a job.
	MaxData = 96 << 10

	laneBlocks        = 1664
	maxIntervalBlocks = laneBlocks - idleRounds

	// A round is a lookup in each lane. A lookup ends one block at most, and takes up to 39 bits.
	maxRounds  = 288
	idleRounds = 96 // the most at a time, once a lane is done and runs on in vain
	laneLength = laneBlocks + idleRounds + 16
	spareData  = maxRounds*5 + 32
)

// A Job is some data, and the lanes that decode it together. Assembly reads and writes the fields up to size.
type Job struct {
	lanes     [Lanes]laneMemory
	data      [MaxData + spareData]byte
	positions [Lanes]uint32 // in bits
	places    [Lanes]uint32 // of the next coefficient

	size  int
	Lanes [Lanes]Lane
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
	var clean, blocks, stops [Lanes]int
	var done [Lanes]bool
	for i := range j.Lanes {
		l := &j.Lanes[i]
		j.positions[i], j.places[i], done[i] = uint32(8*l.Start-l.origin), firstPlace, l.Start == l.Stop
		stops[i] = int(min(8*l.Stop-l.origin, 8*int64(j.size)))
		clear(l.memory.faulty[:])
	}
	for done != [Lanes]bool{true, true, true, true} {
		rounds := maxRounds
		for i := range j.Lanes {
			if done[i] {
				j.positions[i], j.places[i] = 0, laneBlocks*blockBytes+firstPlace
				rounds = min(rounds, idleRounds)
				continue
			}
			const usualBits = 10 // a little more than most lookups take
			rounds = min(rounds, laneBlocks-blocks[i], max(stops[i]-int(j.positions[i]), 0)/usualBits+16)
			// What no kernel has cleared is cleared just before it is needed, and so is still in cache then.
			if need := blocks[i] + maxRounds + 1; need > clean[i] {
				end := min(need+32, laneLength)
				j.lanes[i].clean(clean[i], end)
				clean[i] = end
			}
		}
		j.run(t, rounds)
		for i := range j.Lanes {
			if !done[i] {
				whole := int(j.places[i] / blockBytes)
				j.lanes[i].sumDC(t, blocks[i], whole)
				blocks[i], done[i] = whole, int(j.positions[i]) > stops[i] || whole > laneBlocks-8
			}
		}
	}
	for i := range j.Lanes {
		if clean[i] > 0 {
			copy(j.lanes[i].dirty[:blocks[i]+1], t.stored[:])
		}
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
			bits, block := j.peek(position), place/blockBytes
			entries := t.blocks[block].acEntries
			if place%blockBytes == firstPlace {
				entries = t.blocks[block].dcEntries
			}
			e := &t.entries[int(entries)+int(bits>>(64-indexBits))]
			if last := place + uint32(e.last); last/blockBytes == block {
				m.store(t, block, place, int16(e.head[0]))
				m.store(t, block, place+2, int16(e.head[1]))
				m.store(t, block, last, int16(bits>>(e.minusLength&63))+e.lastBase)
				position, place = position-uint32(e.minusLength), last|uint32(e.end)
			} else {
				m.store(t, block, place, 0)
				m.store(t, block, place+2, 0)
				position, place = j.slowToken(t, m, entries, position, place)
			}
			m.ends[block], j.positions[i], j.places[i] = position, position, place+2
		}
	}
}

// peek returns at least 57 bits from a position on.
func (j *Job) peek(position uint32) uint64 {
	return binary.BigEndian.Uint64(j.data[position/8:]) << (position % 8)
}

// slowToken reads one token by its code, and returns the position after it and its place.
// A code that does not exist, or a run beyond the block, marks the block as faulty and ends it.
func (j *Job) slowToken(t *Tables, m *laneMemory, entries uint16, position, place uint32) (_, _ uint32) {
	block, isDC := place/blockBytes, place%blockBytes == firstPlace
	if entries == restartEntries {
		entries, position = t.blocks[block].acEntries-1<<indexBits, (position+7)&^7
	}
	c := &t.codes[entries>>indexBits]
	bits, length := j.peek(position), uint32(1)
	for length <= 16 && int32(bits>>48) >= c.limits[length-1] {
		length++
	}
	if length > 16 {
		m.faulty[block] = 1
		return position + 1, place | lastPlace
	}
	symbol := c.symbols[uint8(int32(bits>>(64-length))+c.offsets[length-1])]
	run, size := uint32(symbol>>4), uint32(symbol&15)
	position += length + size
	switch isEOB := !isDC && size == 0 && run != 15; {
	case isEOB:
		return position, place | lastPlace
	case (place+2*run)/blockBytes != block:
		m.faulty[block] = 1
		return position, place | lastPlace
	}
	bits <<= length
	value := int16(bits >> 1 >> (63 - size))
	if bits>>63 == 0 {
		value -= 1<<size - 1
	}
	m.store(t, block, place+2*run, value)
	return position, place + 2*run
}
