package metadata

import (
	"image"
	"slices"

	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/codec/orient"
	"github.com/jpegkit/jpegkit/internal/metadata/change"
	"github.com/jpegkit/jpegkit/internal/metadata/exif"
	"github.com/jpegkit/jpegkit/internal/metadata/photoshop"
	"github.com/jpegkit/jpegkit/internal/metadata/trailer"
	"github.com/jpegkit/jpegkit/jfif"
)

// An Edit says what happened to a picture, in the order of its fields, and what
// the user wants done with the metadata. The zero value is a rewrite of the same picture.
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
	// ColorSpace is the result's, or 0 if that is not known.
	ColorSpace frame.ColorSpace
	// Lossless says that the samples were not decoded. A profile that cannot be read then stays,
	// and so does the RGB profile of a gray picture.
	Lossless bool

	// Density, unless nil, replaces the picture's.
	Density *jfif.Density
	// Strip drops all metadata but the density, and what declares the parts of a trailer that stays.
	Strip bool
	// KeepProfile spares the colour profile, or a mark for Adobe RGB, from Strip.
	KeepProfile bool
	// KeepLook spares the orientation and the colours from Strip. A profile that only
	// says sRGB is then dropped, with or without Strip, unless KeepProfile is set.
	KeepLook bool
	// Embedded says that the picture is in another's trailer. What declares its purpose outlasts Strip.
	Embedded bool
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

// remark adds those remarks that are new.
func (r *Report) remark(remarks ...string) {
	for _, text := range remarks {
		if !slices.Contains(r.Remarks, text) {
			r.Remarks = append(r.Remarks, text)
		}
	}
}

// Apply returns the metadata for a picture after an edit. It writes to none of
// m's slices, but the result may share them. Metadata that cannot be parsed is
// no error. It is carried along as it is, unless the edit crops or strips the
// location. Content credentials never stay. The trailer is kept or dropped whole:
// editing it is up to the caller.
func Apply(m Set, e Edit) (Set, Report) {
	c := e.Change(m.Orientation())
	r := Report{Moved: c.Moved(), Orientation: m.Orientation()}
	if e.Upright {
		r.Orientation = 1
	}
	m.Other = slices.Clone(m.Other)
	if Signed(m) {
		c.DroppedCredentials = true
		m.dropManifests()
		r.remark("the content credentials (C2PA) are dropped, since they sign the file as it was")
	}
	m.followDensity(&e, c, &r)
	m.dropUnwanted(&e, c, &r)
	m.followJFIF(&e, c, &r)
	m.followEXIF(c, &r)
	m.followXMP(c, &r)
	other, remarks := photoshop.Apply(m.Other, c)
	m.Other = other
	r.remark(remarks...)
	m.dropForeign(c, &r)
	m.followColor(&e, &r)
	if e.Embedded {
		m.pinProfile() // a gray gain map's may name the colours in which the gain applies
	}
	m.Comments = append(slices.Clip(m.Comments), e.Comments...)
	if len(m.Other) == 0 {
		m.Other = nil
	}
	return m, r
}

// Change returns what the edit does to a picture of an orientation.
func (e *Edit) Change(orientation int) change.Change {
	c := change.Change{
		Before: e.Before, Turn: e.Turn, Crop: e.Crop,
		Upright: e.Upright, Density: e.Density, Converted: e.Converted, StripLocation: e.StripLocation,
		DroppedGainMap: e.DroppedGainMap || e.DropTrailer, DroppedVideo: e.DroppedVideo || e.DropTrailer,
	}
	if e.Upright {
		c.Turn = orient.TurnFor(orientation).Then(e.Turn)
	}
	c.After = c.Turn.Size(e.Before)
	if (c.Moved() || e.Resized) && e.Size != (image.Point{}) {
		c.After = e.Size
	}
	return c
}

// Orientation returns the EXIF orientation, 1 to 8. It is 1, upright, if there is none.
func (m *Set) Orientation() int { return exif.Orientation(m.EXIF) }

// followDensity settles the JFIF header's density. Before a strip, it takes over
// a resolution that only other metadata states.
func (m *Set) followDensity(e *Edit, c change.Change, r *Report) {
	if e.Density != nil {
		m.Density = *e.Density
		return
	}
	if e.Strip && m.Density.Unit == jfif.NoUnit {
		switch stated := m.otherDensity(); {
		case stated.Unit == jfif.NoUnit:
		case e.ColorSpace == frame.RGB:
			r.remark("the resolution is dropped, since an RGB file cannot have a JFIF header")
		default:
			m.Density = stated
		}
	}
	if c.Turn.Transpose {
		m.Density.X, m.Density.Y = m.Density.Y, m.Density.X
	}
}

// otherDensity returns the resolution in EXIF, or else Photoshop's.
func (m *Set) otherDensity() jfif.Density {
	for _, block := range m.exifBlocks() {
		if d := exif.Density(block.join()); d.X != 0 {
			return d
		}
	}
	d, _ := photoshop.Density(m.Other)
	return d
}

// dropUnwanted drops what the user asked to be rid of.
func (m *Set) dropUnwanted(e *Edit, c change.Change, r *Report) {
	trailerLen := len(m.Trailer)
	switch {
	case e.DropTrailer && e.Strip:
		m.Trailer = nil // nothing will be left that names it
	case e.DropTrailer:
		m.SetTrailer(nil)
	}
	if e.DropTrailer || e.DroppedGainMap {
		m.Other = slices.DeleteFunc(m.Other, trailer.IsISOGainMap)
	}
	if e.Strip && e.Lossless && !e.KeepProfile && !e.KeepLook && m.colorsMatter(e.ColorSpace) {
		r.remark(ColorsStripped)
	}
	if e.Strip {
		*m = m.stripped(e, c, r.Orientation)
	}
	if e.KeepLook && !e.KeepProfile && m.profileSaysNothing(e.ColorSpace) {
		m.ICC = nil
	}
	r.TrailerKept, r.TrailerDropped = len(m.Trailer), trailerLen-len(m.Trailer)
}

// followColor drops a colour profile that no longer describes the samples.
func (m *Set) followColor(e *Edit, r *Report) {
	profile := m.ICC
	if profile == nil {
		profile = firstChunk(m.Other)
	}
	hasProfile := m.ICC != nil || m.HasBrokenProfile()
	forOtherSpace := e.ColorSpace != 0 && !ProfileSuits(profile, e.ColorSpace)
	if e.Lossless {
		forOtherSpace = isForOtherSpace(profile, e.ColorSpace) && !lendsCurve(profile, e.ColorSpace)
	}
	noLongerApplies := e.Converted || e.ChromaDropped || forOtherSpace
	if hasProfile && noLongerApplies {
		m.ICC, m.Other = nil, slices.DeleteFunc(m.Other, isProfileChunk)
		r.ProfileDropped = !e.Converted
	}
	if e.Lossless && lendsCurve(m.ICC, e.ColorSpace) {
		m.pinProfile()
	}
}
