package imagefile

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/color/palette"
	"image/draw"
	"image/gif"
	"image/png"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/image/bmp"
	"golang.org/x/image/tiff"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
)

// noise is an opaque picture of random web-safe colours, which every format holds exactly.
func noise(width, height int) *image.RGBA {
	r := rand.New(rand.NewPCG(1, 2))
	m := image.NewRGBA(image.Rect(0, 0, width, height))
	for i := range width * height {
		m.Set(i%width, i/width, palette.WebSafe[r.IntN(len(palette.WebSafe))])
	}
	return m
}

func straight(m image.Image, x, y int) [4]int {
	c := color.NRGBAModel.Convert(m.At(x, y)).(color.NRGBA)
	return [4]int{int(c.R), int(c.G), int(c.B), int(c.A)}
}

func requireSame(t *testing.T, want, got image.Image, levels int) {
	t.Helper()
	require.Equal(t, want.Bounds(), got.Bounds())
	for y := range want.Bounds().Dy() {
		for x := range want.Bounds().Dx() {
			w, g := straight(want, x, y), straight(got, x, y)
			for i := range w {
				if visible := i == 3 || w[3] > 0; visible && max(w[i]-g[i], g[i]-w[i]) > levels {
					t.Fatalf("pixel (%d, %d) is %v, want %v", x, y, g, w)
				}
			}
		}
	}
}

func mustDecode(t *testing.T, data []byte) *File {
	t.Helper()
	f, err := Decode(data, Options{})
	require.NoError(t, err)
	return f
}

type specimen struct {
	name   string
	format Format
	data   []byte
}

// specimens holds m in each format that Go can write.
func specimens(t testing.TB, m *image.RGBA) []specimen {
	indexed := image.NewPaletted(m.Rect, palette.WebSafe)
	draw.Draw(indexed, m.Rect, m, image.Point{}, draw.Src)
	var all []specimen
	var b bytes.Buffer
	add := func(name string, format Format, err error) {
		require.NoError(t, err)
		all = append(all, specimen{name, format, bytes.Clone(b.Bytes())})
		b.Reset()
	}
	add("bmp", BMP, bmp.Encode(&b, m))
	add("indexed bmp", BMP, bmp.Encode(&b, indexed))
	add("png", PNG, png.Encode(&b, m))
	add("gif", GIF, gif.Encode(&b, indexed, nil))
	add("tiff", TIFF, tiff.Encode(&b, m, nil))
	add("deflated tiff", TIFF, tiff.Encode(&b, m, &tiff.Options{Compression: tiff.Deflate}))
	return append(all, specimen{"ppm", PPM, ppmFile(m)})
}

// everyKind adds the forms that Go cannot write.
func everyKind(t testing.TB) []specimen {
	return append(specimens(t, noise(9, 5)),
		specimen{"rle bmp", BMP, bmpFile(4, 2, 8, bmpRLE8, grayPalette(), rleCodes)},
		specimen{"32-bit bmp", BMP, bmpFile(2, 1, 32, bmpPlain, nil, []byte{1, 2, 3, 4, 5, 6, 7, 8})},
		specimen{"pgm", PGM, []byte("P5 2 1 #c\n1000\n\x00\x01\x03\xe8")},
		specimen{"lossless webp", WebP, testenv.ReadFile(t, "testdata/lossless.webp")},
		specimen{"lossy webp", WebP, testenv.ReadFile(t, "testdata/lossy-alpha.webp")},
	)
}

func TestReadsEachFormatFromStreamAndFile(t *testing.T) {
	want := noise(203, 131) // more than one buffer of rows
	for _, s := range specimens(t, want) {
		t.Run(s.name, func(t *testing.T) {
			path := filepath.Join(t.TempDir(), "misnamed.txt")
			require.NoError(t, os.WriteFile(path, append([]byte("skip"), s.data...), 0o600))
			file, err := os.Open(path)
			require.NoError(t, err)
			defer file.Close()
			_, err = file.Seek(4, io.SeekStart)
			require.NoError(t, err)

			for _, r := range []io.Reader{file, iotest.HalfReader(bytes.NewReader(s.data))} {
				got, err := Read(r, Options{})
				require.NoError(t, err)
				assert.Equal(t, s.format, got.Format)
				requireSame(t, want, got.Image, 0)
			}
		})
	}
}

func TestEveryPrefixIsCutOffOrWhole(t *testing.T) {
	for _, s := range everyKind(t) {
		t.Run(s.name, func(t *testing.T) {
			whole := mustDecode(t, s.data)
			for n := 1; n < len(s.data); n++ {
				f, err := Decode(s.data[:n], Options{})
				if err == nil { // only a trailer is missing
					requireSame(t, whole.Image, f.Image, 0)
				} else {
					require.ErrorIs(t, err, ErrCutOff, "%d of %d bytes", n, len(s.data))
				}
			}
		})
	}
}

func TestLimitIsExact(t *testing.T) {
	for _, s := range everyKind(t) {
		size := mustDecode(t, s.data).Image.Bounds().Size()
		_, err := Decode(s.data, Options{MaxPixels: int64(size.X * size.Y)})
		assert.NoError(t, err, s.name)
		_, err = Decode(s.data, Options{MaxPixels: int64(size.X*size.Y - 1)})
		assert.ErrorIs(t, err, ErrTooLarge, s.name)
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct {
		data string
		want error
		says string
	}{
		{"", ErrEmpty, "empty"},
		{"hello, world", ErrFormat, "not JPEG, BMP, PNG"},
		{"P3 1 1 255 0 0 0", ErrFormat, "plain-text PPM"},
		{"P6 16385 16384 255 ", ErrTooLarge, fmt.Sprint("16385x16384 pixels, over the limit of ", min(1<<28, math.MaxInt/8))},
		{"P6 4294967296 4294967296 255 ", ErrTooLarge, "4294967296x"},
		{"P6 99999999999999999999 1 255 ", nil, "too long"},
		{"P6 0 1 255 ", nil, "0x1"},
		{"P6 -1 1 255 ", nil, "'-'"},
		{"P5 1 1 0 x", nil, "1 to 65535"},
		{"P5 1 1 65536 xx", nil, "1 to 65535"},
		{"P5 1 1 15 x", nil, "over the maximum"},
		{"GIF89a\xff\xff\xff\xff\x00\x00\x00", ErrTooLarge, "65535x65535"},
		{"BMW makes cars and motorcycles", nil, "BMP"},
		{string(bmpFile(1, -1<<31, 24, bmpPlain, nil, nil)), ErrTooLarge, "1x2147483648"},
		{string(bmpFile(1, 1, 0, 4, nil, []byte("jpeg"))), nil, "compression method 4"},
	} {
		_, err := Read(bytes.NewBufferString(c.data), Options{})
		if c.want != nil {
			assert.ErrorIs(t, err, c.want, "%q", c.data)
		} else {
			assert.ErrorContains(t, err, "damaged or unsupported")
		}
		assert.ErrorContains(t, err, c.says)
	}
}

func TestReaderErrorComesThrough(t *testing.T) {
	broken := errors.New("broken")
	_, err := Read(io.MultiReader(bytes.NewReader(ppmFile(noise(3, 3))), iotest.ErrReader(broken)), Options{})
	assert.ErrorIs(t, err, broken)

	_, err = Read(io.MultiReader(bytes.NewReader(make([]byte, 100)), iotest.ErrReader(broken)), Options{})
	assert.ErrorIs(t, err, ErrFormat, "an unknown stream is not read to its end")
}

func FuzzDecode(f *testing.F) {
	for _, s := range everyKind(f) {
		f.Add(s.data)
	}
	for _, c := range statedColors(f) {
		f.Add(c.file)
	}
	f.Fuzz(decodesOrRefuses)
}

func decodesOrRefuses(t *testing.T, data []byte) {
	const limit = 1 << 14
	var file *File
	var err error
	testenv.Bounded(t, 256<<20+1024*int64(len(data)), func() { file, err = Decode(data, Options{MaxPixels: limit}) })
	if err != nil {
		require.NotContains(t, err.Error(), "gave up", "a decoder panicked")
		return
	}
	bounds := file.Image.Bounds()
	require.False(t, bounds.Empty())
	require.Zero(t, bounds.Min)
	require.LessOrEqual(t, bounds.Dx()*bounds.Dy(), limit)
	// Every pixel must be there, and every index within its palette.
	draw.Draw(image.NewRGBA(bounds), bounds, file.Image, image.Point{}, draw.Src)
}

func BenchmarkDecode(b *testing.B) {
	m := noise(2048, 1365)
	var bgr bytes.Buffer
	require.NoError(b, bmp.Encode(&bgr, m))
	for _, s := range []specimen{
		{"bmp24", BMP, bgr.Bytes()},
		{"bmp32", BMP, bmpFile(2048, 1365, 32, bmpPlain, nil, m.Pix)},
		{"ppm", PPM, ppmFile(m)},
	} {
		b.Run(s.name, func(b *testing.B) {
			b.SetBytes(int64(len(s.data)))
			for b.Loop() {
				_, err := Decode(s.data, Options{})
				require.NoError(b, err)
			}
		})
	}
}
