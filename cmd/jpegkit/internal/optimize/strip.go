package optimize

import (
	"bytes"
	"image"
	"strings"

	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/metadata"
	"github.com/jpegkit/jpegkit/internal/metadata/trailer"
	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/jpeg/transform"
)

// strip returns the metadata that the options leave, and remarks on losses that the user may not expect.
func (d decoded) strip(o Options) (extras, []string, error) {
	edit := metadata.Edit{Before: image.Pt(d.picture.Width, d.picture.Height), ColorSpace: frame.ColorSpace(d.picture.ColorSpace), Lossless: true}
	switch {
	case o.Strip:
		edit.Strip, edit.KeepLook, edit.DropTrailer = true, true, true
		set, report := metadata.Apply(d.set, edit)
		return extras{set, d.index}, append(report.Remarks, dropped(trailer.Names(d.set.TrailerParts()))...), nil
	case o.StripLocation && len(d.set.Trailer) > 0:
		return d.cleanWithTrailer(o.Limits)
	case o.StripLocation:
		edit.StripLocation = true
		set, report := metadata.Apply(d.set, edit)
		return extras{set, d.index}, append(report.Remarks, profileRemarks(report.ProfileDropped)...), nil
	}
	return d.extras, nil, nil
}

// cleanWithTrailer has package transform remove the location, since it also cleans the pictures after EOI.
func (d decoded) cleanWithTrailer(limits jpeg.DecodeOptions) (extras, []string, error) {
	var file bytes.Buffer
	options := transform.Options{StripLocation: true, Limits: limits, Coding: jpeg.Options{Workers: limits.Workers}}
	result, err := transform.Rewrite(&file, bytes.NewReader(d.data), &options)
	if err != nil {
		return extras{}, nil, err
	}
	remarks := strings.FieldsFunc(result.Remarks, func(r rune) bool { return r == '\n' })
	if result.TrailerDropped > 0 {
		remarks = append(remarks, "data after the picture is dropped, since it may hold a location")
	}
	remarks = append(remarks, profileRemarks(result.ProfileDropped)...)
	clean, err := read(file.Bytes(), limits)
	return clean.extras, append(remarks, dropped(result.DroppedParts)...), err
}

func profileRemarks(isDropped bool) []string {
	if !isDropped {
		return nil
	}
	return []string{"the colour profile is dropped, since it is not for the picture's colour space"}
}

func dropped(parts string) []string {
	if parts == "" {
		return nil
	}
	return []string{"stripping drops " + parts}
}
