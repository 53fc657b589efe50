//go:build unix

package optimize

import (
	"io/fs"
	"os"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/cmd/jpegkit/internal/atomicfile"
	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/jpeg"
)

var taken = time.Date(2009, 5, 1, 12, 0, 0, 0, time.UTC)

// workOn moves to a new folder that holds data as a.jpg.
func workOn(t *testing.T, data []byte) []byte {
	t.Chdir(t.TempDir())
	require.NoError(t, os.WriteFile("a.jpg", data, 0o600))
	require.NoError(t, os.Chmod("a.jpg", 0o440))
	require.NoError(t, os.Chtimes("a.jpg", taken, taken))
	return data
}

func requireLikeOriginal(t *testing.T, path string, size int64) {
	t.Helper()
	info, err := os.Lstat(path)
	require.NoError(t, err)
	require.Equal(t, size, info.Size())
	require.Equal(t, fs.FileMode(0o440), info.Mode())
	require.True(t, taken.Equal(info.ModTime()))
}

func TestInPlaceThroughALink(t *testing.T) {
	workOn(t, photo(t, jpeg.Options{}))
	require.NoError(t, os.Symlink("a.jpg", "link.jpg"))
	dry, err := File(t.Context(), "link.jpg", Target{DryRun: true}, Options{})
	require.NoError(t, err)
	requireLikeOriginal(t, "a.jpg", dry.Before)
	done, err := File(t.Context(), "link.jpg", Target{}, Options{})
	require.NoError(t, err)
	require.Equal(t, dry, done)
	require.Less(t, done.After, done.Before)
	requireLikeOriginal(t, "a.jpg", done.After)
	_, err = os.Readlink("link.jpg")
	require.NoError(t, err)
}

func TestHardLinksStayTogether(t *testing.T) {
	workOn(t, photo(t, jpeg.Options{}))
	require.NoError(t, os.Link("a.jpg", "b.jpg"))
	done, err := File(t.Context(), "a.jpg", Target{}, Options{})
	require.NoError(t, err)
	require.Contains(t, done.Remarks[0], "hard links")
	requireLikeOriginal(t, "a.jpg", done.Before)
}

func TestTheMirrorIsWhole(t *testing.T) {
	data := workOn(t, photo(t, jpeg.Options{})[:2000])
	_, err := File(t.Context(), "a.jpg", Target{Path: "copy.jpg"}, Options{Strip: true})
	require.ErrorIs(t, err, jpeg.ErrDataLost)
	require.NoFileExists(t, "copy.jpg")
	_, err = File(t.Context(), "a.jpg", Target{Path: "copy.jpg"}, Options{})
	require.ErrorIs(t, err, jpeg.ErrDataLost)
	require.Equal(t, data, testenv.ReadFile(t, "copy.jpg"))
	requireLikeOriginal(t, "copy.jpg", 2000)
}

func TestTheMirrorReplacesOnlyWhenAsked(t *testing.T) {
	workOn(t, photo(t, jpeg.Options{}))
	require.NoError(t, os.WriteFile("b.jpg", []byte("other"), 0o600))
	_, err := File(t.Context(), "a.jpg", Target{Path: "b.jpg"}, Options{})
	require.ErrorIs(t, err, fs.ErrExist)
	for _, replace := range []bool{true, false} { // the second run finds its result there
		done, err := File(t.Context(), "a.jpg", Target{Path: "b.jpg", Replace: replace}, Options{})
		require.NoError(t, err)
		requireLikeOriginal(t, "b.jpg", done.After)
	}
}

func TestAChangedFileIsNotReplaced(t *testing.T) {
	data := workOn(t, photo(t, jpeg.Options{}))
	original, _, err := load("a.jpg")
	require.NoError(t, err)
	require.NoError(t, os.Chtimes("a.jpg", taken, taken.Add(time.Minute)))
	_, err = Target{}.write(original.Path, atomicfile.Options{Replace: true, Like: &original}, []byte("new"))
	require.ErrorIs(t, err, atomicfile.ErrChanged)
	require.Equal(t, data, testenv.ReadFile(t, "a.jpg"))
	entries, err := os.ReadDir(".")
	require.NoError(t, err)
	require.Len(t, entries, 1)
}
