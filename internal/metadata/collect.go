package metadata

import (
	"bytes"
	"io"
	"slices"

	"github.com/jpegkit/jpegkit/internal/codec/fault"
	"github.com/jpegkit/jpegkit/internal/metadata/exif"
	"github.com/jpegkit/jpegkit/jfif"
)

// An OrientationFinder holds the orientation in the first EXIF segment, or 0 before that.
type OrientationFinder int

// Add takes an APPn or COM segment.
func (o *OrientationFinder) Add(s jfif.Segment) error {
	if data, ok := named(s, jfif.APP1, exifName); ok && *o == 0 {
		*o = OrientationFinder(exif.Orientation(data))
	}
	return nil
}

// A Collector gathers metadata up to a limit.
type Collector struct {
	Set
	size, Limit int
	hasJFIF     bool
}

// segmentCost is charged for each segment, so that empty ones are limited too.
const segmentCost = 32

func (c *Collector) charge(n int) error {
	if n > c.Limit-c.size {
		return fault.Limit("the metadata is over the limit of %d bytes (MaxMetadata)", c.Limit)
	}
	c.size += n
	return nil
}

// Add takes an APPn or COM segment.
func (c *Collector) Add(s jfif.Segment) error {
	if density, ok := jfif.ParseJFIF(s.Payload); ok && s.Marker == jfif.APP0 {
		if !c.hasJFIF {
			c.Density, c.hasJFIF = density, true
		}
		return nil
	}
	if _, ok := jfif.ParseAdobe(s.Payload); ok && s.Marker == jfif.APP14 {
		return nil
	}
	if err := c.charge(len(s.Payload) + segmentCost); err != nil {
		return err
	}
	s.Payload = bytes.Clone(s.Payload)
	if data, ok := named(s, jfif.APP1, exifName); ok && c.EXIF == nil {
		c.EXIF = data
	} else if data, ok := named(s, jfif.APP1, xmpName); ok && c.XMP == nil {
		c.XMP = data
	} else if s.Marker == jfif.COM {
		c.Comments = append(c.Comments, string(s.Payload))
	} else {
		c.Other = append(c.Other, s)
	}
	return nil
}

// named returns the data of a segment that has the given marker and prefix.
func named(s jfif.Segment, m jfif.Marker, name string) ([]byte, bool) {
	data, ok := bytes.CutPrefix(s.Payload, []byte(name))
	return data, ok && s.Marker == m
}

// ReadTrailer takes the rest of the file.
func (c *Collector) ReadTrailer(r io.Reader) error {
	var trailer bytes.Buffer
	if _, err := trailer.ReadFrom(io.LimitReader(r, min(int64(c.Limit-c.size), 1<<62)+1)); err != nil {
		return err
	}
	if trailer.Len() > 0 {
		c.Trailer = trailer.Bytes()
	}
	return c.charge(trailer.Len())
}

// Assemble joins the pieces of the ICC profile, which may come in any order.
// If they do not add up, they stay in Other.
func (c *Collector) Assemble() *Set {
	var pieces [256][]byte
	found, count := 0, 0
	for _, s := range c.Other {
		if data, ok := named(s, jfif.APP2, iccName); ok {
			if len(data) < 2 || data[0] == 0 || data[0] > data[1] || pieces[data[0]] != nil || found > 0 && int(data[1]) != count {
				return &c.Set
			}
			pieces[data[0]], found, count = data[2:], found+1, int(data[1])
		}
	}
	if found > 0 && found == count {
		c.ICC = bytes.Join(pieces[:], nil)
		c.Other = slices.DeleteFunc(c.Other, func(s jfif.Segment) bool {
			_, ok := named(s, jfif.APP2, iccName)
			return ok
		})
	}
	if len(c.Other) == 0 {
		c.Other = nil
	}
	return &c.Set
}
