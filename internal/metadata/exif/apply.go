package exif

import (
	"slices"

	"github.com/jpegkit/jpegkit/internal/metadata/change"
)

// An editor brings one tree into line with a change.
type editor struct {
	*tree
	change.Change
	remarks []string
}

// Apply returns EXIF data for the changed picture, and remarks on what it has
// dropped. The result is no longer than data, which is not written to. It is nil if
// the data cannot be parsed and the change is to hide something.
func Apply(data []byte, c change.Change) (edited []byte, remarks []string) {
	if len(data) == 0 || c.IsNone() {
		return data, nil
	}
	t, ok := parseTree(slices.Clone(data))
	switch {
	case !ok && c.Private():
		return nil, []string{"the EXIF data is dropped, since it cannot be read and may hold a preview or a location"}
	case !ok:
		return data, nil
	}
	e := editor{tree: t, Change: c}
	before := t.uses()
	if c.Reshaped() || c.StripLocation && e.previewsHaveMetadata(before.pictures) {
		e.removePreviews()
	}
	for _, d := range t.all {
		if c.StripLocation {
			e.removeLocation(d)
		}
		e.followXMP(d)
		if c.Private() {
			e.removeUncleanable(d)
		}
		if d.role != ofLocation {
			e.followGeometry(d)
			e.followResolution(d)
			e.followColor(d)
		}
	}
	length := t.erase(before, c.Private())
	return t.Data[:length], e.remarks
}

func (e *editor) remark(text string) {
	if !slices.Contains(e.remarks, text) {
		e.remarks = append(e.remarks, text)
	}
}
