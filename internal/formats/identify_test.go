package formats

import (
	"image"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestOtherFormatsAreNamed(t *testing.T) {
	for start, name := range map[string]string{
		"\x00\x00\x00\x18ftypheic":          "HEIC",
		"\x00\x00\x00\x1cftypavif":          "AVIF",
		"\xff\x0a\xfa":                      "JPEG XL",
		"\x00\x00\x00\x0cJXL \r\n\x87\n":    "JPEG XL",
		"\x00\x00\x00\x0cjP  \r\n\x87\n":    "JPEG 2000",
		"P7\nWIDTH 1":                       "PAM",
		"PF\n1 1":                           "PFM",
		"%PDF-1.7":                          "PDF",
		"8BPS\x00\x01":                      "PSD",
		"<svg xmlns=":                       "SVG",
		"<?xml version=":                    "SVG",
		"II*\x00\x10\x00\x00\x00CR\x02\x00": "CR2",
		"\x00\x00\x00\x18ftypcrx ":          "CR3",
		"IIRO\x08\x00":                      "ORF",
		"IIU\x00\x18\x00":                   "RW2",
		"FUJIFILMCCD-RAW ":                  "RAF",
	} {
		_, err := Identify([]byte(start))
		assert.ErrorIs(t, err, image.ErrFormat, name)
		assert.ErrorContains(t, err, name)
		assert.NotContains(t, err.Error(), "unknown")
	}
}

func TestIdentify(t *testing.T) {
	for start, want := range map[string]Kind{"\xff\xd8": {"jpeg", "JPEG"}, "RIFF1234WEBP": {"webp", "WebP"}, "MM\x00+": {"tiff", "TIFF"}, "P5": {"pnm", "PGM"}} {
		got, err := Identify([]byte(start))
		assert.NoError(t, err)
		assert.Equal(t, want, got)
	}
	for start, says := range map[string]string{"": "the file is empty", "hello, world": "unknown format: not JPEG, BMP, PNG"} {
		_, err := Identify([]byte(start))
		assert.ErrorIs(t, err, image.ErrFormat)
		assert.ErrorContains(t, err, says)
	}
}
