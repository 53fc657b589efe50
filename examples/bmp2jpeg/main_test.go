package main

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"image"
	"image/color"
	"image/jpeg"
	"image/png"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/image/bmp"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
)

const samplePath = "../../testdata/sample.bmp"

func decodeFile(t *testing.T, decode func(io.Reader) (image.Image, error), path string) image.Image {
	t.Helper()
	m, err := decode(bytes.NewReader(testenv.ReadFile(t, path)))
	require.NoError(t, err)
	return m
}

// run converts a file, and returns what image/jpeg makes of the result, and what was printed.
func run(t *testing.T, in string) (image.Image, string) {
	t.Helper()
	out := filepath.Join(t.TempDir(), "out.jpg")
	var printed strings.Builder
	require.NoError(t, convert(&printed, in, out))
	return decodeFile(t, jpeg.Decode, out), strings.Replace(printed.String(), out, "out.jpg", 1)
}

// figures reads a component's line back.
func figures(t *testing.T, printed, name string) (psnr, share float64) {
	t.Helper()
	_, line, _ := strings.Cut(printed, "\n"+name+" ")
	_, err := fmt.Sscanf(strings.TrimSpace(line), "PSNR %f dB %f%%", &psnr, &share)
	require.NoError(t, err, printed)
	return psnr, share
}

// interpolated returns a pixel of a 4:2:0 picture with bilinear chroma, where image.YCbCr would repeat it.
func interpolated(m *image.YCbCr, x, y int) color.Color {
	cb, cr := 8, 8 // to round
	for _, dy := range []int{-1, 0, 0, 1} {
		for _, dx := range []int{-1, 0, 0, 1} {
			c := m.YCbCrAt(min(max(x+dx, 0), m.Rect.Dx()-1), min(max(y+dy, 0), m.Rect.Dy()-1))
			cb, cr = cb+int(c.Cb), cr+int(c.Cr)
		}
	}
	return color.YCbCr{Y: m.YCbCrAt(x, y).Y, Cb: uint8(cb / 16), Cr: uint8(cr / 16)}
}

// exactYCbCr is JFIF's definition, without its offset of 128.
func exactYCbCr(c color.Color) [3]float64 {
	p := color.RGBAModel.Convert(c).(color.RGBA)
	y := 0.299*float64(p.R) + 0.587*float64(p.G) + 0.114*float64(p.B)
	return [3]float64{y, (float64(p.B) - y) / 1.772, (float64(p.R) - y) / 1.402}
}

func TestTheFiguresAgreeWithTheStandardLibrary(t *testing.T) {
	want := testpic.RGBA(decodeFile(t, bmp.Decode, samplePath))
	m, printed := run(t, samplePath)
	require.Equal(t, want.Rect, m.Bounds())
	assert.Greater(t, testpic.PSNR(want, m), 30.0)

	var squares [3]float64
	for y := range want.Rect.Dy() {
		for x := range want.Rect.Dx() {
			a, b := exactYCbCr(want.At(x, y)), exactYCbCr(interpolated(m.(*image.YCbCr), x, y))
			for i := range squares {
				squares[i] += (a[i] - b[i]) * (a[i] - b[i])
			}
		}
	}
	shares := 0.0
	for i, name := range []string{"Y", "Cb", "Cr"} {
		psnr, share := figures(t, printed, name)
		shares += share
		assert.InDelta(t, 10*math.Log10(255*255*float64(len(want.Pix)/4)/squares[i]), psnr, 0.1, name)
	}
	assert.InDelta(t, 97, shares, 3, "headers take the rest")
}

func TestTheReadmeShowsTheRealOutput(t *testing.T) {
	_, printed := run(t, samplePath)
	readme := strings.ReplaceAll(string(testenv.ReadFile(t, "../../README.md")), "\r\n", "\n")
	assert.Contains(t, readme, printed)
}

func TestCorpusEveryFormOfBMP(t *testing.T) {
	for _, path := range testenv.Corpus(t, "bmp/*.bmp") {
		t.Run(filepath.Base(path), func(t *testing.T) {
			got, err := readBMP(testenv.ReadFile(t, path))
			require.NoError(t, err)
			want := decodeFile(t, png.Decode, strings.TrimSuffix(path, "bmp")+"png")
			assert.Greater(t, testpic.PSNR(want, got), 45.0)

			_, printed := run(t, path)
			psnr, _ := figures(t, printed, "Y")
			assert.Greater(t, psnr, 25.0, "transparency is no error")
		})
	}
}

func TestBadInputWritesNothing(t *testing.T) {
	sample := testenv.ReadFile(t, samplePath)
	huge := func(depth byte) []byte {
		file := bytes.Clone(sample)
		binary.LittleEndian.PutUint32(file[18:], 12000)
		binary.LittleEndian.PutUint32(file[22:], 12000)
		file[28] = depth
		return file
	}
	for name, c := range map[string]struct {
		file []byte
		want string
	}{
		"text":                {[]byte("This is no picture at all."), "invalid format"},
		"cut":                 {sample[:1000], "EOF"},
		"huge":                {huge(24), "claims 12000x12000"},
		"huge, and for gobmp": {huge(16), "claims 12000x12000"},
	} {
		in, out := filepath.Join(t.TempDir(), "in.bmp"), filepath.Join(t.TempDir(), "out.jpg")
		require.NoError(t, os.WriteFile(in, c.file, 0o666))
		err := convert(io.Discard, in, out)
		assert.ErrorContains(t, err, "in.bmp as a BMP", name)
		assert.ErrorContains(t, err, c.want, name)
		assert.NoFileExists(t, out, name)
	}
}
