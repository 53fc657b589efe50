package huffman

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/internal/mcu"
)

// A Decoder reads Huffman-coded scans into blocks. Call Begin for each scan,
// Start for each of its restart intervals, and then Decode. The zero value is
// ready for use.
type Decoder struct {
	// Observe, if set, is told of every token that is read. Decoding is slower then.
	Observe func(Observation)

	cursor
	data   []byte // with mcu.Margin bytes after the end
	padded []byte
	tables tableSet
	ready  [2][4]bool
	units  []mcu.Unit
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
}

type tableSet [2][4]*decodeTable // by kind and number

// usedTables reports whether a scan has DC codes and AC codes.
func usedTables(s *entropy.Scan) [2]bool {
	return [2]bool{!s.Progressive || s.Band.Start == 0 && s.Band.High == 0, !s.Progressive || s.Band.Start > 0}
}

// Begin prepares the tables that s names. size is roughly the bytes of data in
// the scan; it only sets how much preparation pays.
func (d *Decoder) Begin(s *entropy.Scan, tables *Tables, size int) error {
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
			if err := t.set(defined[id], entropy.Kind(kind)); err != nil {
				return err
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
	d.cursor = cursor{end: 8 * uint64(len(data))}
	if cap(data)-len(data) < mcu.Margin {
		d.padded = append(append(d.padded[:0], data...), make([]byte, mcu.Margin)...)
		data = d.padded[:len(data)]
	}
	d.data = data[:len(data)+mcu.Margin]
}

// Position returns the number of bits read since Start.
func (d *Decoder) Position() int64 { return int64(d.position) }

// Decode reads the MCUs from..to-1 of s, whose blocks must be zero before their
// first scan. It returns to, or the MCU where the data ran out
// ([io.ErrUnexpectedEOF]) or made no sense ([entropy.ErrCorrupt]).
func (d *Decoder) Decode(s *entropy.Scan, from, to int) (next int, err error) {
	if s.Progressive && !s.Band.Valid(len(s.Planes)) {
		return from, errors.New("huffman: the scan's band is invalid")
	}
	for _, p := range s.Planes {
		if used := usedTables(s); used[0] && !d.ready[0][p.DCTable&3] || used[1] && !d.ready[1][p.ACTable&3] || d.data == nil {
			return from, errNoScan
		}
	}
	if next = from; d.position <= d.end {
		mcu.Spans(from, to, s.Cols, func(row, from, to int) bool {
			d.units = mcu.Row(d.units[:0], s.Planes, row, s.Cols)
			x := d.decodeRow(s, from, to)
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
