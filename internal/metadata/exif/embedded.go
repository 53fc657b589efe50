package exif

import (
	"bytes"

	"github.com/jpegkit/jpegkit/internal/metadata/xmp"
)

// XMP returns the packets that lie within EXIF data, as some drones and editors write them.
func XMP(data []byte) [][]byte { return values(data, tagXMP) }

// IPTC returns the blocks of IPTC data that lie within EXIF data.
func IPTC(data []byte) [][]byte { return values(data, tagIPTC) }

// Photoshop returns the blocks of image resources that lie within EXIF data.
func Photoshop(data []byte) [][]byte { return values(data, tagPhotoshop) }

func values(data []byte, tag uint16) (found [][]byte) {
	t, ok := parseTree(data)
	if !ok {
		return nil
	}
	for _, d := range t.all {
		for _, f := range d.fields {
			if f.tag == tag {
				found = append(found, f.value)
			}
		}
	}
	return found
}

// followXMP edits a directory's packets where they lie.
func (e *editor) followXMP(d *directory) {
	for _, f := range d.fields {
		if f.tag != tagXMP || f.removed {
			continue
		}
		packet, remarks := xmp.ApplyWithin(f.value, e.Change)
		for _, text := range remarks {
			e.remark("within EXIF: " + text)
		}
		f.removed = len(packet) == 0
		n := copy(f.value, packet)
		copy(f.value[n:], bytes.Repeat([]byte(" "), len(f.value)-n))
	}
}
