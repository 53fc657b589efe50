package metadata

import (
	"bytes"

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

	chunks   []jfif.Segment
	adobeRGB bool // by the first EXIF segment
}

// Add takes an APPn or COM segment.
func (r *Rendering) Add(s jfif.Segment) error {
	if data, ok := exifIn(s); ok && r.Orientation == 0 {
		r.Orientation, r.adobeRGB = exif.Orientation(data), r.WantProfile && exif.StatesAdobeRGB(data)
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

// ToSRGB is [Set.ToSRGB] for the profile that was gathered.
func (r *Rendering) ToSRGB(space frame.ColorSpace) (*icc.Transform, error) {
	m := Set{Other: r.chunks}
	m.ICC, _ = joinProfile(r.chunks)
	m.ICC = m.profileWith(r.adobeRGB, space)
	return m.ToSRGB(space)
}
