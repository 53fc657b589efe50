package rewrite

import (
	"bytes"
	"context"
	"io"
	"slices"

	"github.com/jpegkit/jpegkit/internal/metadata"
	"github.com/jpegkit/jpegkit/internal/metadata/mpf"
	"github.com/jpegkit/jpegkit/internal/metadata/trailer"
	"github.com/jpegkit/jpegkit/internal/metadata/xmp"
	"github.com/jpegkit/jpegkit/jfif"
)

// mostProbed is how many of an index's pictures are looked at. Phones put the gain map among the first.
const mostProbed = 8

// MayHaveGainMap reports whether a header speaks of a picture after its own.
func MayHaveGainMap(m *metadata.Set) bool {
	return slices.ContainsFunc(m.Other, mpf.IsIndex) || bytes.Contains(m.XMP, []byte(xmp.GainMap))
}

// HasGainMap reports whether FindGainMap finds one.
func HasGainMap(m *metadata.Set, file io.ReaderAt, size int64) bool {
	return FindGainMap(m, file, size) > 0
}

// FindGainMap returns the offset of a gain map of Ultra HDR's, ISO 21496-1's or Apple's kind, or 0, in
// a file whose header holds m. It reads only where the header says that pictures are.
func FindGainMap(m *metadata.Set, file io.ReaderAt, size int64) int64 {
	if !MayHaveGainMap(m) {
		return 0
	}
	v := viewOf(file, size)
	// Editors drop a map and leave what declares it, so only a picture that is there counts.
	isPicture := func(offset int64) bool {
		return offset > 0 && bytes.HasPrefix(v.from(offset), []byte(pictureSignature))
	}

	// The container directory lists the items up to the file's end.
	offset := size
	for _, item := range slices.Backward(xmp.Items(m.XMP)) {
		offset -= int64(item.Length) + int64(item.Padding)
		if item.Semantic == xmp.GainMap {
			if isPicture(offset) {
				return offset
			}
			break
		}
	}
	at := slices.IndexFunc(m.Other, mpf.IsIndex)
	if at < 0 {
		return 0
	}
	entries, offsets, origin := mpf.Entries(m.Other[at]), mpf.Offsets(m.Other[at]), v.findIndex()
	fromEnd := size // for an index whose offsets an editor has left stale
	for i := len(entries) - 1; i > 0; i-- {
		fromEnd -= int64(entries[i].Size)
		for _, offset := range []int64{origin + offsets[i], fromEnd} {
			if i <= mostProbed && isPicture(offset) && trailer.IsGainMap(v.fresh(offset), entries[i]) {
				return offset
			}
		}
	}
	return 0
}

const pictureSignature = "\xFF\xD8\xFF"

// fresh is from, for as many bytes as a view can show.
func (v *view) fresh(at int64) []byte {
	if at != v.base {
		v.held = v.held[:0]
	}
	return v.from(at)
}

// findIndex returns the offset of the multi-picture index's payload, or 0.
func (v *view) findIndex() (offset int64) {
	// After an error of the reader's, no picture is found either.
	_, _ = v.walk(context.Background(), 0, func(p filePart) bool {
		if at := p.from + markerLen + lengthLen; at < p.to && mpf.IsIndex(jfif.Segment{Marker: p.marker, Payload: v.from(at)}) {
			offset = at
		}
		return offset == 0 && p.marker != jfif.SOS
	})
	return offset
}
