package jpeg_test

import (
	"bytes"
	"image"
	stdjpeg "image/jpeg"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/testenv"
	"github.com/jpegkit/jpegkit/internal/testpic"
	"github.com/jpegkit/jpegkit/jpeg"
)

var allSubsamplings = []jpeg.Subsampling{
	jpeg.Subsample444, jpeg.Subsample422, jpeg.Subsample440, jpeg.Subsample420, jpeg.Subsample411,
}

// sampleFlag is cjpeg's name for each subsampling.
var sampleFlag = map[jpeg.Subsampling]string{
	jpeg.Subsample444: "1x1", jpeg.Subsample422: "2x1", jpeg.Subsample440: "1x2", jpeg.Subsample420: "2x2", jpeg.Subsample411: "4x1",
}

func encode(t testing.TB, m image.Image, o *jpeg.Options) []byte {
	t.Helper()
	var file bytes.Buffer
	require.NoError(t, jpeg.Encode(&file, m, o))
	return file.Bytes()
}

func stdDecode(t testing.TB, file []byte) image.Image {
	t.Helper()
	m, err := stdjpeg.Decode(bytes.NewReader(file))
	require.NoError(t, err)
	return m
}

func djpeg(t testing.TB, file []byte, args ...string) *image.RGBA {
	t.Helper()
	return testpic.ParsePNM(t, testenv.Run(t, file, "djpeg", args...))
}

func cjpeg(t testing.TB, m *image.RGBA, quality int, args ...string) []byte {
	t.Helper()
	return testenv.Run(t, testpic.PPM(m), "cjpeg", append([]string{"-baseline", "-quality", strconv.Itoa(quality)}, args...)...)
}

// sameBytes is require.Equal without a diff of megabytes.
func sameBytes(t testing.TB, want, got []byte, context ...any) {
	t.Helper()
	if !bytes.Equal(want, got) {
		t.Fatalf("the bytes differ (%d and %d of them): %+v", len(want), len(got), context)
	}
}
