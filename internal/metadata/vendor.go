package metadata

import (
	"slices"

	"github.com/jpegkit/jpegkit/internal/metadata/change"
	"github.com/jpegkit/jpegkit/internal/metadata/exif"
	"github.com/jpegkit/jpegkit/internal/metadata/mpf"
	"github.com/jpegkit/jpegkit/internal/metadata/photoshop"
	"github.com/jpegkit/jpegkit/internal/metadata/trailer"
	"github.com/jpegkit/jpegkit/internal/metadata/xmp"
	"github.com/jpegkit/jpegkit/jfif"
)

// harmless are the segments that are known to hold neither a picture nor a place.
var harmless = []struct {
	marker     jfif.Marker
	identifier string
}{
	{jfif.APP0, "AVI1"},          // the field order of Motion JPEG
	{jfif.APP2, iccIdentifier},   // chunks that make no whole profile
	{jfif.APP0 + 3, "_JPSJPS_"},  // the layout of a stereo pair
	{jfif.APP0 + 10, "AROT\x00"}, // Apple's HDR gain curve
	{jfif.APP0 + 12, "Ducky"},    // Photoshop's quality, comment and copyright
	{jfif.APP0 + 13, "Adobe_CM"},
}

// isForeign reports whether a segment is neither edited by this package nor known to be harmless.
func isForeign(s jfif.Segment) bool {
	for _, h := range harmless {
		if _, ok := identified(s, h.marker, h.identifier); ok {
			return false
		}
	}
	isEdited := isEXIF(s) || isXMP(s) || xmp.IsExtended(s) || photoshop.IsResources(s) || isJFIF(s) || isJFXX(s)
	describesTrailer := mpf.IsIndex(s) || trailer.IsISOGainMap(s)
	return !isEdited && !describesTrailer
}

// isJFXX reports whether a segment is JFIF's extension, which is a thumbnail (T.871 10.2).
func isJFXX(s jfif.Segment) bool {
	_, ok := identified(s, jfif.APP0, "JFXX\x00")
	return ok
}

// minPreviewLen is the bytes of 8x8 gray pixels. Less shows nothing.
const minPreviewLen = 64

// dropForeign drops what cannot be edited and may hold what the edit is to hide,
// such as FlashPix and vendors' segments. m.Other must be m's own.
func (m *Set) dropForeign(c change.Change, r *Report) {
	// A preview may be spread over several segments, of which the last is short.
	var foreignBytes [256]int
	for _, s := range m.Other {
		if isForeign(s) {
			foreignBytes[s.Marker] += len(s.Payload)
		}
	}
	m.Other = slices.DeleteFunc(m.Other, func(s jfif.Segment) bool {
		mayHoldPreview := foreignBytes[s.Marker] >= minPreviewLen
		switch {
		case isJFXX(s) && c.Reshaped():
		case isJFXX(s) && c.StripLocation && exif.HoldsMetadata(s.Payload):
			r.remark("the JFXX thumbnail is dropped, since its own metadata may hold a location")
		case isForeign(s) && c.StripLocation:
			r.remark("an " + s.Marker.String() + " segment is dropped, since it cannot be edited and may hold a location")
		case isForeign(s) && c.Cropped() && mayHoldPreview:
			r.remark("an " + s.Marker.String() + " segment is dropped, since it cannot be edited and may hold a preview")
		default:
			return false
		}
		return true
	})
	holdsPicture := func(comment string) bool { return exif.HoldsPicture([]byte(comment)) }
	if c.Cropped() && slices.ContainsFunc(m.Comments, holdsPicture) {
		m.Comments = slices.DeleteFunc(slices.Clone(m.Comments), holdsPicture)
		r.remark("a comment is dropped, since it holds a picture")
	}
}
