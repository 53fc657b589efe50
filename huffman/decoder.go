package huffman

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/internal/codec/mcu"
)

// A Decoder reads Huffman-coded scans into blocks. Call Begin for each scan,
// Start for each of its restart intervals, and then Decode. The zero value is
// ready for use.
type Decoder struct {
	// Observe, if set, is told of every token that is read. Decoding is slower then.
	Observe func(Observation)
	// Lenient makes Decode go on through corrupt data, as libjpeg does: Huffman
	// codes soon fall into step again. [Decoder.Fault] tells of it. Where the data
	// runs out, the MCU is completed as if zeros followed.
	Lenient bool
	// LongCategory16 is for lossless scans that have 16 bits after the code of
	// category 16, where T.81 has none. DNG before version 1.1 does.
	LongCategory16 bool

	cursor
	passed      int64  // the bits before data
	data        []byte // with mcu.Margin bytes after the end
	padded      []byte // a copy of data that lacks the margin
	zeroed      []byte // for recoverCutMCU
	tables      tableSet
	ready       [2][4]bool
	differences [4]*differenceTable
	runs        *runTable
	runsOf      *differenceTable // what runs was filled from
	samples     []sampleUnit
	units       []mcu.Unit
}

// An Observation is a token as it stood in the data.
type Observation struct {
	Plane int
	// Kind is DC or AC for a symbol, and Raw for refinement bits, which have none.
	Kind   entropy.Kind
	Symbol uint8
	// CodeBits is the length of the symbol's code, and ExtraBits that of the bits after it.
	CodeBits, ExtraBits int
}

func (d *Decoder) observe(plane uint8, kind entropy.Kind, symbol uint8, code, extra uint64) {
	if d.Observe != nil {
		d.Observe(Observation{int(plane), kind, symbol, int(code), int(extra)})
	}
}

// A cursor is the state within a restart interval. Assembly reads and writes it.
type cursor struct {
	position, end uint64   // in bits
	previous      [4]int16 // each plane's last DC coefficient
	skip          uint64   // blocks left in a run of EOBs
	fault         int64    // the position after the first corrupt code
	faulted       bool
	lenient       bool
}

// noteFault records corrupt data that ends at a position, and reports whether to go on.
func (c *cursor) noteFault(position uint64) bool {
	if !c.faulted {
		c.fault, c.faulted = int64(position), true
	}
	return c.lenient
}

// symbol looks up the code at the top of bits. One that the table lacks is a
// fault. It then counts as 17 bits that stand for symbol 0, which ends a block.
func (c *cursor) symbol(t *decodeTable, bits uint64) (symbol uint8, length uint64, ok bool) {
	symbol, length = t.find(bits)
	if length > 16 {
		return 0, length, c.noteFault(c.position + length)
	}
	return symbol, length, true
}

type tableSet [2][4]*decodeTable // by kind and number

// usedTables reports whether a scan has DC codes and AC codes.
func usedTables(s *entropy.Scan) [2]bool {
	if s.Lossless {
		return [2]bool{true, false}
	}
	// A scan that refines DC has bare bits and no codes (T.81 G.1.2.1).
	firstDC, ac := s.Band.Start == 0 && s.Band.High == 0, s.Band.Start > 0
	return [2]bool{!s.Progressive || firstDC, !s.Progressive || ac}
}

// Begin prepares the tables that s names. size is roughly the bytes of data in
// the scan; it only sets how much preparation pays.
func (d *Decoder) Begin(s *entropy.Scan, tables *Tables, size int) error {
	if tables == nil && usedTables(s) != [2]bool{} {
		panic("huffman: tables is nil; Standard returns those of T.81 K.3")
	}
	d.ready = [2][4]bool{}
	for _, p := range s.Planes {
		for kind, id := range [2]uint8{p.DCTable, p.ACTable} {
			if !usedTables(s)[kind] {
				continue
			}
			defined := [2]*[4]*Table{&tables.DC, &tables.AC}[kind]
			if id > 3 || defined[id] == nil {
				return fmt.Errorf("huffman: the scan names table %d, which is not defined", id)
			}
			if d.tables[kind][id] == nil {
				d.tables[kind][id] = new(decodeTable)
			}
			t := d.tables[kind][id]
			if err := t.set(defined[id]); err != nil {
				return err
			}
			if entropy.Kind(kind) == entropy.DC {
				if err := d.beginDifferences(id, t, s.Lossless); err != nil {
					return err
				}
			}
			if entropy.Kind(kind) == entropy.AC && !s.Progressive {
				t.buildShortcuts(size)
			}
			d.ready[kind][id] = true
		}
	}
	d.Start(nil)
	return nil
}

// Start begins a restart interval, or a scan that has none. data is unstuffed,
// as from [jfif.ScanData], and is read in place if it has spare capacity to look
// ahead into.
func (d *Decoder) Start(data []byte) {
	d.cursor, d.passed = cursor{}, 0
	d.Continue(data, 0)
}

// Continue moves on to a later part of the interval's data, so that all of it
// need not be in memory. The new data begins dropped bytes after the old, which
// must not be beyond the bytes read. Unless it holds the interval's end, ask Decode
// for no more blocks than it is sure to hold, at 248 bytes each, or samples at 4.
func (d *Decoder) Continue(data []byte, dropped int) {
	bits := 8 * uint64(dropped)
	if bits > d.position {
		panic("huffman: bytes were dropped that have not been read")
	}
	d.position, d.end = d.position-bits, 8*uint64(len(data))
	d.passed, d.fault = d.passed+int64(bits), d.fault-int64(bits)
	if cap(data)-len(data) < mcu.Margin {
		d.padded = append(append(d.padded[:0], data...), make([]byte, mcu.Margin)...)
		data = d.padded[:len(data)]
	}
	d.data = data[:len(data)+mcu.Margin]
}

// SkipTo is for a caller who has decoded some MCUs of a sequential scan by other means.
// It moves on to the position after them, with each plane's last DC coefficient.
// If that lies beyond the decoder's data, Continue must follow.
func (d *Decoder) SkipTo(position int64, dc [4]int16) {
	if position < d.Position() {
		panic("huffman: SkipTo cannot go back")
	}
	d.position, d.previous = uint64(position-d.passed), dc
}

// Position returns the number of bits read since Start.
func (d *Decoder) Position() int64 { return d.passed + int64(d.position) }

// Fault reports whether there was corrupt data since Start, and the position after its first code.
func (d *Decoder) Fault() (position int64, found bool) {
	if !d.faulted || d.fault > int64(d.end) { // beyond the end lies no data to blame
		return 0, false
	}
	return d.passed + d.fault, true
}

// Decode reads the MCUs from..to-1 of s, whose blocks must be zero before their
// first scan. It returns to, or the MCU where the data ran out
// ([io.ErrUnexpectedEOF]) or made no sense ([entropy.ErrCorrupt]).
func (d *Decoder) Decode(s *entropy.Scan, from, to int) (next int, err error) {
	if s.Progressive && !s.Band.Valid(len(s.Planes)) {
		return from, errors.New("huffman: the scan's band is invalid")
	}
	for _, p := range s.Planes {
		used := usedTables(s)
		lacksDCTable := used[0] && !d.ready[0][p.DCTable&3]
		lacksACTable := used[1] && !d.ready[1][p.ACTable&3]
		if lacksDCTable || lacksACTable || d.data == nil {
			return from, errNoScan
		}
	}
	next, d.lenient = from, d.Lenient
	if d.position <= d.end {
		mcu.Spans(from, to, s.Cols, func(row, from, to int) bool {
			if s.Lossless {
				x := d.lossless(s, row, from, to)
				next += x - from
				return x == to
			}
			d.units = mcu.Row(d.units[:0], s.Planes, row, s.Cols)
			before := d.cursor
			x := d.decodeRow(s, from, to)
			if x < to && d.lenient {
				d.recoverCutMCU(s, before, from, x)
			}
			next += x - from
			return x == to
		})
		clear(d.units) // let go of the caller's blocks
	}
	switch {
	case next >= to:
		return to, nil
	case d.position+16 > d.end: // a code that is cut short looks like no code
		return next, io.ErrUnexpectedEOF
	}
	return next, entropy.ErrCorrupt
}

// recoverCutMCU deals with MCU x, in which the data ran out. What was read past the
// end must not show. A band of AC coefficients is put back as it was. Other MCUs
// are read again with zeros after the data, from the cursor before MCU from.
func (d *Decoder) recoverCutMCU(s *entropy.Scan, before cursor, from, x int) {
	if s.Progressive && s.Band.Start > 0 {
		undoBand(d.units[0].Block(x), s.Band)
		return
	}
	data, after, observe := d.data, d.cursor, d.Observe
	rest := data[before.position/8 : before.end/8]
	d.zeroed = append(append(d.zeroed[:0], rest...), make([]byte, (len(d.units)+1)*mcu.Margin)...)
	d.cursor, d.data, d.Observe = before, d.zeroed, nil
	d.position, d.end = before.position%8, 8*uint64(len(d.zeroed)-mcu.Margin)
	d.decodeRow(s, from, x+1)
	d.data, d.cursor, d.Observe = data, after, observe
}

// decodeRow returns the first MCU that it did not finish.
func (d *Decoder) decodeRow(s *entropy.Scan, from, to int) int {
	switch band := s.Band; {
	case !s.Progressive:
		return d.sequential(from, to)
	case band.Start == 0:
		return d.dcScan(band, from, to)
	case len(d.units) != 1:
		panic("huffman: an AC scan has one block an MCU")
	case band.High == 0:
		return from + d.acFirst(d.units[0].Blocks[from:to], d.tables[entropy.AC][d.units[0].ACTable], band)
	default:
		return from + d.acRefine(d.units[0].Blocks[from:to], d.tables[entropy.AC][d.units[0].ACTable], band)
	}
}

// peek returns at least 57 bits from a position on. A block reads at most
// 64 * 31 bits and the end is checked after each, so the margin suffices.
func peek(data []byte, position uint64) uint64 {
	return binary.BigEndian.Uint64(data[position>>3:]) << (position & 7)
}

// top returns the top n bits, for n from 0 to 63.
func top(bits, n uint64) uint64 { return bits >> 1 >> (^n & 63) }

// extend is [entropy.Extend] for the top size bits, without a branch.
func extend(bits, size uint64) int16 {
	return int16(top(bits, size) - uint64(int64(^bits)>>63)&(1<<(size&63)-1))
}
