// Package reader takes a JPEG file as far as its quantized coefficients. It follows the
// decoding procedures of T.81 E.2, on one goroutine, and is as lenient as browsers are.
//
// A baseline file passes through these, in order:
//
//	reader.go        the marker segments up to the first scan
//	scans.go         a scan's beginning, and all after it up to EOI
//	strips.go        the loop's body: one row of MCUs
//	scan_decoder.go  restart intervals
//	huffman.go       the coded data, unstuffed, into package huffman
//
// The other files attach to that path, each for one concern: several scans (collect,
// progression), other processes (arithmetic, lossless), a height in doubt (height),
// lost data (damage, restarts), bytes that a rewrite would drop (audit), work (limits),
// and listeners (observer). Packages multistream and wavefront attach at the seam files.
package reader

import (
	"errors"
	"io"
	"math"
	"sync"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/codec/fault"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/machine/pages"
	"github.com/jpegkit/jpegkit/jfif"
)

// A Reader reads one picture. Call ReadToScan and Begin, then either Collect, or Strips and Finish.
type Reader struct {
	// Frame is valid once the header has been read. Its height can shrink while
	// the first scan is read.
	Frame frame.Frame

	input        *Input
	options      Options
	markers      markerReader
	header       header
	progression  progression
	work         workMeter
	damage       damage
	scan         ScanDecoder
	strips       Strips
	blocks       []dct.Block // from pages.Get
	scanned      [4]bool     // marks the components whose samples have been written
	samples      []uint16    // likewise, of a lossless frame
	components   [4]frame.Component
	firstScanAt  int64 // the offset of its data
	statedHeight int   // before the data had a say
}

var readers = sync.Pool{New: func() any { return new(Reader) }}

// Open returns a Reader for the next picture of an input. Close it after use.
func Open(in *Input, o Options) *Reader {
	r := readers.Get().(*Reader)
	r.input, r.options = in, o
	r.markers.reset(in, &o)
	if o.MaxUnread > 0 {
		a := &audit{most: min(o.MaxUnread, math.MaxInt/4) + 2*maxLookAhead}
		r.damage.audit, r.markers.audit, in.copies = a, a, a
	} else if o.HeightMatters {
		in.allowRewind()
	}
	return r
}

// Close gives the Reader's memory back, and the bytes after the picture to the Input.
func (r *Reader) Close() {
	r.input.endPicture(r.markers.used(), r.markers.trailer())
	r.markers.reset(nil, &Options{})
	r.scan.release()
	r.strips.release()
	pages.Put(r.blocks)
	pages.Put(r.samples)
	r.samples, r.scanned = nil, [4]bool{}
	r.Frame, r.options, r.header, r.components = frame.Frame{}, Options{}, header{}, [4]frame.Component{}
	r.input, r.blocks, r.progression, r.work, r.damage = nil, nil, progression{}, workMeter{}, damage{}
	readers.Put(r)
}

// FindPicture is for a stream of pictures. It returns io.EOF if the stream has
// ended. With skipJunk, it first passes over all that precedes an SOI marker.
func (r *Reader) FindPicture(skipJunk bool) error { return r.markers.findSOI(skipJunk) }

// ReadHeader reads up to the first scan's data, for a caller who wants no more.
// If brief, it stops as soon as the size and the colour space are certain. Where
// the height is left to a DNL segment, it skips the first scan.
func (r *Reader) ReadHeader(brief bool) error {
	if err := r.readToFirstScan(brief); err != nil {
		return err
	}
	if !heightInDoubt(r.Frame.Height) {
		return nil
	}
	return r.takeHeight(heightInDNL(&r.markers.file))
}

// ReadToScan is ReadHeader for a caller who goes on to the picture.
func (r *Reader) ReadToScan() error {
	if err := r.readToFirstScan(false); err != nil {
		return err
	}
	return r.lookAheadForHeight()
}

// ErrOnlyTables is returned, if Options.Tables is set, for data that defines tables and no picture (T.81 B.5).
var ErrOnlyTables = errors.New("the data holds only tables")

// readToFirstScan reads the frame header and the first scan header (T.81 Figure E.7).
func (r *Reader) readToFirstScan(brief bool) error {
	for {
		s, err := r.markers.next()
		switch {
		case err != nil:
			return err
		case s.Marker == jfif.EOI && r.options.Tables != nil && r.markers.sawTables && !r.markers.sawFrame:
			return ErrOnlyTables
		case s.Marker == jfif.EOI:
			return r.markers.malformed("the file has no picture")
		case beginsFrame(s.Marker):
			if err := r.readFrameHeader(s); err != nil {
				return err
			}
			if brief && !heightInDoubt(r.Frame.Height) && r.header.colorSpaceIsCertain(r.markers.hints) {
				return nil
			}
		case s.Marker == jfif.SOS && r.header.Marker == 0:
			return r.markers.malformed("a scan precedes the frame header")
		case s.Marker == jfif.SOS:
			r.Frame.ColorSpace = r.header.colorSpace(r.markers.hints)
			return r.readScanHeader(s)
		}
	}
}

func (r *Reader) readFrameHeader(s jfif.Segment) error {
	if err := r.header.parse(s); err != nil {
		return r.markers.locate(err)
	}
	r.Frame = r.header.frame(r.components[:0], r.markers.hints)
	if stated, n := r.options.ColorSpace, len(r.Frame.Components); stated != 0 && stated.Components() != n {
		return fault.Options("the stated colour space has %d components, and the picture %d", stated.Components(), n)
	}
	return nil
}

func (r *Reader) readScanHeader(s jfif.Segment) (err error) {
	r.header.scan, err = jfif.ParseScan(s.Payload)
	if err != nil {
		return r.markers.malformed("%v", err)
	}
	return nil
}

// IsArithmetic reports whether the frame is arithmetic coded.
func (r *Reader) IsArithmetic() bool { return r.header.arithmetic() }

// Trailer returns what follows the picture in its file, once Finish has returned.
func (r *Reader) Trailer() io.Reader { return r.markers.trailer() }
