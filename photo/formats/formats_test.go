package formats_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"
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

func open(t *testing.T, file []byte, format photo.Format) *photo.Photo {
	p, err := photo.Open(t.Context(), bytes.NewReader(file), &photo.OpenOptions{Formats: []photo.Format{format}})
	require.NoError(t, err)
	return p
}

func TestEachFormatIsReadOnlyIfItIsAskedFor(t *testing.T) {
	want := formattest.Noise(203, 131)
	for name, format := range map[string]photo.Format{
		"png": formats.PNG, "gif": formats.GIF, "webp": formats.WebP, "bmp": formats.BMP, "tiff": formats.TIFF, "pnm": formats.PNM,
	} {
		file := testenv.Run(t, testpic.PPM(want), "convert", "ppm:-", "-define", "webp:lossless=true", name+":-")
		p := open(t, file, format)
		assert.Equal(t, name, p.Info().Format)
		got, err := p.Image(t.Context(), photo.View{})
		require.NoError(t, err)
		formattest.RequireSame(t, want, got, 0)

		_, err = photo.Open(t.Context(), bytes.NewReader(file), nil)
		require.ErrorIs(t, err, image.ErrFormat)
		assert.ErrorContains(t, err, name)
	}
}

func TestAPictureComesUprightWithItsDensity(t *testing.T) {
	file := testenv.Run(t, []byte("P5 2 1 255 ab"), "convert", "pgm:-", "-orient", "LeftBottom", "-units", "PixelsPerInch", "-density", "100x200", "tiff:-")
	p := open(t, file, formats.TIFF)
	m, err := p.Image(t.Context(), photo.View{})
	require.NoError(t, err)
	assert.Equal(t, &image.Gray{Pix: []byte("ba"), Stride: 1, Rect: image.Rect(0, 0, 1, 2)}, m)

	var out bytes.Buffer
	_, err = p.Encode(t.Context(), &out, nil)
	require.NoError(t, err)
	header, err := jpeg.DecodeHeader(&out, nil)
	require.NoError(t, err)
	assert.Equal(t, [2]uint16{200, 100}, [2]uint16{header.Metadata.Density.X, header.Metadata.Density.Y})
}

func TestAStatedGammaIsConvertedUnlessTheSamplesAreToBeExact(t *testing.T) {
	p := open(t, testenv.Run(t, []byte("P6 1 1 255 \xc8\x64\x32"), "convert", "ppm:-", "-set", "colorspace", "RGB", "png:-"), formats.PNG)
	for o, want := range map[jpeg.Options][3]int{{Quality: 100}: formattest.LinearOrange, {Lossless: true}: formattest.Orange} {
		var out bytes.Buffer
		result, err := p.Encode(t.Context(), &out, &photo.Options{Keep: photo.Keep{Profile: true}, Encoding: o})
		require.NoError(t, err)
		assert.Equal(t, o.Lossless, bytes.Contains(out.Bytes(), []byte("ICC_PROFILE")))
		assert.Equal(t, !o.Lossless, strings.Contains(fmt.Sprint(result.Remarks), "gamma"))
		m, err := jpeg.Decode(&out)
		require.NoError(t, err)
		got := formattest.Straight(m, 0, 0)
		assert.InDeltaSlice(t, want[:], got[:3], 1)
	}
}

func ExampleWeb() {
	_, err := photo.Open(context.Background(), strings.NewReader("P5 1 1 255 a"), &photo.OpenOptions{Formats: formats.Web()})
	fmt.Println(errors.Is(err, image.ErrFormat))
	// Output: true
}
