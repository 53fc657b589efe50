package metadata

import (
	"image"
	"slices"

	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/codec/orient"
	"github.com/jpegkit/jpegkit/internal/metadata/exif"
	"github.com/jpegkit/jpegkit/internal/metadata/mpf"
	"github.com/jpegkit/jpegkit/jfif"
)

// An Edit says what happened to a picture, in the order of its fields, and what
// the user wants done with the metadata. The zero value changes nothing.
type Edit struct {
	// Before is the picture's size as it was stored.
	Before image.Point
	// Upright says that the picture was turned by its own orientation.
	Upright bool
	// Turn is how it was turned or mirrored after that.
	Turn orient.Turn
	// Crop is the part of the turned picture that was kept. It is empty if all was.
	Crop image.Rectangle
	// Resized says that the picture was then resampled. Its density stays.
	Resized bool
	// Size is the result's width and height. It is recorded if the picture has
	// moved or was resized. It may be left zero if the picture was only turned upright.
	Size image.Point

	// ChromaDropped says that only the luminance of the stored samples was kept.
	ChromaDropped bool
	// Converted says that the pixels were converted to sRGB by the profile, which is then of no use.
	Converted bool
	// ColorSpace is the result's, if its pixels were decoded and are written anew.
	ColorSpace frame.ColorSpace

	// Density, unless nil, replaces the picture's.
	Density *jfif.Density
	// Strip drops everything but the density.
	Strip bool
	// KeepProfile spares the colour profile from Strip.
	KeepProfile bool
	// StripLocation removes coordinates and place names.
	StripLocation bool
	// DroppedGainMap and DroppedVideo say that the caller has taken one out of
	// the trailer, so that XMP must no longer name it. DropTrailer implies both.
	DroppedGainMap, DroppedVideo bool
	// DropTrailer drops what follows EOI.
	DropTrailer bool
	// Comments are added, even after Strip.
	Comments []string
}

// A Report holds what the user must be told about an edit.
type Report struct {
	// Moved says that the picture no longer lies as it was stored, or was cropped.
	Moved bool
	// Orientation is the one that is still to be applied, even if Strip dropped its tag.
	Orientation int
	// ProfileDropped says that the colour profile did not suit the result.
	ProfileDropped bool
	// TrailerKept and TrailerDropped count the bytes after EOI.
	TrailerKept, TrailerDropped int
	// Remarks say what else was dropped, and why.
	Remarks []string
}

// Apply returns the metadata for a picture after an edit. It writes to none of
// m's slices, but the result may share them. Metadata that cannot be parsed is
// no error, and is carried along as it is.
func Apply(m Set, e Edit) (Set, Report) {
	var r Report
	m.followGeometry(&e, &r)
	m.dropUnwanted(&e, &r)
	m.followColor(&e, &r)
	if e.Density != nil {
		m.Density = *e.Density
	}
	m.Comments = append(slices.Clip(m.Comments), e.Comments...)
	return m, r
}

// Orientation returns the EXIF orientation, 1 to 8. It is 1, upright, if there is none.
func (m *Set) Orientation() int { return exif.Orientation(m.EXIF) }

// followGeometry brings the orientation, the density and the recorded size into line with the picture.
func (m *Set) followGeometry(e *Edit, r *Report) {
	turn := e.Turn
	if orientation := m.Orientation(); e.Upright && orientation != 1 {
		turn = orient.TurnFor(orientation).Then(e.Turn)
		m.EXIF, m.XMP = exif.Upright(m.EXIF), exif.UprightXMP(m.XMP)
	}
	if turn.Transpose {
		m.Density.X, m.Density.Y = m.Density.Y, m.Density.X
	}
	r.Orientation = m.Orientation()
	r.Moved = turn != orient.Turn{} || !e.Crop.Empty()
	reshaped := r.Moved || e.Resized
	if reshaped && e.Size != (image.Point{}) {
		m.EXIF = exif.Resized(m.EXIF, e.Size.X, e.Size.Y)
	}
}

// dropUnwanted drops what the user asked to be rid of.
func (m *Set) dropUnwanted(e *Edit, r *Report) {
	trailerLen := len(m.Trailer)
	switch {
	case e.Strip && e.KeepProfile:
		*m = Set{Density: m.Density, ICC: m.ICC}
	case e.Strip:
		*m = Set{Density: m.Density}
	case e.DropTrailer:
		// A multi-picture index would point at pictures that are gone.
		m.Trailer, m.Other = nil, slices.DeleteFunc(slices.Clone(m.Other), mpf.IsIndex)
	}
	r.TrailerKept, r.TrailerDropped = len(m.Trailer), trailerLen-len(m.Trailer)
}

// followColor drops a colour profile that no longer describes the samples.
func (m *Set) followColor(e *Edit, r *Report) {
	if e.Converted {
		m.ICC, m.EXIF = nil, exif.InSRGB(m.EXIF)
	}
	if m.ICC == nil {
		return
	}
	forOtherSpace := e.ColorSpace != 0 && !ProfileSuits(m.ICC, e.ColorSpace)
	if e.ChromaDropped || forOtherSpace {
		m.ICC, r.ProfileDropped = nil, true
	}
}
