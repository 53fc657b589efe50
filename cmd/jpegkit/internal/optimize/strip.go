package optimize

import (
	"bytes"
	"encoding/binary"
	"image"
	"slices"
	"strings"

	"github.com/jpegkit/jpegkit/icc"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/metadata"
	"github.com/jpegkit/jpegkit/internal/metadata/trailer"
	"github.com/jpegkit/jpegkit/jfif"
	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/jpeg/transform"
)

// strip returns the metadata that the options leave, and remarks on losses that the user may not expect.
func (d decoded) strip(o Options) (extras, []string, error) {
	edit := metadata.Edit{Before: image.Pt(d.picture.Width, d.picture.Height), ColorSpace: frame.ColorSpace(d.picture.ColorSpace), Lossless: true}
	switch {
	case o.Strip:
		edit.Strip = true
		set, report := metadata.Apply(d.set, edit)
		d.keepLook(&set)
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

// keepLook gives stripped metadata back what viewers need to show the picture as before.
func (d decoded) keepLook(stripped *metadata.Set) {
	adobeRGB := d.set.ICC == nil && statesAdobeRGB(d.set.EXIF)
	stripped.EXIF = minimalEXIF(d.set.Orientation(), adobeRGB)
	if !isSRGB(d.set.ICC, d.picture.ColorSpace) {
		stripped.ICC = d.set.ICC
	}
	// A viewer may make more of a profile's chunks than we can.
	stripped.Other = slices.DeleteFunc(slices.Clone(d.set.Other), func(s jfif.Segment) bool {
		return s.Marker != jfif.APP0+2 || !bytes.HasPrefix(s.Payload, []byte("ICC_PROFILE\x00"))
	})
}

// isSRGB reports whether a profile says only what viewers assume without one.
func isSRGB(profile []byte, space jpeg.ColorSpace) bool {
	if space != jpeg.YCbCr && space != jpeg.RGB {
		return false
	}
	t, err := icc.ToSRGB(profile, icc.RGB)
	return err == nil && t.Identity()
}

// statesAdobeRGB looks, in both byte orders, for the interoperability index R03. By
// that a camera names Adobe RGB without a profile (CIPA DC-009, the optional colour space).
func statesAdobeRGB(exif []byte) bool {
	return bytes.Contains(exif, []byte("\x00\x01\x00\x02\x00\x00\x00\x04R03\x00")) ||
		bytes.Contains(exif, []byte("\x01\x00\x02\x00\x04\x00\x00\x00R03\x00"))
}

// A field is a directory entry whose value fits in it (TIFF 6.0, section 2).
type field struct {
	Tag, Type    uint16
	Count, Value uint32
}

// minimalEXIF returns EXIF data that says no more than its arguments, or nil if they are the defaults.
func minimalEXIF(orientation int, adobeRGB bool) []byte {
	const (
		ascii, short, long                         = 2, 3, 4
		orientationTag, exifTag                    = 0x0112, 0x8769
		colorSpaceTag, interopTag, indexTag        = 0xA001, 0xA005, 0x0001
		uncalibrated, r03                          = 0xFFFF, 'R' | '0'<<8 | '3'<<16
		exifDirectory, interopDirectory     uint32 = 38, 68 // the header has 8 bytes, and a directory of two fields 30
	)
	if orientation == 1 && !adobeRGB {
		return nil
	}
	directories := [][]field{{{orientationTag, short, 1, uint32(orientation)}}}
	if adobeRGB {
		directories[0] = append(directories[0], field{exifTag, long, 1, exifDirectory})
		directories = append(directories,
			[]field{{colorSpaceTag, short, 1, uncalibrated}, {interopTag, long, 1, interopDirectory}},
			[]field{{indexTag, ascii, 4, r03}})
	}
	order, data := binary.LittleEndian, []byte("II*\x00\x08\x00\x00\x00")
	for _, fields := range directories {
		data = order.AppendUint16(data, uint16(len(fields)))
		data, _ = binary.Append(data, order, fields) // a field has a fixed size
		data = order.AppendUint32(data, 0)           // no next directory
	}
	return data
}
