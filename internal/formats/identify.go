package imagefile

import "fmt"

// A Format is a kind of picture file, by its usual name.
type Format string

// The formats that are read.
const (
	JPEG Format = "JPEG"
	BMP  Format = "BMP"
	PNG  Format = "PNG"
	GIF  Format = "GIF"
	TIFF Format = "TIFF"
	WebP Format = "WebP"
	PPM  Format = "PPM"
	PGM  Format = "PGM"
)

// signatureLen is the length of the longest signature.
const signatureLen = 16

type codec struct {
	format    Format
	signature string // '?' stands for any byte
	read      func(*source) (*File, error)
}

var codecs = []codec{
	{JPEG, "\xff\xd8", readJPEG},
	{BMP, "BM", readBMP},
	{PNG, pngSignature, readPNG},
	{GIF, "GIF8?a", readGIF},
	{TIFF, "II*\x00", readTIFF},
	{TIFF, "MM\x00*", readTIFF},
	{TIFF, "II+\x00", readTIFF}, // BigTIFF
	{TIFF, "MM\x00+", readTIFF},
	{WebP, "RIFF????WEBP", readWebP},
	{PPM, "P6", readPNM},
	{PGM, "P5", readPNM},
}

const formatsRead = "JPEG, BMP, PNG, GIF, TIFF, WebP or binary PPM/PGM"

// An unreadFormat is the error for a format that is only recognized. It counts as ErrFormat.
type unreadFormat string

func (name unreadFormat) Error() string {
	return "it looks like " + string(name) + ", which cannot be read; convert it to " + formatsRead
}

func (unreadFormat) Unwrap() error { return ErrFormat }

var unreadFormats = []struct {
	name       unreadFormat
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
	{"plain-text PPM", []string{"P3"}},
	{"plain-text PGM", []string{"P2"}},
}

// identify picks the codec for a file that begins with start.
func identify(start []byte) (codec, error) {
	if len(start) == 0 {
		return codec{}, ErrEmpty
	}
	for _, f := range unreadFormats {
		for _, signature := range f.signatures {
			if len(start) >= len(signature) && agree(start, signature) {
				return codec{}, f.name
			}
		}
	}
	for _, c := range codecs {
		switch {
		case !agree(start, c.signature):
		case len(start) < len(c.signature):
			return codec{}, fmt.Errorf("%w at byte %d", ErrCutOff, len(start))
		default:
			return c, nil
		}
	}
	return codec{}, fmt.Errorf("%w: not %s", ErrFormat, formatsRead)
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
