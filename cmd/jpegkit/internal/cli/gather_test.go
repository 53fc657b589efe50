package cli

import (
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

	"github.com/jpegkit/jpegkit/jpeg"
)

const tinyPicture = "P5 4 4 255 0123456789abcdef"

func TestAFileIsGatheredFromWhereItStands(t *testing.T) {
	path := filepath.Join(t.TempDir(), "misnamed.txt")
	require.NoError(t, os.WriteFile(path, []byte("skip"+tinyPicture), 0o600))
	file, err := os.Open(path)
	require.NoError(t, err)
	defer file.Close()
	_, err = file.Seek(4, io.SeekStart)
	require.NoError(t, err)
	for _, r := range []io.Reader{file, iotest.HalfReader(strings.NewReader(tinyPicture))} {
		gathered, err := new(pictureFlags).gather(r, checkPictureStart)
		require.NoError(t, err)
		data, err := readAll(gathered)
		require.NoError(t, err)
		assert.Equal(t, tinyPicture, string(data))
	}
}

// bottomless leaves its buffers as they are.
type bottomless struct{}

func (bottomless) Read(p []byte) (int, error) { return len(p), nil }

func TestAStreamIsReadNoFurtherThanItMustBe(t *testing.T) {
	broken, limits := errors.New("broken"), pictureFlags{maxPixels: 100}
	for r, want := range map[io.Reader]error{
		io.MultiReader(strings.NewReader(tinyPicture), iotest.ErrReader(broken)):              broken,
		io.MultiReader(strings.NewReader(strings.Repeat("?", 100)), iotest.ErrReader(broken)): image.ErrFormat,
		io.MultiReader(strings.NewReader("BM"), bottomless{}):                                 jpeg.ErrLimit,
	} {
		_, err := limits.gather(r, checkPictureStart)
		assert.ErrorIs(t, err, want)
	}
}
