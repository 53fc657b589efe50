package imagefile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// maxTIFFDirectories bounds a walk along the directories, which may form a loop.
const maxTIFFDirectories = 16

// readTIFF returns the first page.
func readTIFF(s *source) (*File, error) {
	first, err := firstTIFFDirectory(s)
	if err != nil {
		return nil, err
	}
	pages, children := first.chain(), first.children()
	if first.has(tagDNGVersion) {
		return nil, unreadFormat("a camera raw file (DNG)")
	}
	// The first picture in most raw files is a preview that reads like any other TIFF.
	hidesPicture := first.isPreview() && first.has(tagMake) && first.has(tagSubIFDs)
	if hidesPicture || slices.ContainsFunc(slices.Concat(pages, children), (*tiffDirectory).isSensorData) {
		return nil, unreadFormat(first.rawName())
	}
	if first.isPreview() {
		pages = slices.Concat(children, pages)
	}
	d := first
	pages = slices.DeleteFunc(pages, (*tiffDirectory).isPreview)
	if len(pages) > 0 {
		d = pages[0]
	}
	form, err := readTIFFForm(d)
	if err != nil {
		return nil, err
	}
	f := &File{DPI: d.dpi(), exact: s.options.Exact}
	if orientation := d.hint(tagOrientation, 1); orientation <= 8 {
		f.orientation = int(orientation)
	}
	if len(pages) > 1 {
		f.remark("it has several pages, and only the first is read")
	}
	f.Image, err = form.readPicture(d)
	if err != nil {
		return nil, err
	}
	switch {
	case f.IsCMYK() && form.depth > 8 && s.options.Deep:
		f.remark(fmt.Sprintf("its %d-bit inks are cut to 8 bits", form.depth))
	case !f.IsCMYK() && form.photometric != tiffPalette:
		f.Precision = form.depth
	}
	d.describeColors(f, form)
	return f, nil
}

// chain returns d and the directories that follow it, as far as they can be read.
func (d *tiffDirectory) chain() []*tiffDirectory {
	all, seen := []*tiffDirectory{d}, map[int64]bool{0: true}
	for len(all) < maxTIFFDirectories && !seen[d.next] {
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
func (d *tiffDirectory) children() (all []*tiffDirectory) {
	scratch := *d
	for _, offset := range scratch.numbers(tagSubIFDs, maxTIFFDirectories) {
		if child, err := d.directoryAt(offset); err == nil && child.has(tagWidth) {
			all = append(all, child)
		}
	}
	return all
}

// isPreview reports whether the directory holds a smaller copy or a mask of another picture.
func (d *tiffDirectory) isPreview() bool {
	const reduced, mask = 1, 4
	return d.hint(tagSubfileType, 0)&(reduced|mask) != 0
}

func (d *tiffDirectory) isSensorData() bool {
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

func (d *tiffDirectory) rawName() string {
	text, _ := d.bytes(tagMake, 1, 32)
	maker, _, _ := strings.Cut(strings.ReplaceAll(string(text), "\x00", " "), " ")
	return "a camera raw file (" + cmp.Or(rawExtensions[strings.ToUpper(maker)], "in a TIFF container") + ")"
}

func (d *tiffDirectory) dpi() DPI {
	const inch, centimetre = 2, 3
	x, y := d.fractions(tagXResolution, 1)[0], d.fractions(tagYResolution, 1)[0]
	switch unit := d.hint(tagResolutionUnit, inch); {
	case x == 0 || y == 0:
	case unit == inch:
		return DPI{x, y}
	case unit == centimetre:
		return DPI{x * 2.54, y * 2.54}
	}
	return DPI{}
}

// describeColors takes the profile (ICC.1 B.3), or else the colorimetry of TIFF 6.0 section 20.
func (d *tiffDirectory) describeColors(f *File, form *tiffForm) {
	switch {
	case d.has(tagProfile):
		profile, err := d.bytes(tagProfile, 1, maxProfile)
		if err != nil {
			profile = []byte{} // which suits no output
		}
		f.Metadata.ICC = profile
	case d.has(tagTransfer):
		f.remark("its TransferFunction is not applied, so colours may be off")
	case d.has(tagPrimaries) && form.colors == 3:
		c, p := srgbColors, d.fractions(tagPrimaries, 6)
		c.primaries = [3]xy{{p[0], p[1]}, {p[2], p[3]}, {p[4], p[5]}}
		if d.has(tagWhitePoint) {
			c.white = xy(d.fractions(tagWhitePoint, 2))
		}
		f.describe(c, false)
	}
}
