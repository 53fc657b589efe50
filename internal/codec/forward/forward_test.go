package forward

import (
	"image"
	"image/color"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/codec/raster"
	"github.com/jpegkit/jpegkit/quant"
)

func layOut(width, height int) frame.Frame {
	luma, chroma := frame.Component{H: 2, V: 2, Table: quant.Luma(50)}, frame.Component{H: 1, V: 1, Table: quant.Chroma(50)}
	f := frame.Frame{Width: width, Height: height, ColorSpace: frame.YCbCr, Components: []frame.Component{luma, chroma, chroma}}
	f.LayOut()
	return f
}

func collected(t *testing.T, m *image.RGBA, rowsAtATime int) *frame.Frame {
	f := layOut(m.Rect.Dx(), m.Rect.Dy())
	f.Place(make([]dct.Block, f.BlockCount()))
	var transformer Transformer
	transformer.Begin(&f, 2)
	defer transformer.Release()
	for y := 0; y < f.Height; y += rowsAtATime {
		src, err := raster.New(m.SubImage(image.Rect(0, y, f.Width, y+rowsAtATime)), color.RGBA{})
		require.NoError(t, err)
		transformer.Collect(t.Context(), &src)
	}
	return &f
}

func TestAFlatPictureHasOnlyDC(t *testing.T) {
	m := image.NewRGBA(image.Rect(0, 0, 19, 21))
	for i := range m.Pix {
		m.Pix[i] = 200
	}
	for i, c := range collected(t, m, 32).Components {
		for _, b := range c.Blocks {
			// DC is 8 times the level-shifted sample (T.81 A.3.3), and its step is 16 (Table K.1).
			require.Equal(t, [3]dct.Block{{8 * (200 - 128) / 16}}[i], b)
		}
	}
}

func TestEveryWayGivesTheSameCoefficients(t *testing.T) {
	m := image.NewRGBA(image.Rect(0, 0, 53, 37))
	_, _ = rand.NewChaCha8([32]byte{}).Read(m.Pix)
	want := collected(t, m, 48)
	require.Equal(t, want, collected(t, m, 16))

	src, err := raster.New(m, color.RGBA{})
	require.NoError(t, err)
	p := Prepare(t.Context(), &src, layOut(53, 37), false, 1)
	require.NotEqual(t, want, p.Quantize(90))
	require.Equal(t, want, p.Quantize(50))
}
