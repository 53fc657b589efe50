// Package tiff reads the first page of a TIFF or BigTIFF file into a picture. It names
// the forms that it does not read, and the camera raw files that look like TIFF.
package tiff

import (
	"cmp"
	"fmt"
	"image/color"
	"maps"
	"slices"
	"strings"

	"github.com/jpegkit/jpegkit/internal/formats"
	"github.com/jpegkit/jpegkit/internal/metadata/cie"
	"github.com/jpegkit/jpegkit/internal/metadata/colorimetry"
)

// Format reads TIFF files.
var Format = formats.New("tiff", open)

// maxDirectories bounds a walk along the directories, which may form a loop.
const maxDirectories = 16

// A page is a picture that has yet to be read.
type page struct {
	*form
	directory directory
	palette   color.Palette
}

func open(s *formats.Source, h *formats.Header) (formats.Decoder, error) {
	first, err := firstDirectory(s)
	if err != nil {
		return nil, err
	}
	pages, children := first.chain(), first.children()
	if first.has(tagDNGVersion) {
		return nil, formats.Unread("a camera raw file (DNG)")
	}
	// The first picture in most raw files is a preview that reads like any other TIFF.
	hidesPicture := first.isPreview() && first.has(tagMake) && first.has(tagSubIFDs)
	if hidesPicture || slices.ContainsFunc(slices.Concat(pages, children), (*directory).isSensorData) {
		return nil, formats.Unread(first.rawName())
	}
	if first.isPreview() {
		pages = slices.Concat(children, pages)
	}
	d := first
	pages = slices.DeleteFunc(pages, (*directory).isPreview)
	if len(pages) > 0 {
		d = pages[0]
	}
	t, err := readForm(d, h)
	if err != nil {
		return nil, err
	}
	palette, err := t.readPalette(d)
	if err != nil {
		return nil, err
	}
	h.Inks, h.Alpha, h.Gray = t.photometric == colorsInks, t.alpha != 0, t.channels() == 1 && palette == nil
	if !h.Inks && palette == nil {
		h.Precision = t.depth
	}
	if orientation := d.hint(tagOrientation, 1); orientation >= 1 && orientation <= 8 {
		h.Orientation = int(orientation)
	}
	h.DPI, h.MorePages, h.HasMetadata = d.dpi(), len(pages) > 1, first.hasMetadata() || d.hasMetadata()
	d.describeColors(h, t)
	t.surveyJPEG(*d)
	return &page{t, *d, palette}, nil
}

func (p *page) Decode(s *formats.Source, o formats.Options) (*formats.Picture, error) {
	d := p.directory
	d.source = s
	picture, err := p.readParts(&d)
	if err != nil {
		return nil, err
	}
	result := &formats.Picture{Image: picture.finish(), InkAlpha: picture.inkAlpha}
	if p.photometric == colorsInks && p.depth > 8 && o.Deep {
		result.Remarks = []string{fmt.Sprintf("its %d-bit inks are cut to 8 bits", p.depth)}
	}
	return result, nil
}

// hasMetadata looks through the tags of d and of its EXIF directory.
func (d *directory) hasMetadata() bool {
	tags := slices.Collect(maps.Keys(d.fields))
	if offset := d.hint(formats.TagEXIF, 0); offset != 0 {
		if exif, err := d.directoryAt(offset); err == nil {
			tags = slices.AppendSeq(tags, maps.Keys(exif.fields))
		}
	}
	return slices.ContainsFunc(tags, formats.IsMetadataTag)
}

// chain returns d and the directories that follow it, as far as they can be read.
func (d *directory) chain() []*directory {
	all, seen := []*directory{d}, map[int64]bool{0: true}
	for len(all) < maxDirectories && !seen[d.next] {
		seen[d.next] = true
		next, err := d.directoryAt(d.next)
		if err != nil || !next.has(tagWidth) {
			break
		}
		all, d = append(all, next), next
	}
	return all
}

// children returns the directories under SubIFDs that can be read.
func (d *directory) children() (all []*directory) {
	scratch := *d
	for _, offset := range scratch.numbers(tagSubIFDs, maxDirectories) {
		if child, err := d.directoryAt(offset); err == nil && child.has(tagWidth) {
			all = append(all, child)
		}
	}
	return all
}

// isPreview reports whether the directory holds a smaller copy or a mask of another picture.
func (d *directory) isPreview() bool {
	const reduced, mask = 1, 4
	return d.hint(tagSubfileType, 0)&(reduced|mask) != 0
}

func (d *directory) isSensorData() bool {
	const filterArray, linearRaw = 32803, 34892
	const sony, samsung, nikon, kodak, pentax = 32767, 32770, 34713, 65000, 65535
	return slices.Contains([]int64{filterArray, linearRaw}, d.hint(tagPhotometric, 0)) ||
		slices.Contains([]int64{sony, samsung, nikon, kodak, pentax}, d.hint(tagCompression, 0))
}

// rawExtensions has the usual name of a raw file, by the first word of the camera's make.
var rawExtensions = map[string]string{
	"NIKON": "NEF", "SONY": "ARW", "PENTAX": "PEF", "RICOH": "PEF", "SAMSUNG": "SRW",
	"HASSELBLAD": "3FR", "SEIKO": "ERF", "KODAK": "DCR", "LEAF": "MOS",
}

func (d *directory) rawName() string {
	text, _ := d.bytes(tagMake, 1, 32)
	maker, _, _ := strings.Cut(strings.ReplaceAll(string(text), "\x00", " "), " ")
	return "a camera raw file (" + cmp.Or(rawExtensions[strings.ToUpper(maker)], "in a TIFF container") + ")"
}

func (d *directory) dpi() formats.DPI {
	const inch, centimetre = 2, 3
	x, y := d.fractions(tagXResolution, 1)[0], d.fractions(tagYResolution, 1)[0]
	switch unit := d.hint(tagResolutionUnit, inch); {
	case x == 0 || y == 0:
	case unit == inch:
		return formats.DPI{X: x, Y: y}
	case unit == centimetre:
		return formats.DPI{X: x * 2.54, Y: y * 2.54}
	}
	return formats.DPI{}
}

// describeColors takes the profile (ICC.1 B.3), or else the colorimetry of TIFF 6.0 section 20.
func (d *directory) describeColors(h *formats.Header, t *form) {
	switch {
	case d.has(tagProfile):
		profile, err := d.bytes(tagProfile, 1, formats.MaxProfile)
		if err != nil {
			profile = []byte{} // which suits no output
		}
		h.Profile = profile
	case d.has(tagTransfer):
		h.RemarkOnColor("its TransferFunction is not applied, so colours may be off")
	case d.has(tagPrimaries) && t.colors == 3:
		c, p := colorimetry.SRGB, d.fractions(tagPrimaries, 6)
		c.Primaries = [3]cie.XY{{p[0], p[1]}, {p[2], p[3]}, {p[4], p[5]}}
		if d.has(tagWhitePoint) {
			c.White = cie.XY(d.fractions(tagWhitePoint, 2))
		}
		h.Describe(c, false)
	}
}
