// Package reader takes a JPEG file as far as its quantized coefficients. It
// follows the decoding procedures of T.81 E.2, and is as lenient as browsers are.
//
// A [Reader] is made of parts that each keep their own state:
//
//	segments     the marker segments, and the tables that they define
//	header       the frame header, and the guess at the colour space
//	height       the picture's true height, where the header's is in doubt
//	progression  which bits of which coefficients have arrived
//	window       a bounded part of a scan's coded data
//	restarts     which segment of that data belongs to which restart interval
//	scan         the entropy decoders, run over one interval after another
//	damage       what was lost, and the verdict on the file
//	audit        the bytes that were passed over, which a rewrite would drop
//	limits       how much work a file may ask for
//
// A [Stream] and a [Wavefront] run those parts as stages, on several workers.
package reader

import (
	"cmp"
	"errors"
	"io"
	"math"
	"slices"
	"sync"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/codec/fault"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/machine/pages"
	"github.com/jpegkit/jpegkit/jfif"
)

// Options say how far to trust a file, and who hears of its parts.
type Options struct {
	Limits
	// HeightMatters says that the caller will lay the picture out by its height, so that a short
	// look for a DNL segment pays, and StartOver is allowed.
	HeightMatters bool
	// ColorSpace, unless 0, overrides what the file says.
	ColorSpace frame.ColorSpace
	// Tables, unless nil, holds the tables of earlier pictures, and takes this one's.
	Tables *Tables
	// Workers is the number that Collect may use; 0 chooses.
	Workers int
	// Metadata, unless nil, is given every APPn and COM segment.
	Metadata MetadataSink
	// Observer, unless nil, hears of every part of the file. Reading is slower then.
	Observer Observer
	// MaxUnread, unless 0, is for a caller who will write the picture again. Bytes that belong to nothing
	// then count as damage, or as the trailer if they follow the last MCU. Only so many are held.
	MaxUnread int
}

// A MetadataSink takes segments whose payload is valid during the call only.
type MetadataSink interface{ Add(jfif.Segment) error }

// A Reader reads one picture. Call ReadToScan and Begin, then either Collect, or Stream and Finish.
type Reader struct {
	// Frame is valid once the header has been read. Its height can shrink while
	// the first scan is read.
	Frame frame.Frame

	input       *Input
	options     Options
	markers     markerReader
	header      header
	progression progression
	work        workMeter
	damage      damage
	scan        scanDecoder
	stream      Stream
	wavefront   Wavefront
	blocks      []dct.Block // from pages.Get
	scanned     [4]bool     // marks the components whose samples have been written
	samples     []uint16    // likewise, of a lossless frame
	components  [4]frame.Component
	firstScanAt int64 // the offset of its data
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

// Close gives the Reader's memory back, and what it has read ahead to the Input.
func (r *Reader) Close() {
	r.input.endPicture(r.markers.used(), r.markers.trailer())
	r.markers.reset(nil, &Options{})
	r.scan.release()
	r.stream.release()
	r.wavefront.release()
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

// ReadToScan is ReadHeader for a caller who goes on to the picture.
func (r *Reader) ReadToScan() error {
	if err := r.readToFirstScan(false); err != nil {
		return err
	}
	return r.lookAheadForHeight()
}

// Begin checks the picture's size against the limits and the data. After it, the picture is worth its memory.
// If the caller can start over, as it must after ErrIrregular, a Wavefront may be offered.
func (r *Reader) Begin(canStartOver bool) error {
	if err := r.options.checkPixels(r.Frame.Width, r.Frame.Height); err != nil {
		return err
	}
	r.firstScanAt = r.markers.file.Offset()
	if r.options.MaxUnread == 0 && !r.InOneScan() {
		r.input.stopCopying()
	}
	r.Frame.LayOut()
	r.progression.reset(len(r.Frame.Components))
	if err := r.fitHeightToData(); err != nil {
		return err
	}
	r.work = newWorkMeter(r.options.Limits, &r.Frame)
	if canStartOver {
		if err := r.planWavefront(); err != nil {
			return err
		}
	}
	return r.beginScan()
}

// IsArithmetic reports whether the frame is arithmetic coded.
func (r *Reader) IsArithmetic() bool { return r.header.arithmetic() }

// InOneScan reports whether the first scan holds the whole picture, so that it
// can be read a strip at a time.
func (r *Reader) InOneScan() bool {
	return !r.header.progressive() && !r.Frame.Lossless && len(r.header.scan.Components) == len(r.Frame.Components)
}

// readStrip decodes the next row of MCUs of a picture that is InOneScan. The
// blocks must be zero. Those that damage has taken stay so.
// It reports false if the coder has stopped to wait.
func (r *Reader) readStrip(s frame.Strip) (done bool) {
	if r.scan.rowsLeft() == 0 {
		return true
	}
	r.scan.outputToStrip(s)
	return r.readRowOfFirstScan()
}

// Collect reads all scans into the Frame, and returns the verdict on the file. The
// blocks belong to the caller if they are to be kept, and are otherwise valid until Close.
func (r *Reader) Collect(keep bool) error {
	if err := r.options.checkBuffered(&r.Frame); err != nil {
		return err
	}
	if r.Frame.Lossless {
		return r.collectLossless(keep)
	}
	if keep {
		r.Frame.Place(newBlocks(r.Frame.BlockCount()))
	} else {
		r.blocks = pages.Get[dct.Block](r.Frame.BlockCount())
		r.Frame.Place(r.blocks)
	}
	if err := r.collectFirstScan(); err != nil {
		return err
	}
	r.Frame.LayOut() // the height may have shrunk
	for i := range r.Frame.Components {
		c := &r.Frame.Components[i]
		c.Blocks = c.Blocks[: c.Cols*c.Rows : c.Cols*c.Rows]
	}
	return r.Finish()
}

// newBlocks asks for huge pages where their slack is small beside the blocks.
func newBlocks(n int) []dct.Block {
	if n < 1<<16 {
		return make([]dct.Block, n)
	}
	return pages.Make[dct.Block](n)
}

func (r *Reader) collectFirstScan() error {
	ctx := r.input.Context
	if r.InOneScan() && r.options.Observer == nil {
		return r.Stream().copyTo(ctx, &r.Frame, r.options.Workers)
	}
	for part := range slices.Chunk(r.blocks, 1<<15) {
		if err := ctx.Err(); err != nil {
			return err
		}
		clear(part)
	}
	r.scan.outputToFrame(&r.Frame)
	for r.scan.rowsLeft() > 0 && r.stopped() == nil {
		r.readRowOfFirstScan()
	}
	return r.stopped()
}

// Finish reads the rest of the picture, up to EOI, and returns the verdict on the file.
func (r *Reader) Finish() error {
	reason := r.readToEOI()
	return cmp.Or(r.damage.verdict(reason, &r.progression, r.markers.file.MarkerOffset()), r.endAudit(reason))
}

// readToEOI reads the scans after the first (T.81 Figure E.7).
func (r *Reader) readToEOI() error {
	err, checkedEnd := r.endScan(), false
	for {
		if r.progression.complete() && !checkedEnd {
			checkedEnd = true
			if r.endWithoutEOI() {
				return err
			}
		}
		if err != nil {
			return err
		}
		var s jfif.Segment
		s, err = r.markers.next()
		if err != nil || s.Marker == jfif.EOI {
			return err
		}
		surplusScan := s.Marker == jfif.SOS && !r.header.progressive() && r.progression.complete()
		switch {
		case s.Marker == jfif.SOI || s.Marker.IsFrame() || surplusScan:
			err = r.markers.malformed("another picture begins")
		case s.Marker == jfif.SOS:
			err = r.readLaterScan(s)
		}
	}
}

func (r *Reader) readLaterScan(s jfif.Segment) error {
	if err := r.readScanHeader(s); err != nil {
		return err
	}
	if err := r.beginScan(); err != nil {
		return err
	}
	if r.Frame.Lossless {
		return cmp.Or(r.readLosslessScan(false), r.endScan())
	}
	r.scan.outputToFrame(&r.Frame)
	for r.scan.rowsLeft() > 0 {
		if err := r.stopped(); err != nil {
			return err
		}
		r.scan.decodeRow()
	}
	return r.endScan()
}

// beginScan checks the scan header against the frame and the scans so far, and
// readies the entropy decoder (T.81 Figure E.8).
func (r *Reader) beginScan() error {
	if err := r.work.countScan(); err != nil {
		return err
	}
	if err := r.describeScan(); err != nil {
		return err
	}
	s, offset := &r.scan.scan, r.markers.file.MarkerOffset()
	switch r.progression.check(s.components, s.Band) {
	case repeatsBits:
		// Skipping it bounds the work: each bit of each coefficient is read once at most.
		r.damage.note(fault.DataLost("the scan at byte %d sends bits a second time", offset))
		r.scan.skip(&r.markers.file)
		return nil
	case skipsBits:
		r.damage.note(fault.DataLost("a scan is missing before the one at byte %d", offset))
	}
	if err := r.work.charge(&s.Scan, offset); err != nil {
		return err
	}
	var err error
	if s.Lossless {
		// It may have to be read twice, so for now it is only checked.
		r.markers.file.LookAhead(0, func() { err = r.scan.begin(&r.markers.file, r.markers.tables, &r.damage, nil) })
	} else {
		err = r.scan.begin(&r.markers.file, r.markers.tables, &r.damage, r.options.Observer)
	}
	if err != nil {
		return r.markers.malformed("%v", err)
	}
	r.progression.add(s.components, s.Band)
	return nil
}

// describeScan works out the scan's layout, and gives new components their quantization tables.
func (r *Reader) describeScan() error {
	s := &r.scan.scan
	if err := s.describe(&r.header, &r.Frame, r.markers.tables.restartInterval); err != nil {
		return r.markers.locate(err)
	}
	for _, i := range s.components {
		c := r.header.Components[i]
		if r.progression.hasAny(i) && !s.Progressive {
			return r.markers.malformed("component %d has two sequential scans", c.ID)
		}
		// A table may be replaced once the component's first scan has begun (T.81 B.2.2).
		if !r.progression.hasAny(i) && !s.Lossless {
			if !r.markers.tables.quantDefined[c.QuantTable] {
				return r.markers.malformed("quantization table %d is not defined", c.QuantTable)
			}
			r.Frame.Components[i].Table = r.markers.tables.quant[c.QuantTable]
		}
	}
	return nil
}

// endScan passes what is left of the scan's data. The error says why no marker follows it.
func (r *Reader) endScan() error {
	if r.scan.decoding {
		r.progression.reach(r.scan.reached, r.scan.mcus())
	}
	return r.scan.end()
}

// Trailer returns what follows the picture in its file, once Finish has returned.
func (r *Reader) Trailer() io.Reader { return r.markers.trailer() }
