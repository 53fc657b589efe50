package formats

import "image"

// SignatureLen is the number of bytes that [Identify] needs.
const SignatureLen = 16

// A Kind names a format.
type Kind struct {
	Name  string // as package image does: "png"
	Title string // for people: "PNG"
}

// In a signature, '?' stands for any byte.
var kinds = []struct {
	Kind
	signatures []string
}{
	{Kind{"jpeg", "JPEG"}, []string{"\xff\xd8"}},
	{Kind{"bmp", "BMP"}, []string{"BM"}},
	{Kind{"png", "PNG"}, []string{"\x89PNG\r\n\x1a\n"}},
	{Kind{"gif", "GIF"}, []string{"GIF8?a"}},
	{Kind{"tiff", "TIFF"}, []string{"II*\x00", "MM\x00*", "II+\x00", "MM\x00+"}}, // '+' is BigTIFF
	{Kind{"webp", "WebP"}, []string{"RIFF????WEBP"}},
	{Kind{"pnm", "PPM"}, []string{"P6", "P3"}},
	{Kind{"pnm", "PGM"}, []string{"P5", "P2"}},
	{Kind{"pnm", "PBM"}, []string{"P4", "P1"}},
}

const formatsRead = "JPEG, BMP, PNG, GIF, TIFF, WebP or PPM/PGM/PBM"

// Unread returns the error for a format that is only recognized.
func Unread(name string) error {
	return Worded(image.ErrFormat, "it looks like %s, which cannot be read; convert it to %s", name, formatsRead)
}

var unreadFormats = []struct {
	name       string
	signatures []string
}{
	{"HEIC", []string{"????ftyphei", "????ftyphev"}},
	{"AVIF", []string{"????ftypavi"}},
	{"HEIF (HEIC or AVIF)", []string{"????ftypmif", "????ftypmsf1"}},
	{"JPEG XL", []string{"\xff\x0a", "\x00\x00\x00\x0cJXL "}},
	{"JPEG 2000", []string{"\xff\x4f\xff\x51", "\x00\x00\x00\x0cjP  "}},
	{"JPEG XR", []string{"II\xbc"}},
	{"PDF", []string{"%PDF-"}},
	{"PostScript", []string{"%!PS", "\xc5\xd0\xd3\xc6"}},
	{"a Photoshop document (PSD)", []string{"8BPS"}},
	{"SVG", []string{"<svg", "\xef\xbb\xbf<svg", "<!DOCTYPE sv"}},
	{"SVG or other XML", []string{"<?xml", "\xef\xbb\xbf<?xml"}},
	{"OpenEXR", []string{"v/1\x01"}},
	{"a camera raw file (CR2)", []string{"II*\x00????CR\x02"}},
	{"a camera raw file (CR3)", []string{"????ftypcrx "}},
	{"a camera raw file (CRW)", []string{"II????HEAPCC"}},
	{"a camera raw file (IIQ)", []string{"II*\x00????IIII?waR"}},
	{"a camera raw file (MRW)", []string{"\x00MRM"}},
	{"a camera raw file (ORF)", []string{"IIRO", "IIRS", "MMOR"}},
	{"a camera raw file (RAF)", []string{"FUJIFILMCCD"}},
	{"a camera raw file (RW2)", []string{"IIU\x00"}},
	{"a camera raw file (X3F)", []string{"FOVb"}},
	{"a video (MP4 or QuickTime)", []string{"????ftypiso", "????ftypmp4", "????ftypqt"}},
	{"PAM", []string{"P7\n"}},
	{"PFM", []string{"PF\n", "Pf\n"}},
}

// Identify names the format of a file that begins with start.
func Identify(start []byte) (Kind, error) {
	if len(start) == 0 {
		return Kind{}, ErrEmpty
	}
	if name, isKnown := unreadName(start); isKnown {
		return Kind{}, Unread(name)
	}
	for _, k := range kinds {
		for _, signature := range k.signatures {
			switch {
			case !agree(start, signature):
			case len(start) < len(signature):
				return Kind{}, cutOffAt(int64(len(start)))
			default:
				return k.Kind, nil
			}
		}
	}
	return Kind{}, Worded(image.ErrFormat, "unknown format: not %s", formatsRead)
}

// CheckJPEG fails unless a file may be a JPEG by its start. The error names the format that it has instead.
func CheckJPEG(start []byte) error {
	const soi = "\xff\xd8"
	kind, err := Identify(start)
	switch {
	case len(start) == 0:
		return err
	case agree(start, soi):
		return nil
	case err == nil:
		return Worded(image.ErrFormat, "not a JPEG file: it is a %s file", kind.Title)
	}
	if name, isKnown := unreadName(start); isKnown {
		return Worded(image.ErrFormat, "not a JPEG file: it looks like %s", name)
	}
	return Worded(image.ErrFormat, "not a JPEG file")
}

func unreadName(start []byte) (name string, isKnown bool) {
	for _, f := range unreadFormats {
		for _, signature := range f.signatures {
			if len(start) >= len(signature) && agree(start, signature) {
				return f.name, true
			}
		}
	}
	return "", false
}

// agree compares start with a signature as far as both go.
func agree(start []byte, signature string) bool {
	for i := range min(len(start), len(signature)) {
		if signature[i] != '?' && signature[i] != start[i] {
			return false
		}
	}
	return true
}
