package photoshop

import (
	"bytes"
	"encoding/binary"
	"slices"

	"github.com/jpegkit/jpegkit/jfif"
)

const (
	app13      = jfif.APP0 + 13
	identifier = "Photoshop 3.0\x00"
	// Photoshop 2.5 wrote another header, and is not parsed.
	oldIdentifier = "Adobe_Photoshop2.5:"
	maxChunk      = 65533 - len(identifier)
	// maxParts limits the resources in a file, and the datasets in a resource.
	maxParts = 1 << 14
)

// IsResources reports whether a segment holds Photoshop's image resources.
func IsResources(s jfif.Segment) bool {
	isIdentified := bytes.HasPrefix(s.Payload, []byte(identifier)) || bytes.HasPrefix(s.Payload, []byte(oldIdentifier))
	return s.Marker == app13 && isIdentified
}

// A resource is an image resource block.
type resource struct {
	header []byte // the signature, the ID and the padded name
	data   []byte
}

// id returns a resource's ID, or 0 if it has another program's signature, and so other IDs.
func (r resource) id() uint16 {
	if string(r.header[:4]) != "8BIM" {
		return 0
	}
	return binary.BigEndian.Uint16(r.header[4:])
}

var signatures = []string{"8BIM", "PHUT", "AgHg", "DCSR", "MeSa"}

// parse returns the resources in some segments, up to the first fault, and whether there
// was none. A resource may run on from one segment into the next.
func parse(segments []jfif.Segment) (resources []resource, ok bool) {
	var chunks [][]byte
	for _, s := range segments {
		if IsResources(s) {
			chunks = append(chunks, bytes.TrimPrefix(s.Payload, []byte(identifier)))
		}
	}
	rest := bytes.Join(chunks, nil)
	for {
		// Writers differ in how they pad, and no signature begins with zero.
		rest = bytes.TrimLeft(rest, "\x00")
		const nameAt = 6
		if len(rest) <= nameAt || len(resources) == maxParts || !slices.Contains(signatures, string(rest[:4])) {
			return resources, len(rest) == 0
		}
		sizeAt := nameAt + (int(rest[nameAt])+2)&^1
		dataAt := sizeAt + 4
		if len(rest) < dataAt || int64(binary.BigEndian.Uint32(rest[sizeAt:])) > int64(len(rest)-dataAt) {
			return resources, false
		}
		end := dataAt + int(binary.BigEndian.Uint32(rest[sizeAt:]))
		resources = append(resources, resource{rest[:sizeAt], rest[dataAt:end]})
		rest = rest[end:]
	}
}

// replace returns the segments with other resources, where the first ones were.
func replace(segments []jfif.Segment, resources []resource) []jfif.Segment {
	var all []byte
	for _, r := range resources {
		all = binary.BigEndian.AppendUint32(append(all, r.header...), uint32(len(r.data)))
		all = append(all, r.data...)
		if len(r.data)%2 != 0 {
			all = append(all, 0)
		}
	}
	var chunks []jfif.Segment
	for chunk := range slices.Chunk(all, maxChunk) {
		chunks = append(chunks, jfif.Segment{Marker: app13, Payload: append([]byte(identifier), chunk...)})
	}
	first := slices.IndexFunc(segments, IsResources)
	return slices.Insert(slices.DeleteFunc(slices.Clone(segments), IsResources), first, chunks...)
}
