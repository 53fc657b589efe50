package metadata

import (
	"bytes"
	"errors"

	"github.com/jpegkit/jpegkit/icc"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/metadata/exif"
	"github.com/jpegkit/jpegkit/jfif"
)

// Rendering gathers the metadata that changes how a picture is shown, and keeps nothing else.
type Rendering struct {
	// WantProfile asks for the colour profile.
	WantProfile bool
	// All, unless nil, is given every segment too.
	All *Collector
	// Orientation is that of the first EXIF segment, or 0 until there has been one.
	Orientation int

	chunks []jfif.Segment
}

// Add takes an APPn or COM segment.
func (r *Rendering) Add(s jfif.Segment) error {
	if data, ok := exifIn(s); ok && r.Orientation == 0 {
		r.Orientation = exif.Orientation(data)
	}
	// One chunk too many is enough to show that they make no profile.
	if r.WantProfile && isProfileChunk(s) && len(r.chunks) <= maxChunks {
		r.chunks = append(r.chunks, jfif.Segment{Marker: s.Marker, Payload: bytes.Clone(s.Payload)})
	}
	if r.All != nil {
		return r.All.Add(s)
	}
	return nil
}

// ToSRGB returns the transform for the pixels of a file of the given colour space.
// It is nil if they are sRGB already, or if the error says why the profile is of no use.
func (r *Rendering) ToSRGB(space frame.ColorSpace) (*icc.Transform, error) {
	if len(r.chunks) == 0 {
		return nil, nil
	}
	profile, whole := joinProfile(r.chunks)
	if !whole {
		return nil, errors.New("the segments of the colour profile are incomplete or repeated")
	}
	pixels := icc.RGB
	switch space {
	case frame.Gray:
		pixels = icc.Gray
	case frame.CMYK, frame.YCCK:
		pixels = icc.CMYK
	}
	t, err := icc.ToSRGB(profile, pixels)
	if err != nil || t.Identity() {
		return nil, err
	}
	return t, nil
}
