package reader

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/jpegkit/jpegkit/internal/codec/fault"
	"github.com/jpegkit/jpegkit/jfif"
)

const soi = "\xFF\xD8"

// A markerReader reads a file's marker segments, and takes in those that may stand
// anywhere: tables and miscellaneous segments (T.81 B.2.4).
type markerReader struct {
	file                jfif.Reader
	last                jfif.Marker // that was read
	sawFrame, sawTables bool
	peeked              [3]byte
	tables              *tables
	ownTables           tables
	hints               colorHints

	metadata MetadataSink
	observer Observer
	audit    *audit

	passedOver []byte // the start of the trailer, where no EOI precedes it
}

func (s *markerReader) reset(src io.Reader, o *Options) {
	s.file.Reset(src)
	s.tables = &s.ownTables
	s.ownTables.ready = false
	if o.Tables != nil {
		s.tables = &o.Tables.tables
	}
	s.tables.beginPicture()
	s.last, s.sawFrame, s.sawTables, s.audit, s.passedOver = 0, false, false, nil, nil
	s.hints, s.metadata, s.observer = colorHints{stated: o.ColorSpace}, o.Metadata, o.Observer
}

// next reads a segment.
func (s *markerReader) next() (jfif.Segment, error) {
	segment, err := s.file.Next()
	switch {
	case errors.Is(err, jfif.ErrNoSOI):
		return segment, fault.Format("missing SOI marker")
	case isEOF(err) && s.last == 0:
		return segment, fault.Both{fault.Format("missing SOI marker"), io.ErrUnexpectedEOF}
	case err != nil:
		return segment, cutOffAtEOF(err, &s.file)
	}
	s.last, s.sawFrame = segment.Marker, s.sawFrame || segment.Marker.IsFrame()
	if s.observer != nil {
		s.observer.Segment(segment.Marker, s.file.MarkerOffset(), s.file.Offset())
	}
	if s.audit.isOn() && isUnderstood(segment.Marker) {
		s.audit.claim(s.file.MarkerOffset(), s.file.Offset()-int64(surplus(segment)))
	}
	if IsMetadata(segment.Marker) {
		s.hints.take(segment)
		if s.metadata != nil {
			err = s.metadata.Add(segment)
		}
		return segment, err
	}
	s.sawTables = s.sawTables || definesTables(segment.Marker)
	if err := s.tables.take(segment); err != nil {
		return segment, s.malformed("%v", err)
	}
	return segment, nil
}

// IsMetadata reports whether a marker begins application data or a comment (T.81 B.2.4.5 and B.2.4.6).
func IsMetadata(m jfif.Marker) bool { return m >= jfif.APP0 && m <= jfif.APP15 || m == jfif.COM }

// malformed describes a fault in the segment that was read last.
func (s *markerReader) malformed(format string, args ...any) error {
	return fault.Format(fmt.Sprintf("%s (%v at byte %d)", fmt.Sprintf(format, args...), s.last, s.file.MarkerOffset()))
}

// locate is malformed for an error that may also say that a feature is unsupported.
func (s *markerReader) locate(err error) error {
	if _, unsupported := errors.AsType[fault.Unsupported](err); unsupported {
		return err
	}
	return s.malformed("%v", err)
}

// findSOI returns io.EOF if no picture follows.
func (s *markerReader) findSOI(skipJunk bool) (err error) {
	start := s.peeked[:]
	if !skipJunk {
		s.file.LookAhead(1, func() { _, err = s.file.Read(start) })
		return err
	}
	for {
		if _, _, err := s.file.ReadData(nil); err != nil {
			return err
		}
		// Another marker follows a true SOI.
		s.file.LookAhead(len(start), func() { _, err = io.ReadFull(&s.file, start) })
		if err == nil && string(start) == soi+"\xFF" {
			return nil
		}
		_, _ = s.file.Read(start[:2])
	}
}

// endedAtSOI reports whether the picture lacks its EOI, and the next one has begun.
func (s *markerReader) endedAtSOI() bool { return s.last == jfif.SOI && s.sawFrame }

// used returns the number of bytes that belong to the picture.
func (s *markerReader) used() int64 {
	if s.endedAtSOI() {
		return s.file.Offset() - 2
	}
	return s.file.Offset()
}

// trailer returns the rest of the file.
func (s *markerReader) trailer() io.Reader {
	switch {
	case s.endedAtSOI():
		return io.MultiReader(strings.NewReader(soi), &s.file)
	case s.passedOver != nil:
		return io.MultiReader(bytes.NewReader(s.passedOver), &s.file)
	}
	return &s.file
}

// isEOF reports whether the reader has no more, as opposed to having failed.
func isEOF(err error) bool { return err == io.EOF } //nolint:errorlint // a caller's error may wrap io.EOF

func cutOffAtEOF(err error, file *jfif.Reader) error {
	if isEOF(err) {
		return fault.CutOff(file.Offset())
	}
	return err
}
