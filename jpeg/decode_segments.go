package jpeg

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/huffman"
	"github.com/jpegkit/jpegkit/internal/exif"
	"github.com/jpegkit/jpegkit/internal/observe"
	"github.com/jpegkit/jpegkit/jfif"
	"github.com/jpegkit/jpegkit/quant"
)

// fileState is what a decoder has learnt about the file so far.
type fileState struct {
	options DecodeOptions

	header       jfif.Frame
	frame        Coefficients
	quantTables  [4]quant.Table
	quantDefined [4]bool
	tables       huffman.Tables
	conditioning entropy.Conditioning
	interval     int

	isJFIF, isAdobe bool
	transform       uint8
	orientation     int              // 0 until there is EXIF
	observer        observe.Observer // nil in an ordinary decode
	metadata        *collector       // nil unless it is wanted

	scanState
	canvas canvas
	last   jfif.Marker // that was read
	lost   error       // the first damage found
}

func (d *decoder) progressive() bool {
	return d.header.Marker == jfif.SOF2 || d.header.Marker == jfif.SOF10
}

func (d *decoder) isArithmetic() bool { return d.header.Marker >= jfif.SOF9 }

// malformed describes a fault in the segment that was read last.
func (d *decoder) malformed(fault string) error {
	return FormatError(fmt.Sprintf("%s (%v at byte %d)", fault, d.last, d.reader.MarkerOffset()))
}

// ended reports whether the reader has no more, as opposed to having failed.
func ended(err error) bool { return err == io.EOF } //nolint:errorlint // a caller's error may wrap io.EOF

// nextSegment reads a segment, and takes in any tables or metadata.
func (d *decoder) nextSegment() (jfif.Segment, error) {
	s, err := d.reader.Next()
	switch {
	case errors.Is(err, jfif.ErrNoSOI):
		return s, FormatError("missing SOI marker")
	case ended(err) && d.last == 0:
		return s, fmt.Errorf("%w: %w", FormatError("missing SOI marker"), io.ErrUnexpectedEOF)
	case ended(err):
		return s, cutError(d.reader.Offset())
	case err != nil:
		return s, err
	}
	if d.observer != nil {
		d.observer.Segment(s.Marker, d.reader.MarkerOffset(), d.reader.Offset())
	}
	switch d.last = s.Marker; {
	case s.Marker >= jfif.APP0 && s.Marker <= jfif.APP15 || s.Marker == jfif.COM:
		return s, d.readApplication(s)
	case s.Marker == jfif.DQT:
		err = d.readQuantTables(s.Payload)
	case s.Marker == jfif.DHT:
		err = d.readHuffmanTables(s.Payload)
	case s.Marker == jfif.DAC:
		err = jfif.ParseConditioning(&d.conditioning, s.Payload)
	case s.Marker == jfif.DRI:
		d.interval, err = jfif.ParseNumber(s.Payload)
	}
	if err != nil {
		return s, d.malformed(err.Error())
	}
	return s, nil
}

func (d *decoder) readApplication(s jfif.Segment) error {
	switch s.Marker {
	case jfif.APP0:
		_, ok := jfif.ParseJFIF(s.Payload)
		d.isJFIF = d.isJFIF || ok
	case jfif.APP1:
		if data, ok := bytes.CutPrefix(s.Payload, []byte(exifName)); ok && d.orientation == 0 {
			d.orientation = exif.Orientation(data)
		}
	case jfif.APP14:
		if transform, ok := jfif.ParseAdobe(s.Payload); ok {
			d.isAdobe, d.transform = true, transform
		}
	}
	if d.metadata == nil {
		return nil
	}
	return d.metadata.add(s)
}

func (d *decoder) readQuantTables(payload []byte) error {
	tables, err := jfif.ParseQuantTables(make([]jfif.QuantTable, 0, 4), payload)
	for i := range tables {
		d.quantTables[tables[i].ID], d.quantDefined[tables[i].ID] = tables[i].Steps, true
	}
	return err
}

func (d *decoder) readHuffmanTables(payload []byte) error {
	tables, err := jfif.ParseHuffmanTables(make([]jfif.HuffmanTable, 0, 8), payload)
	for _, t := range tables {
		stored := &d.tableStore[t.Kind][t.ID]
		stored.Counts, stored.Symbols = t.Counts, append(stored.Symbols[:0], t.Symbols...)
		if t.Kind == entropy.DC {
			d.tables.DC[t.ID] = stored
		} else {
			d.tables.AC[t.ID] = stored
		}
	}
	return err
}

// dhp marks a hierarchical file, before any of its frames.
const dhp = jfif.Marker(0xDE)

// readHeader reads up to the first scan's data. If brief, it stops as soon as
// the size and the colour space are certain.
func (d *decoder) readHeader(brief bool) error {
	for {
		s, err := d.nextSegment()
		switch {
		case err != nil:
			return err
		case s.Marker == jfif.EOI:
			return d.malformed("the file has no picture")
		case s.Marker.IsFrame() || s.Marker == dhp || s.Marker == 0xF7:
			if err := d.readFrame(s); err != nil {
				return err
			}
			if d.frame.ColorSpace = d.colorSpace(); brief && d.frame.Height > 0 && (d.isJFIF || len(d.frame.Components) != 3) {
				return nil
			}
		case s.Marker == jfif.SOS && d.header.Marker == 0:
			return d.malformed("a scan precedes the frame header")
		case s.Marker == jfif.SOS:
			d.frame.ColorSpace = d.colorSpace()
			if d.scanHeader, err = jfif.ParseScan(s.Payload); err != nil {
				return d.malformed(err.Error())
			}
			d.scanInterval = d.interval
			if d.frame.Height == 0 {
				return d.readHeight()
			}
			return nil
		}
	}
}

// readHeight reads the first scan's data, and the DNL segment after it (T.81 B.2.5).
func (d *decoder) readHeight() error {
	if err := d.readData(0); err != nil {
		return err
	}
	s, err := d.nextSegment()
	if err != nil {
		return err
	}
	if d.frame.Height, err = jfif.ParseNumber(s.Payload); s.Marker != jfif.DNL || err != nil || d.frame.Height == 0 {
		return d.malformed("the frame's height is 0, and no DNL segment gives it")
	}
	return nil
}

func (d *decoder) readFrame(s jfif.Segment) error {
	switch m := s.Marker; {
	case m == 0xF7:
		return UnsupportedError("lossless JPEG-LS coding")
	case m == dhp || m&4 != 0:
		return UnsupportedError("hierarchical coding")
	case m&3 == 3:
		return UnsupportedError("lossless coding")
	case d.header.Marker != 0:
		return d.malformed("a second frame header")
	}
	f, err := jfif.ParseFrame(s)
	switch {
	case err != nil:
		return d.malformed(err.Error())
	case f.Precision != 8:
		return UnsupportedError(fmt.Sprintf("%d-bit precision", f.Precision))
	case len(f.Components) == 2 || len(f.Components) > 4:
		return UnsupportedError(fmt.Sprintf("%d components", len(f.Components)))
	}
	d.header = f
	d.frame = Coefficients{Width: int(f.Width), Height: int(f.Height), Components: d.components[:len(f.Components)]}
	for i, c := range f.Components {
		if d.components[i] = (Component{H: int(c.H), V: int(c.V)}); len(f.Components) == 1 {
			d.components[i].H, d.components[i].V = 1, 1 // factors only mean something beside others
		}
	}
	return nil
}

// colorSpace guesses as libjpeg does, since T.81 leaves colour open.
func (d *decoder) colorSpace() ColorSpace {
	switch c := d.header.Components; {
	case len(c) == 1:
		return Gray
	case len(c) == 4 && d.isAdobe && d.transform != 0:
		return YCCK
	case len(c) == 4:
		return CMYK
	case d.isJFIF:
		return YCbCr
	case d.isAdobe && d.transform == 0, !d.isAdobe && c[0].ID == 'R' && c[1].ID == 'G' && c[2].ID == 'B':
		return RGB
	}
	return YCbCr
}

// trustedBlocks is the size of picture, about 8 MB of coefficients, that a
// header may claim without data to match.
const trustedBlocks = 1 << 16

// readToData reads the header and the first scan's data, and checks that the
// picture is worth allocating.
func (d *decoder) readToData() error {
	if err := d.readHeader(false); err != nil {
		return err
	}
	width, height := d.frame.Width, d.frame.Height
	// A 32-bit machine cannot address all that an option may allow.
	if limit := min(d.options.MaxPixels, math.MaxInt/16); int64(width)*int64(height) > int64(limit) {
		return because(ErrLimit, "%dx%d is over the limit of %d pixels (MaxPixels)", width, height, limit)
	}
	d.frame.layOut()
	if err := d.beginScan(); err != nil {
		return err
	}
	// A Huffman code spends at least a bit on each block.
	blocks := 0
	for _, p := range d.scan.Planes {
		blocks += d.scan.Cols * d.scan.Rows * p.H * p.V
	}
	if !d.isArithmetic() && d.frame.blockCount() > trustedBlocks && blocks/64 > d.data.Size() {
		if d.cut != nil {
			return d.cut
		}
		return because(ErrDataLost, "%d bytes of coded data are far too few for %dx%d pixels", d.data.Size(), width, height)
	}
	return nil
}

// readRest decodes the remaining scans into the frame, and returns the file's
// verdict. Once the picture is complete, nothing in the file can spoil it.
func (d *decoder) readRest() error {
	err := d.cut
	for err == nil {
		var s jfif.Segment
		if s, err = d.nextSegment(); err != nil || s.Marker == jfif.EOI {
			break
		}
		switch {
		case s.Marker == jfif.SOI || s.Marker.IsFrame() || s.Marker == jfif.SOS && d.complete():
			err = d.malformed("another picture begins")
		case s.Marker == jfif.SOS:
			err = d.readNextScan(s.Payload)
		}
	}
	_, isFormat := errors.AsType[FormatError](err)
	switch {
	case err != nil && !isFormat && !errors.Is(err, ErrDataLost):
		return err
	case d.lost != nil:
		return d.lost
	case d.complete() || err == nil && d.begun():
		return nil // a progressive file need not send every bit
	case isFormat:
		return fmt.Errorf("%w: %w", ErrDataLost, err)
	case err == nil:
		return because(ErrDataLost, "the file ends at byte %d without a scan for each component", d.reader.MarkerOffset())
	}
	return err
}

func (d *decoder) readNextScan(payload []byte) (err error) {
	if d.scanHeader, err = jfif.ParseScan(payload); err != nil {
		return d.malformed(err.Error())
	}
	d.scanInterval, d.haveData = d.interval, false
	if err := d.beginScan(); err != nil {
		return err
	}
	d.decodeScan()
	return d.cut
}
