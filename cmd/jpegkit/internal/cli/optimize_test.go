package cli

import (
	"bytes"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/jpeg"
)

func TestOptimizeAFolder(t *testing.T) {
	workIn(t)
	var file bytes.Buffer
	require.NoError(t, jpeg.Encode(&file, picture(), nil))
	original, cut := file.Bytes(), file.Bytes()[:file.Len()-100]
	put(t, "in/deep/A.JPG", string(original))
	put(t, "in/cut.jpg", string(cut))
	put(t, "in/notes.txt", "text")

	run("optimize in --dry-run -o out").require(t, 1, "would optimize 1 of 2 files", "cut.jpg")
	require.NoDirExists(t, "out")
	run("optimize in -o out").require(t, 1, "optimized 1 of 2 files; 1 failed")
	run("optimize in -o out").require(t, 1, "optimized 0 of 2 files; 1 unchanged; 1 failed")
	small := testenv.ReadFile(t, "out/deep/A.JPG")
	require.Less(t, len(small), len(original))
	require.Equal(t, cut, testenv.ReadFile(t, "out/cut.jpg"))
	require.Equal(t, original, testenv.ReadFile(t, "in/deep/A.JPG"))
	require.Equal(t, string(small), runWith(original, "optimize", "-").require(t, 0).stdout)

	put(t, "out/deep/A.JPG", "other")
	run("optimize in/deep -o out/deep").require(t, 1, "--force")
	run("optimize in/deep -o out/deep --force").require(t, 0)
	require.Equal(t, small, testenv.ReadFile(t, "out/deep/A.JPG"))

	run("optimize in/deep/A.JPG").require(t, 0, "optimized 1 of 1 file", "% saved")
	require.Equal(t, small, testenv.ReadFile(t, "in/deep/A.JPG"))
	again := run("optimize -r in --json").require(t, 1, "1 unchanged")
	require.Contains(t, again.stdout, `"status": "unchanged"`)
	require.Equal(t, cut, testenv.ReadFile(t, "in/cut.jpg"))
}
