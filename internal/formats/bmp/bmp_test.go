package bmp

import (
	"bytes"
	"image"
	"image/png"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/image/bmp"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/internal/formats"
	"github.com/jpegkit/jpegkit/internal/formats/formattest"
	"github.com/jpegkit/jpegkit/jfif"
)

var reader = formattest.Reader{Format: Format}

// bmpFile has a 40-byte header that gives 300x150 DPI; tables go between it and the pixels.
func bmpFile(width, height int32, depth, compression uint32, tables, pixels []byte) []byte {
	offset := uint32(54 + len(tables))
	data := []byte("BM")
	for _, field := range []uint32{
		offset + uint32(len(pixels)), 0, offset,
		40, uint32(width), uint32(height), depth<<16 | 1, compression, 0, 11811, 5906, 0, 0,
	} {
		data = le.AppendUint32(data, field)
	}
	return slices.Concat(data, tables, pixels)
}

func grayPalette() (p []byte) {
	for v := range uint32(256) {
		p = le.AppendUint32(p, v*0x010101)
	}
	return p
}

// Two rows of four: a run and a move; then three literals and a run.
var rleCodes = []byte{2, 9, 0, 2, 1, 0, 1, 8, 0, 0, 0, 3, 5, 6, 7, 0, 1, 4, 0, 1}

func TestBMPSuite(t *testing.T) {
	paths := testenv.Corpus(t, "bmp/*.bmp")
	require.Len(t, paths, 39)
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			want, err := png.Decode(bytes.NewReader(testenv.ReadFile(t, strings.TrimSuffix(path, "bmp")+"png")))
			require.NoError(t, err)
			data := testenv.ReadFile(t, path)
			formattest.RequireSame(t, want, reader.MustDecode(t, data), 2)
			for n := 1; n < len(data)*3/4; n += 97 {
				_, err := reader.Read(data[:n], formats.Options{})
				require.Equal(t, formattest.CutOff, formattest.ClassOf(t, err), "%d bytes", n)
			}
		})
	}
}

func TestWordLoopsAtEveryWidth(t *testing.T) {
	for width := 1; width <= 35; width++ {
		want := formattest.Noise(width, 3)
		var bgr bytes.Buffer
		require.NoError(t, bmp.Encode(&bgr, want))
		files := [][]byte{bgr.Bytes()}
		for _, fourth := range []byte{0, 0xff} {
			var bgra []byte
			for p := range slices.Chunk(want.Pix, 4) {
				bgra = append(bgra, p[2], p[1], p[0], fourth)
			}
			files = append(files, bmpFile(int32(width), -3, 32, plain, nil, bgra))
		}
		for i, data := range files {
			require.Equal(t, want, reader.MustDecode(t, data), "file %d, width %d", i, width)
			lazy, err := reader.Read(data, formats.Options{Lazy: true})
			require.NoError(t, err)
			formattest.RequireSame(t, want, lazy.Image, 0)
			require.NoError(t, lazy.LateError())
		}
	}
}

func TestPictureOnHugePages(t *testing.T) {
	want := formattest.Noise(801, 700)
	var b bytes.Buffer
	require.NoError(t, bmp.Encode(&b, want))
	require.True(t, bytes.Equal(want.Pix, reader.MustDecode(t, b.Bytes()).(*image.RGBA).Pix))
}

func TestOneOddFourthByteMeansAlpha(t *testing.T) {
	const width, height = 7, 2
	for _, rest := range []byte{0, 0xff} {
		for i := range width * height {
			pixels := bytes.Repeat([]byte{10, 20, 30, rest}, width*height)
			want := image.NewNRGBA(image.Rect(0, 0, width, height))
			want.Pix = bytes.Repeat([]byte{30, 20, 10, rest}, width*height)
			pixels[4*i+3], want.Pix[4*i+3] = 0x80, 0x80
			require.Equal(t, want, reader.MustDecode(t, bmpFile(width, -height, 32, plain, nil, pixels)))
		}
	}
}

func TestAlphaMask(t *testing.T) {
	for _, c := range []struct {
		masks [4]uint32
		pixel uint32
		want  [4]int
	}{
		{[4]uint32{0xff0000, 0xff00, 0xff, 0xff000000}, 0x00010203, [4]int{1, 2, 3, 255}},
		{[4]uint32{0xff0000, 0xff00, 0xff, 0xff000000}, 0x40010203, [4]int{1, 2, 3, 0x40}},
		{[4]uint32{0xff0000, 0xff00, 0xff, 0}, 0x40010203, [4]int{1, 2, 3, 255}},
		{[4]uint32{0xff000000, 0xff0000, 0xff00, 0xff}, 0x01020300, [4]int{1, 2, 3, 255}},
		{[4]uint32{0xff000000, 0xff0000, 0xff00, 0xff}, 0x01020340, [4]int{1, 2, 3, 0x40}},
	} {
		var masks []byte
		for _, mask := range c.masks {
			masks = le.AppendUint32(masks, mask)
		}
		data := bmpFile(1, 1, 32, bitFields, masks, le.AppendUint32(nil, c.pixel))
		data[14] = 56 // the header that holds four masks
		assert.Equal(t, c.want, formattest.Straight(reader.MustDecode(t, data), 0, 0), "%x", c)
	}
}

func TestBMPResolution(t *testing.T) {
	dpi := reader.MustOpen(t, bmpFile(1, 1, 24, plain, nil, make([]byte, 4))).DPI
	assert.InDelta(t, 300, dpi.X, 0.02)
	assert.InDelta(t, 150, dpi.Y, 0.02)
}

func TestHugeClaimCostsNoMemory(t *testing.T) {
	const side = 16000 // within the limit
	for _, data := range [][]byte{
		bmpFile(side, side, 24, plain, nil, make([]byte, 100)),
		bmpFile(side, side, 16, plain, nil, make([]byte, 100)),
		bmpFile(side, side, 8, rle8, grayPalette(), []byte{200, 1, 0, 0}),
	} {
		reader.Refuses(t, data, 1<<20, formattest.CutOff, "cut off")
	}
}

func TestLargeFilesAreReadInBands(t *testing.T) {
	want := formattest.Noise(1500, 1501)
	bgra := slices.Clone(want.Pix)
	for p := range slices.Chunk(bgra, 4) {
		p[0], p[2] = p[2], p[0]
	}
	var bgr bytes.Buffer
	require.NoError(t, bmp.Encode(&bgr, want))
	o := formats.Options{Workers: 3}
	for i, data := range [][]byte{bgr.Bytes(), bmpFile(1500, -1501, 32, plain, nil, bgra)} {
		f, err := reader.Read(data, o)
		require.NoError(t, err)
		require.True(t, bytes.Equal(want.Pix, f.Image.(*image.RGBA).Pix), "file %d", i)

		// The file shrinks after its length was checked.
		_, err = reader.ReadAt(t.Context(), bytes.NewReader(data[:len(data)-9]), len(data), o)
		require.Equal(t, formattest.CutOff, formattest.ClassOf(t, err))
	}
	bgra[len(bgra)-1] = 7
	f, err := reader.Read(bmpFile(1500, -1501, 32, plain, nil, bgra), o)
	require.NoError(t, err)
	require.IsType(t, &image.NRGBA{}, f.Image, "the last band has alpha")
}

func calibratedBMP(values ...float64) []byte {
	const headerEnd, longerBy = 54, 68
	plain, fields := bmpFile(1, 1, 24, plain, nil, []byte{50, 100, 200, 0}), make([]byte, 20)
	for i, v := range values {
		unit := float64(1 << 30)
		if i >= 9 {
			unit = 1 << 16
		}
		fields = le.AppendUint32(fields, uint32(v*unit))
	}
	le.PutUint32(plain[10:], headerEnd+longerBy)
	le.PutUint32(plain[14:], 40+longerBy)
	return slices.Concat(plain[:headerEnd], fields, plain[headerEnd:])
}

func TestCalibratedColors(t *testing.T) {
	for want, file := range map[[3]int][]byte{
		formattest.Orange:       calibratedBMP(make([]float64, 12)...),
		formattest.LinearOrange: calibratedBMP(0.64, 0.33, 0.03, 0.3, 0.6, 0.1, 0.15, 0.06, 0.79, 1, 1, 1),
		formattest.P3Orange:     calibratedBMP(0.4866, 0.2290, 0, 0.2657, 0.6917, 0.0451, 0.1982, 0.0793, 1.0439, 0, 0, 0),
	} {
		h := reader.MustOpen(t, file)
		assert.InDeltaSlice(t, want[:], reader.InSRGB(t, file), 1)
		assert.Equal(t, want == formattest.Orange, h.Profile == nil)
		assert.Equal(t, want == formattest.LinearOrange, h.OnlyGamma)
		assert.Empty(t, h.ColorRemarks)
	}
}

func TestRunsAreCheckedWithoutACopy(t *testing.T) {
	idle := bytes.Repeat([]byte{0, 2, 0, 0}, 1<<19) // moves by nothing
	file := bmpFile(2, 2, 8, rle8, make([]byte, 1024), idle)
	reader.MustOpen(t, file) // which leaves them alone
	reader.Refuses(t, file, 1<<20, formattest.CutOff, "cut off")
}

func TestRefusals(t *testing.T) {
	reader.Refuses(t, []byte("BMW makes cars and motorcycles"), 1<<20, formattest.Invalid, "damaged or unsupported BMP")
	reader.Refuses(t, bmpFile(1, -1<<31, 24, plain, nil, nil), 1<<20, formattest.Limit, "1x2147483648")
	reader.Refuses(t, bmpFile(1, 1, 0, 4, nil, []byte("jpeg")), 1<<20, formattest.Unsupported, "compression method 4")
	reader.Refuses(t, bmpFile(50000, 1, 16, plain, nil, make([]byte, 100000)), 1<<20, formattest.Unsupported, "dimensions too large")
}

func written(t testing.TB, m image.Image) []byte {
	var b bytes.Buffer
	require.NoError(t, Write(&b, m, jfif.Density{}))
	return b.Bytes()
}

func TestWriteAgreesWithImageMagick(t *testing.T) {
	m := formattest.Noise(9, 5)
	formattest.RequireSame(t, m, testpic.ParsePNM(t, testenv.Run(t, written(t, m), "convert", "bmp:-", "ppm:-")), 0)
}

func specimens(t testing.TB) [][]byte {
	return [][]byte{
		written(t, formattest.Noise(9, 5)),
		bmpFile(4, 1, 8, plain, grayPalette(), []byte{1, 2, 3, 4}),
		bmpFile(4, 2, 8, rle8, grayPalette(), rleCodes),
		bmpFile(2, 1, 16, plain, nil, []byte{1, 2, 3, 4}),
		bmpFile(2, 1, 32, plain, nil, []byte{1, 2, 3, 4, 5, 6, 7, 8}),
	}
}

func TestConforms(t *testing.T) {
	for _, file := range specimens(t) {
		reader.Conforms(t, file)
	}
}

func TestMemory(t *testing.T) {
	testenv.Slow(t)
	const width, height = 2000, 1500
	zeros := make([]byte, 4*width*height)
	lateAlpha := append(bytes.Clone(zeros[1:]), 7)
	beyondPalette := bmpFile(width, height, 8, plain, grayPalette()[:8], lateAlpha[3*width*height:])
	beyondPalette[46] = 2 // colours in use
	masks := []byte{0, 0, 0xff, 0, 0, 0xff, 0, 0, 0xff, 0, 0, 0}
	for name, file := range map[string][]byte{
		"1 bit":            bmpFile(width, height, 1, plain, grayPalette()[:8], zeros),
		"8 bits":           bmpFile(width, height, 8, plain, grayPalette(), zeros),
		"beyond a palette": beyondPalette,
		"runs":             bmpFile(width, height, 8, rle8, grayPalette(), rleCodes),
		"16 bits":          bmpFile(width, height, 16, plain, nil, zeros),
		"24 bits":          bmpFile(width, height, 24, plain, nil, zeros),
		"one row":          bmpFile(width*height, 1, 24, plain, nil, zeros),
		"masks":            bmpFile(width, height, 32, bitFields, masks, zeros),
		"32 bits":          bmpFile(width, height, 32, plain, nil, zeros),
		"late alpha":       bmpFile(width, height, 32, plain, nil, lateAlpha),
	} {
		t.Run(name, func(t *testing.T) { reader.MemoryHolds(t, file, formats.Options{Workers: 4}, 1.3) })
	}
}

func FuzzRead(f *testing.F) {
	reader.Fuzz(f, append(specimens(f), calibratedBMP(0.64, 0.33, 0.03, 0.3, 0.6, 0.1, 0.15, 0.06, 0.79, 1, 1, 1))...)
}

func BenchmarkDecode(b *testing.B) {
	m := formattest.Noise(2048, 1365)
	b.Run("24", func(b *testing.B) { reader.Benchmark(b, written(b, m)) })
	b.Run("32", func(b *testing.B) { reader.Benchmark(b, bmpFile(2048, 1365, 32, plain, nil, m.Pix)) })
}
