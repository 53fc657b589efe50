package colorspace

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testpic"
)

func TestStudioRangeRoundsBT601(t *testing.T) {
	const n = 30000
	r, worst := testpic.Random(5), 0.0
	rgba, p := append(testpic.Bytes(r, 2*n), testpic.Bytes(r, 2*n)...), NewPlane(n, 3)
	RGBAToStudio(p.Row(0), p.Row(1), p.Row(2), rgba)
	for x := range n {
		full := definition(float64(rgba[4*x]), float64(rgba[4*x+1]), float64(rgba[4*x+2]))
		for c, want := range []float64{16 + full[0]*219/255, 128 + (full[1]-128)*224/255, 128 + (full[2]-128)*224/255} {
			worst = max(worst, distance(p.Row(c)[x], want))
		}
	}
	for i := range p.Pix {
		p.Pix[i] = byte(r.Uint32())
	}
	StudioToRGBA(rgba, p.Row(0), p.Row(1), p.Row(2))
	for x := range n {
		y, cb, cr := (float64(p.Row(0)[x])-16)*255/219, (float64(p.Row(1)[x])-128)*255/224, (float64(p.Row(2)[x])-128)*255/224
		red, blue := y+1.402*cr, y+1.772*cb
		for c, want := range []float64{red, (y - 0.299*red - 0.114*blue) / 0.587, blue, 255} {
			worst = max(worst, distance(rgba[4*x+c], want))
		}
	}
	require.Less(t, worst, 0.51)
}

func TestStudioLevelsSurviveTheFullRange(t *testing.T) {
	for v := byte(16); v <= 235; v++ {
		samples := []byte{v, v + 5, v}
		StudioToFull(samples[:1], samples[1:2], samples[2:])
		FullToStudio(samples[:1], samples[1:2], samples[2:])
		require.Equal(t, []byte{v, v + 5, v}, samples)
	}
}
