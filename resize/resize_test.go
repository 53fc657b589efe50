package resize

import (
	"bytes"
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/colorspace"
	"github.com/jpegkit/jpegkit/internal/codec/raster"
	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
)

var filters = []Filter{Lanczos3, Box, Triangle, CatmullRom}

// definition is each filter as the textbooks give it.
func definition(f Filter, x float64) float64 {
	d := math.Abs(x)
	switch {
	case d == 0, f == Box && x > -0.5 && x <= 0.5:
		return 1
	case f == Triangle && d < 1:
		return 1 - d
	case f == CatmullRom && d < 1:
		return 1.5*d*d*d - 2.5*d*d + 1
	case f == CatmullRom && d < 2:
		return -0.5*d*d*d + 2.5*d*d - 4*d + 2
	case f == Lanczos3 && d < 3:
		return 3 * math.Sin(math.Pi*d) * math.Sin(math.Pi*d/3) / (math.Pi * d * math.Pi * d)
	}
	return 0
}

// exactPass resizes each of the lines, and returns the result transposed.
func exactPass(f Filter, lines [][]float64, to int, start, length float64) [][]float64 {
	out, n := make([][]float64, to), float64(to)
	for i := range out {
		out[i] = make([]float64, len(lines))
		centre, reach, total := start+(float64(i)+0.5)*length/n, 3*max(1, length/n)+1, 0.0
		for k := max(0, int(centre-reach)); k < min(len(lines[0]), int(centre+reach)); k++ {
			w := definition(f, ((float64(k)+0.5-start)*n-(float64(i)+0.5)*length)/max(length, n))
			total += w
			for j, line := range lines {
				out[i][j] += w * line[k]
			}
		}
		for j := range lines {
			out[i][j] /= total
		}
	}
	return out
}

// exact returns the rows of a resized window, neither rounded nor clipped.
func exact(f Filter, src colorspace.Plane, width, height int, w Window) [][]float64 {
	rows := make([][]float64, src.Height)
	for y := range rows {
		for _, v := range src.Row(y) {
			rows[y] = append(rows[y], float64(v))
		}
	}
	return exactPass(f, exactPass(f, rows, width, w.X, w.Width), height, w.Y, w.Height)
}

// worstError returns how far got is from want, clipped. Rounding alone gives 0.5.
func worstError(got colorspace.Plane, want [][]float64) (worst float64) {
	for y, row := range want {
		for x, v := range row {
			worst = max(worst, math.Abs(float64(got.Row(y)[x])-min(max(v, 0), 255)))
		}
	}
	return worst
}

func whole(p colorspace.Plane) Window { return Window{0, 0, float64(p.Width), float64(p.Height)} }

func noise(width, height int) colorspace.Plane {
	return colorspace.Plane{Pix: testpic.Bytes(testpic.Random(width+height), width*height), Stride: width, Width: width, Height: height}
}

func mapped(p colorspace.Plane, f func(i int, v byte) byte) colorspace.Plane {
	p.Pix = bytes.Clone(p.Pix)
	for i, v := range p.Pix {
		p.Pix[i] = f(i, v)
	}
	return p
}

func resizedPlane(src colorspace.Plane, width, height int, f Filter) colorspace.Plane {
	dst := colorspace.NewPlane(width, height)
	Plane(dst, src, f)
	return dst
}

// shapes has a source's width and height, then the result's.
var shapes = [][4]int{
	{1, 1, 1, 1}, {1, 1, 70, 9}, {1, 40, 1, 7}, {90, 1, 33, 1}, {2, 2, 1, 1}, {70, 30, 70, 30}, {70, 30, 69, 31},
	{204, 153, 80, 60}, {102, 77, 80, 60}, {200, 90, 53, 24}, {67, 20, 201, 60}, {300, 8, 17, 50}, {8, 300, 90, 17},
	{850, 170, 10, 2}, {70, 850, 9, 10}, {1500, 3, 9, 2}, {3, 1500, 2, 9}, {600, 600, 1, 2},
	{65535, 1, 1, 1}, {1, 65535, 1, 1}, {2, 20000, 3, 11}, {1, 1, 5000, 1}, {1, 2, 1, 5000}, {3, 2, 5000, 3},
}

func TestWeightFollowsTheDefinition(t *testing.T) {
	for _, f := range filters {
		for i := -12000; i <= 12000; i++ {
			x := float64(i) / 3000
			if math.Abs(f.Weight(x)-definition(f, x)) > 1e-6 || math.Abs(x) > f.Radius() && f.Weight(x) != 0 {
				t.Fatalf("%v at %v is %v, want %v", f, x, f.Weight(x), definition(f, x))
			}
		}
		require.Zero(t, f.Weight(math.NaN()))
		require.Zero(t, f.Weight(math.Inf(-1)))
	}
	require.Equal(t, "[lanczos3 box triangle catmull-rom] Filter(4)", fmt.Sprint(filters, Filter(4)))
}

func TestPlaneFollowsTheDefinition(t *testing.T) {
	for _, s := range shapes {
		random := noise(s[0], s[1])
		for name, src := range map[string]colorspace.Plane{
			"noise":     random,
			"saturated": mapped(random, func(_ int, v byte) byte { return v >> 7 * 255 }),
			"stripes":   mapped(random, func(i int, _ byte) byte { return byte(min(i%4, 1) * 255) }),
		} {
			for _, f := range filters {
				got := resizedPlane(src, s[2], s[3], f)
				require.Less(t, worstError(got, exact(f, src, s[2], s[3], whole(src))), 0.65, "%v %s %v", s, name, f)
				testenv.Portable(func() { require.Equal(t, resizedPlane(src, s[2], s[3], f), got, "%v %s %v", s, name, f) })
			}
		}
	}
}

func TestFlatStaysFlat(t *testing.T) {
	for _, s := range shapes {
		for _, f := range filters {
			for _, level := range []byte{1, 254, 255} {
				src := mapped(colorspace.NewPlane(s[0], s[1]), func(int, byte) byte { return level })
				require.Equal(t, bytes.Repeat([]byte{level}, s[2]*s[3]), resizedPlane(src, s[2], s[3], f).Pix, "%v %v", s, f)
			}
		}
	}
}

func byRows(s *Scratch, src colorspace.Plane, across, down *Axis) colorspace.Plane {
	dst := colorspace.NewPlane(across.to, down.to)
	for y := range dst.Height {
		var rows [][]byte
		for k, last := down.Needs(y); k <= last; k++ {
			rows = append(rows, src.Row(k))
		}
		s.Row(dst.Row(y), across, down, y, rows)
	}
	return dst
}

func TestStripsOfAnyHeightGiveTheBytesOfRow(t *testing.T) {
	var scratch Scratch // shared, so that it holds what other sizes left behind
	for _, s := range shapes {
		src, across, down := noise(s[0], s[1]), NewAxis(Lanczos3, s[0], s[2]), NewAxis(Lanczos3, s[1], s[3])
		want := byRows(&scratch, src, across, down)
		for _, height := range []int{1, 3, 16} {
			var got []byte
			stream := NewStream(across, down, func(y int, row []byte) {
				require.Len(t, got, y*s[2])
				got = append(got, row...)
			})
			strip := colorspace.NewPlane(s[0], height) // the last one has padding
			for y := 0; y < s[1]; y += height {
				copy(strip.Pix, raster.RowsOf(src, y, height).Pix)
				stream.Push(strip)
			}
			require.Equal(t, want.Pix, got, "%v in strips of %d", s, height)
		}
	}
}

func TestAStreamOfATallPlaneStaysSmall(t *testing.T) {
	const width, height = 500, 20000
	strip := noise(width, 8)
	for _, to := range []int{1, 20, 240, 5000} {
		across, down, rows := NewAxis(Lanczos3, width, 10), NewAxis(Lanczos3, height, to), 0
		testenv.Bounded(t, 700*width, func() {
			stream := NewStream(across, down, func(int, []byte) { rows++ })
			for range height / 8 {
				stream.Push(strip)
			}
		})
		require.Equal(t, to, rows)
	}
}

func TestRowDoesNotAllocate(t *testing.T) {
	for _, height := range []int{15, 600} {
		across, down := NewAxis(Lanczos3, 200, 77), NewAxis(Lanczos3, height, 1)
		src, dst, rows := noise(200, height), make([]byte, 77), make([][]byte, height)
		for y := range rows {
			rows[y] = src.Row(y)
		}
		var s Scratch
		require.Zero(t, testing.AllocsPerRun(5, func() { s.Row(dst, across, down, 0, rows) }))
	}
}

func TestOwnWeights(t *testing.T) {
	src := mapped(noise(120, 120), func(_ int, v byte) byte { return v >> 7 * 255 })
	longTail := append(make([]float64, 70), 3, -1)
	for _, w := range [][]float64{{7}, {1, 2, 1}, {-0.39, 1.78, -0.39}, longTail} {
		n := 120 - len(w) + 1
		a := NewAxisFunc(120, n, func(i int) (int, []float64) { return i, w })
		want, total := make([][]float64, n), 0.0
		for _, v := range w {
			total += v
		}
		for y := range want {
			want[y] = make([]float64, n)
			for x := range n {
				for k := range len(w) * len(w) {
					want[y][x] += w[k/len(w)] * w[k%len(w)] * float64(src.Row(y + k/len(w))[x+k%len(w)]) / (total * total)
				}
			}
		}
		testenv.EachPath(t, func(t *testing.T) {
			require.Less(t, worstError(byRows(new(Scratch), src, a, a), want), 0.65, "%v", w)
		})
	}
}

func TestMisuseIsCaughtBeforeAKernelRuns(t *testing.T) {
	for _, w := range [][]float64{nil, {0}, {-1}, {1, -1}, {100, -99}, {math.NaN()}, {math.Inf(1)}, {1, 1, 1, 1}} {
		require.Panics(t, func() { NewAxisFunc(3, 1, func(int) (int, []float64) { return 0, w }) }, "%v", w)
	}
	for _, firsts := range [][2]int{{-1, 0}, {1, 0}, {0, 3}} {
		require.Panics(t, func() { NewAxisFunc(3, 2, func(i int) (int, []float64) { return firsts[i], []float64{1} }) })
	}
	require.Panics(t, func() { NewAxis(Box, 0, 1) })
	across, down, b := NewAxis(Box, 100, 50), NewAxis(Box, 2, 1), make([]byte, 100)
	require.PanicsWithError(t, "resize: dst has 49 samples, and needs 50", func() { new(Scratch).Row(b[:49], across, down, 0, [][]byte{b, b}) })
	require.PanicsWithError(t, "resize: a source row has 99 samples, and needs 100", func() { new(Scratch).Row(b, across, down, 0, [][]byte{b, b[:99]}) })
	require.PanicsWithValue(t, "resize: row 0 needs 2 source rows, and has 1", func() { new(Scratch).Row(b, across, down, 0, [][]byte{b, b}[:1]) })
	require.PanicsWithValue(t, "resize: there is no row 1 among the 1 that down makes", func() { new(Scratch).Row(b, across, down, 1, [][]byte{b, b}) })
	require.PanicsWithValue(t, "resize: the axis has no such output", func() { down.Needs(1) })
}
