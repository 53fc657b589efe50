package huffman

import (
	"errors"
	"math"
	"slices"

	"github.com/jpegkit/jpegkit/entropy"
)

const differenceBits = 11

// A differenceTable decodes a difference in one lookup, if its code and its sign fit the index.
type differenceTable [1 << differenceBits]struct {
	length uint8 // of the code and the magnitude; 0 if they do not fit
	rest   uint8 // 64 less the length
	base   int16 // the difference, less the number that those bits make
}

// A runTable decodes up to three differences of one component in one lookup.
// All but the last lie whole in the index.
type runTable [1 << differenceBits]struct {
	first  [2]int16 // the differences before the last
	base   int16    // the last, less the number that all the bits make
	length uint8    // of all the bits; 0 if not even one difference fits
	last   uint8    // the index of the last
}

func (runs *runTable) fill(table *differenceTable) {
	for i := range runs {
		run, index := &runs[i], uint64(i)<<(64-differenceBits)
		var values [3]int16
		run.length = 0
		for n := uint8(0); n < 3 && run.length < differenceBits; n++ {
			bits := index << run.length
			e := table[bits>>(64-differenceBits)]
			// The bits after the index are unknown, so the code and the sign must not depend on them.
			if e.length == 0 || e != table[(bits|math.MaxUint64>>(differenceBits-run.length))>>(64-differenceBits)] {
				break
			}
			values[n] = int16(bits>>e.rest) + e.base
			run.length, run.last = run.length+e.length, n
			run.first, run.base = [2]int16(values[:]), values[n]-int16(index>>(64-run.length))
		}
	}
}

// beginDifferences checks a table of categories, and readies it for a lossless scan.
func (d *Decoder) beginDifferences(id uint8, t *decodeTable, lossless bool) error {
	if !lossless {
		if slices.ContainsFunc(t.source.Symbols, func(category uint8) bool { return category > 15 }) {
			return errors.New("huffman: a DC table has a category over 15")
		}
		return nil
	}
	if d.differences[id] == nil {
		d.differences[id] = new(differenceTable)
	}
	table := d.differences[id]
	clear(table[:])
	t.source.each(func(size uint8, c Code) {
		signBits := min(size, 1)
		for sign := 0; sign <= int(signBits) && c.Length+signBits <= differenceBits && size < 16; sign++ {
			free := differenceBits - c.Length - signBits
			entries := table[(int(c.Bits)<<signBits|sign)<<free:][:1<<free]
			for i := range entries {
				// A magnitude that begins with 0 is negative, and counts up from 1 - 2^size (T.81 Figure F.12).
				e := &entries[i]
				e.length, e.rest, e.base = c.Length+size, 64-c.Length-size, int16(-int(c.Bits)<<size+(1-sign)*(1-1<<size))
			}
		}
	})
	d.runsOf = nil
	return nil
}

// A sampleUnit is one of the samples of an MCU, followed along a row of MCUs.
type sampleUnit struct {
	differences  []int16 // in MCU x, it is differences[x*step]
	step         int
	quick        *differenceTable
	plane, table uint8
}

// lossless reads the differences of the MCUs from..to-1 of a row (T.81 H.2), and returns the first that it did not finish.
func (d *Decoder) lossless(s *entropy.Scan, row, from, to int) int {
	d.samples = d.samples[:0]
	for i, p := range s.Planes {
		for k := range p.V * p.H {
			start := (row*p.V+k/p.H)*p.Stride + k%p.H
			if start < 0 || start+(to-1)*p.H >= len(p.Differences) {
				panic("huffman: a plane's Differences are too few for the scan")
			}
			d.samples = append(d.samples, sampleUnit{p.Differences[start:], p.H, d.differences[p.DCTable&3], uint8(i), p.DCTable & 3})
		}
	}
	defer clear(d.samples) // let go of the caller's memory
	for x := from; x < to; x++ {
		switch {
		case d.Observe != nil:
		case len(d.samples) == 1:
			x += d.quickRow(d.samples[0].differences[x:to], d.runsFor(d.samples[0].quick))
		default:
			x = d.quickMCUs(x, to)
		}
		for i := 0; i < len(d.samples) && x < to; i++ {
			u := &d.samples[i]
			if !d.readDifference(&u.differences[x*u.step], u) {
				return x
			}
		}
	}
	return to
}

func (d *Decoder) runsFor(table *differenceTable) *runTable {
	if d.runs == nil {
		d.runs = new(runTable)
	}
	if d.runsOf != table {
		d.runs.fill(table)
		d.runsOf = table
	}
	return d.runs
}

// quickRow reads differences until one needs more care, and returns their number. Each
// is looked up in the bits left over from the last, so that it need not wait for new ones.
func (d *Decoder) quickRow(row []int16, table *runTable) (n int) {
	data, position, end := d.data, d.position, d.end
	left := peek(data, position)
	for n+3 <= len(row) {
		e, bits := &table[left>>(64-differenceBits)], peek(data, position)
		length, last := uint64(e.length), int(e.last)
		position += length
		if length == 0 || position > end {
			position -= length
			break
		}
		left = bits << (length & 63)
		next := (*[3]int16)(row[n : n+3 : n+3])
		next[0], next[1] = e.first[0], e.first[1]
		next[last] = int16(bits>>(-length&63)) + e.base
		n += last + 1
	}
	d.position = position
	return n
}

// quickMCUs is quickRow for MCUs of several samples, one sample at a time. It returns the first that needs more care.
func (d *Decoder) quickMCUs(x, to int) int {
	data, position, end := d.data, d.position, d.end
	left := peek(data, position)
	for ; x < to; x++ {
		for i := range d.samples {
			u := &d.samples[i]
			e, bits := u.quick[left>>(64-differenceBits)], peek(data, position)
			if e.length == 0 || position+uint64(e.length) > end {
				return x
			}
			u.differences[x*u.step] = int16(bits>>(e.rest&63)) + e.base
			left, position = bits<<(e.length&63), position+uint64(e.length)
		}
		d.position = position
	}
	return x
}

// readDifference reads any difference (T.81 H.1.2.2), and reports whether the data held it.
func (d *Decoder) readDifference(difference *int16, u *sampleUnit) bool {
	bits := peek(d.data, d.position)
	category, length, ok := d.symbol(d.tables[entropy.DC][u.table], bits)
	if category > 16 { // T.81 Table H.2 ends there, but some encoders list all 256 symbols
		category, ok = 0, d.noteFault(d.position+length)
	}
	size := uint64(category)
	*difference = extend(bits<<length, size)
	if category == 16 && !d.LongCategory16 {
		*difference, size = math.MinInt16, 0
	}
	d.position += length + size
	d.observe(u.plane, entropy.DC, category, length, size)
	return ok && d.position <= d.end
}
