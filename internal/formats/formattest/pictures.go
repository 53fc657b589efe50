package formattest

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"image"
	"image/color"
	"image/color/palette"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/icc"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/internal/formats"
)

// Noise is an opaque picture of random web-safe colours, which every format holds exactly.
func Noise(width, height int) *image.RGBA {
	r := rand.New(rand.NewPCG(1, 2))
	m := image.NewRGBA(image.Rect(0, 0, width, height))
	for i := range width * height {
		m.Set(i%width, i/width, palette.WebSafe[r.IntN(len(palette.WebSafe))])
	}
	return m
}

// Straight returns a pixel as R, G, B and A, not premultiplied.
func Straight(m image.Image, x, y int) [4]int {
	c := color.NRGBAModel.Convert(m.At(x, y)).(color.NRGBA)
	return [4]int{int(c.R), int(c.G), int(c.B), int(c.A)}
}

// RequireSame compares what is visible of two pictures.
func RequireSame(t *testing.T, want, got image.Image, levels int) {
	t.Helper()
	require.Equal(t, want.Bounds(), got.Bounds())
	for y := range want.Bounds().Dy() {
		for x := range want.Bounds().Dx() {
			w, g := Straight(want, x, y), Straight(got, x, y)
			for i := range w {
				if visible := i == 3 || w[3] > 0; visible && max(w[i]-g[i], g[i]-w[i]) > levels {
					t.Fatalf("pixel (%d, %d) is %v, want %v", x, y, g, w)
				}
			}
		}
	}
}

// Photo returns a picture that compresses as photographs do.
func Photo(width, height int) *image.RGBA {
	m, r := testpic.Scene(width, height), testpic.Random(1)
	for i := range m.Pix {
		if i%4 != 3 {
			m.Pix[i] ^= byte(r.IntN(8))
		}
	}
	return m
}

// Deflated returns data in zlib's format.
func Deflated(data []byte) []byte {
	var b bytes.Buffer
	z := zlib.NewWriter(&b)
	_, _ = z.Write(data) // a bytes.Buffer does not fail
	_ = z.Close()
	return b.Bytes()
}

// EXIF returns data with orientation 6, and with one more tag in each of its two directories.
func EXIF(first, inner uint16) []byte {
	entry := func(data []byte, tag uint16, value uint32) []byte {
		const long = 4
		be := binary.BigEndian
		return be.AppendUint32(be.AppendUint32(be.AppendUint16(be.AppendUint16(data, tag), long), 1), value)
	}
	const orientation, innerAt = 274, 8 + 2 + 3*12 + 4
	data := entry(entry(entry([]byte("MM\x00*\x00\x00\x00\x08\x00\x03"), orientation, 6), first, 1), formats.TagEXIF, innerAt)
	return entry(append(data, 0, 0, 0, 0, 0, 1), inner, 1)
}

// One orange in sRGB: as it is stored, and as it looks if it is linear, or in Display P3.
// The values follow from sRGB's curve, and from the published matrix from P3 to sRGB.
var (
	Orange       = [3]int{200, 100, 50}
	LinearOrange = [3]int{229, 168, 122}
	P3Orange     = [3]int{215, 93, 31}
)

// InSRGB returns the first pixel of a file, converted by its header's profile.
func (r Reader) InSRGB(t *testing.T, data []byte) []int {
	t.Helper()
	h, m := r.MustOpen(t, data), r.MustDecode(t, data)
	if h.Profile != nil {
		space := icc.RGB
		if h.Gray {
			space = icc.Gray
		}
		transform, err := icc.ToSRGB(h.Profile, space)
		require.NoError(t, err)
		m, err = transform.Image(m)
		require.NoError(t, err)
	}
	pixel := Straight(m, 0, 0)
	return pixel[:3]
}
