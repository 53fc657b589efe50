package reader

import (
	"math"

	"github.com/jpegkit/jpegkit/internal/codec/fault"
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

// checkForEnd looks, between two rows of MCUs, for a DNL segment or the end of the data.
func (r *Reader) checkForEnd() {
	d := &r.scan
	done := d.Rows - d.RowsLeft()
	if height := d.heightThatFollows(); height > 0 && height < r.Frame.Height && r.scanRowsFor(height) == done {
		r.Frame.Height, d.Rows = height, done
		return
	}
	// One missing row is more likely a flipped bit, which can make a few blocks vanish.
	if d.RowsLeft() < 2 || r.damage.first != nil || !d.endsHere() {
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

// heightThatFollows returns the height in a DNL segment, if one follows closely, or else 0.
func (d *ScanDecoder) heightThatFollows() (height int) {
	w, position := &d.data, d.Position()
	if near := w.ended && w.held() <= 2 && w.End()-position <= visibleBytes/2; near && w.next == jfif.DNL {
		w.file.LookAhead(math.MaxUint16, func() { height, _ = heightInDNL(w.file) })
	}
	return height
}

// endsHere reports whether the scan's data ends in good order before the next MCU.
func (d *ScanDecoder) endsHere() bool {
	switch {
	case !d.data.isLast() || d.data.err != nil || d.data.next == jfif.DNL || !d.codesDC():
		return false
	case d.next == d.intervalEnd:
		return d.restarts.exhausted()
	}
	return d.hasData && !d.scan.arithmetic && d.huffman.onlyPaddingLeft()
}

// IsTruncated reports whether damage has left fewer rows than the header states.
func (r *Reader) IsTruncated() bool { return r.Frame.Height < r.statedHeight && r.IsDamaged() }
