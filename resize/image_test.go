package resize

import (
	"image"
	"image/color"
	"image/color/palette"
	"image/draw"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/colorspace"
	"github.com/jpegkit/jpegkit/internal/codec/raster"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
)

type foreign struct{ image.Image }

// everyType returns noise of each image type, away from the origin.
func everyType() []image.Image {
	bounds, r := image.Rect(-3, 5, 78, 36), testpic.Random(1)
	var all []image.Image
	for _, m := range []draw.Image{
		image.NewRGBA(bounds), image.NewNRGBA(bounds), image.NewRGBA64(bounds), image.NewNRGBA64(bounds),
		image.NewGray(bounds), image.NewGray16(bounds), image.NewAlpha(bounds), image.NewAlpha16(bounds), image.NewCMYK(bounds),
		image.NewPaletted(bounds, append(color.Palette{color.Transparent, color.NRGBA{200, 9, 90, 128}}, palette.WebSafe...)),
	} {
		draw.Draw(m, bounds, &image.NRGBA{Pix: testpic.Bytes(r, 4*81*31), Stride: 4 * 81, Rect: bounds}, bounds.Min, draw.Src)
		all = append(all, m)
	}
	m := image.NewNYCbCrA(bounds, image.YCbCrSubsampleRatio420)
	for _, plane := range [][]byte{m.Y, m.Cb, m.Cr, m.A} {
		copy(plane, testpic.Bytes(r, len(plane)))
	}
	lazy := &raster.Lazy{Width: 81, Height: 31, Row: func(dst []byte, y int) {
		for i := range dst {
			dst[i] = byte(i*y) | byte(i%4/3*255)
		}
	}}
	return append(all, m, &m.YCbCr, foreign{all[1]}, lazy)
}

// channels reads an image through At.
func channels(m image.Image) (planes [4]colorspace.Plane) {
	b := m.Bounds()
	for c := range planes {
		planes[c] = colorspace.NewPlane(b.Dx(), b.Dy())
	}
	for i := range b.Dx() * b.Dy() {
		at := m.At(b.Min.X+i%b.Dx(), b.Min.Y+i/b.Dx())
		p := color.RGBAModel.Convert(at).(color.RGBA)
		if ink, ok := at.(color.CMYK); ok {
			p = color.RGBA{ink.C, ink.M, ink.Y, ink.K}
		}
		planes[0].Pix[i], planes[1].Pix[i], planes[2].Pix[i], planes[3].Pix[i] = p.R, p.G, p.B, p.A
	}
	return planes
}

func TestImagesOfEveryTypeFollowTheDefinition(t *testing.T) {
	for _, m := range everyType() {
		var kind image.Image = &image.RGBA{}
		tolerance := 0.65
		switch m.(type) {
		case *image.Gray, *image.Gray16:
			kind = &image.Gray{}
		case *image.CMYK:
			kind = &image.CMYK{}
		case *image.NRGBA, *image.NRGBA64, *image.YCbCr, *image.NYCbCrA:
			tolerance += 1.5 // package color truncates where colorspace rounds
		}
		for _, w := range []Window{{0, 0, 81, 31}, {10.25, 12.5, 60.5, 9}, {7, 9, 30, 12}} {
			got, err := Image(m, 30, 12, &Options{Filter: CatmullRom, Window: w})
			require.NoError(t, err)
			require.IsType(t, kind, got)
			require.Equal(t, image.Rect(0, 0, 30, 12), got.Bounds())
			in, out := channels(m), channels(got)
			alpha := exact(CatmullRom, in[3], 30, 12, w)
			for c := range in {
				want := exact(CatmullRom, in[c], 30, 12, w)
				if _, ok := got.(*image.RGBA); ok {
					for i, v := range out[c].Pix {
						want[i/30][i%30] = min(want[i/30][i%30], alpha[i/30][i%30])
						require.LessOrEqual(t, v, out[3].Pix[i])
					}
				}
				require.Less(t, worstError(out[c], want), tolerance, "%T, channel %d of %v", m, c, w)
			}
		}
	}
}

func TestHiddenColoursDoNotShow(t *testing.T) {
	m := &image.NRGBA{Pix: []byte{255, 0, 0, 0, 0, 200, 0, 255}, Stride: 8, Rect: image.Rect(0, 0, 2, 1)}
	got, err := Image(m, 1, 1, nil)
	require.NoError(t, err)
	require.Equal(t, color.RGBA{0, 100, 0, 128}, got.At(0, 0))
}

func TestWindowsAtTheEdges(t *testing.T) {
	src := noise(3, 3000)
	m := &image.Gray{Pix: src.Pix, Stride: 3, Rect: image.Rect(0, 0, 3, 3000)}
	for _, f := range filters {
		for _, w := range []Window{{0, 0, 1e-5, 1e-5}, {2.99999, 2999.99999, 1e-5, 1e-5}, {0.1, 2000.3, 2.9, 999.7}} {
			got, err := Image(m, 2, 3, &Options{Filter: f, Window: w})
			require.NoError(t, err)
			require.Less(t, worstError(channels(got)[0], exact(f, src, 2, 3, w)), 0.65, "%v %v", f, w)
		}
	}
}

func TestBadArgumentsAreErrors(t *testing.T) {
	r := image.Rect(0, 0, 4, 4)
	for _, m := range []image.Image{
		nil, (*image.RGBA)(nil), &image.Gray{}, image.Black, &image.CMYK{Rect: r, Stride: 16},
		&image.YCbCr{Rect: r}, &image.NRGBA{Rect: r, Stride: -16, Pix: make([]byte, 64)},
	} {
		_, err := Image(m, 2, 2, nil)
		require.ErrorContains(t, err, "cannot read the image")
	}
	for _, size := range []image.Point{{0, 1}, {1, -1}, {65536, 1}, {65535, 65535}, {math.MaxInt, math.MaxInt}} {
		_, err := Image(image.NewGray(r), size.X, size.Y, nil)
		require.Error(t, err, "%v", size)
	}
	for _, o := range []Options{
		{Filter: -1}, {Filter: 4}, {Window: Window{1, 1, 0, 1}}, {Window: Window{-1, 0, 2, 2}},
		{Window: Window{0, 3, 2, 2}}, {Window: Window{math.NaN(), 0, 2, 2}}, {Window: Window{0, 0, 2, math.Inf(1)}},
	} {
		_, err := Image(image.NewGray(r), 2, 2, &o)
		require.Error(t, err, "%v", o)
	}
}

func TestFit(t *testing.T) {
	for _, c := range [][3]image.Point{ // size, box, result
		{{4080, 3072}, {1600, 1600}, {1600, 1205}}, {{3072, 4080}, {400, 400}, {301, 400}},
		{{4080, 3072}, {0, 300}, {398, 300}}, {{4080, 3072}, {400, 0}, {400, 301}}, {{40, 30}, {}, {40, 30}},
		{{40, 30}, {math.MaxInt, 50}, {40, 30}}, {{65535, 1}, {9, 9}, {9, 1}}, {{1, 65535}, {9, 9}, {1, 9}},
		{{65535, 65534}, {65534, 65534}, {65534, 65533}}, {{0, 5}, {2, 2}, {0, 5}},
	} {
		require.Equal(t, c[2], Fit(c[0], c[1]), "%v in %v", c[0], c[1])
	}
}

func TestCover(t *testing.T) {
	for _, c := range []struct {
		size, box, out image.Point
		window         Window
	}{
		{image.Pt(401, 300), image.Pt(100, 100), image.Pt(100, 100), Window{50.5, 0, 300, 300}},
		{image.Pt(300, 400), image.Pt(200, 25), image.Pt(200, 25), Window{0, 181.25, 300, 37.5}},
		{image.Pt(401, 80), image.Pt(100, 100), image.Pt(100, 80), Window{150, 0, 100, 80}},
		{image.Pt(100, 103), image.Pt(100, 100), image.Pt(100, 100), Window{0, 1, 100, 100}},
		{image.Pt(40, 30), image.Pt(100, 100), image.Pt(40, 30), Window{0, 0, 40, 30}},
		{image.Pt(400, 300), image.Pt(100, 0), image.Pt(100, 75), Window{0, 0, 400, 300}},
	} {
		out, window := Cover(c.size, c.box)
		require.Equal(t, c.out, out)
		require.Equal(t, c.window, window)
	}
}
