package jpeg_test

import (
	"bytes"
	"image"
	"image/color"
	"io"
	"runtime"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/internal/machine/parallel"
	"github.com/jpegkit/jpegkit/jpeg"
)

// A trap is an image, a colour and an io.Writer. It calls fail at its nth use.
type trap struct {
	image.Image
	n    int
	fail func()
}

func (p *trap) use() {
	p.n--
	if p.n == 0 {
		p.fail()
	}
}

func (p *trap) At(x, y int) color.Color     { p.use(); return p.Image.At(x, y) }
func (p *trap) RGBA() (r, g, b, a uint32)   { p.use(); return 0, 0, 0, 0xFFFF }
func (p *trap) Write(b []byte) (int, error) { p.use(); return len(b), nil }

// interrupted reports whether call ended in a panic or in runtime.Goexit.
func interrupted(call func()) bool {
	result := make(chan bool)
	go func() {
		returned := false
		defer func() {
			_ = recover()
			result <- !returned
		}()
		call()
		returned = true
	}()
	return <-result
}

var (
	interruptions = []func(){func() { panic("the caller's own fault") }, runtime.Goexit}
	everyCoding   = []jpeg.Options{{Workers: 3}, {Workers: 3, Optimize: true}, {Workers: 3, Progressive: true}, {Workers: 3, Arithmetic: true}}
)

func TestAnInterruptedWriterStaysFailed(t *testing.T) {
	m := testpic.Noise(256, 256)
	for _, fail := range interruptions {
		for _, o := range everyCoding {
			var file bytes.Buffer
			for name, c := range map[string]struct {
				out   io.Writer
				strip image.Image
			}{
				"image":       {&file, &trap{m, 20_000, fail}},
				"colour":      {&file, &image.Paletted{Pix: m.Pix, Stride: 256, Rect: m.Rect, Palette: color.Palette{&trap{nil, 1, fail}}}},
				"first write": {&trap{nil, 1, fail}, m},
				"later write": {&trap{nil, 2, fail}, m},
				"last write":  {&trap{nil, 3, fail}, m},
			} {
				w, err := jpeg.NewWriter(c.out, 256, 256, &o)
				require.NoError(t, err)
				require.True(t, interrupted(func() { _, _ = w.WriteStrip(c.strip), w.Close() }), name)
				written := file.Len()
				require.ErrorContains(t, w.Close(), "did not return", name)
				require.ErrorContains(t, w.WriteStrip(m), "did not return", name)
				require.Equal(t, written, file.Len(), name)
			}
		}
	}
}

func TestAnInterruptedCallLeavesNoTrace(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	m, other := testpic.Scene(200, 200), testpic.Noise(200, 200)
	for _, o := range append([]jpeg.Options{{Workers: 3, Tune: jpeg.TunePSNR}}, everyCoding...) {
		o.Quality = 80
		want := encode(t, m, &o)
		p, err := jpeg.Prepare(m, &o)
		require.NoError(t, err)
		for _, fail := range interruptions {
			for _, call := range []func(){
				func() { _ = jpeg.Encode(io.Discard, &trap{other, 20_000, fail}, &o) },
				func() { _ = jpeg.Encode(&trap{nil, 2, fail}, other, &o) },
				func() { _, _ = jpeg.Prepare(&trap{other, 20_000, fail}, &o) },
				func() { _ = p.Encode(&trap{nil, 2, fail}, 30) },
			} {
				require.True(t, interrupted(call))
				sameBytes(t, want, encode(t, m, &o), o)
			}
			var file bytes.Buffer
			require.NoError(t, p.Encode(&file, 80))
			sameBytes(t, want, file.Bytes(), o)
		}
	}
	idle := parallel.Acquire(0, 4)
	parallel.Release(idle)
	require.Equal(t, 4, idle, "workers were not given back")
}

func TestSmallEncodesKeepNoLargeOnesMemory(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1)) // so that all calls meet in one pool
	small, large := testpic.Scene(64, 64), testpic.Noise(16384, 64)
	live := func(o *jpeg.Options) int64 {
		for range 3 {
			encode(t, small, o)
			runtime.GC()
		}
		var stats runtime.MemStats
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc)
	}
	metadata := &jpeg.Metadata{ICC: make([]byte, 2<<20)}
	for _, o := range everyCoding {
		before, big := live(&o), o
		big.Metadata = metadata
		require.NoError(t, jpeg.Encode(io.Discard, large, &big))
		require.Less(t, live(&o)-before, int64(1<<20), "%+v", o)
	}
	runtime.KeepAlive(large)
	runtime.KeepAlive(metadata)
}
