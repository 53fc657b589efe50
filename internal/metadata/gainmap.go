package metadata

import (
	"slices"

	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/metadata/gainmap"
	"github.com/jpegkit/jpegkit/internal/metadata/mpf"
	"github.com/jpegkit/jpegkit/internal/metadata/xmp"
	"github.com/jpegkit/jpegkit/jfif"
)

// GainMapParameters reads those of the gain map whose metadata is m.
func (m *Set) GainMapParameters(base *Set) (gainmap.Parameters, error) {
	p, err := gainmap.Read(m.XMP, m.Other, base.EXIF)
	p.OwnSpace = p.OwnSpace && ProfileSuits(m.ICC, frame.RGB)
	return p, err
}

// ForNewGainMap returns the metadata for a map that is made from the one that has m: both forms of
// the parameters, and the profile, which names the colours of the HDR picture even in a gray map.
func (m *Set) ForNewGainMap(p *gainmap.Parameters) Set {
	kept := Set{XMP: p.XMP(), Other: []jfif.Segment{p.ISO()}}
	if ProfileSuits(m.ICC, frame.RGB) {
		kept.ICC = m.ICC
		kept.pinProfile()
	}
	return kept
}

// AttachGainMap makes a map's file the whole trailer of a picture that has none, and declares
// it in every way that viewers look for. Once the file is written, [mpf.Anchor] must complete its index.
func (m *Set) AttachGainMap(file []byte) (remarks []string) {
	var lost bool
	if m.XMP, lost = xmp.WithGainMap(m.XMP, len(file)); lost {
		m.Other = slices.DeleteFunc(slices.Clone(m.Other), xmp.IsExtended)
		remarks = []string{"dropped the XMP, which cannot be made to declare the gain map"}
	}
	m.Other, m.Trailer = slices.Concat([]jfif.Segment{gainmap.Mark(), mpf.ForOneMore(len(file))}, m.Other), file
	return remarks
}
