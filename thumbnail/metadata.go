package thumbnail

import (
	"image"
	"slices"
	"strings"

	"github.com/jpegkit/jpegkit/internal/codec/orient"
	"github.com/jpegkit/jpegkit/internal/metadata"
	"github.com/jpegkit/jpegkit/internal/metadata/mpf"
	"github.com/jpegkit/jpegkit/jpeg"
)

// reportProfile records what has become of the profile.
func (p *photo) reportProfile(r *Result) {
	r.ProfileKept, r.ProfileError = p.keepsProfile, p.profileError
	r.ProfileApplied = p.header.Metadata.ICC != nil && !p.keepsProfile && p.profileError == nil
}

// settleMetadata returns what the thumbnail keeps of the photo's, and records what it does not.
func (p *photo) settleMetadata(o *Options, r *Result) *jpeg.Metadata {
	m := metadata.Set(*p.header.Metadata)
	r.PhotoWidth, r.PhotoHeight = p.header.Width, p.header.Height
	if orient.TurnFor(m.Orientation()).Transpose {
		r.PhotoWidth, r.PhotoHeight = r.PhotoHeight, r.PhotoWidth
	}
	hasMetadata := len(m.EXIF)+len(m.XMP)+len(m.Comments)+len(m.Other) > 0
	r.MetadataDropped, r.PicturesDropped = hasMetadata && !o.KeepMetadata, slices.ContainsFunc(m.Other, mpf.IsIndex)
	if !r.ProfileKept {
		m.ICC = nil
	}
	size := image.Pt(r.Width, r.Height)
	whole := image.Pt(r.PhotoWidth, r.PhotoHeight)
	edit := metadata.Edit{
		Before: image.Pt(p.header.Width, p.header.Height), Upright: true, Resized: size != whole, Size: size,
		Converted: r.ProfileApplied, Strip: !o.KeepMetadata, StripLocation: o.StripLocation, KeepProfile: true, DropTrailer: true,
	}
	if o.Cover {
		edit.Cover(whole, image.Pt(o.Width, o.Height))
	}
	kept, report := metadata.Apply(m, edit)
	r.Remarks = strings.Join(report.Remarks, "\n")
	return (*jpeg.Metadata)(&kept)
}
