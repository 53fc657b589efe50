package rewrite

import (
	"bytes"
	"cmp"
	"context"
	"errors"

	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/codec/reader"
	"github.com/jpegkit/jpegkit/internal/metadata"
	"github.com/jpegkit/jpegkit/jfif"
	"github.com/jpegkit/jpegkit/jpeg"
)

// A source is a file that is taken apart without being decoded.
type source struct {
	file   []byte
	limits jpeg.DecodeOptions
	header jpeg.Header
	// wantsLate asks for the metadata after the first scan too, which no viewer reads.
	wantsLate bool

	outline
	set     metadata.Set
	hints   metadata.Hints
	process jfif.Marker
	coding  []filePart // the tables and scans; neighbours are joined
	unknown int        // the bytes that are neither those, nor metadata, nor zeros
}

// open reads a file's header. Its split method does the rest.
func open(file []byte, limits jpeg.DecodeOptions, keep metadata.Keep) (*source, error) {
	header, err := jpeg.DecodeHeader(bytes.NewReader(file), &limits)
	header.Metadata = nil
	limits.MaxMetadata = cmp.Or(limits.MaxMetadata, jpeg.DefaultMaxMetadata)
	return &source{file: file, limits: limits, header: header, wantsLate: keep.Metadata}, err
}

func (s *source) space() frame.ColorSpace { return frame.ColorSpace(s.header.ColorSpace) }

// hasCoefficients reports whether [jpeg.DecodeCoefficients] reads such a file.
func hasCoefficients(h jpeg.Header) bool { return !h.Lossless() && h.ColorSpace != 0 }

// split sorts the parts of a picture that ends at an offset, or before it.
func (s *source) split(ctx context.Context, end int) error {
	s.hints, s.coding, s.unknown = metadata.Hints{}, nil, 0
	collector := metadata.Collector{Limit: s.limits.MaxMetadata}
	var overLimit error
	scanned := false
	v := view{held: s.file[:end], size: int64(end)}
	o, err := v.walk(ctx, 0, func(p filePart) bool {
		data := s.file[p.from:p.to]
		switch {
		case p.isCoding():
			s.addCoding(p)
			scanned = scanned || p.marker == jfif.SOS
		case !p.isMetadata():
			s.unknown += len(data) - bytes.Count(data, []byte{0})
		case !scanned || s.wantsLate:
			segment := jfif.Segment{Marker: p.marker, Payload: data[markerLen+lengthLen:]}
			if !scanned {
				s.hints.Take(segment)
			}
			overLimit = collector.Add(segment)
		}
		return overLimit == nil
	})
	if err := cmp.Or(err, overLimit); err != nil {
		return err
	}
	err = collector.AddTrailer(s.file[o.end:])
	s.outline, s.set = o, *collector.Assemble()
	return err
}

func (s *source) addCoding(p filePart) {
	if p.marker.IsFrame() {
		s.process = p.marker
	}
	if last := len(s.coding) - 1; last >= 0 && s.coding[last].to == p.from {
		s.coding[last].to = p.to
	} else {
		s.coding = append(s.coding, p)
	}
}

// judge decodes a picture that has been split, and splits it again if it ends
// sooner than its markers show. An error that matches jpeg.ErrDataLost leaves s usable.
func (s *source) judge(ctx context.Context) error {
	o := reader.Options{Limits: reader.Limits{MaxPixels: s.limits.MaxPixels, MaxScans: s.limits.MaxScans}, Workers: s.limits.Workers}
	end := int(s.end)
	if !s.header.Lossless() {
		// Accounting for each byte finds the last MCU. It also objects to stray bytes, which are no damage.
		audited := o
		audited.MaxUnread = s.limits.MaxMetadata
		switch exact, err := decode(ctx, s.file, audited, nil); {
		case err == nil && exact <= end:
			return s.split(ctx, exact)
		case err != nil && !errors.Is(err, jpeg.ErrDataLost):
			return err
		}
	}
	_, verdict := decode(ctx, s.file[:end], o, nil)
	// Damage can look like a segment, which takes the walk past the start of a video.
	if box := indexVideo(s.file[s.firstScan:end]); box >= 0 && errors.Is(verdict, jpeg.ErrDataLost) {
		return cmp.Or(s.split(ctx, int(s.firstScan)+box), verdict)
	}
	return verdict
}

// head returns SOI and the segments for new metadata, such that the colour space reads as before.
func (s *source) head(m metadata.Set) []byte {
	return s.hints.AppendSegments(jfif.AppendMarker(nil, jfif.SOI), m, s.space())
}

// holdsOnly reports whether the picture has nothing beside its coding but what a head has.
func (s *source) holdsOnly(head []byte) bool {
	size := int64(len(head))
	for _, p := range s.coding {
		size += p.to - p.from
	}
	if s.hasEOI {
		size += markerLen
	}
	return size == s.end && bytes.Equal(head, s.head(s.set))
}

// splice returns the tables and scans, as they are, between a new head and trailer.
func (s *source) splice(head, trailer []byte) []byte {
	parts := append(make([][]byte, 0, len(s.coding)+3), head)
	for _, p := range s.coding {
		parts = append(parts, s.file[p.from:p.to])
	}
	return bytes.Join(append(parts, jfif.AppendMarker(nil, jfif.EOI), trailer), nil) // it does not clear its memory first
}
