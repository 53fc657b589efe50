package photo_test

import (
	"bytes"
	"image"
	"image/color"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/photo"
)

// ramps has x in its red and y in its green, so that a pixel tells where it came from.
func ramps(width, height int) *image.RGBA {
	return testpic.Paint(width, height, func(x, y int) color.RGBA { return color.RGBA{uint8(x), uint8(y), 128, 255} })
}

func clockwise(m *image.RGBA) *image.RGBA {
	w, h := m.Rect.Dx(), m.Rect.Dy()
	return testpic.Paint(h, w, func(x, y int) color.RGBA { return m.RGBAAt(y, h-1-x) })
}

// foreign is a type of picture that the library does not know.
type foreign struct{ image.Image }

// sources returns one upright picture as each kind of photo.
func sources(t *testing.T, upright *image.RGBA) map[string]*photo.Photo {
	best := jpeg.Options{Quality: 100, Subsampling: jpeg.Subsample444}
	onItsSide := best
	onItsSide.Metadata = &jpeg.Metadata{EXIF: exifWith(8)}
	moved := *upright
	moved.Rect = upright.Rect.Add(image.Pt(-7, 5))
	return map[string]*photo.Photo{
		"png": open(t, asPNG(t, upright)), "jpeg": open(t, asJPEG(t, upright, &best)), "turned jpeg": open(t, asJPEG(t, clockwise(upright), &onItsSide)),
		"image": photo.FromImage(&moved), "foreign image": photo.FromImage(foreign{&moved}),
	}
}

func TestTurnsThenMirrorsThenCrops(t *testing.T) {
	upright := testpic.Scene(70, 45)
	for name, p := range sources(t, upright) {
		for i := range 32 {
			v := photo.View{Rotate: i%4*90 - 90, FlipHorizontal: i&4 != 0, FlipVertical: i&8 != 0}
			turned := upright
			for range (v.Rotate + 360) / 90 {
				turned = clockwise(turned)
			}
			crop := turned.Rect
			if i&16 != 0 {
				v.Crop, crop = image.Rect(3, 9, 40, 31), image.Rect(3, 9, 40, 31)
			}
			want := testpic.Paint(crop.Dx(), crop.Dy(), func(x, y int) color.RGBA {
				x, y = x+crop.Min.X, y+crop.Min.Y
				if v.FlipHorizontal {
					x = turned.Rect.Dx() - 1 - x
				}
				if v.FlipVertical {
					y = turned.Rect.Dy() - 1 - y
				}
				return turned.RGBAAt(x, y)
			})
			got := view(t, p, v)
			require.Equal(t, want.Rect, got.Bounds(), "%s %+v", name, v)
			require.Greater(t, testpic.PSNR(want, got), 47.0, "%s %+v", name, v)
			file, _ := encode(t, p, photo.Options{View: v, Encoding: jpeg.Options{Quality: 100, Subsampling: jpeg.Subsample444}})
			require.Greater(t, testpic.PSNR(want, decode(t, file)), 45.0, "%s %+v", name, v)
		}
	}
}

func TestEachModeShowsItsPartAtItsSize(t *testing.T) {
	const cover, pad = photo.Cover, photo.Pad
	all := image.Rect(0, 0, 240, 120)
	for name, p := range sources(t, ramps(240, 120)) {
		for _, c := range []struct {
			view  photo.View
			size  image.Point
			shows image.Rectangle
		}{
			{photo.View{Width: 100, Height: 100}, image.Pt(100, 50), all},
			{photo.View{Height: 25, Mode: cover}, image.Pt(50, 25), all},
			{photo.View{Width: 99, Mode: pad}, image.Pt(99, 50), all},
			{photo.View{Width: 999, Height: math.MaxInt}, image.Pt(240, 120), all},
			{photo.View{Width: 501, Height: 999, Enlarge: true}, image.Pt(501, 251), all},
			{photo.View{Height: 180, Enlarge: true}, image.Pt(360, 180), all},
			{photo.View{Enlarge: true}, image.Pt(240, 120), all},
			{photo.View{Width: 60, Height: 60, Mode: cover}, image.Pt(60, 60), image.Rect(60, 0, 180, 120)},
			{photo.View{Width: 200, Height: 200, Mode: cover}, image.Pt(200, 120), image.Rect(20, 0, 220, 120)},
			{photo.View{Width: 200, Height: 200, Mode: cover, Enlarge: true}, image.Pt(200, 200), image.Rect(60, 0, 180, 120)},
			{photo.View{Width: 60, Height: 60, Mode: cover, Focus: photo.Focus{X: -1, Y: 1}}, image.Pt(60, 60), image.Rect(0, 0, 120, 120)},
			{photo.View{Width: 60, Height: 60, Mode: cover, Focus: photo.Focus{X: 0.25}}, image.Pt(60, 60), image.Rect(90, 0, 210, 120)},
			{photo.View{Width: 480, Height: 60, Mode: cover, Enlarge: true, Focus: photo.Focus{Y: 0.9}}, image.Pt(480, 60), image.Rect(0, 90, 240, 120)},
			{photo.View{Width: 200, Height: 200, Mode: cover, Focus: photo.Focus{X: 1}}, image.Pt(200, 120), image.Rect(40, 0, 240, 120)},
			{photo.View{Crop: image.Rect(40, 20, 140, 60), Width: 20, Height: 20, Mode: cover, Focus: photo.Focus{X: 1}}, image.Pt(20, 20), image.Rect(100, 20, 140, 60)},
		} {
			m := testpic.RGBA(view(t, p, c.view))
			require.Equal(t, c.size, m.Rect.Size(), "%s %+v", name, c.view)
			for _, at := range []image.Point{c.size.Div(4), c.size.Mul(3).Div(4)} {
				from := func(start, length, x, n int) float64 {
					return float64(start) + (float64(x)+0.5)*float64(length)/float64(n) - 0.5
				}
				assert.InDelta(t, from(c.shows.Min.X, c.shows.Dx(), at.X, c.size.X), m.RGBAAt(at.X, at.Y).R, 2, "%s %+v", name, c.view)
				assert.InDelta(t, from(c.shows.Min.Y, c.shows.Dy(), at.Y, c.size.Y), m.RGBAAt(at.X, at.Y).G, 2, "%s %+v", name, c.view)
			}
			_, result := encode(t, p, photo.Options{View: c.view})
			assert.Equal(t, c.size, image.Pt(result.Width, result.Height))
		}
	}
}

func TestPaddingIsTransparentAndThenTheBackground(t *testing.T) {
	all := sources(t, ramps(240, 120))
	all["gray"] = open(t, asJPEG(t, image.NewGray(image.Rect(0, 0, 240, 120)), nil))
	for name, p := range all {
		for v, picture := range map[photo.View]image.Rectangle{
			{Width: 96, Height: 96, Mode: photo.Pad}:                  image.Rect(0, 24, 96, 72),
			{Width: 300, Height: 300, Mode: photo.Pad}:                image.Rect(30, 90, 270, 210),
			{Width: 300, Height: 300, Mode: photo.Pad, Enlarge: true}: image.Rect(0, 75, 300, 225),
			{Width: 96, Height: 96, Mode: photo.Pad, Rotate: 90}:      image.Rect(24, 0, 72, 96),
		} {
			m, opaque := view(t, p, v), image.Rectangle{}
			require.Equal(t, image.Pt(v.Width, v.Height), m.Bounds().Size())
			for i := range v.Width * v.Height {
				if _, _, _, alpha := m.At(i%v.Width, i/v.Width).RGBA(); alpha != 0 {
					opaque = opaque.Union(image.Rect(0, 0, 1, 1).Add(image.Pt(i%v.Width, i/v.Width)))
				}
			}
			assert.Equal(t, picture, opaque, "%s %+v", name, v)
			file, _ := encode(t, p, photo.Options{View: v})
			assert.Equal(t, color.RGBA{255, 255, 255, 255}, decode(t, file).RGBAAt(0, 0), name)
			file, _ = encode(t, p, photo.Options{View: v, Encoding: jpeg.Options{Background: color.RGBA{200, 0, 0, 255}}})
			assert.InDelta(t, 200, decode(t, file).RGBAAt(0, 0).R, 3, name)
		}
	}
}

func TestImageKeepsAlphaAndIsTheCallersOwn(t *testing.T) {
	m := image.NewNRGBA(image.Rect(0, 0, 40, 40))
	for i := 0; i < len(m.Pix); i += 4 {
		copy(m.Pix[i:], []byte{200, 100, 0, 128})
	}
	for _, p := range []*photo.Photo{open(t, asPNG(t, m)), photo.FromImage(m)} {
		assert.True(t, p.Info().Alpha)
		clear(view(t, p, photo.View{}).(*image.NRGBA).Pix)
		got := color.NRGBAModel.Convert(view(t, p, photo.View{Width: 10, Rotate: 90}).At(5, 5)).(color.NRGBA)
		assert.InDelta(t, 200, got.R, 2)
		assert.Equal(t, uint8(128), got.A)
	}
}

func TestDeepPicturesAreResizedInTheirDepth(t *testing.T) {
	m := image.NewNRGBA64(image.Rect(0, 0, 64, 16))
	for i := range 64 * 16 {
		m.SetNRGBA64(i%64, i/64, color.NRGBA64{uint16(30000 + 10*(i%64)), 0, 0xFFFF, 0xFFFF})
	}
	for _, width := range []int{32, 128} {
		file, _ := encode(t, open(t, asPNG(t, m)), photo.Options{View: photo.View{Width: width, Enlarge: true}, Encoding: jpeg.Options{Lossless: true}})
		got, err := jpeg.Decode(bytes.NewReader(file))
		require.NoError(t, err)
		for x := 8; x < width-8; x++ {
			assert.InDelta(t, 30000+10*((float64(x)+0.5)*64/float64(width)-0.5), got.(*image.RGBA64).RGBA64At(x, 4).R, 1)
		}
	}
}

func TestInksAreConvertedBeforeTheyAreResized(t *testing.T) {
	inks := image.NewCMYK(image.Rect(0, 0, 64, 64))
	for i := range 64 * 64 { // black twice over: by K, and by C, M and Y
		inks.SetCMYK(i%64, i/64, []color.CMYK{{K: 255}, {C: 255, M: 255, Y: 255}}[i%2])
	}
	for _, p := range []*photo.Photo{photo.FromImage(inks), open(t, asJPEG(t, inks, &jpeg.Options{Lossless: true}))} {
		assert.Equal(t, color.RGBA{A: 255}, view(t, p, photo.View{Width: 16}).At(8, 8))
	}
}
