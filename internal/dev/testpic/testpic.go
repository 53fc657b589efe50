// Package testpic makes pictures and blocks for tests, and compares them by
// plain arithmetic that shares nothing with the codec.
//
// The slowest loops are marked go:norace. They run on one goroutine over their own copies,
// and would otherwise take most of the time under the race detector.
package testpic

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"math"
	"math/rand/v2"
	"os"
	"testing"
)

// Random returns a generator with a fixed seed.
func Random(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 81)) }

// Bytes returns noise. A third of the time it is all 0 and 255.
func Bytes(r *rand.Rand, n int) []byte {
	b, extreme := make([]byte, n), r.IntN(3) == 0
	for i := range b {
		b[i] = byte(r.Uint32())
		if extreme {
			b[i] = -(b[i] & 1)
		}
	}
	return b
}

// Block returns quantized coefficients of any sparseness, within +-limit.
func Block(r *rand.Rand, limit int) (b [64]int16) {
	sparseness, end := 1<<r.IntN(7), 64>>r.IntN(3)
	for i := range end {
		if i == 0 || r.IntN(sparseness) == 0 {
			b[i] = int16((r.IntN(2*limit+1) - limit) / (1 << r.IntN(10)))
		}
	}
	return b
}

// Paint returns a picture with the given pixels.
func Paint(width, height int, at func(x, y int) color.RGBA) *image.RGBA {
	m := image.NewRGBA(image.Rect(0, 0, width, height))
	for y := range height {
		for x := range width {
			m.SetRGBA(x, y, at(x, y))
		}
	}
	return m
}

// Scene returns a picture with smooth colour and a little texture.
func Scene(width, height int) *image.RGBA {
	r := Random(width + height)
	wave := func(t, period int) int { return max(t%period, period-t%period)*400/period - 180 }
	return Paint(width, height, func(x, y int) color.RGBA {
		grain := r.IntN(12) + (x/5+y/7)%2*14
		return color.RGBA{uint8(wave(x, 190) + grain), uint8(wave(y+40, 150) + grain), uint8(wave(x+y+90, 310) + grain), 255}
	})
}

// Noise returns a picture in which every channel of every pixel is 0 or 255.
func Noise(width, height int) *image.RGBA {
	r := Random(width)
	return Paint(width, height, func(int, int) color.RGBA {
		v := uint8(r.Uint32())
		return color.RGBA{-(v & 1), -(v >> 1 & 1), -(v >> 2 & 1), 255}
	})
}

// RGBA returns m's pixels, moved to the origin.
func RGBA(m image.Image) *image.RGBA {
	out := image.NewRGBA(image.Rectangle{Max: m.Bounds().Size()})
	draw.Draw(out, out.Rect, m, m.Bounds().Min, draw.Src)
	return out
}

// ReadPNG reads a PNG file.
func ReadPNG(t testing.TB, path string) *image.RGBA {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	m, err := png.Decode(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	return RGBA(m)
}

// PSNR compares the R, G and B of two pictures. It is -Inf if their sizes differ.
//
//go:norace
func PSNR(a, b image.Image) float64 {
	if a.Bounds().Size() != b.Bounds().Size() {
		return math.Inf(-1)
	}
	p, q, sum := RGBA(a).Pix, RGBA(b).Pix, int64(0)
	for i := range p {
		if d := int64(p[i]) - int64(q[i]); i%4 != 3 {
			sum += d * d
		}
	}
	return 10 * math.Log10(255*255*float64(len(p)/4*3)/float64(sum))
}

// PPM returns a picture as a file for cjpeg.
//
//go:norace
func PPM(m *image.RGBA) []byte {
	file := fmt.Appendf(nil, "P6\n%d %d\n255\n", m.Rect.Dx(), m.Rect.Dy())
	for y := range m.Rect.Dy() {
		for x := range m.Rect.Dx() {
			pixel := m.Pix[y*m.Stride+4*x:]
			file = append(file, pixel[0], pixel[1], pixel[2])
		}
	}
	return file
}

// ParsePNM reads what djpeg writes.
//
//go:norace
func ParsePNM(t testing.TB, file []byte) *image.RGBA {
	t.Helper()
	var kind, width, height int
	if _, err := fmt.Fscanf(bytes.NewReader(file), "P%d\n%d %d\n255\n", &kind, &width, &height); err != nil {
		t.Fatal(err)
	}
	step := kind - 5 // 0 for gray, 1 for RGB
	samples := file[len(file)-width*height*(1+2*step):]
	m := image.NewRGBA(image.Rect(0, 0, width, height))
	for i := range width * height {
		from, to := samples[i*(1+2*step):], m.Pix[4*i:]
		to[0], to[1], to[2], to[3] = from[0], from[step], from[2*step], 255
	}
	return m
}
