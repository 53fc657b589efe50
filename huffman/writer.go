package huffman

import (
	"errors"
	"fmt"
	"io"

	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/jfif"
)

const (
	batchTokens = 4 << 10  // packed at a time, and stuffed while still in cache
	flushBytes  = 32 << 10 // collected before a call to the io.Writer
)

// A Writer emits Huffman-coded scans. Call Begin, then Write with the scan's
// tokens in order, then End. After an error, Write and End return that error.
// The zero value is ready for use, and a Writer may begin any number of scans.
type Writer struct {
	// OmitTables leaves out the DHT segments, for a decoder that has the tables already (T.81 B.4).
	OmitTables bool

	w       io.Writer
	err     error
	band    entropy.Band
	uses    [2][4]bool // the tables that the scan's header calls for, by kind and number
	out     []byte
	pending bitBuffer
	packed  [4*batchTokens + 8]byte
	book    codebook // read by other cores, so kept apart from what changes
}

// Begin starts a scan on w. It emits a DHT segment with those of the tables
// that the scan uses, and then the SOS segment. A sequential scan needs the Band
// {Start: 0, End: 63}: the zero Band is a progressive scan of DC alone.
func (w *Writer) Begin(out io.Writer, scan jfif.Scan, tables *Tables) error {
	if tables == nil {
		panic("huffman: tables is nil; Standard and Counter.Tables make some")
	}
	w.w, w.err, w.out, w.pending = out, nil, w.out[:0], bitBuffer{}
	w.book.reset()

	w.band, w.uses = scan.Band, [2][4]bool{}
	for _, c := range scan.Components {
		if c.DCTable > 3 || c.ACTable > 3 {
			return w.fail(errors.New("huffman: a table's number is over 3"))
		}
		w.uses[entropy.DC][c.DCTable] = hasCodes(scan.Band, entropy.DC)
		w.uses[entropy.AC][c.ACTable] = hasCodes(scan.Band, entropy.AC)
	}
	segment := make([]jfif.HuffmanTable, 0, 8)
	for id := range uint8(4) {
		for kind, t := range [2]*Table{tables.DC[id], tables.AC[id]} {
			if !w.uses[kind][id] {
				continue
			}
			if t == nil {
				return w.fail(fmt.Errorf("huffman: the scan names table %d, which is nil", id))
			}
			if err := t.validate(); err != nil {
				return w.fail(err)
			}
			w.book.add(entropy.Kind(kind), id, t)
			segment = append(segment, jfif.HuffmanTable{Kind: entropy.Kind(kind), ID: id, Counts: t.Counts, Symbols: t.Symbols})
		}
	}
	if len(segment) > 0 && !w.OmitTables {
		w.out = jfif.AppendHuffmanTables(w.out, segment...)
	}
	w.out = jfif.AppendScan(w.out, scan)
	return nil
}

// hasCodes reports whether a scan of this band has DC codes, or AC codes.
func hasCodes(band entropy.Band, kind entropy.Kind) bool {
	if kind == entropy.AC {
		return band.End > 0
	}
	lossless := band.Start > 0 && band.End == 0 // Start selects the predictor (T.81 Table B.3)
	return (band.Start == 0 || lossless) && band.High == 0
}

// Write codes tokens. It is an error if a symbol is not in its table.
func (w *Writer) Write(tokens []entropy.Token) error {
	if w.w == nil && w.err == nil {
		return errNoScan
	}
	for len(tokens) > 0 && w.err == nil {
		batch := tokens[:min(len(tokens), batchTokens)]
		written, taken := pack(w.packed[:], batch, &w.book, &w.pending)
		w.stuff(w.packed[:written], bitBuffer{})
		if taken < len(batch) {
			w.restart(batch[taken])
			taken++
		}
		tokens = tokens[taken:]
		w.flushIfFull()
	}
	return w.err
}

// restart deals with a token that has no code, which only a restart marker may be.
func (w *Writer) restart(t entropy.Token) {
	if t.Kind() != entropy.Restart {
		_ = w.fail(w.whyNoCode(t))
		return
	}
	w.pad()
	w.out = jfif.AppendMarker(w.out, jfif.RST0+jfif.Marker(t.Symbol()))
}

// whyNoCode blames the scan's header before the table, since only the tables that it calls for are loaded.
func (w *Writer) whyNoCode(t entropy.Token) error {
	switch kind := t.Kind(); {
	case kind == entropy.AC && w.band == entropy.Band{}:
		return fmt.Errorf("huffman: the scan's Band is unset, which leaves out the AC token %v; a sequential scan needs End: 63", t)
	case !hasCodes(w.band, kind):
		return fmt.Errorf("huffman: the scan's Band %+v leaves out the token %v", w.band, t)
	case !w.uses[kind&1][t.Table()]:
		return fmt.Errorf("huffman: table %d has no code for %v, as none of the scan's Components names that table", t.Table(), t)
	}
	return fmt.Errorf("huffman: table %d has no code for %v", t.Table(), t)
}

// End completes the scan and writes what was buffered.
func (w *Writer) End() error {
	if w.err != nil {
		return w.err
	}
	if w.w == nil {
		return errNoScan
	}
	w.pad()
	w.flush()
	w.w = nil
	return w.err
}

var errNoScan = errors.New("huffman: no scan has begun")

// pad fills the last byte with ones (T.81 F.1.2.3). No code is all ones, so
// they cannot be taken for one.
func (w *Writer) pad() {
	if n := w.pending.count; n > 0 {
		w.out = jfif.AppendStuffed(w.out, []byte{byte(w.pending.bits<<(8-n)) | 0xFF>>n})
	}
	w.pending = bitBuffer{}
}

func (w *Writer) flushIfFull() {
	if len(w.out) >= flushBytes && w.err == nil {
		w.flush()
	}
}

func (w *Writer) flush() {
	n, err := w.w.Write(w.out)
	if err == nil && n < len(w.out) {
		err = io.ErrShortWrite
	}
	w.out = w.out[:0]
	if err != nil {
		w.w, w.err = nil, err
	}
}

func (w *Writer) fail(err error) error {
	w.w, w.err = nil, err
	return err
}
