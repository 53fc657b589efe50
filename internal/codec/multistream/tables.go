package multistream

import (
	"bytes"

	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/huffman"
)

// indexBits is the number of bits that one lookup examines.
const indexBits = 11

// An entry decodes the tokens that its index begins with, as many as it can tell. The
// magnitude of the last may reach beyond the index, if its sign lies within.
// Assembly reads it.
type entry struct {
	head        [2]int8 // the values at the next two places, from all tokens but the last
	minusLength int8    // in bits; as a shift, it leaves just those bits
	_           uint8
	last        uint8 // the last token's place, counted from the next
	end         uint8 // lastPlace after an EOB, and otherwise 0
	lastBase    int16 // the last value, less the number that all the entry's bits make
}

// A place counts the bytes of a lane's blocks, and names a coefficient by its second byte.
// So lastPlace, when it is added, leads beyond the block from any place, and is still an int8.
const (
	firstPlace = 1
	lastPlace  = 127
	blockBytes = 128
)

// slowEntry sends the decoder to the code itself.
var slowEntry = entry{last: lastPlace}

// A code is a Huffman table in the form of T.81 F.2.2.3. Assembly reads it.
type code struct {
	limits  [16]int32 // as 16 bits, codes of length n+1 lie below limits[n]
	offsets [16]int32 // and their symbols are symbols[code+offsets[n]]
	symbols [256]uint8
}

// A blockTables says how one block of a lane is coded, and where it goes. Assembly reads it.
type blockTables struct {
	dcEntries, acEntries uint16 // where their tables begin in Tables.entries
	shift                int32  // in bytes, from its place; 0 unless only its DC is wanted
}

// restartEntries is the DC table of a block that begins a restart interval, and so a byte. It has only slow entries.
const restartEntries = 8 << indexBits

// Tables is what all lanes of a scan share. Assembly reads the fields up to previous.
type Tables struct {
	// For each plane there are DC and AC entries, which are shared with an earlier plane if they can be.
	entries [9 << indexBits]entry
	codes   [8]code
	blocks  [laneLength]blockTables

	previous [laneLength]uint16 // the block that predicts each one's DC, or noBlock
	stored   [laneLength]uint8  // 1 for each block that is wanted whole
	shifted  bool               // some are not
	layout
	// The entries were built from these.
	sources [8]huffman.Table
	skipAC  [4]bool
}

// A layout is the order of a scan's blocks.
type layout struct {
	mcuBlocks int
	interval  int // MCUs, if lanes begin at restart markers; otherwise 0
}

// Suits reports whether lanes can tell a scan's blocks apart. If all planes have
// the same tables, a lane cannot find its place in the MCU.
func Suits(s *entropy.Scan) bool {
	blocks, distinct := 0, len(s.Planes) == 1
	for _, p := range s.Planes {
		blocks += p.H * p.V
		distinct = distinct || p.ACTable != s.Planes[0].ACTable
	}
	return !s.Progressive && (distinct || s.RestartInterval > 0 && s.RestartInterval*blocks <= maxIntervalBlocks)
}

// Set readies the tables for a scan. The Huffman tables must be valid. Of some planes only DC may be wanted.
func (t *Tables) Set(s *entropy.Scan, tables *huffman.Tables, onlyDC [4]bool) {
	t.layout, t.shifted = layout{}, false
	for _, p := range s.Planes {
		t.mcuBlocks += p.H * p.V
	}
	if s.RestartInterval*t.mcuBlocks <= maxIntervalBlocks {
		t.interval = s.RestartInterval
	}
	first := 0
	for i, p := range s.Planes {
		same := 0
		for s.Planes[same].DCTable != p.DCTable || s.Planes[same].ACTable != p.ACTable || onlyDC[same] != onlyDC[i] {
			same++
		}
		if same == i {
			t.build(2*i, tables.DC[p.DCTable], tables.AC[p.ACTable], onlyDC[i])
		}
		t.setPlane(first, p.H*p.V, 2*same, onlyDC[i])
		first += p.H * p.V
	}
	if t.interval > 0 {
		for i := t.interval * t.mcuBlocks; i < laneLength; i += t.interval * t.mcuBlocks {
			t.blocks[i].dcEntries = restartEntries
		}
		fill(t.table(restartEntries>>indexBits), slowEntry)
	}
}

// setPlane describes the n blocks that a plane has in each MCU, from the first on.
func (t *Tables) setPlane(first, n, table int, onlyDC bool) {
	t.shifted = t.shifted || onlyDC
	previous, inInterval := uint16(noBlock), 0
	for start := first; start < laneLength; start += t.mcuBlocks {
		for i := start; i < min(start+n, laneLength); i++ {
			t.blocks[i] = blockTables{dcEntries: uint16(table << indexBits), acEntries: uint16((table + 1) << indexBits)}
			t.previous[i], t.stored[i], previous = previous, 1, uint16(i)
			if onlyDC {
				t.blocks[i].shift, t.stored[i] = int32(dcOffset+2*i-blockBytes*i), 0
			}
		}
		if inInterval++; inInterval == t.interval {
			previous, inInterval = noBlock, 0
		}
	}
}

// Interval returns the scan's restart interval if lanes must begin at restart markers, and otherwise 0.
func (t *Tables) Interval() int { return t.interval }

// MCUBlocks returns the number of blocks in an MCU.
func (t *Tables) MCUBlocks() int { return t.mcuBlocks }

func (t *Tables) table(n int) []entry { return t.entries[n<<indexBits:][:1<<indexBits] }

func fill(entries []entry, e entry) {
	for i := range entries {
		entries[i] = e
	}
}

// build makes tables n and n+1. Most files have the standard tables, so the last ones are remembered.
func (t *Tables) build(n int, dc, ac *huffman.Table, skipAC bool) {
	equal := func(a, b *huffman.Table) bool {
		return a.Symbols != nil && a.Counts == b.Counts && bytes.Equal(a.Symbols, b.Symbols)
	}
	if equal(&t.sources[n], dc) && equal(&t.sources[n+1], ac) && t.skipAC[n/2] == skipAC {
		return
	}
	var firsts, seconds [1 << indexBits]token
	findTokens(&firsts, dc, entropy.DC, false)
	findTokens(&seconds, ac, entropy.AC, skipAC)
	joinTokens(t.table(n), &firsts, &seconds, skipAC)
	joinTokens(t.table(n+1), &seconds, &seconds, skipAC)
	t.skipAC[n/2] = skipAC
	for i, source := range []*huffman.Table{dc, ac} {
		t.codes[n+i].set(source)
		t.sources[n+i] = huffman.Table{Counts: source.Counts, Symbols: t.codes[n+i].symbols[:len(source.Symbols)]}
	}
}

func (c *code) set(t *huffman.Table) {
	copy(c.symbols[:], t.Symbols)
	next, index := 0, 0
	for i, n := range t.Counts {
		c.offsets[i] = int32(index - next)
		next, index = next+int(n), index+int(n)
		c.limits[i] = int32(next << (15 - i))
		next <<= 1
	}
}

// A token is the code and the magnitude that an index begins with.
type token struct {
	length uint8 // 0 if the index does not decide the token
	needs  uint8 // the bits of the index that do: the code's, and the sign
	run    uint8
	end    uint8 // as in an entry
	base   int16 // the value, less the number that the token's bits make
}

// findTokens needs no sign for values that are to be skipped, and leaves those wrong.
func findTokens(tokens *[1 << indexBits]token, source *huffman.Table, kind entropy.Kind, skip bool) {
	bits, symbols := 0, source.Symbols
	for i, count := range source.Counts[:indexBits] {
		for _, symbol := range symbols[:count] {
			length, size := uint8(i+1), symbol&15
			signBits := min(size, 1)
			if skip {
				signBits = 0
			}
			t := token{length: length + size, needs: length + signBits, run: symbol >> 4}
			if kind == entropy.AC && size == 0 && symbol != entropy.ZRL {
				t.run, t.end = 0, lastPlace
			}
			for sign := 0; sign <= int(signBits) && t.needs <= indexBits; sign++ {
				// A magnitude that begins with 0 is negative, and counts up from 1 - 2^size (T.81 Figure F.12).
				t.base = int16(-bits<<size + (1-sign)*(1-1<<size))
				free := indexBits - t.needs
				start := (bits<<signBits | sign) << free
				for k := start; k < start+1<<free; k++ {
					tokens[k] = t
				}
			}
			bits++
		}
		bits, symbols = bits<<1, symbols[count:]
	}
}

// joinTokens gives each index the entry for its first token, and for the AC tokens after that while there is room.
func joinTokens(table []entry, firsts, others *[1 << indexBits]token, skipAC bool) {
	for i, t := range firsts {
		if t.length == 0 {
			table[i] = slowEntry
			continue
		}
		var e entry
		length, last, base := t.length, t.run, t.base
		for t.end == 0 && (int(last) < len(e.head) || skipAC && last < 32) && length < indexBits {
			next, bits := others[i<<length%len(others)], i>>(indexBits-length)
			value := int16(bits) + base
			if next.length == 0 || length+next.needs > indexBits || value != int16(int8(value)) {
				break
			}
			if int(last) < len(e.head) {
				e.head[last] = int8(value)
			}
			t = next
			length, last, base = length+t.length, last+1+t.run, t.base-int16(bits<<t.length)
		}
		e.minusLength, e.last, e.end, e.lastBase = -int8(length), 2*last, t.end, base
		table[i] = e
	}
}
