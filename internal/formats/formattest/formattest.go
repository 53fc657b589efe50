// Package formattest checks what every reader promises. A format and a file go in,
// and a test's verdict comes out.
package formattest

import (
	"bytes"
	"context"
	"errors"
	"image"
	"image/color"
	"image/draw"
	"io"
	"maps"
	"runtime"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/formats"
	"github.com/jpegkit/jpegkit/jpeg"
)

// A Class is a kind of error.
type Class string

// The classes of a reader's errors.
const (
	Unknown     Class = "image.ErrFormat"
	CutOff      Class = "jpeg.ErrDataLost"
	Limit       Class = "jpeg.ErrLimit"
	Unsupported Class = "jpeg.UnsupportedError"
	Invalid     Class = "jpeg.FormatError"
)

// ClassOf requires that err has exactly one class, and returns it.
func ClassOf(t testing.TB, err error) Class {
	t.Helper()
	matches := map[Class]bool{
		Unknown: errors.Is(err, image.ErrFormat), CutOff: errors.Is(err, jpeg.ErrDataLost), Limit: errors.Is(err, jpeg.ErrLimit),
		Unsupported: errors.As(err, new(jpeg.UnsupportedError)), Invalid: errors.As(err, new(jpeg.FormatError)),
	}
	maps.DeleteFunc(matches, func(_ Class, is bool) bool { return !is })
	require.Len(t, matches, 1, "error: %v", err)
	require.Equal(t, matches[CutOff], errors.Is(err, io.ErrUnexpectedEOF), "error: %v", err)
	require.NotErrorIs(t, err, jpeg.ErrOptions)
	return slices.Collect(maps.Keys(matches))[0]
}

// A Reader is a format under test.
type Reader struct{ formats.Format }

// Read opens and decodes a file.
func (r Reader) Read(data []byte, o formats.Options) (*formats.Picture, error) {
	return r.ReadAt(context.Background(), bytes.NewReader(data), len(data), o)
}

// ReadAt is Read for a file that may misbehave.
func (r Reader) ReadAt(ctx context.Context, at io.ReaderAt, size int, o formats.Options) (*formats.Picture, error) {
	h, err := r.Open(at, int64(size), 0)
	if err != nil {
		return nil, err
	}
	return h.Decode(ctx, o)
}

// MustOpen returns a good file's header.
func (r Reader) MustOpen(t testing.TB, data []byte) *formats.Header {
	t.Helper()
	h, err := r.Open(bytes.NewReader(data), int64(len(data)), 0)
	require.NoError(t, err)
	return h
}

// MustDecode returns a good file's picture, which must be as its header says.
func (r Reader) MustDecode(t testing.TB, data []byte) image.Image {
	t.Helper()
	h := r.MustOpen(t, data)
	p, err := h.Decode(t.Context(), formats.Options{})
	require.NoError(t, err)
	requireAsPromised(t, h, p)
	if !h.Alpha {
		require.True(t, p.Image.(interface{ Opaque() bool }).Opaque())
	}
	return p.Image
}

func requireAsPromised(t testing.TB, h *formats.Header, p *formats.Picture) {
	t.Helper()
	m := p.Image
	require.Equal(t, h.Inks && h.Alpha, p.InkAlpha != nil && p.InkAlpha.Rect == m.Bounds())
	require.Equal(t, image.Rect(0, 0, h.Width, h.Height), m.Bounds())
	require.Equal(t, h.Gray, m.ColorModel() == color.GrayModel || m.ColorModel() == color.Gray16Model)
	require.Equal(t, h.Inks, m.ColorModel() == color.CMYKModel)
	require.True(t, h.Orientation >= 1 && h.Orientation <= 8 && h.Precision >= 1 && h.Precision <= 16)
}

// Refuses checks the class and the text of a bad file's error, and that finding it costs at most maxBytes.
func (r Reader) Refuses(t *testing.T, data []byte, maxBytes int64, want Class, says string) {
	t.Helper()
	var err error
	testenv.Bounded(t, maxBytes, func() { _, err = r.Read(data, formats.Options{}) })
	require.ErrorContains(t, err, says)
	require.Equal(t, want, ClassOf(t, err), "error: %v", err)
}

// A CountingReader counts what is read, and fails from a certain call on.
type CountingReader struct {
	Data         []byte
	Calls, Bytes int
	failAt       int
}

var errBroken = errors.New("broken")

// ReadAt implements [io.ReaderAt], for one goroutine.
func (c *CountingReader) ReadAt(p []byte, offset int64) (int, error) {
	c.Calls++
	c.Bytes += len(p)
	if c.Calls == c.failAt {
		return 0, errBroken
	}
	return bytes.NewReader(c.Data).ReadAt(p, offset)
}

// Conforms cuts off, limits, breaks, cancels and shares the reading of a small good file.
func (r Reader) Conforms(t *testing.T, data []byte) {
	t.Helper()
	h, whole, o := r.MustOpen(t, data), r.MustDecode(t, data), formats.Options{}
	pixels := int64(h.Width * h.Height)
	_, err := r.Open(bytes.NewReader(data), int64(len(data)), pixels)
	require.NoError(t, err)
	_, err = r.Open(bytes.NewReader(data), int64(len(data)), pixels-1)
	require.Equal(t, Limit, ClassOf(t, err))
	require.ErrorContains(t, err, "(MaxPixels)")

	for n := 1; n < len(data); n++ {
		// The bytes after the stated size are there, and must not be used.
		if p, err := r.ReadAt(t.Context(), bytes.NewReader(data), n, o); err == nil { // only a trailer is missing
			RequireSame(t, whole, p.Image, 0)
		} else {
			require.Equal(t, CutOff, ClassOf(t, err), "%d of %d bytes: %v", n, len(data), err)
		}
	}

	counted := &CountingReader{Data: data}
	_, err = r.ReadAt(t.Context(), counted, len(data), o)
	require.NoError(t, err)
	for call := 1; call <= counted.Calls; call++ {
		_, err := r.ReadAt(t.Context(), &CountingReader{Data: data, failAt: call}, len(data), o)
		require.Same(t, errBroken, err, "call %d", call)
	}

	testenv.Cancellable(t, 1, func(ctx context.Context) error {
		_, err := h.Decode(ctx, o)
		return err
	})

	var group sync.WaitGroup
	for range 3 {
		group.Go(func() {
			if p, err := h.Decode(t.Context(), o); assert.NoError(t, err) {
				assert.Equal(t, whole, p.Image)
			}
		})
	}
	group.Wait()
}

// MemoryHolds compares the estimate for a large picture with what decoding allocates. It may be up to most times that.
func (r Reader) MemoryHolds(t *testing.T, data []byte, o formats.Options, most float64) {
	t.Helper()
	h := r.MustOpen(t, data)
	estimate := h.Memory(o)
	var before, after runtime.MemStats
	runtime.GC()
	runtime.GC() // empties the pools
	runtime.ReadMemStats(&before)
	testenv.Bounded(t, estimate, func() {
		_, err := h.Decode(t.Context(), o)
		require.NoError(t, err)
	})
	runtime.ReadMemStats(&after)
	ratio := float64(estimate) / float64(after.TotalAlloc-before.TotalAlloc)
	t.Logf("the estimate of %d bytes for a file of %d is %.2f times the allocation", estimate, len(data), ratio)
	assert.LessOrEqual(t, ratio, most)
}

// Fuzz requires of any file a picture as its header says, or an error of one class, at a bounded cost.
func (r Reader) Fuzz(f *testing.F, seeds ...[]byte) {
	for i, seed := range seeds {
		r.MustDecode(f, seed)
		f.Add(seed, byte(i))
	}
	f.Fuzz(func(t *testing.T, data []byte, flags byte) {
		const limit = 1 << 14
		var (
			h   *formats.Header
			p   *formats.Picture
			err error
		)
		o := formats.Options{Deep: flags&1 != 0, Exact: flags&2 != 0, Lazy: flags&4 != 0}
		testenv.Bounded(t, 256<<20+1024*int64(len(data)), func() {
			h, err = r.Open(bytes.NewReader(data), int64(len(data)), limit)
			if err == nil {
				p, err = h.Decode(t.Context(), o)
			}
		})
		if err != nil {
			ClassOf(t, err)
			require.NotContains(t, err.Error(), "gave up", "a decoder panicked")
			return
		}
		require.LessOrEqual(t, h.Width*h.Height, limit)
		require.Positive(t, h.Memory(o))
		requireAsPromised(t, h, p)
		// Every pixel must be there, and every index within its palette.
		draw.Draw(image.NewRGBA(p.Image.Bounds()), p.Image.Bounds(), p.Image, image.Point{}, draw.Src)
		require.NoError(t, p.LateError())
	})
}

// Benchmark decodes a file.
func (r Reader) Benchmark(b *testing.B, data []byte) {
	b.SetBytes(int64(len(data)))
	for b.Loop() {
		_, err := r.Read(data, formats.Options{})
		require.NoError(b, err)
	}
}
