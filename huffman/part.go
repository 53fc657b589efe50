package huffman

import (
	"encoding/binary"
	"slices"

	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/jfif"
)

// A Part is a stretch of a scan that is coded ahead of its turn, so that several
// goroutines can share the work. Its zero value is empty.
type Part struct {
	// Which bytes need stuffing is known only once the bits are in their place.
	unstuffed []byte
	pending   bitBuffer
	stops     []stop
}

// A stop is a token that has no code: a restart marker, or a mistake.
type stop struct {
	offset  int       // in the unstuffed bytes
	pending bitBuffer // the bits between there and the token
	token   entropy.Token
}

// Reset empties p, and keeps its memory.
func (p *Part) Reset() { *p = Part{unstuffed: p.unstuffed[:0], stops: p.stops[:0]} }

// Code adds tokens to p, with the tables of the scan that has begun. Calls for
// different parts may run at the same time as each other, Write and WritePart.
func (w *Writer) Code(p *Part, tokens []entropy.Token) {
	for len(tokens) > 0 {
		batch, n := tokens[:min(len(tokens), batchTokens)], len(p.unstuffed)
		room := slices.Grow(p.unstuffed, packedSize(len(batch)))
		written, taken := pack(room[n:cap(room)], batch, &w.book, &p.pending)
		p.unstuffed = room[:n+written]
		if taken < len(batch) {
			p.stops = append(p.stops, stop{len(p.unstuffed), p.pending, batch[taken]})
			p.pending = bitBuffer{}
			taken++
		}
		tokens = tokens[taken:]
	}
}

// WritePart does what Write would have done with the part's tokens.
func (w *Writer) WritePart(p *Part) error {
	if w.w == nil && w.err == nil {
		return errNoScan
	}
	from := 0
	for _, s := range p.stops {
		w.join(p.unstuffed[from:s.offset], s.pending)
		if w.err != nil {
			return w.err
		}
		w.restart(s.token)
		from = s.offset
	}
	w.join(p.unstuffed[from:], p.pending)
	return w.err
}

// join puts whole bytes and then a few bits behind the pending bits.
func (w *Writer) join(data []byte, last bitBuffer) {
	for len(data) > 0 && w.err == nil {
		n := min(len(data), len(w.packed))
		w.stuff(data[:n], w.pending)
		w.pending.bits, data = uint64(data[n-1]), data[n:]
		w.flushIfFull()
	}
	p := &w.pending
	p.bits, p.count = p.bits<<last.count|last.bits&(1<<last.count-1), p.count+last.count
	if p.count >= 8 {
		p.count -= 8
		w.out = jfif.AppendStuffed(w.out, []byte{byte(p.bits >> p.count)})
	}
}

// stuff outputs len(data) bytes: the bits before, and as much of data as then fits.
func (w *Writer) stuff(data []byte, before bitBuffer) {
	if n := w.stuffVector(data, before); n > 0 {
		data, before.bits = data[n:], uint64(data[n-1])
	}
	w.stuffGeneric(data, before)
}

func (w *Writer) stuffGeneric(data []byte, before bitBuffer) {
	if before.count > 0 {
		shifted := w.packed[:len(data)]
		shiftBytes(shifted, data, before)
		data = shifted
	}
	w.out = jfif.AppendStuffed(w.out, data)
}

// shiftBytes fills dst with 1 to 7 bits, and then those of src.
func shiftBytes(dst, src []byte, before bitBuffer) {
	bits, count := before.bits, before.count&7
	for ; len(src) >= 8 && len(dst) >= 8; dst, src = dst[8:], src[8:] {
		next := binary.BigEndian.Uint64(src)
		binary.BigEndian.PutUint64(dst, bits<<(-count&63)|next>>count)
		bits = next
	}
	for i, b := range src {
		bits = bits<<8 | uint64(b)
		dst[i] = byte(bits >> count)
	}
}
