package reader

import (
	"math"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/codec/fault"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/machine/pages"
	"github.com/jpegkit/jpegkit/jfif"
)

// A frame header's height cannot always be taken at its word. A DNL segment after
// the first scan may define or redefine it (T.81 B.2.5), and a header may simply
// overstate it. Where believing the header could waste much memory, the Reader looks
// ahead. Otherwise it notices while it decodes the first scan.

// placeholderHeight is the least height that is more likely a scanner's stand-in,
// such as 32767 or 65535, than a picture's.
const placeholderHeight = 1<<15 - 1

func heightInDoubt(height int) bool { return height == 0 || height >= placeholderHeight }

// maxLookAhead bounds the bytes that are held to check a header that may well be right.
// It covers a scanned page at 600 dpi.
const maxLookAhead = 16 << 20

// heightInDNL skips coded data, and returns the height in the DNL segment after it, or 0 if there is none.
func heightInDNL(file *jfif.Reader) (height int, err error) {
	segment, err := file.Next()
	if err == nil && segment.Marker == jfif.DNL {
		height, _ = jfif.ParseNumber(segment.Payload)
	}
	return height, cutOffAtEOF(err, file)
}

// takeHeight acts on the search for a DNL segment.
func (r *Reader) takeHeight(height int, err error) error {
	switch stated := r.Frame.Height; {
	case height > 0 && (stated == 0 || height < stated):
		r.Frame.Height = height
	case stated == 0 && err != nil:
		return err
	case stated == 0:
		return r.markers.malformed("the frame's height is 0, and no DNL segment gives it")
	}
	return nil
}

// shortLookAhead costs no memory beyond what is kept anyway.
const shortLookAhead = 192 << 10

// lookAheadForHeight finds the DNL segment of a header whose height is in doubt.
func (r *Reader) lookAheadForHeight() error {
	limit, file := r.mostBytesOfAScan(), &r.markers.file
	switch {
	case r.Frame.Height == 0:
		if a := r.damage.audit; a != nil {
			a.most += limit
		}
	case heightInDoubt(r.Frame.Height):
		limit = min(limit, maxLookAhead)
	case r.options.HeightMatters:
		limit = shortLookAhead
	default:
		return nil
	}
	var height int
	var err error
	horizon := file.Offset() + int64(limit)
	file.LookAhead(limit, func() {
		height, err = heightInDNL(&r.markers.file)
		if file.Offset() >= horizon {
			err = nil // the file has not ended; it has more data than any picture
		}
	})
	return r.takeHeight(height, err)
}

// mostBytesOfAScan bounds the coded data of the tallest picture that the limits allow.
func (r *Reader) mostBytesOfAScan() int {
	blockBytes := int64(256) // noise at quality 100 takes about 100
	if r.Frame.Lossless {
		blockBytes = 4
	}
	const segmentBytes = 1 << 16
	tallest := r.Frame
	tallest.Height = min(math.MaxUint16, r.options.maxPixels()/tallest.Width)
	tallest.LayOut()
	return int(min(int64(tallest.BlockCount())*blockBytes+segmentBytes, math.MaxInt/2))
}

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
		rows, err = d.countRows(scratch, r.stopped)
	})
	if err != nil {
		return 0, err
	}
	if len(d.components) == 1 {
		rows = frame.CeilDiv(rows, r.Frame.Components[d.components[0]].V)
	}
	return rows, nil
}

// readRowOfFirstScan decodes a row of MCUs, and ends the picture there if the data does.
func (r *Reader) readRowOfFirstScan() (done bool) {
	done = r.scan.decodeRow()
	if done {
		r.checkForEnd()
	}
	return done
}

// checkForEnd looks, between two rows of MCUs, for a DNL segment or the end of the data.
func (r *Reader) checkForEnd() {
	d := &r.scan
	done := d.Rows - d.rowsLeft()
	if height := d.heightThatFollows(); height > 0 && height < r.Frame.Height && r.scanRowsFor(height) == done {
		r.Frame.Height, d.Rows = height, done
		return
	}
	// One missing row is more likely a flipped bit, which can make a few blocks vanish.
	if d.rowsLeft() < 2 || r.damage.first != nil || !d.endsHere() {
		return
	}
	_, mcuHeight := r.Frame.MCUSize()
	height := done * mcuHeight
	if len(d.components) == 1 {
		height /= r.Frame.Components[d.components[0]].V
	}
	r.damage.note(fault.DataLost("the header states %d rows, and the coded data ends at byte %d after %d",
		r.Frame.Height, r.markers.file.Offset(), height))
	r.Frame.Height, d.Rows = height, done
}

// scanRowsFor returns the rows of MCUs that the current scan would have at another height.
func (r *Reader) scanRowsFor(height int) (rows int) {
	f := r.Frame
	f.Height = height
	if components := r.scan.components; len(components) == 1 {
		_, rows = f.BlocksInside(components[0])
	} else {
		_, rows = f.MCUs()
	}
	return rows
}
