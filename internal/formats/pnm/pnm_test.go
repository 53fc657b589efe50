package pnm

import (
	"bytes"
	"context"
	"fmt"
	"image"
	"image/png"
	"io"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/internal/formats"
	"github.com/jpegkit/jpegkit/internal/formats/formattest"
	"github.com/jpegkit/jpegkit/jpeg"
)

var reader = formattest.Reader{Format: Format}

func TestPGMHeadersAndDepths(t *testing.T) {
	for data, want := range map[string][]byte{
		"P5 3 1 255\n\n# ":                                     {'\n', '#', ' '},
		"P5# a 1\r\n\t3 # b\n#c\n1#d\n255#e\nabc":              {'a', 'b', 'c'},
		"P5\n#" + strings.Repeat("x", 9000) + "\n3 1 255\nabc": {'a', 'b', 'c'},
		"P5 3 1 1\n\x00\x01\x00":                               {0, 255, 0},
		"P5 3 1 100\n\x00\x21\x64":                             {0, 84, 255},
		"P5 3 1 256\n\x00\x00\x00\x40\x01\x00":                 {0, 64, 255},
		"P5 3 1 65535\n\x00\x81\x80\x00\xff\xff":               {1, 128, 255},
	} {
		assert.Equal(t, want, reader.MustDecode(t, []byte(data)).(*image.Gray).Pix, "%.40q", data)
	}
}

func TestPlainFilesAndBitmaps(t *testing.T) {
	for data, want := range map[string][]byte{
		"P1 3 1 010":                            {255, 0, 255},
		"P1#a\r3\v1\r\n\r\n1\t#1 1\n\f1 0 junk": {0, 0, 255},
		"P4 3 2\n\x5f\xa0":                      {255, 0, 255, 0, 255, 0},
		"P4#a\n9 1#b\n#\x80":                    {255, 255, 0, 255, 255, 255, 0, 0, 0}, // '#' is 00100011
		"P2 3 1 100 0 33 100":                   {0, 84, 255},
		"P2 3 1 255\r\n# 9\r\n 007#8\n8\t\t9\n": {7, 8, 9},
		"P2 3 1 65535 129 32768 65535\n":        {1, 128, 255},
	} {
		assert.Equal(t, want, reader.MustDecode(t, []byte(data)).(*image.Gray).Pix, "%q", data)
	}
}

func TestEveryKindAgreesWithImageMagick(t *testing.T) {
	for options, signature := range map[string]string{
		"-compress None pbm:-": "P1", "-compress None pgm:-": "P2", "-compress None ppm:-": "P3", "pbm:-": "P4",
		"-compress None -gamma 1.3 -depth 16 pgm:-": "P2", "-compress None -gamma 1.3 -depth 16 ppm:-": "P3",
	} {
		file := testenv.Run(t, testpic.PPM(formattest.Noise(67, 45)), "convert", strings.Fields("ppm:- "+options)...)
		require.Equal(t, signature, string(file[:2]))
		want, err := png.Decode(bytes.NewReader(testenv.Run(t, file, "convert", "pnm:-", "PNG48:-")))
		require.NoError(t, err)
		p, err := reader.Read(file, formats.Options{Deep: true, Lazy: true})
		require.NoError(t, err)
		formattest.RequireSame(t, want, p.Image, 0)
	}
}

func TestDeepPPM(t *testing.T) {
	m := reader.MustDecode(t, []byte("P6 1 2 1023\n\x03\xff\x02\x00\x00\x00\x00\x04\x00\x08\x00\x0c"))
	assert.Equal(t, []byte{255, 128, 0, 255, 1, 2, 3, 255}, m.(*image.RGBA).Pix)
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct {
		data string
		want formattest.Class
		says string
	}{
		{"P6 16385 16384 255 ", formattest.Limit, fmt.Sprint("16385x16384 pixels, over the limit of ", min(1<<28, math.MaxInt/8))},
		{"P6 4294967296 4294967296 255 ", formattest.Limit, "4294967296x"},
		{"P6 16000 16000 255 abc", formattest.CutOff, "needs at least"},
		{"P6 99999999999999999999 1 255 ", formattest.Invalid, "too long"},
		{"P6 0 1 255 ", formattest.Invalid, "0x1"},
		{"P6 -1 1 255 ", formattest.Invalid, "damaged or unsupported PPM: the header has '-'"},
		{"P5 1 1 0 x", formattest.Invalid, "1 to 65535"},
		{"P5 1 1 65536 xx", formattest.Invalid, "1 to 65535"},
		{"P5 1 1 15 x", formattest.Invalid, "damaged or unsupported PGM: a sample is over the maximum"},
		{"P1 2 1 02", formattest.Invalid, "PBM: a sample is over the maximum of 1"},
		{"P2 1 1 255 256", formattest.Invalid, "over the maximum of 255"},
		{"P2 1 1 255 99999999999999999999", formattest.Invalid, "too long"},
		{"P3 1 1 255 1 2.5 3", formattest.Invalid, "the picture has '.'"},
		{"P3 1 1 255 1 2 # and 3", formattest.CutOff, "cut off"},
		{"P1 16000 16000 0", formattest.CutOff, "needs at least"},
		{"P3 16000 16000 255 0", formattest.CutOff, "needs at least"},
		{"P4 16000 16000 a", formattest.CutOff, "needs at least"},
	} {
		reader.Refuses(t, []byte(c.data), 1<<20, c.want, c.says)
	}
}

func TestLargeFileInBandsAndLazily(t *testing.T) {
	want := formattest.Noise(1500, 1501)
	data := testpic.PPM(want)
	shrunk := bytes.NewReader(data[:len(data)-9]) // after its length was taken
	p, err := reader.Read(data, formats.Options{Workers: 3})
	require.NoError(t, err)
	require.True(t, bytes.Equal(want.Pix, p.Image.(*image.RGBA).Pix))
	_, err = reader.ReadAt(t.Context(), shrunk, len(data), formats.Options{Workers: 3})
	require.Equal(t, formattest.CutOff, formattest.ClassOf(t, err))

	ctx, cancel := context.WithCancel(t.Context())
	p, err = reader.ReadAt(ctx, shrunk, len(data), formats.Options{Lazy: true})
	cancel() // the picture outlives the call
	require.NoError(t, err)
	require.Equal(t, want.At(7, 7), p.Image.At(7, 7))
	require.NoError(t, p.LateError())
	require.NoError(t, jpeg.Encode(io.Discard, p.Image, &jpeg.Options{Workers: 2}))
	require.Equal(t, formattest.CutOff, formattest.ClassOf(t, p.LateError()))
}

func TestExactKeepsTheNumbers(t *testing.T) {
	p, err := reader.Read([]byte("P5 1 1 1000\n\x03\xe8"), formats.Options{Deep: true, Exact: true})
	require.NoError(t, err)
	assert.Contains(t, strings.Join(p.Remarks, ""), "white is now 1023 in place of 1000")
	var b bytes.Buffer
	require.NoError(t, Write(&b, p.Image, 10, true))
	assert.Equal(t, "P5\n1 1\n1023\n\x03\xe8", b.String())
}

func TestWriteGivesBackWhatWasRead(t *testing.T) {
	for _, file := range []string{"P5\n2 1\n15\n\x01\x0e", "P5\n2 1\n255\nab", "P6\n1 2\n255\nabcdef", "P6\n1 1\n4095\n\x0f\xff\x00\x01\x08\x00"} {
		h := reader.MustOpen(t, []byte(file))
		p, err := h.Decode(t.Context(), formats.Options{Deep: true})
		require.NoError(t, err)
		var b bytes.Buffer
		require.NoError(t, Write(&b, p.Image, h.Precision, h.Gray))
		assert.Equal(t, file, b.String())
	}
}

var specimens = [][]byte{
	testpic.PPM(formattest.Noise(9, 5)), []byte("P5 2 1 #c\n1000\n\x00\x01\x03\xe8"), []byte("P4 9 2\nabcd"), []byte("P1 3 2\n01 1#c\n100\n"),
	// A plain file may end with its last number, so a cut within that one cannot be told.
	[]byte("P2 2 1 1000 999 #c\n7\n"), []byte("P3 1 2 255 10 20 30\r\n255 0 6"),
}

func TestConforms(t *testing.T) {
	for _, file := range specimens {
		reader.Conforms(t, file)
	}
}

func TestMemory(t *testing.T) {
	testenv.Slow(t)
	samples := make([]byte, 6*2000*1500)
	for _, head := range []string{"P5 2000 1500 255 ", "P6 2000 1500 255 ", "P5 2000 1500 65535 ", "P6 2000 1500 1000 "} {
		for _, deep := range []bool{false, true} {
			reader.MemoryHolds(t, append([]byte(head), samples...), formats.Options{Deep: deep}, 1.3)
		}
	}
	text := bytes.Repeat([]byte("1 "), 3*1200*1000)
	for _, head := range []string{"P1 2000 1500 ", "P4 4000 3000 ", "P2 2000 1500 255 ", "P3 1200 1000 1000 ", "P2 3000000 1 1000 "} {
		reader.MemoryHolds(t, append([]byte(head), text...), formats.Options{Deep: true}, 1.3)
	}
	h, lazy := reader.MustOpen(t, append([]byte("P6 2000 1500 255 "), samples...)), formats.Options{Lazy: true}
	assert.Less(t, h.Memory(lazy), int64(1<<20))
	testenv.Bounded(t, h.Memory(lazy), func() {
		_, err := h.Decode(t.Context(), lazy)
		assert.NoError(t, err)
	})
}

func FuzzRead(f *testing.F) { reader.Fuzz(f, specimens...) }

func BenchmarkDecode(b *testing.B) { reader.Benchmark(b, testpic.PPM(formattest.Noise(2048, 1365))) }
