package metadata

import (
	"bytes"
	"cmp"
	"io"
	"math"
	"slices"

	"github.com/jpegkit/jpegkit/internal/codec/fault"
	"github.com/jpegkit/jpegkit/internal/metadata/photoshop"
	"github.com/jpegkit/jpegkit/internal/metadata/xmp"
	"github.com/jpegkit/jpegkit/jfif"
)

// A Collector gathers a file's metadata.
type Collector struct {
	// Limit is the most bytes to keep. More is an error that matches fault.ErrLimit.
	Limit int

	set     Set
	hasJFIF bool

	size, segments, markup int    // counted against the limits so far
	extendedGUID           string // of the first extended XMP packet
}

// segmentOverhead is counted for each segment, so that empty ones are limited too.
const segmentOverhead = 32

// count counts n more bytes against the limit.
func (c *Collector) count(n int) error {
	if n > c.Limit-c.size {
		return fault.Limit("the metadata is over the limit of %d bytes (MaxMetadata)", c.Limit)
	}
	c.size += n
	return nil
}

// countSegment also limits what costs more to edit than its bytes suggest: segments,
// and XMP's elements and attributes. Both limits rise with a large Limit.
func (c *Collector) countSegment(s jfif.Segment) error {
	maxSegments, maxMarkup := max(1<<16, c.Limit>>10), max(1<<18, c.Limit>>8)
	c.segments++
	if c.segments > maxSegments {
		return fault.Limit("the metadata is over the limit of %d segments (MaxMetadata / 1024)", maxSegments)
	}
	// One extended packet may be as long as it likes, since the parser has a limit for each.
	guid := xmp.GUID(s)
	c.extendedGUID = cmp.Or(c.extendedGUID, guid)
	if isXMP(s) || isEXIF(s) || photoshop.IsResources(s) || guid != "" && guid != c.extendedGUID {
		c.markup += bytes.Count(s.Payload, []byte("<")) + bytes.Count(s.Payload, []byte("="))
	}
	if c.markup > maxMarkup {
		return fault.Limit("the metadata is over the limit of %d XML tags and attributes (MaxMetadata / 256)", maxMarkup)
	}
	return c.count(len(s.Payload) + segmentOverhead)
}

// Add takes an APPn or COM segment, and copies what it keeps. An EXIF or XMP
// segment after the first goes into Other.
func (c *Collector) Add(s jfif.Segment) error {
	m := &c.set
	if isJFIF(s) {
		rest, ok := c.takeJFIF(s)
		if !ok {
			return nil
		}
		s = rest
	}
	if isAdobe(s) {
		return nil // it belongs to the colour space
	}
	if err := c.countSegment(s); err != nil {
		return err
	}
	s.Payload = bytes.Clone(s.Payload)
	exifData, hasEXIF := exifIn(s)
	xmpData, hasXMP := identified(s, jfif.APP1, xmpIdentifier)
	switch {
	case hasEXIF && m.EXIF == nil:
		m.EXIF = exifData
	case hasXMP && m.XMP == nil:
		m.XMP = xmpData
	case s.Marker == jfif.COM:
		m.Comments = append(m.Comments, string(s.Payload))
	default:
		m.Other = append(m.Other, s)
	}
	return nil
}

// ReadTrailer takes what follows EOI.
func (c *Collector) ReadTrailer(r io.Reader) error {
	// One byte more than is allowed shows that the limit is passed.
	allowed := min(int64(c.Limit-c.size), math.MaxInt64-1)
	var trailer bytes.Buffer
	if _, err := trailer.ReadFrom(io.LimitReader(r, allowed+1)); err != nil {
		return err
	}
	return c.AddTrailer(trailer.Bytes())
}

// AddTrailer is [Collector.ReadTrailer] for bytes in memory, which it does not copy.
func (c *Collector) AddTrailer(data []byte) error {
	if len(data) > 0 {
		c.set.Trailer = data
	}
	return c.count(len(data))
}

// Assemble returns what was collected, with the colour profile joined. Chunks
// that do not make a whole profile stay in Other.
func (c *Collector) Assemble() *Set {
	m := &c.set
	if profile, ok := joinProfile(m.Other); ok {
		m.ICC = profile
		m.Other = slices.DeleteFunc(m.Other, isProfileChunk)
	}
	if len(m.Other) == 0 {
		m.Other = nil
	}
	return m
}
