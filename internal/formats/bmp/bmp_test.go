package imagefile

import (
	"bytes"
	"image"
	"image/png"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/image/bmp"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/jpeg"
)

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
			requireSame(t, want, mustDecode(t, data).Image, 2)
			for n := 1; n < len(data)*3/4; n += 97 {
				_, err := Decode(data[:n], Options{})
				require.ErrorIs(t, err, ErrCutOff, "%d bytes", n)
			}
		})
	}
}

func TestWordLoopsAtEveryWidth(t *testing.T) {
	for width := 1; width <= 35; width++ {
		want := noise(width, 3)
		var bgr bytes.Buffer
		require.NoError(t, bmp.Encode(&bgr, want))
		files := [][]byte{bgr.Bytes(), ppmFile(want)}
		for _, fourth := range []byte{0, 0xff} {
			var bgra []byte
			for p := range slices.Chunk(want.Pix, 4) {
				bgra = append(bgra, p[2], p[1], p[0], fourth)
			}
			files = append(files, bmpFile(int32(width), -3, 32, bmpPlain, nil, bgra))
		}
		for i, data := range files {
			require.Equal(t, want, mustDecode(t, data).Image, "file %d, width %d", i, width)
			lazy, err := Decode(data, Options{Lazy: true})
			require.NoError(t, err)
			requireSame(t, want, lazy.Image, 0)
			require.NoError(t, lazy.LateError())
		}
	}
}

func TestPictureOnHugePages(t *testing.T) {
	want := noise(801, 700)
	var b bytes.Buffer
	require.NoError(t, bmp.Encode(&b, want))
	require.True(t, bytes.Equal(want.Pix, mustDecode(t, b.Bytes()).Image.(*image.RGBA).Pix))
}

func TestOneOddFourthByteMeansAlpha(t *testing.T) {
	const width, height = 7, 2
	for _, rest := range []byte{0, 0xff} {
		for i := range width * height {
			pixels := bytes.Repeat([]byte{10, 20, 30, rest}, width*height)
			want := image.NewNRGBA(image.Rect(0, 0, width, height))
			want.Pix = bytes.Repeat([]byte{30, 20, 10, rest}, width*height)
			pixels[4*i+3], want.Pix[4*i+3] = 0x80, 0x80
			require.Equal(t, want, mustDecode(t, bmpFile(width, -height, 32, bmpPlain, nil, pixels)).Image)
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
		data := bmpFile(1, 1, 32, bmpBitFields, masks, le.AppendUint32(nil, c.pixel))
		data[14] = 56 // the header that holds four masks
		assert.Equal(t, c.want, straight(mustDecode(t, data).Image, 0, 0), "%x", c)
	}
}

func TestBMPResolution(t *testing.T) {
	dpi := mustDecode(t, bmpFile(1, 1, 24, bmpPlain, nil, make([]byte, 4))).DPI
	assert.InDelta(t, 300, dpi.X, 0.02)
	assert.InDelta(t, 150, dpi.Y, 0.02)
}

func TestHugeClaimCostsNoMemory(t *testing.T) {
	const side = 16000 // within the limit
	for _, data := range [][]byte{
		bmpFile(side, side, 24, bmpPlain, nil, make([]byte, 100)),
		bmpFile(side, side, 16, bmpPlain, nil, make([]byte, 100)),
		bmpFile(side, side, 8, bmpRLE8, grayPalette(), []byte{200, 1, 0, 0}),
		[]byte("P6 16000 16000 255 abc"),
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := Decode(data, Options{})
		runtime.ReadMemStats(&after)
		assert.ErrorIs(t, err, ErrCutOff)
		assert.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(1<<20))
	}
}

func TestLargeFilesAreReadInBands(t *testing.T) {
	want := noise(1500, 1501)
	bgra := slices.Clone(want.Pix)
	for p := range slices.Chunk(bgra, 4) {
		p[0], p[2] = p[2], p[0]
	}
	var bgr bytes.Buffer
	require.NoError(t, bmp.Encode(&bgr, want))
	o := Options{JPEG: jpeg.DecodeOptions{Workers: 3}}
	for i, data := range [][]byte{bgr.Bytes(), ppmFile(want), bmpFile(1500, -1501, 32, bmpPlain, nil, bgra)} {
		f, err := Decode(data, o)
		require.NoError(t, err)
		require.True(t, bytes.Equal(want.Pix, f.Image.(*image.RGBA).Pix), "file %d", i)

		// The file shrinks after its length was checked.
		_, err = decode(&source{at: bytes.NewReader(data[:len(data)-9]), size: int64(len(data))}, o)
		require.ErrorIs(t, err, ErrCutOff)
	}
	bgra[len(bgra)-1] = 7
	f, err := Decode(bmpFile(1500, -1501, 32, bmpPlain, nil, bgra), o)
	require.NoError(t, err)
	require.IsType(t, &image.NRGBA{}, f.Image, "the last band has alpha")
}

func TestALazyPictureReportsAFileThatShrinks(t *testing.T) {
	data := ppmFile(noise(40, 30))
	f, err := decode(&source{at: bytes.NewReader(data[:len(data)-9]), size: int64(len(data))}, Options{Lazy: true})
	require.NoError(t, err)
	require.NoError(t, jpeg.Encode(new(bytes.Buffer), f.Image, &jpeg.Options{Workers: 2}))
	require.ErrorIs(t, f.LateError(), ErrCutOff)
}
