package transform_test

import (
	"bytes"
	"fmt"
	"image"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/jpeg/transform"
)

func scene(t testing.TB, width, height int, o *jpeg.Options) []byte {
	var file bytes.Buffer
	require.NoError(t, jpeg.Encode(&file, testpic.Scene(width, height), o))
	return file.Bytes()
}

func rewrite(t testing.TB, file []byte, o transform.Options) ([]byte, transform.Result) {
	t.Helper()
	var out bytes.Buffer
	result, err := transform.Rewrite(&out, bytes.NewReader(file), &o)
	require.NoError(t, err)
	return out.Bytes(), result
}

func open(t testing.TB, file []byte) (*jpeg.Coefficients, *jpeg.Metadata) {
	t.Helper()
	c, m, err := jpeg.DecodeCoefficients(bytes.NewReader(file), nil)
	require.NoError(t, err)
	return c, m
}

func pixels(t testing.TB, file []byte, orient bool) *image.RGBA {
	t.Helper()
	m, err := jpeg.DecodeWith(bytes.NewReader(file), &jpeg.DecodeOptions{RGBA: true, Orient: orient})
	require.NoError(t, err)
	return m.(*image.RGBA)
}

func TestEditsGiveJpegtransPixels(t *testing.T) {
	paths, _ := filepath.Glob("../testdata/*.jpg")
	files := [][]byte{scene(t, 100, 70, &jpeg.Options{Subsampling: jpeg.Subsample411})}
	for _, path := range paths {
		files = append(files, testenv.ReadFile(t, path))
	}
	for flags, edit := range map[string]transform.Edit{
		"-rotate 90": {Rotate: 90}, "-rotate 180": {Rotate: 180}, "-rotate 270": {Rotate: -90},
		"-flip horizontal": {FlipHorizontal: true}, "-flip vertical": {FlipVertical: true},
		"-transpose": {Transpose: true}, "-transverse": {Rotate: 90, FlipVertical: true},
		"-crop 17x13+25+18":           {Crop: image.Rect(25, 18, 42, 31)},
		"-rotate 90 -crop 9x11+17+25": {Rotate: 90, Crop: image.Rect(17, 25, 26, 36)},
		"-grayscale -rotate 180":      {Gray: true, Rotate: 180},
	} {
		for i, file := range files {
			if c, _ := open(t, file); edit.Gray && c.ColorSpace > jpeg.YCbCr {
				continue
			}
			edit.Trim = true
			ours, _ := rewrite(t, file, transform.Options{Edit: edit, Coding: jpeg.Options{Progressive: i%2 == 0}})
			theirs := testenv.Run(t, file, "jpegtran", append(strings.Fields(flags), "-trim")...)
			require.Equal(t, pixels(t, theirs, false), testpic.ParsePNM(t, testenv.Run(t, ours, "djpeg")), "%s, file %d", flags, i)
		}
	}
}

func TestFourQuarterTurnsGiveTheOriginal(t *testing.T) {
	for s := jpeg.Subsample444; s <= jpeg.Subsample411; s++ {
		file := scene(t, 96, 64, &jpeg.Options{Subsampling: s})
		want, _ := open(t, file)
		for turn := range 4 {
			got, _ := open(t, file)
			require.Equal(t, turn == 0, reflect.DeepEqual(want, got))
			file, _ = rewrite(t, file, transform.Options{Edit: transform.Edit{Rotate: 90}, Coding: jpeg.Options{Arithmetic: turn == 1}})
		}
		got, _ := open(t, file)
		require.Equal(t, want, got)
	}
}

func TestEveryCorpusFileIsRewrittenWithoutLoss(t *testing.T) {
	for _, pattern := range []string{"jpegsuite/[bp]*/32x32x8_*.jpg", "wild/[^is]*.jpg", "quirks/whole/*.jpg"} {
		for i, path := range testenv.Corpus(t, pattern) {
			file := testenv.ReadFile(t, path)
			ours, _ := rewrite(t, file, transform.Options{Coding: jpeg.Options{Progressive: i%3 == 0, Optimize: i%3 == 1}})
			require.True(t, reflect.DeepEqual(pixels(t, file, false), testpic.ParsePNM(t, testenv.Run(t, ours, "djpeg"))), path)
		}
	}
}

func TestRefusals(t *testing.T) {
	file := scene(t, 40, 35, nil)
	for _, c := range []struct {
		file  []byte
		edit  transform.Edit
		cause error
		says  string
	}{
		{file, transform.Edit{Rotate: 90}, transform.ErrImperfect, "width, 35, is no multiple of the MCU's, 16"},
		{file, transform.Edit{Crop: image.Rect(8, 0, 20, 20)}, transform.ErrImperfect, "off the grid of 16x16"},
		{file, transform.Edit{Crop: image.Rect(16, 0, 41, 20), Trim: true}, jpeg.ErrOptions, "outside"},
		{file, transform.Edit{Crop: image.Rect(16, 0, 16, 20)}, jpeg.ErrOptions, "empty"},
		{file, transform.Edit{Rotate: 45}, jpeg.ErrOptions, "45"},
		{scene(t, 9, 9, nil), transform.Edit{Rotate: 180, Trim: true}, jpeg.ErrOptions, "under one MCU"},
		{file[:len(file)-30], transform.Edit{}, jpeg.ErrDataLost, "cut off"},
	} {
		var out bytes.Buffer
		_, err := transform.Rewrite(&out, bytes.NewReader(c.file), &transform.Options{Edit: c.edit})
		require.ErrorIs(t, err, c.cause)
		require.ErrorContains(t, err, c.says)
		require.Zero(t, out.Len())
	}
	ycck, _ := open(t, testenv.ReadFile(t, "../testdata/ycck.jpg"))
	_, err := transform.Apply(ycck, transform.Edit{Gray: true})
	require.ErrorAs(t, err, new(jpeg.UnsupportedError))
}

func ExampleRewrite() {
	var photo, turned bytes.Buffer
	_ = jpeg.Encode(&photo, image.NewRGBA(image.Rect(0, 0, 100, 70)), nil)

	o := &transform.Options{Edit: transform.Edit{Rotate: 90, Trim: true}, Coding: jpeg.Options{Progressive: true}}
	result, err := transform.Rewrite(&turned, &photo, o)
	fmt.Println(result.Width, result.Height, result.Trimmed, err)
	// Output: 64 100 true <nil>
}
