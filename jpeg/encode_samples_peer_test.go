package jpeg_test

import (
	"encoding/binary"
	"fmt"
	"image"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/predict"
	"github.com/jpegkit/jpegkit/quant"
)

func bigEndianSamples(data []byte, bits int) (samples []uint16) {
	for sample := range slices.Chunk(data, (bits+7)/8) {
		samples = append(samples, binary.BigEndian.Uint16(append([]byte{0}, sample...)[len(sample)-1:]))
	}
	return samples
}

// peerPlanes returns the full-size planes that the reference decoder of ISO 18477 finds, by
// their index. It enlarges the others; its option -U, which would not, corrupts its heap.
func peerPlanes(t *testing.T, file []byte, s *jpeg.Samples) map[int][]uint16 {
	t.Helper()
	in, out := filepath.Join(t.TempDir(), "in.jpg"), filepath.Join(t.TempDir(), "out")
	require.NoError(t, os.WriteFile(in, file, 0o600))
	_, remarks, err := testenv.Try(t, nil, "jpeg", "-c", in, out)
	require.NoError(t, err, remarks)
	require.Empty(t, remarks)
	planes, n := map[int][]uint16{}, len(s.Planes)
	for i, p := range s.Planes {
		if p.Width != s.Width || p.Height != s.Height {
			continue
		}
		if n == 2 || n == 4 {
			planes[i] = bigEndianSamples(testenv.ReadFile(t, fmt.Sprintf("%s_%d.raw", out, i)), s.Precision)
			continue
		}
		pnm := testenv.ReadFile(t, out)
		for pixel := range slices.Chunk(bigEndianSamples(pnm[len(pnm)-n*len(p.Pix)*((s.Precision+7)/8):], s.Precision), n) {
			planes[i] = append(planes[i], pixel[i])
		}
	}
	return planes
}

// peerSamples ends in a full-size plane, which a wrong bit in any other would spoil.
func peerSamples(r *rand.Rand, bits int) *jpeg.Samples {
	factors := randomFactors(r, 1, 1, 2)
	switch n := len(factors); {
	case n%2 == 0: // the peer corrupts its heap when it saves these in other sizes
		return randomSamplesOfSize(r, 8+8*r.IntN(8), 8+8*r.IntN(4), bits, unsubsampled(n))
	case n == 3 && r.IntN(3) == 0: // too many data units to interleave
		factors = []image.Point{{2, 2}, {2, 2}, {2, 2}}
	}
	factors[len(factors)-1] = largest(factors)
	return randomSamples(r, bits, factors...)
}

func TestAPeerReadsLosslessFiles(t *testing.T) {
	for seed := range 80 {
		r := testpic.Random(seed)
		want := peerSamples(r, min(2+r.IntN(18), 16))
		file, o := randomLossless(t, r, want, false)
		for i, got := range peerPlanes(t, file, want) {
			assert.True(t, slices.Equal(want.Planes[i].Pix, got), "seed %d, plane %d of %d, %dx%d at %d bits: %+v",
				seed, i, len(want.Planes), want.Width, want.Height, want.Precision, o)
		}
	}
}

// The other peer leaves the point transform out of the first prediction, against T.81 H.1.2.1.
func TestFFmpegReadsPointTransforms(t *testing.T) {
	for p := predict.Left; p <= predict.Average; p++ {
		s := randomSamples(testpic.Random(int(p)), 16, unsubsampled(1)...)
		file := encodeSamples(t, s, &jpeg.Options{Lossless: true, Predictor: p, PointTransform: int(p)})
		for i := range s.Planes[0].Pix {
			s.Planes[0].Pix[i] &^= 1<<p - 1
		}
		raw := testenv.Run(t, file, "ffmpeg", "-v", "error", "-f", "mjpeg", "-i", "-", "-f", "rawvideo", "-pix_fmt", "gray16be", "-")
		assert.Zero(t, farthest(t, s.Planes[0].Pix, bigEndianSamples(raw, 16)), p)
	}
}

func TestAPeerReadsTwelveBitFiles(t *testing.T) {
	wide := quant.Table(slices.Repeat([]uint16{300}, 64))
	for seed := range 32 {
		r := testpic.Random(seed)
		s, o := peerSamples(r, 12), dctCoders[seed%4]
		if seed >= 16 {
			o.LumaTable, o.RestartInterval = &wide, 2
		}
		file := encodeSamples(t, s, &o)
		ours := decodeSamples(t, file)
		for i, got := range peerPlanes(t, file, s) {
			// The peer's inverse DCT has constants of 9 bits.
			assert.LessOrEqual(t, farthest(t, ours.Planes[i].Pix, got), 4096>>9, "seed %d", seed)
		}
	}
}

func TestDjpegReadsSubsampledYCCK(t *testing.T) {
	m := testpic.Scene(75, 50)
	for subsampling := range sampleFlag {
		for _, o := range dctCoders {
			o.ColorSpace, o.Subsampling = jpeg.YCCK, subsampling
			file := encode(t, m, &o)
			assert.Greater(t, testpic.PSNR(decodeRGBA(t, file), djpeg(t, file)), 45.0, "%+v", o)
		}
	}
}
