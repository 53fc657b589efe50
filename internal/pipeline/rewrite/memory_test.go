//go:build !race

package rewrite

import (
	"bytes"
	"errors"
	"image"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/internal/metadata"
	"github.com/jpegkit/jpegkit/jfif"
	"github.com/jpegkit/jpegkit/jpeg"

	"github.com/stretchr/testify/require"
)

// allocated returns what a copy allocates with empty pools, and the estimate of that.
func allocated(t *testing.T, file []byte, o CopyOptions) (got, estimate int64) {
	estimate = CopyMemory(bytes.NewReader(file), int64(len(file)), o)
	runtime.GC()
	runtime.GC() // a pool outlasts one
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	data, _, err := Copy(t.Context(), file, o)
	runtime.ReadMemStats(&after)
	require.True(t, data != nil || errors.Is(err, jpeg.ErrDataLost), err)
	got = int64(after.TotalAlloc - before.TotalAlloc)
	require.GreaterOrEqual(t, estimate, got, "%+v", o)
	return got, estimate
}

func smallestWith(workers int) CopyOptions {
	return CopyOptions{Smallest: true, Limits: jpeg.DecodeOptions{Workers: workers}}
}

func TestCopyMemoryIsUnderTwiceTheTruthOnLargePhotos(t *testing.T) {
	testenv.Slow(t)
	eachFile(t, func(t *testing.T, file []byte) {
		for _, o := range []CopyOptions{{}, {Keep: metadata.Keep{GainMap: true}}, smallestWith(1)} {
			got, estimate := allocated(t, file, o)
			require.Less(t, estimate, 2*got, "%+v", o)
		}
		got, estimate := allocated(t, file[:len(file)/2], CopyOptions{})
		require.Less(t, estimate, 2*got)
	}, "camera/pixel-6-pro-a.jpg", "camera/olympus-e-p3.jpg", "camera/iphone-6.jpg")
}

func TestCopyMemoryIsNeverUnder(t *testing.T) {
	testenv.Slow(t)
	check := func(t *testing.T, file []byte) {
		for _, o := range []CopyOptions{{}, {Keep: all}, {Keep: noLocation}, {Keep: metadata.Keep{GainMap: true, Trailer: true, Location: true}}, smallestWith(1), smallestWith(2), smallestWith(4)} {
			allocated(t, file, o)
		}
	}
	eachFile(t, check, "multi/*", "camera/casio*", "colour/cmyk*.jpg", "faults/no-eoi-then-video.jpg", "faults/costly/long-namespace.jpg")

	encode := func(m image.Image, o jpeg.Options) []byte {
		var file bytes.Buffer
		require.NoError(t, jpeg.Encode(&file, m, &o))
		return file.Bytes()
	}
	noise, tiny := testpic.Noise(1000, 750), testpic.Scene(8, 8)
	markup := &jpeg.Metadata{XMP: []byte(strings.Replace(place, "/></rdf:RDF>", ">"+strings.Repeat("<a/>", 15000)+"</rdf:Description></rdf:RDF>", 1))}
	fields := slices.Concat([]byte("II*\x00\x08\x00\x00\x00\x88\x13"), bytes.Repeat([]byte("\x0E\x01\x03\x00\x01\x00\x00\x00\x01\x00\x00\x00"), 5000))
	for name, file := range map[string][]byte{
		"noise":       encode(noise, jpeg.Options{Quality: 100}),
		"full chroma": encode(testpic.Noise(800, 600), jpeg.Options{Quality: 100, Subsampling: jpeg.Subsample444}),
		"arithmetic":  encode(noise, jpeg.Options{Quality: 100, Arithmetic: true}),
		"progressive": encode(noise, jpeg.Options{Progressive: true, Precision: 12}),
		"lossless":    encode(noise, jpeg.Options{Lossless: true}),
		"wide":        encode(testpic.Scene(60000, 16), jpeg.Options{}),
		"markup":      encode(tiny, jpeg.Options{Metadata: &jpeg.Metadata{XMP: markup.XMP, Trailer: encode(tiny, jpeg.Options{Metadata: markup})}}),
		"fields":      encode(tiny, jpeg.Options{Metadata: &jpeg.Metadata{EXIF: fields}}),
		"segments":    encode(tiny, jpeg.Options{Metadata: &jpeg.Metadata{Other: slices.Repeat([]jfif.Segment{{Marker: jfif.APP0 + 5}}, 50000)}}),
		"video":       encode(tiny, jpeg.Options{Metadata: &jpeg.Metadata{Trailer: bytes.Repeat([]byte("video"), 1<<20)}}),
	} {
		t.Run(name, func(t *testing.T) { check(t, file) })
	}
}
