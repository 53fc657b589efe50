package main

import (
	"bytes"
	"encoding/binary"
	"image"
	"image/color"
	"image/draw"
	stdjpeg "image/jpeg"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/image/bmp"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/jpeg"
)

var sizes = []image.Point{{1, 1}, {3, 40}, {16, 16}, {17, 15}, {33, 8}, {101, 67}, {65535, 1}}

func byStandardLibrary(t *testing.T, m image.Image) []byte {
	t.Helper()
	var file bytes.Buffer
	require.NoError(t, stdjpeg.Encode(&file, m, &stdjpeg.Options{Quality: quality}))
	return file.Bytes()
}

func byPackageJPEG(t *testing.T, m image.Image, o jpeg.Options) []byte {
	t.Helper()
	var file bytes.Buffer
	require.NoError(t, jpeg.Encode(&file, m, &o))
	return file.Bytes()
}

func TestEncodingIsAsFaithfulAsTheStandardLibrarys(t *testing.T) {
	for _, size := range sizes {
		m := testpic.Scene(size.X, size.Y)
		file, err := encode(m)
		require.NoError(t, err)
		got, err := stdjpeg.Decode(bytes.NewReader(file))
		require.NoError(t, err)
		require.Equal(t, m.Rect, got.Bounds())
		peer, err := stdjpeg.Decode(bytes.NewReader(byStandardLibrary(t, m)))
		require.NoError(t, err)
		assert.Greater(t, testpic.PSNR(m, got), min(testpic.PSNR(m, peer)-0.5, 45), size)
	}
}

// An edge in the margin would ring into the picture.
func TestAFlatPictureStaysFlatUpToItsEdges(t *testing.T) {
	orange := testpic.Paint(19, 21, func(int, int) color.RGBA { return color.RGBA{230, 120, 40, 255} })
	file, err := encode(orange)
	require.NoError(t, err)
	m, err := stdjpeg.Decode(bytes.NewReader(file))
	require.NoError(t, err)
	got := testpic.RGBA(m).Pix
	assert.Equal(t, bytes.Repeat(got[:4], 19*21), got)
}

func TestDecodingGivesThePixelsOfPackageJPEG(t *testing.T) {
	for _, size := range sizes {
		m := testpic.Scene(size.X, size.Y)
		gray := image.NewGray(m.Rect)
		draw.Draw(gray, m.Rect, m, image.Point{}, draw.Src)
		own, err := encode(m)
		require.NoError(t, err)
		for name, file := range map[string][]byte{
			"own":        own,
			"image/jpeg": byStandardLibrary(t, m),
			"gray":       byStandardLibrary(t, gray),
			"4:4:4":      byPackageJPEG(t, m, jpeg.Options{Subsampling: jpeg.Subsample444}),
			"4:4:0":      byPackageJPEG(t, m, jpeg.Options{Subsampling: jpeg.Subsample440}),
			"4:1:1":      byPackageJPEG(t, m, jpeg.Options{Subsampling: jpeg.Subsample411}),
			"restarts":   byPackageJPEG(t, m, jpeg.Options{Subsampling: jpeg.Subsample422, RestartInterval: 2}),
		} {
			want, err := jpeg.DecodeWith(bytes.NewReader(file), &jpeg.DecodeOptions{RGBA: true})
			require.NoError(t, err)
			got, err := decode(file)
			require.NoError(t, err, "%s %v", name, size)
			require.Equal(t, want.Bounds(), got.Rect)
			assert.True(t, bytes.Equal(want.(*image.RGBA).Pix, got.Pix), "%s %v", name, size)
		}
	}
}

func TestTheSampleGoesThereAndBack(t *testing.T) {
	sample := testenv.ReadFile(t, "../../testdata/sample.bmp")
	file, err := bmpToJPEG(sample)
	require.NoError(t, err)
	back, err := jpegToBMP(file)
	require.NoError(t, err)

	want, err := bmp.Decode(bytes.NewReader(sample))
	require.NoError(t, err)
	got, err := bmp.Decode(bytes.NewReader(back))
	require.NoError(t, err)
	assert.Greater(t, testpic.PSNR(want, got), 29.0)

	binary.LittleEndian.PutUint32(sample[18:], 65536)
	_, err = bmpToJPEG(sample)
	assert.ErrorContains(t, err, "65536x240")
}

func TestOtherFilesAreRefused(t *testing.T) {
	m := testpic.Scene(24, 24)
	_, err := decode(byPackageJPEG(t, m, jpeg.Options{Progressive: true}))
	assert.ErrorContains(t, err, "not baseline")

	file := byPackageJPEG(t, m, jpeg.Options{RestartInterval: 1})
	for n := range file {
		_, err := decode(file[:n])
		assert.Error(t, err, "cut at %d", n)

		damaged := bytes.Clone(file)
		damaged[n] ^= 0x13
		assert.NotPanics(t, func() { _, _ = decode(damaged) }, "damaged at %d", n)
	}
}
