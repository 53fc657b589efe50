package resize

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/colorspace"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
)

// BenchmarkPlane includes building the two axes.
func BenchmarkPlane(b *testing.B) {
	for _, s := range [][4]int{{4080, 3072, 1600, 1205}, {2040, 1536, 1600, 1205}, {1020, 768, 400, 301}, {4080, 3072, 200, 151}} {
		b.Run(fmt.Sprintf("%dx%d to %dx%d", s[0], s[1], s[2], s[3]), func(b *testing.B) {
			src, dst := noise(s[0], s[1]), colorspace.NewPlane(s[2], s[3])
			b.SetBytes(int64(len(src.Pix)))
			for b.Loop() {
				Plane(dst, src, Lanczos3)
			}
		})
	}
}

func BenchmarkNewAxis(b *testing.B) {
	b.ReportAllocs()
	for b.Loop() {
		NewAxis(Lanczos3, 4080, 1600)
	}
}

func BenchmarkWeight(b *testing.B) {
	for i := 0; b.Loop(); i++ {
		Lanczos3.Weight(float64(i%1024) * 0.0029)
	}
}

func BenchmarkImage(b *testing.B) {
	m := testpic.Noise(4080, 3072)
	for b.Loop() {
		_, err := Image(m, 1600, 1205, nil)
		require.NoError(b, err)
	}
}
