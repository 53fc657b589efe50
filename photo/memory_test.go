//go:build !race

package photo_test

import (
	"bytes"
	"cmp"
	"errors"
	"image"
	"io"
	"math/rand/v2"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/sample"
	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/photo"
	"github.com/jpegkit/jpegkit/resize"
)

type call func(*testing.T, *photo.Photo) error

func imageCall(v photo.View) call {
	return func(t *testing.T, p *photo.Photo) error {
		_, err := p.Image(t.Context(), v)
		return err
	}
}

func encodeCall(all ...photo.Options) call {
	return func(t *testing.T, p *photo.Photo) error {
		var outputs []photo.Output
		for _, o := range all {
			outputs = append(outputs, photo.Output{To: io.Discard, Options: o})
		}
		_, err := p.EncodeAll(t.Context(), outputs)
		return err
	}
}

var refusal = regexp.MustCompile(`would take (\d+) bytes.*\(MaxMemory\)`)

// leastMemory raises MaxMemory to what each refusal names. It returns the limit that is accepted, and what the call then allocates.
func leastMemory(t *testing.T, file []byte, work call) (limit, allocated int64, err error) {
	t.Helper()
	o := anything
	for o.MaxMemory = 1; ; {
		p, err := photo.Open(t.Context(), bytes.NewReader(file), &o)
		if err != nil {
			return 0, 0, err
		}
		var before, after runtime.MemStats
		runtime.GC()
		runtime.GC() // the second empties the pools
		runtime.ReadMemStats(&before)
		err = work(t, p)
		runtime.ReadMemStats(&after)
		allocated = int64(after.TotalAlloc - before.TotalAlloc)
		if err == nil || errors.Is(err, jpeg.ErrDataLost) {
			return o.MaxMemory, allocated, nil
		}
		figure := refusal.FindStringSubmatch(err.Error())
		if figure == nil {
			return 0, 0, err
		}
		require.ErrorIs(t, err, jpeg.ErrLimit)
		if o.MaxMemory > 1 {
			assert.LessOrEqual(t, allocated, o.MaxMemory, "a call that is refused keeps to the limit too")
		}
		needed, _ := strconv.ParseInt(figure[1], 10, 64)
		require.Greater(t, needed, o.MaxMemory)
		o.MaxMemory = needed
	}
}

// contents returns a flat picture, one with a photo's grain, and noise of black and white.
func contents(t *testing.T, width, height int) (flat, scene, noise *image.RGBA) {
	t.Helper()
	m, err := resize.Image(sample.Picture(), width, height, nil)
	require.NoError(t, err)
	flat, scene, noise = image.NewRGBA(m.Bounds()), m.(*image.RGBA), image.NewRGBA(m.Bounds())
	_, _ = rand.NewChaCha8([32]byte{}).Read(noise.Pix)
	for i, random := range noise.Pix {
		flat.Pix[i], noise.Pix[i] = 255, 255
		if i%4 < 3 {
			scene.Pix[i], noise.Pix[i] = scene.Pix[i]^random&7, random>>7*255
		}
	}
	return flat, scene, noise
}

// checkMemory holds the least limit between what is allocated under it and twice that.
func checkMemory(t *testing.T, name string, file []byte, work call) {
	t.Helper()
	limit, allocated, err := leastMemory(t, file, work)
	require.NoError(t, err, name)
	assert.LessOrEqual(t, allocated, limit, name)
	assert.LessOrEqual(t, limit, 2*allocated, name)
}

func TestMaxMemoryIsCloseOnLargePictures(t *testing.T) {
	testenv.Slow(t)
	// Workers that are counted may find nothing to do. A busy machine starts none unasked, so the encodes name theirs.
	const workers = 2
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(workers))
	encode := func(all ...photo.Options) call {
		for i := range all {
			all[i].Encoding.Workers = cmp.Or(all[i].Encoding.Workers, workers)
		}
		return encodeCall(all...)
	}
	code := func(o jpeg.Options) call { return encode(photo.Options{Encoding: o}) }
	flat, scene, noise := contents(t, 2400, 1700)
	baseline, progressive := asJPEG(t, scene, &jpeg.Options{Quality: 92}), asJPEG(t, scene, &jpeg.Options{Quality: 92, Progressive: true})

	for name, file := range map[string][]byte{
		"baseline":    baseline,
		"progressive": progressive,
		"cut off":     progressive[:len(progressive)/2],
		"arithmetic":  asJPEG(t, flat, &jpeg.Options{Arithmetic: true}),
		"12 bits":     asJPEG(t, scene, &jpeg.Options{Precision: 12}),
		"lossless":    asJPEG(t, flat, &jpeg.Options{Lossless: true}),
		"restarts":    asJPEG(t, scene, &jpeg.Options{RestartInterval: 1}),
		"inks":        asJPEG(t, scene, &jpeg.Options{ColorSpace: jpeg.CMYK}),
		"on its side": asJPEG(t, scene, &jpeg.Options{Metadata: &jpeg.Metadata{EXIF: exifWith(6)}}),
		"png":         asPNG(t, flat),
	} {
		for _, v := range []photo.View{{}, {Width: 1600}, {Rotate: 90, Width: 2500, Height: 2500, Mode: photo.Pad}} {
			checkMemory(t, name, file, imageCall(v))
		}
	}

	for name, file := range map[string][]byte{"flat": asJPEG(t, flat, nil), "scene": baseline, "noise": asJPEG(t, noise, nil)} {
		for kind, work := range map[string]call{
			"plain":       code(jpeg.Options{}),
			"best":        code(jpeg.Options{Quality: 100, Subsampling: jpeg.Subsample444, Optimize: true}),
			"progressive": code(jpeg.Options{Quality: 95, Progressive: true, Workers: 1}),
			"carried":     code(jpeg.Options{MaxBytes: len(file)}),
			"own quality": encode(photo.Options{KeepQuality: true}),
			"sizes":       encode(photo.Options{View: photo.View{Width: 1600}}, photo.Options{View: photo.View{Width: 200, Height: 200, Mode: photo.Cover}}),
		} {
			checkMemory(t, name+", "+kind, file, work)
		}
	}

	for kind, work := range map[string]call{
		"tuned":    code(jpeg.Options{Tune: jpeg.TunePSNR, Subsampling: jpeg.Subsample420}),
		"budget":   code(jpeg.Options{MaxBytes: 200_000}),
		"lossless": code(jpeg.Options{Lossless: true}),
		"12 bits":  code(jpeg.Options{Precision: 12}),
		"score":    encode(photo.Options{View: photo.View{Width: 800}, Score: 80}),
	} {
		checkMemory(t, kind, baseline, work)
	}

	checkMemory(t, "copy", asJPEG(t, noise, &jpeg.Options{Metadata: &jpeg.Metadata{Comments: []string{"to drop"}}}), func(t *testing.T, p *photo.Photo) error {
		_, err := p.Copy(t.Context(), io.Discard, nil)
		return err
	})
}

func TestMaxMemoryCountsRestartMarkers(t *testing.T) {
	testenv.Slow(t)
	flat := image.NewRGBA(image.Rect(0, 0, 2400, 1700))
	plain, stray := asJPEG(t, flat, nil), bytes.Repeat([]byte("a\xFF\xD0"), 100_000)
	for name, file := range map[string][]byte{
		"after every MCU": asJPEG(t, flat, &jpeg.Options{RestartInterval: 1, Subsampling: jpeg.Subsample444}),
		"stray":           slices.Concat(plain[:len(plain)*9/10], stray, plain[len(plain)*9/10:]),
	} {
		for _, workers := range []int{0, 1, 2, 8} {
			limit, allocated, err := leastMemory(t, file, encodeCall(photo.Options{View: photo.View{Width: 100}, Encoding: jpeg.Options{Workers: workers}}))
			require.NoError(t, err, name)
			assert.LessOrEqual(t, allocated, limit, "%s, %d workers", name, workers)
		}
	}
}

func TestMaxMemoryIsNeverUnderOnRealFiles(t *testing.T) {
	testenv.Slow(t)
	work := encodeCall(photo.Options{Keep: photo.Keep{Metadata: true}}, photo.Options{View: photo.View{Width: 40, Rotate: 90}})
	measured := 0
	for _, folder := range []string{"colour", "metadata", "multi"} {
		for _, path := range testenv.Corpus(t, folder+"/*.jpg") {
			if limit, allocated, err := leastMemory(t, testenv.ReadFile(t, path), work); err == nil {
				assert.LessOrEqual(t, allocated, limit, filepath.Base(path))
				measured++
			}
		}
	}
	assert.Greater(t, measured, 10)
}

func TestPhonePhotoPassesTheDefaultMaxMemory(t *testing.T) {
	testenv.Slow(t)
	_, scene, _ := contents(t, 4032, 3024)
	p := open(t, asJPEG(t, scene, &jpeg.Options{Quality: 92, Metadata: &jpeg.Metadata{EXIF: exifWith(6)}}))
	for _, o := range []photo.Options{
		{Encoding: jpeg.Options{Quality: 100, Subsampling: jpeg.Subsample444, Workers: 16}},
		{Encoding: jpeg.Options{Quality: 90, Progressive: true, Workers: 16}},
		{View: photo.View{Width: 1600, Height: 1600}, Score: 80},
	} {
		assert.NoError(t, encodeCall(o)(t, p), "%+v", o)
	}
}
