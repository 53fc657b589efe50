package colorspace

import (
	"image/color"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
)

func definition(r, g, b float64) [3]float64 {
	y := 0.299*r + 0.587*g + 0.114*b
	return [3]float64{y, (b-y)/1.772 + 128, (r-y)/1.402 + 128}
}

// distance is how far a sample lies from the clipped exact value.
func distance(got byte, want float64) float64 { return math.Abs(float64(got) - min(max(want, 0), 255)) }

func TestRGBAToYCbCrRoundsTheDefinition(t *testing.T) {
	testenv.EachPath(t, func(t *testing.T) {
		var rgba [4 * 256]byte
		var out [3][256]byte
		var gray [256]byte
		worst := 0.0
		for r := 0; r < 256; r += 3 {
			for g := 0; g < 256; g += 5 {
				for b := range 256 {
					copy(rgba[4*b:], []byte{byte(r), byte(g), byte(b), byte(r + b)})
				}
				RGBAToYCbCr(out[0][:], out[1][:], out[2][:], rgba[:])
				RGBAToGray(gray[:], rgba[:])
				require.True(t, gray == out[0])
				for b := range 256 {
					for c, want := range definition(float64(r), float64(g), float64(b)) {
						worst = max(worst, distance(out[c][b], want))
					}
				}
			}
		}
		require.Less(t, worst, 0.503)
	})
}

func TestYCbCrToRGBARoundsTheDefinition(t *testing.T) {
	testenv.EachPath(t, func(t *testing.T) {
		var y, cb, cr [256]byte
		var rgba [4 * 256]byte
		worst := 0.0
		for u := range 256 {
			for v := range 256 {
				y[v], cb[v], cr[v] = byte(u*7+v*13), byte(u), byte(v)
			}
			YCbCrToRGBA(rgba[:], y[:], cb[:], cr[:])
			for v := range 256 {
				l := float64(y[v])
				r, b := l+1.402*float64(v-128), l+1.772*float64(u-128)
				for c, want := range []float64{r, (l - 0.299*r - 0.114*b) / 0.587, b, 255} {
					worst = max(worst, distance(rgba[4*v+c], want))
				}
			}
		}
		require.Less(t, worst, 0.505)
	})
}

func TestRGBAToYCbCr420AveragesSquares(t *testing.T) {
	testenv.EachWidth(t, testRGBAToYCbCr420AveragesSquares)
}

func testRGBAToYCbCr420AveragesSquares(t *testing.T) {
	r := testpic.Random(1)
	for width := 1; width < 70; width++ {
		rows := [2][]byte{testpic.Bytes(r, 4*width), testpic.Bytes(r, 4*width)}
		y, chroma, gray := NewPlane(width, 2), NewPlane((width+1)/2, 2), make([]byte, width)
		RGBAToYCbCr420(y.Row(0), y.Row(1), chroma.Row(0), chroma.Row(1), rows[0], rows[1])
		for i, row := range rows {
			RGBAToGray(gray, row)
			require.Equal(t, gray, y.Row(i))
		}
		for x := range chroma.Width {
			var mean [3]float64
			for i := range 4 {
				for c := range mean {
					mean[c] += float64(rows[i/2][4*min(2*x+i%2, width-1)+c]) / 4
				}
			}
			want := definition(mean[0], mean[1], mean[2])
			require.Less(t, max(distance(chroma.Row(0)[x], want[1]), distance(chroma.Row(1)[x], want[2])), 0.503)
		}
	}
}

func TestFlattenRoundsTheDefinition(t *testing.T) {
	testenv.EachPath(t, func(t *testing.T) {
		background, worst := [3]float64{255, 0, 77}, 0.0
		for a := range 256 {
			var src, straight, premultiplied [4 * 256]byte
			for v := range 256 {
				copy(src[4*v:], []byte{byte(v), byte(v), byte(v), byte(a)})
			}
			Flatten(straight[:], src[:], Straight, color.RGBA{255, 0, 77, 0})
			Flatten(premultiplied[:], src[:], Premultiplied, color.RGBA{255, 0, 77, 0})
			for v := range 256 {
				for c, back := range background {
					behind := back * float64(255-a) / 255
					worst = max(worst, distance(straight[4*v+c], float64(v*a)/255+behind),
						distance(premultiplied[4*v+c], float64(v)+behind), distance(straight[4*v+3], 255))
				}
			}
		}
		require.Less(t, worst, 0.5)
	})
}

func TestCMYKToRGBA(t *testing.T) {
	row := []byte{0, 0, 0, 0, 255, 0, 51, 0, 0, 102, 255, 51, 9, 9, 9, 255}
	CMYKToRGBA(row, row)
	require.Equal(t, []byte{255, 255, 255, 255, 0, 255, 204, 255, 204, 122, 0, 255, 0, 0, 0, 255}, row)
}

func TestDownsampleAveragesWithEdgesRepeated(t *testing.T) {
	r := testpic.Random(2)
	for range 600 {
		h, v, src := 1+r.IntN(4), 1+r.IntN(4), NewPlane(1+r.IntN(140), 1+r.IntN(9))
		src.Pix = testpic.Bytes(r, len(src.Pix))
		dst, worst := NewPlane((src.Width+h-1)/h, (src.Height+v-1)/v), 0.0
		Downsample(dst, src, h, v)
		for i, got := range dst.Pix {
			sum := 0.0
			for j := range h * v {
				sum += float64(src.Row(min(i/dst.Width*v+j/h, src.Height-1))[min(i%dst.Width*h+j%h, src.Width-1)])
			}
			worst = max(worst, distance(got, sum/float64(h*v)))
		}
		require.LessOrEqual(t, worst, 0.5)
	}
}

func TestUpsampleInterpolatesBetweenCentres(t *testing.T) {
	testenv.EachWidth(t, testUpsampleInterpolatesBetweenCentres)
}

func testUpsampleInterpolatesBetweenCentres(t *testing.T) {
	r := testpic.Random(3)
	for range 600 {
		h, v, src := 1+r.IntN(3), 1+r.IntN(3), NewPlane(3+r.IntN(50), 1+r.IntN(4))
		src.Pix = testpic.Bytes(r, len(src.Pix))
		// neighbours returns the nearest sample and the one that adds a quarter.
		neighbours := func(i, factor, size int) (near, far int) {
			if factor != 2 || h > 2 || v > 2 {
				return i / factor, i / factor
			}
			return i / 2, min(max(i/2+i%2*2-1, 0), size-1)
		}
		row, worst := make([]byte, src.Width*h-r.IntN(3)), 0.0
		for y := range src.Height * v {
			Upsample(row, src, y, h, v)
			y0, y1 := neighbours(y, v, src.Height)
			for x, got := range row {
				x0, x1 := neighbours(x, h, src.Width)
				at := func(x, y int) float64 { return float64(src.Row(y)[x]) }
				worst = max(worst, distance(got, (9*at(x0, y0)+3*at(x1, y0)+3*at(x0, y1)+at(x1, y1))/16))
			}
		}
		require.LessOrEqual(t, worst, 0.5)
	}
}

func TestPadRepeatsTheEdges(t *testing.T) {
	p := Plane{Pix: []byte{1, 2, 0, 3, 4, 0, 0, 0, 0}, Stride: 3, Width: 3, Height: 3}
	p.Pad(2, 2)
	require.Equal(t, []byte{1, 2, 2, 3, 4, 4, 3, 4, 4}, p.Pix)
}
