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
const signatureLen = 12

type codec struct {
	format    Format
	signature string                       // '?' stands for any byte
	read      func(*source) (*File, error) // nil if the format is only recognised
}

var codecs = []codec{
	{JPEG, "\xff\xd8", readJPEG},
	{BMP, "BM", readBMP},
	{PNG, pngSignature, readPNG},
	{GIF, "GIF8?a", readGIF},
	{TIFF, "II*\x00", readTIFF},
	{TIFF, "MM\x00*", readTIFF},
	{WebP, "RIFF????WEBP", readWebP},
	{PPM, "P6", readPNM},
	{PGM, "P5", readPNM},
	{"plain-text PPM", "P3", nil},
	{"plain-text PGM", "P2", nil},
}

// identify picks the codec for a file that begins with start.
func identify(start []byte) (codec, error) {
	const known = "JPEG, BMP, PNG, GIF, TIFF, WebP or binary PPM/PGM"
	if len(start) == 0 {
		return codec{}, ErrEmpty
	}
	for _, c := range codecs {
		switch {
		case !agree(start, c.signature):
		case c.read == nil:
			return codec{}, fmt.Errorf("%w: it looks like %s, not %s", ErrFormat, c.format, known)
		case len(start) < len(c.signature):
			return codec{}, fmt.Errorf("%w at byte %d", ErrCutOff, len(start))
		default:
			return c, nil
		}
	}
	return codec{}, fmt.Errorf("%w: not %s", ErrFormat, known)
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
