package multistream

import (
	"bytes"
	"slices"

	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/huffman"
)

// indexBits is the number of bits that one lookup examines.
const indexBits = 11

// An entry decodes the one or two tokens that its index begins with. The
// magnitude of the last may reach beyond the index, if its sign lies within.
// Assembly reads it.
type entry struct {
	minusLength int8  // in bits; as a shift, it leaves just those bits
	first       int8  // the first token's place, counted from the last's
	last        uint8 // the last token's place, counted from the next place in the block
	end         uint8 // 63 after an EOB, and otherwise 0
	firstValue  int16
	lastBase    int16 // the last value, less the number that all the entry's bits make
}

// slowEntry leads beyond the block from any place, which sends the decoder to the code itself.
var slowEntry = entry{last: 64}

// A code is a Huffman table in the form of T.81 F.2.2.3. Assembly reads it.
type code struct {
	limits  [16]int32 // as 16 bits, codes of length n+1 lie below limits[n]
	offsets [16]int32 // and their symbols are symbols[code+offsets[n]]
	symbols [256]uint8
}

// A blockTables says how one block of a lane is coded. Assembly reads it.
type blockTables struct {
	dcEntries, acEntries uint16 // the numbers of their tables in Tables.entries
	dcCode, acCode       uint8
	align                uint8 // 7 if the block begins a restart interval, and so a byte
	plane                uint8
}

// Tables is what all lanes of a scan share. Assembly reads the fields up to layout.
type Tables struct {
	// For each plane there are DC and AC entries, which are shared with an earlier
	// plane if they can be. The last table has only slow entries.
	entries [9 << indexBits]entry
	codes   [8]code
	blocks  [laneBlocks + spareBlocks]blockTables

	layout
	sources [8]huffman.Table // that the entries were built from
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

// Set readies the tables for a scan. The Huffman tables must be valid.
func (t *Tables) Set(s *entropy.Scan, tables *huffman.Tables) {
	mcu := t.blocks[:0]
	for i, p := range s.Planes {
		same := slices.IndexFunc(s.Planes, func(q entropy.Plane) bool { return q.DCTable == p.DCTable && q.ACTable == p.ACTable })
		if same == i {
			t.build(2*i, tables.DC[p.DCTable], tables.AC[p.ACTable])
		}
		b := blockTables{uint16(2 * same), uint16(2*same + 1), uint8(2 * same), uint8(2*same + 1), 0, uint8(i)}
		for range p.H * p.V {
			mcu = append(mcu, b)
		}
	}
	t.layout = layout{mcuBlocks: len(mcu)}
	for n := len(mcu); n < len(t.blocks); n *= 2 {
		copy(t.blocks[n:], t.blocks[:n])
	}
	if n := s.RestartInterval * t.mcuBlocks; n > 0 && n <= maxIntervalBlocks {
		t.interval = s.RestartInterval
		for i := n; i < len(t.blocks); i += n {
			t.blocks[i].dcEntries, t.blocks[i].align = 8, 7
		}
		fill(t.table(8), slowEntry)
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
func (t *Tables) build(n int, dc, ac *huffman.Table) {
	equal := func(a, b *huffman.Table) bool {
		return a.Symbols != nil && a.Counts == b.Counts && bytes.Equal(a.Symbols, b.Symbols)
	}
	if equal(&t.sources[n], dc) && equal(&t.sources[n+1], ac) {
		return
	}
	var firsts, seconds [1 << indexBits]token
	findTokens(&firsts, dc, entropy.DC)
	findTokens(&seconds, ac, entropy.AC)
	pairTokens(t.table(n), &firsts, &seconds)
	pairTokens(t.table(n+1), &seconds, &seconds)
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

func findTokens(tokens *[1 << indexBits]token, source *huffman.Table, kind entropy.Kind) {
	bits, symbols := 0, source.Symbols
	for i, count := range source.Counts[:indexBits] {
		for _, symbol := range symbols[:count] {
			length, size := uint8(i+1), symbol&15
			signBits := min(size, 1)
			t := token{length: length + size, needs: length + signBits, run: symbol >> 4}
			if kind == entropy.AC && size == 0 && symbol != entropy.ZRL {
				t.run, t.end = 0, 63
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

// pairTokens gives each index the entry for its first token, and for an AC token after that if there is room.
func pairTokens(table []entry, firsts, seconds *[1 << indexBits]token) {
	for i, a := range firsts {
		b := seconds[i<<a.length%len(seconds)]
		switch paired := a.end == 0 && b.length > 0 && a.length+b.needs <= indexBits; {
		case a.length == 0:
			table[i] = slowEntry
		case !paired:
			table[i] = entry{minusLength: -int8(a.length), last: a.run, end: a.end, lastBase: a.base}
		default:
			bits := i >> (indexBits - a.length)
			table[i] = entry{
				minusLength: -int8(a.length + b.length), first: -int8(b.run + 1), last: a.run + 1 + b.run, end: b.end,
				firstValue: int16(bits) + a.base, lastBase: b.base - int16(bits<<b.length),
			}
		}
	}
}
