package imagefile

import (
	"bytes"
	"errors"
	"image"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/internal/formats/formattest"
)

func TestReadsEachFormatFromStreamAndFile(t *testing.T) {
	want := formattest.Noise(203, 131) // more than one buffer of rows
	for _, format := range []Format{BMP, PNG, PPM, "GIF", "TIFF", "WebP"} {
		data := testenv.Run(t, testpic.PPM(want), "convert", "ppm:-", "-define", "webp:lossless=true", string(format)+":-")
		t.Run(string(format), func(t *testing.T) {
			path := filepath.Join(t.TempDir(), "misnamed.txt")
			require.NoError(t, os.WriteFile(path, append([]byte("skip"), data...), 0o600))
			file, err := os.Open(path)
			require.NoError(t, err)
			defer file.Close()
			_, err = file.Seek(4, io.SeekStart)
			require.NoError(t, err)

			for _, r := range []io.Reader{file, iotest.HalfReader(bytes.NewReader(data))} {
				got, err := Read(r, Options{})
				require.NoError(t, err)
				assert.Equal(t, format, got.Format)
				formattest.RequireSame(t, want, got.Image, 0)
			}
		})
	}
}

func TestReaderErrorComesThrough(t *testing.T) {
	broken := errors.New("broken")
	_, err := Read(io.MultiReader(bytes.NewReader(testpic.PPM(formattest.Noise(3, 3))), iotest.ErrReader(broken)), Options{})
	assert.ErrorIs(t, err, broken)

	_, err = Read(io.MultiReader(bytes.NewReader(make([]byte, 100)), iotest.ErrReader(broken)), Options{})
	assert.ErrorIs(t, err, image.ErrFormat, "an unknown stream is not read to its end")
}

// bottomless leaves its buffers as they are.
type bottomless struct{}

func (bottomless) Read(p []byte) (int, error) { return len(p), nil }

func TestEndlessPictureIsRefused(t *testing.T) {
	_, err := Read(io.MultiReader(strings.NewReader("BM"), bottomless{}), Options{MaxPixels: 100})
	require.ErrorIs(t, err, ErrTooLarge)
}

func TestPictureIsTurnedUpright(t *testing.T) {
	file := testenv.Run(t, []byte("P5 2 1 255 ab"), "convert", "pgm:-", "-orient", "TopRight", "tiff:-")
	f, err := Decode(file, Options{})
	require.NoError(t, err)
	assert.Equal(t, "ba", string(f.Image.(*image.Gray).Pix))
}

func TestStatedGammaIsConvertedUnlessExact(t *testing.T) {
	file := testenv.Run(t, []byte("P6 1 1 255 \xc8\x64\x32"), "convert", "ppm:-", "-set", "colorspace", "RGB", "png:-")
	for exact, want := range map[bool][3]int{false: formattest.LinearOrange, true: formattest.Orange} {
		f, err := Decode(file, Options{Exact: exact})
		require.NoError(t, err)
		got := formattest.Straight(f.Image, 0, 0)
		assert.InDeltaSlice(t, want[:], got[:3], 1)
		assert.Equal(t, exact, f.Metadata.ICC != nil)
		assert.Equal(t, !exact, strings.Contains(strings.Join(f.Remarks, ""), "gamma"))
	}
}
