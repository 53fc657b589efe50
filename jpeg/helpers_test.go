package jpeg_test

import (
	"bytes"
	"fmt"
	"image"
	stdjpeg "image/jpeg"
	"reflect"
	"slices"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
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

// decodeBothWays requires the same outcome from the kernels on one worker, from
// their Go twins, and from several workers.
func decodeBothWays(t testing.TB, file []byte, o jpeg.DecodeOptions) (image.Image, error) {
	t.Helper()
	o.Workers = 1
	want, wantErr := jpeg.DecodeWith(bytes.NewReader(file), &o)
	again := func() {
		got, err := jpeg.DecodeWith(bytes.NewReader(file), &o)
		require.Equal(t, fmt.Sprint(wantErr), fmt.Sprint(err))
		require.True(t, reflect.DeepEqual(want, got), "the pixels differ")
	}
	testenv.Portable(again)
	testenv.Narrow(again)
	o.Workers = 3
	again()
	// A pixel that was skipped would show what a reused picture held.
	if m, ok := want.(*image.RGBA); ok {
		stained := *m
		stained.Pix = slices.Clone(m.Pix)
		for i := range stained.Pix {
			stained.Pix[i] ^= 0xFF
		}
		o.Into = &stained
		again()
	}
	return want, wantErr
}

// differing returns the bounds of the pixels in which two pictures differ.
func differing(a, b *image.RGBA) (r image.Rectangle) {
	for i := range a.Pix {
		if x, y := i%a.Stride/4, i/a.Stride; a.Pix[i] != b.Pix[i] {
			r = r.Union(image.Rect(x, y, x+1, y+1))
		}
	}
	return r
}

func fixture(t testing.TB, name string) []byte { return testenv.ReadFile(t, "testdata/"+name+".jpg") }

var fixtures = []string{
	"baseline", "restarts", "progressive", "progressive-restarts", "arithmetic", "arithmetic-progressive",
	"gray", "rgb", "three-scans", "ycck",
}

func decodeRGBA(t testing.TB, file []byte) *image.RGBA {
	t.Helper()
	m, err := jpeg.DecodeWith(bytes.NewReader(file), &jpeg.DecodeOptions{RGBA: true})
	require.NoError(t, err)
	return m.(*image.RGBA)
}

// segment returns the bytes of a segment.
func segment(marker byte, payload string) []byte {
	return append([]byte{0xFF, marker, byte((len(payload) + 2) >> 8), byte(len(payload) + 2)}, payload...)
}

// withSegments inserts segments after a file's SOI.
func withSegments(file []byte, segments ...[]byte) []byte {
	return slices.Concat(file[:2], slices.Concat(segments...), file[2:])
}

// exifWith returns EXIF data that holds an orientation and nothing else.
func exifWith(orientation int) string {
	return "MM\x00*\x00\x00\x00\x08\x00\x01\x01\x12\x00\x03\x00\x00\x00\x01\x00" + string(rune(orientation)) + "\x00\x00\x00\x00\x00\x00"
}
