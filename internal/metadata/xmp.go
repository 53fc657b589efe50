package metadata

import (
	"bytes"
	"slices"

	"github.com/jpegkit/jpegkit/internal/metadata/change"
	"github.com/jpegkit/jpegkit/internal/metadata/exif"
	"github.com/jpegkit/jpegkit/internal/metadata/photoshop"
	"github.com/jpegkit/jpegkit/internal/metadata/xmp"
	"github.com/jpegkit/jpegkit/jfif"
)

func isXMP(s jfif.Segment) bool {
	_, ok := identified(s, jfif.APP1, xmpIdentifier)
	return ok
}

// xmpPackets returns every packet in the file, wherever it lies.
func (m *Set) xmpPackets() [][]byte {
	packets := slices.Concat([][]byte{m.XMP}, xmp.Extended(m.Other), photoshop.XMP(m.Other))
	for _, s := range m.Other {
		if packet, ok := identified(s, jfif.APP1, xmpIdentifier); ok {
			packets = append(packets, packet)
		}
	}
	for _, data := range m.allEXIF() {
		packets = append(packets, exif.XMP(data)...)
	}
	return packets
}

// followXMP edits the main packet with its extension, and any further packet. m.Other must be m's own.
func (m *Set) followXMP(c change.Change, r *Report) {
	var remarks []string
	m.XMP, m.Other, remarks = xmp.Apply(m.XMP, m.Other, c)
	r.remark(remarks...)
	if c.Upright {
		m.XMP = uprightText(m.XMP)
	}
	other := m.Other[:0]
	for _, s := range m.Other {
		if isXMP(s) {
			packet, _, remarks := xmp.Apply(s.Payload[len(xmpIdentifier):], nil, c)
			r.remark(remarks...)
			if len(packet) == 0 {
				continue
			}
			s.Payload = slices.Concat([]byte(xmpIdentifier), packet)
		}
		other = append(other, s)
	}
	m.Other = other
}

// uprightText returns a copy of a packet in which the orientation is 1. It needs
// no parsing, since lenient readers find the orientation in a damaged packet too.
func uprightText(packet []byte) []byte {
	packet = slices.Clone(packet)
	for rest := packet; ; {
		_, after, found := bytes.Cut(rest, []byte("tiff:Orientation"))
		if !found {
			return packet
		}
		rest = bytes.TrimLeft(after, "=>\"' \t\r\n")
		isTurned := len(rest) > 0 && rest[0] >= '2' && rest[0] <= '8'
		if isTurned {
			rest[0] = '1'
		}
	}
}
