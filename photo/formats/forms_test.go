package formats_test

import (
	"bytes"
	"image"
	"image/png"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/internal/formats/formattest"
	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/photo"
	"github.com/jpegkit/jpegkit/photo/formats"
)

const withAlpha = "( +clone -colorspace Gray ) -alpha off -compose CopyOpacity -composite -compose Over"

var best = jpeg.Options{Quality: 100, Subsampling: jpeg.Subsample444}

func convert(t *testing.T, file []byte, options string) []byte {
	return testenv.Run(t, file, "convert", strings.Fields("-quiet -[0] "+options)...)
}

// shown returns ImageMagick's picture of a file.
func shown(t *testing.T, file []byte, options string) image.Image {
	m, err := png.Decode(bytes.NewReader(convert(t, file, options+" -colorspace sRGB PNG32:-")))
	require.NoError(t, err)
	return m
}

func encoded(t *testing.T, p *photo.Photo, o *photo.Options) image.Image {
	var out bytes.Buffer
	_, err := p.Encode(t.Context(), &out, o)
	require.NoError(t, err)
	m, err := jpeg.DecodeWith(&out, &jpeg.DecodeOptions{SRGB: true})
	require.NoError(t, err)
	return m
}

func TestLessUsualFormsAgreeWithImageMagick(t *testing.T) {
	byExtension := map[string]photo.Format{".webp": formats.WebP, ".png": formats.PNG, ".tif": formats.TIFF, ".pbm": formats.PNM, ".pgm": formats.PNM, ".ppm": formats.PNM}
	for _, path := range testenv.Corpus(t, "faults/formats/*") {
		t.Run(filepath.Base(path), func(t *testing.T) {
			file := testenv.ReadFile(t, path)
			got, err := open(t, file, byExtension[filepath.Ext(path)]).Image(t.Context(), photo.View{})
			require.NoError(t, err)
			formattest.RequireSame(t, shown(t, file, ""), got, 1)
		})
	}
}

func TestLossyWebPIsEncodedAsLibwebpShowsIt(t *testing.T) {
	for _, options := range []string{"", withAlpha} {
		file := convert(t, testpic.PPM(formattest.Noise(203, 131)), options+" -quality 90 webp:-")
		got := encoded(t, open(t, file, formats.WebP), &photo.Options{Encoding: best})
		formattest.RequireSame(t, shown(t, file, "-background white -flatten"), got, 8)
	}
}

func TestInksGetTheirProfileAndTheirAlpha(t *testing.T) {
	inks, srgb := testenv.Corpus(t, "colour/cmyk-swop.jpg")[0], testenv.Corpus(t, "colour/profiles/sRGB-v4.icc")[0]
	const translucent = "-sample 90x60! -alpha set -channel A -fx i/w +channel -depth 8"
	for made, toSRGB := range map[string]string{"": "-profile " + srgb, "-define tiff:alpha=associated": "-profile " + srgb, "-strip": ""} {
		t.Run(made, func(t *testing.T) {
			file := convert(t, testenv.ReadFile(t, inks), translucent+" -compress Zip "+made+" tiff:-")
			p, want := open(t, file, formats.TIFF), shown(t, file, toSRGB+" -colorspace sRGB -background white -flatten")
			assert.True(t, p.Info().Alpha)
			formattest.RequireSame(t, want, encoded(t, p, &photo.Options{Encoding: jpeg.Options{Lossless: true}, Keep: photo.Keep{Profile: true}}), 3)
			formattest.RequireSame(t, want, encoded(t, p, &photo.Options{Encoding: best}), 8)

			part, err := p.Image(t.Context(), photo.View{Rotate: 180, Crop: image.Rect(45, 0, 90, 9)})
			require.NoError(t, err)
			assert.Equal(t, [2]int{125, 0}, [2]int{formattest.Straight(part, 0, 0)[3], formattest.Straight(part, 44, 0)[3]})
		})
	}
}

func TestADroppedChunkIsRemarkedOn(t *testing.T) {
	file := convert(t, []byte("P6 1 1 255 abc"), "-set colorspace RGB -density 72 -units PixelsPerInch png:-")
	file[bytes.Index(file, []byte("gAMA"))+4] ^= 1
	file[bytes.Index(file, []byte("pHYs"))+4] ^= 1
	var out bytes.Buffer
	result, err := open(t, file, formats.PNG).Encode(t.Context(), &out, nil)
	require.NoError(t, err)
	require.Len(t, result.Remarks, 2)
	assert.Contains(t, result.Remarks[0].Text, "gAMA chunk has a bad checksum")
	assert.Contains(t, result.Remarks[1].Text, "pHYs chunk has a bad checksum")
}
