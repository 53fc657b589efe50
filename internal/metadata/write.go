package metadata

import (
	"cmp"
	"slices"

	"github.com/jpegkit/jpegkit/internal/codec/fault"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/metadata/exif"
	"github.com/jpegkit/jpegkit/jfif"
)

// Check returns an error if a file of the given colour space cannot hold m.
func (m *Set) Check(space frame.ColorSpace) error {
	if err := checkDensity(m.Density, space); err != nil {
		return err
	}
	if i := slices.IndexFunc(m.Other, affectsDecoding); i >= 0 {
		return fault.Options("this %v segment is not metadata: it would change how the picture is read", m.Other[i].Marker)
	}
	err := cmp.Or(
		checkSize("the EXIF data", len(m.EXIF), jfif.MaxPayload-len(exif.Identifier)),
		checkSize("the XMP packet", len(m.XMP), jfif.MaxPayload-len(xmpIdentifier)),
		checkSize("the ICC profile", len(m.ICC), maxChunks*maxChunkLen))
	for _, comment := range m.Comments {
		err = cmp.Or(err, checkSize("a comment", len(comment), jfif.MaxPayload))
	}
	for _, s := range m.Other {
		err = cmp.Or(err, checkSize("an "+s.Marker.String()+" segment", len(s.Payload), jfif.MaxPayload))
	}
	return err
}

// checkDensity holds a density to the JFIF header's fields (T.871 10.1). Zero both ways means none.
func checkDensity(d jfif.Density, space frame.ColorSpace) error {
	unknownUnit := d.Unit > jfif.PerCentimetre
	oneWayOnly := (d.X == 0) != (d.Y == 0)
	switch {
	case unknownUnit || oneWayOnly:
		return fault.Options("density %dx%d in unit %d is not one that JFIF can hold", d.X, d.Y, d.Unit)
	case d.X != 0 && space == frame.RGB: // a JFIF header would declare the three components to be YCbCr
		return fault.Options("an RGB file cannot have JFIF's density")
	}
	return nil
}

// affectsDecoding reports whether a segment is one that only the encoder may write.
func affectsDecoding(s jfif.Segment) bool {
	isAPPn := s.Marker >= jfif.APP0 && s.Marker <= jfif.APP15
	density, isHeader := jfifDensity(s)
	onlyNamesYCbCr := isHeader && density == jfif.Density{} && jfifTail(s) == nil
	return !isAPPn || onlyNamesYCbCr || isAdobe(s)
}

func checkSize(name string, size, limit int) error {
	if size > limit {
		return fault.Options("%s has %d bytes, and JPEG holds at most %d", name, size, limit)
	}
	return nil
}

// The colour transforms that Adobe's segment can name (T.872 6.5.3).
const (
	adobeUntransformed = 0
	adobeYCCK          = 2
)

// AppendSegments appends the segments that follow SOI: the metadata, and those
// that state the colour space. m must have passed [Set.Check].
func (m *Set) AppendSegments(dst []byte, space frame.ColorSpace) []byte {
	dst = m.appendJFIF(dst, space)
	for _, s := range m.Other {
		if s.Marker == jfif.APP0 && !isJFIF(s) { // JFIF's extensions must follow its header directly (T.871 6.4)
			dst = appendSegment(dst, s.Marker, "", s.Payload)
		}
	}
	if len(m.EXIF) > 0 {
		dst = appendSegment(dst, jfif.APP1, exif.Identifier, m.EXIF)
	}
	continued := m.exifContinuations()
	for _, i := range continued { // readers join only segments that follow each other
		dst = appendSegment(dst, jfif.APP1, "", m.Other[i].Payload)
	}
	if len(m.XMP) > 0 {
		dst = appendSegment(dst, jfif.APP1, xmpIdentifier, m.XMP)
	}
	if !isForOtherSpace(m.ICC, space) {
		dst = appendProfile(dst, m.ICC)
	}
	for i, s := range m.Other {
		_, isContinuation := slices.BinarySearch(continued, i)
		isSecondProfile := len(m.ICC) > 0 && isProfileChunk(s)
		if s.Marker != jfif.APP0 && !isContinuation && !isSecondProfile {
			dst = appendSegment(dst, s.Marker, "", s.Payload)
		}
	}
	for _, comment := range m.Comments {
		dst = appendSegment(dst, jfif.COM, comment, nil)
	}
	switch space {
	case frame.RGB, frame.CMYK:
		dst = jfif.AppendAdobe(dst, adobeUntransformed)
	case frame.YCCK:
		dst = jfif.AppendAdobe(dst, adobeYCCK)
	}
	return dst
}

func appendSegment(dst []byte, marker jfif.Marker, prefix string, data []byte) []byte {
	dst, _ = jfif.AppendSegment(dst, marker, slices.Concat([]byte(prefix), data)) // Check has seen that it fits
	return dst
}
