package jpeg_test

import (
	"bytes"
	"errors"
	"image"
	"image/color"
	"math"
	"runtime"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/jfif"
	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/quant"
)

// optionGrid returns every combination of the options that change a file's structure.
func optionGrid() (grid []jpeg.Options) {
	custom := quant.Linear(1)
	for _, s := range append(allSubsamplings, jpeg.SubsampleAuto) {
		for _, o := range coders {
			o.Subsampling, o.Gray = s, s == jpeg.SubsampleAuto
			for _, o.RestartInterval = range []int{0, 1, 3} {
				o.Quality, o.LumaTable = 92, nil
				grid = append(grid, o)
				o.Quality, o.LumaTable = 0, &custom
				grid = append(grid, o)
			}
		}
	}
	return grid
}

var coders = []jpeg.Options{{}, {Optimize: true}, {Progressive: true}}

// expected returns what a file of m should show, but for small losses.
func expected(m *image.RGBA, o *jpeg.Options) image.Image {
	if !o.Gray {
		return m
	}
	return convert(image.NewGray(m.Rect), m)
}

func TestEverySmallSizeDecodes(t *testing.T) {
	testenv.Slow(t)
	scene, grid := testpic.Scene(33, 33), optionGrid()
	for i := range 33 * 33 {
		m := scene.SubImage(image.Rect(0, 0, 1+i%33, 1+i/33)).(*image.RGBA)
		for j := i % 7; j < len(grid); j += 7 {
			o := &grid[j]
			require.Greater(t, testpic.PSNR(expected(m, o), stdDecode(t, encode(t, m, o))), 30.0, "%v %+v", m.Rect, o)
		}
	}
}

func TestDjpegReadsEverySmallSize(t *testing.T) {
	testenv.Slow(t)
	scene, grid := testpic.Scene(33, 33), optionGrid()
	for i := range 33 * 33 {
		m, o := scene.SubImage(image.Rect(0, 0, 1+i%33, 1+i/33)).(*image.RGBA), &grid[i*5%len(grid)]
		require.Greater(t, testpic.PSNR(expected(m, o), djpeg(t, encode(t, m, o))), 30.0, "%v %+v", m.Rect, o)
	}
}

func TestLongestSides(t *testing.T) {
	for _, size := range []image.Point{{65535, 1}, {1, 65535}} {
		m := testpic.Scene(size.X, size.Y)
		require.Greater(t, testpic.PSNR(m, stdDecode(t, encode(t, m, &jpeg.Options{Quality: 95}))), 35.0)
	}
}

func TestBytesDependOnNeitherKernelsNorWorkers(t *testing.T) {
	for _, m := range []*image.RGBA{testpic.Scene(203, 171), testpic.Noise(70, 300)} {
		for i, o := range optionGrid() {
			var want []byte
			o.Arithmetic = i%5 == 0
			o.Workers = 1
			testenv.Portable(func() { want = encode(t, m, &o) })
			for _, o.Workers = range []int{i % 2, 2 + i%7} {
				sameBytes(t, want, encode(t, m, &o), o)
			}
		}
	}
}

func TestExtremePicturesAtQuality100(t *testing.T) {
	pictures := []*image.RGBA{testpic.Noise(256, 64)}
	for _, cell := range []int{1, 4, 8} {
		for _, pair := range [][2]color.RGBA{{{0, 0, 0, 255}, {255, 255, 255, 255}}, {{0, 0, 255, 255}, {255, 255, 0, 255}}} {
			pictures = append(pictures, testpic.Paint(64, 64, func(x, y int) color.RGBA { return pair[(x/cell+y/cell)%2] }))
		}
	}
	testenv.EachPath(t, func(t *testing.T) {
		for _, m := range pictures {
			for _, o := range coders {
				o.Quality, o.Subsampling = 100, jpeg.Subsample444
				require.Greater(t, testpic.PSNR(m, stdDecode(t, encode(t, m, &o))), 45.0)
			}
		}
	})
}

func TestDefaults(t *testing.T) {
	m := testpic.Scene(40, 40)
	want := encode(t, m, &jpeg.Options{Quality: 75, Subsampling: jpeg.Subsample420})
	sameBytes(t, want, encode(t, m, nil))
	sameBytes(t, want, encode(t, m, &jpeg.Options{}))
	sameBytes(t, encode(t, m, &jpeg.Options{Quality: 1}), encode(t, m, &jpeg.Options{Quality: math.MinInt}))
	sameBytes(t, encode(t, m, &jpeg.Options{Quality: 100}), encode(t, m, &jpeg.Options{Quality: 101}))
	dense := encode(t, m, &jpeg.Options{Metadata: &jpeg.Metadata{Density: jfif.DPI(300)}})
	require.Equal(t, []byte{1, 1, 44, 1, 44}, dense[13:18])
}

func TestBadOptionsWriteNothing(t *testing.T) {
	good, zero, wide := quant.Linear(2), quant.Linear(2), quant.Linear(2)
	zero[5], wide[63] = 0, 256
	for cause, o := range map[string]jpeg.Options{
		"Subsampling(9)":  {Subsampling: 9},
		"no chroma":       {Gray: true, Subsampling: jpeg.Subsample422},
		"workers":         {Workers: -1},
		"interval 65536":  {RestartInterval: 65536},
		"interval -1":     {RestartInterval: -1},
		"step 0":          {LumaTable: &good, ChromaTable: &zero},
		"step 256":        {LumaTable: &wide},
		"needs a luma":    {ChromaTable: &good},
		"with quality 80": {LumaTable: &good, Quality: 80},
		"density 72x0":    {Metadata: &jpeg.Metadata{Density: jfif.Density{Unit: jfif.PerInch, X: 72}}},
	} {
		var file bytes.Buffer
		err := jpeg.Encode(&file, testpic.Scene(8, 8), &o)
		require.ErrorIs(t, err, jpeg.ErrOptions)
		require.ErrorContains(t, err, cause)
		require.Zero(t, file.Len())
	}
}

var errDiskFull = errors.New("disk full")

// failingWriter takes room bytes, and counts the calls that it refuses.
type failingWriter struct{ room, refused int }

func (w *failingWriter) Write(p []byte) (int, error) {
	if w.room -= len(p); w.room < 0 {
		w.refused++
		return 0, errDiskFull
	}
	return len(p), nil
}

// requireNoNewGoroutines allows for those that have finished but not yet left.
func requireNoNewGoroutines(t *testing.T, before int) {
	t.Helper()
	for i := 0; runtime.NumGoroutine() > before && i < 2000; i++ {
		time.Sleep(time.Millisecond)
	}
	require.LessOrEqual(t, runtime.NumGoroutine(), before)
}

func TestFailingWriter(t *testing.T) {
	m, before := testpic.Noise(512, 512), runtime.NumGoroutine()
	for _, o := range coders {
		o.Workers = 4
		size := len(encode(t, m, &o))
		for _, room := range []int{0, 300, size / 2, size - 1} {
			w := &failingWriter{room: room}
			require.Equal(t, errDiskFull, jpeg.Encode(w, m, &o))
			require.Equal(t, 1, w.refused)
		}
	}
	requireNoNewGoroutines(t, before)
}

func TestConcurrentCalls(t *testing.T) {
	m := testpic.Scene(400, 400)
	want := encode(t, m, nil)
	var files [8]bytes.Buffer
	var errs [8]error
	var group sync.WaitGroup
	for i := range files {
		group.Go(func() { errs[i] = jpeg.Encode(&files[i], m, nil) })
	}
	group.Wait()
	for i := range files {
		require.NoError(t, errs[i])
		sameBytes(t, want, files[i].Bytes())
	}
}
