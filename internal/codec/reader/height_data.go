package reader

import (
	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/codec/fault"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/machine/pages"
	"github.com/jpegkit/jpegkit/jfif"
)

// A header can claim a huge picture for a few bytes. This holds the height to the data, before memory is taken.

// trustedBlocks is the size of picture, 8 MB of coefficients, that a header may
// claim without data to match.
const trustedBlocks = 1 << 16

// fitHeightToData cuts a large picture down to the rows that the file has data
// for, if it has under a bit for each block. Huffman coding spends at least that.
// Arithmetic coding spends less on a flat picture, which is left as it is.
func (r *Reader) fitHeightToData() error {
	trusted := trustedBlocks
	if r.Frame.Lossless {
		trusted *= 64
	}
	if r.Frame.BlockCount() <= trusted {
		return nil
	}
	least := min(r.Frame.BlockCount()/8, maxLookAhead)
	size, cut := r.measureFile(least)
	if size >= least {
		return nil
	}
	if IsFailure(cut) && !r.InOneScan() {
		return cut
	}
	rows, err := r.countRows(least)
	if err != nil {
		return err
	}
	_, mcuHeight := r.Frame.MCUSize()
	if !r.header.arithmetic() {
		// The first scan may be of a small component, and say little about the others.
		rows = min(rows, max(trusted, 8*size)/r.Frame.StripBlocks())
	}
	if rows*mcuHeight >= r.Frame.Height {
		return nil
	}
	if cut == nil {
		cut = fault.DataLost("%d bytes of coded data are far too few for %dx%d pixels", size, r.Frame.Width, r.Frame.Height)
	}
	if rows == 0 {
		return cut
	}
	r.damage.note(cut)
	r.Frame.Height = rows * mcuHeight
	r.Frame.LayOut()
	return nil
}

// measureFile counts the bytes from here to the picture's end, up to a limit. The
// error says why a shorter picture has no end.
func (r *Reader) measureFile(limit int) (size int, err error) {
	file := &r.markers.file
	start := file.Offset()
	file.LookAhead(limit, func() {
		var s jfif.Segment
		for err == nil && s.Marker != jfif.EOI && s.Marker != jfif.SOI {
			s, err = file.Next()
		}
		size, err = int(file.Offset()-start), cutOffAtEOF(err, file)
	})
	const unreadable = 3 // of a marker and a length that the limit cuts through
	if size+unreadable >= limit {
		return limit, nil
	}
	return size, err
}

// countRows decodes the first scan as a trial, and returns the rows of MCUs that
// its data reaches into; or 0 if it does not fill one.
func (r *Reader) countRows(limit int) (rows int, err error) {
	if err := r.describeScan(); err != nil {
		return 0, err
	}
	d := &r.scan
	if !d.codesDC() {
		return 0, nil
	}
	var scratch frame.Strip
	if !d.Lossless {
		memory := pages.Get[dct.Block](r.Frame.StripBlocks())
		defer pages.Put(memory)
		scratch = r.Frame.StripIn(memory)
	}
	r.markers.file.LookAhead(limit, func() {
		if err = d.begin(&r.markers.file, r.markers.tables, new(damage), nil); err != nil {
			err = r.markers.malformed("%v", err)
			return
		}
		rows, err = d.countRows(scratch, r.Stopped)
	})
	if err != nil {
		return 0, err
	}
	if len(d.components) == 1 {
		rows = frame.CeilDiv(rows, r.Frame.Components[d.components[0]].V)
	}
	return rows, nil
}

// countRows decodes into scratch memory until data is lacking. It returns the
// rows that the data reaches into, or 0 if it does not fill one.
func (d *ScanDecoder) countRows(scratch frame.Strip, stopped func() error) (rows int, err error) {
	defer d.arithmetic.release()
	withinData := 0 // rows
	for d.RowsLeft() > 0 && d.reached == d.next && !d.arithmetic.farBeyondData() {
		if d.arithmetic.zeros == 0 {
			withinData = d.next/d.Cols + 1
		}
		d.OutputTo(scratch)
		d.DecodeRow()
		if err := stopped(); err != nil {
			return 0, err
		}
	}
	reached := d.reached
	if d.arithmetic.farBeyondData() {
		reached = withinData*d.Cols - 1
	}
	if reached < d.Cols {
		return 0, nil
	}
	return frame.CeilDiv(reached, d.Cols), nil
}
