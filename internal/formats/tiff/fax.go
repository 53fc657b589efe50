package tiff

import (
	"cmp"
	"errors"
	"io"
)

var errFaxCode = errors.New("invalid fax code")

// A faxReader unpacks rows that are coded by ITU-T T.4 or T.6 (TIFF 6.0 sections 10
// and 11). "White" runs give zeros, whichever colour the file means by those.
type faxReader struct {
	stored      io.ByteReader
	compression int64
	hasModeBits bool // in Group 3, a bit says whether a row refers to the one above
	width       int

	bits, bitCount byte
	err            error

	above, changes []int  // where the colour changes in the last row and in this one, first to black
	row, unread    []byte // the packed row
}

func (r *faxReader) Read(p []byte) (int, error) {
	if len(r.unread) == 0 {
		r.decodeRow()
		if r.err != nil {
			return 0, r.err
		}
		r.packRow()
	}
	n := copy(p, r.unread)
	r.unread = r.unread[n:]
	return n, nil
}

func (r *faxReader) fail() { r.err = cmp.Or(r.err, errFaxCode) }

// bit returns 1 after an error, which ends any search for a 1.
func (r *faxReader) bit() int {
	if r.bitCount == 0 && r.err == nil {
		r.bits, r.err = r.stored.ReadByte()
		r.bitCount = 8
	}
	if r.err != nil {
		return 1
	}
	r.bitCount--
	return int(r.bits >> r.bitCount & 1)
}

// zeros counts the zeros before the next 1, and consumes both.
func (r *faxReader) zeros() (n int64) {
	for r.bit() == 0 {
		n++
	}
	return n
}

func (r *faxReader) decodeRow() {
	const zerosInEOL = 11 // fill bits add more (T.4 4.1.3)
	r.above, r.changes = r.changes, r.above[:0]
	isTwoDimensional := r.compression == codedGroup4
	switch r.compression {
	case codedHuffman: // each row starts a byte
		r.bitCount = 0
	case codedGroup3:
		if r.zeros() < zerosInEOL {
			r.fail()
		}
		isTwoDimensional = r.hasModeBits && r.bit() == 0
	}
	if isTwoDimensional {
		r.decodeModes()
		return
	}
	for x := 0; x < r.width && r.err == nil; {
		x = r.changeAt(x + r.run())
	}
}

// changeAt notes a changing element, and returns it.
func (r *faxReader) changeAt(x int) int {
	n := len(r.changes)
	goesBack := x < 0 || n > 0 && x < r.changes[n-1]
	if goesBack || x > r.width || n > 2*r.width+2 {
		r.fail()
	}
	r.changes = append(r.changes, x)
	return x
}

// run reads a length in the current colour: any make-up codes, then a terminating code (T.4 4.1.1).
func (r *faxReader) run() (total int) {
	table := &faxRuns()[len(r.changes)%2]
	for code := 1; r.err == nil; {
		code = code<<1 | r.bit()
		switch {
		case code >= len(table) || total > r.width:
			r.fail()
		case table[code] >= 64:
			total, code = total+int(table[code]), 1
		case table[code] >= 0:
			return total + int(table[code])
		}
	}
	return 0
}

// decodeModes reads a row that refers to the one above (T.4 4.2.1.3 and Table 4).
func (r *faxReader) decodeModes() {
	above := func(i int) int {
		if i < len(r.above) {
			return r.above[i]
		}
		return r.width
	}
	// b1 is the first change in the row above that is right of a0 and to the other colour.
	for a0, right := -1, 0; a0 < r.width && r.err == nil; {
		for above(right) <= a0 {
			right++
		}
		b1 := right + (right^len(r.changes))&1
		switch zeros := r.zeros(); zeros {
		case 0: // vertical mode
			a0 = r.changeAt(above(b1))
		case 1, 4, 5: // vertical mode, by 1, 2 or 3 to the left or the right
			distance := int(max(zeros-2, 1))
			a1 := above(b1) + distance*(2*r.bit()-1)
			if a1 < a0 {
				r.fail()
			}
			a0 = r.changeAt(a1)
		case 2: // horizontal mode
			a1 := r.changeAt(max(a0, 0) + r.run())
			a0 = r.changeAt(a1 + r.run())
		case 3: // pass mode
			a0 = above(b1 + 1)
		default:
			r.fail()
		}
	}
}

func (r *faxReader) packRow() {
	r.row = append(r.row[:0], make([]byte, (r.width+7)/8)...)
	for i := 0; i < len(r.changes); i += 2 {
		end := r.width
		if i+1 < len(r.changes) {
			end = r.changes[i+1]
		}
		for x := r.changes[i]; x < end; x++ {
			r.row[x/8] |= 0x80 >> (x % 8)
		}
	}
	r.unread = r.row
}
