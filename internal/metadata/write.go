package metadata

import (
	"slices"

	"github.com/jpegkit/jpegkit/internal/codec/fault"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/jfif"
)

// iccPiece is the part of a profile that one segment holds. There can be 255.
const iccPiece = jfif.MaxPayload - len(iccName) - 2

// Check returns an error if a file of the given colour space cannot hold m.
func (m *Set) Check(space frame.ColorSpace) error {
	switch d := m.Density; {
	case d.Unit > jfif.PerCentimetre || (d.X == 0) != (d.Y == 0):
		return fault.Options("density %dx%d in unit %d is not one that JFIF can hold", d.X, d.Y, d.Unit)
	case d.X != 0 && space == frame.RGB:
		return fault.Options("an RGB file cannot have JFIF's density")
	}
	type item struct {
		name       string
		size, most int
	}
	items := append(make([]item, 0, 8),
		item{"the EXIF data", len(m.EXIF), jfif.MaxPayload - len(exifName)},
		item{"the XMP packet", len(m.XMP), jfif.MaxPayload - len(xmpName)},
		item{"the ICC profile", len(m.ICC), 255 * iccPiece})
	for _, comment := range m.Comments {
		items = append(items, item{"a comment", len(comment), jfif.MaxPayload})
	}
	for _, s := range m.Other {
		_, isJFIF := jfif.ParseJFIF(s.Payload)
		_, isAdobe := jfif.ParseAdobe(s.Payload)
		if s.Marker < jfif.APP0 || s.Marker > jfif.APP15 || isJFIF && s.Marker == jfif.APP0 || isAdobe && s.Marker == jfif.APP14 {
			return fault.Options("this %v segment is not metadata: it would change how the picture is read", s.Marker)
		}
		items = append(items, item{"an " + s.Marker.String() + " segment", len(s.Payload), jfif.MaxPayload})
	}
	for _, i := range items {
		if i.size > i.most {
			return fault.Options("%s has %d bytes, and JPEG holds at most %d", i.name, i.size, i.most)
		}
	}
	return nil
}

// AppendSegments appends what follows SOI, for metadata that has passed Check.
func (m *Set) AppendSegments(dst []byte, space frame.ColorSpace) []byte {
	add := func(marker jfif.Marker, prefix string, data []byte) {
		dst, _ = jfif.AppendSegment(dst, marker, slices.Concat([]byte(prefix), data))
	}
	if space == frame.Gray || space == frame.YCbCr || m.Density.X != 0 {
		dst = jfif.AppendJFIF(dst, m.Density)
	}
	for _, s := range m.Other {
		if s.Marker == jfif.APP0 { // JFIF's extensions must follow it directly
			add(s.Marker, "", s.Payload)
		}
	}
	if len(m.EXIF) > 0 {
		add(jfif.APP1, exifName, m.EXIF)
	}
	if len(m.XMP) > 0 {
		add(jfif.APP1, xmpName, m.XMP)
	}
	pieces := (len(m.ICC) + iccPiece - 1) / iccPiece
	for i := range pieces {
		add(jfif.APP2, iccName+string([]byte{byte(i + 1), byte(pieces)}), m.ICC[i*iccPiece:min((i+1)*iccPiece, len(m.ICC))])
	}
	for _, s := range m.Other {
		if s.Marker != jfif.APP0 {
			add(s.Marker, "", s.Payload)
		}
	}
	for _, comment := range m.Comments {
		add(jfif.COM, comment, nil)
	}
	switch space {
	case frame.RGB, frame.CMYK:
		dst = jfif.AppendAdobe(dst, 0)
	case frame.YCCK:
		dst = jfif.AppendAdobe(dst, 2)
	}
	return dst
}
