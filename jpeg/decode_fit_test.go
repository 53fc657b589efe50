package jpeg_test

import (
	"bytes"
	"image"
	"image/color"
	"math"
	"runtime"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/jpeg"
)

// lanczos resizes a window of a picture by the filter's definition.
func lanczos(m *image.RGBA, size image.Point, x, y, width, height float64) *image.RGBA {
	type tap struct {
		at     int
		weight float64
	}
	taps := func(from, to int, start, length float64) (all [][]tap) {
		ratio := length / float64(to)
		for i := range to {
			centre, sum := start+(float64(i)+0.5)*ratio, 0.0
			var row []tap
			for at := max(int(centre-3*ratio), 0); at < min(int(centre+3*ratio)+1, from); at++ {
				if d := math.Pi * ((float64(at)+0.5-centre)/ratio + 1e-12); math.Abs(d) < 3*math.Pi {
					row = append(row, tap{at, 3 * math.Sin(d) * math.Sin(d/3) / (d * d)})
					sum += row[len(row)-1].weight
				}
			}
			for k := range row {
				row[k].weight /= sum
			}
			all = append(all, row)
		}
		return all
	}
	out, across := image.NewRGBA(image.Rectangle{Max: size}), taps(m.Rect.Dx(), size.X, x, width)
	for row, down := range taps(m.Rect.Dy(), size.Y, y, height) {
		sums := make([]float64, m.Stride)
		for _, t := range down {
			for i, v := range m.Pix[t.at*m.Stride:][:m.Stride] {
				sums[i] += t.weight * float64(v)
			}
		}
		for i := range out.Stride {
			v := 0.5
			for _, t := range across[i/4] {
				v += t.weight * sums[4*t.at+i%4]
			}
			out.Pix[row*out.Stride+i] = byte(min(max(v, 0), 255))
		}
	}
	return out
}

func lanczosOfAll(m *image.RGBA, size image.Point) *image.RGBA {
	return lanczos(m, size, 0, 0, float64(m.Rect.Dx()), float64(m.Rect.Dy()))
}

func decodeWith(t testing.TB, file []byte, o jpeg.DecodeOptions) image.Image {
	t.Helper()
	m, err := jpeg.DecodeWith(bytes.NewReader(file), &o)
	require.NoError(t, err)
	return m
}

// waves has slopes so steep that a shift by a tenth of a pixel shows, and no colour that clips.
func waves(width, height int, period float64) *image.RGBA {
	wave := func(t int, stretch float64) uint8 {
		return uint8(128 + 70*math.Sin(2*math.Pi*float64(t)/period/stretch))
	}
	return testpic.Paint(width, height, func(x, y int) color.RGBA { return color.RGBA{wave(x, 1), wave(y, 1.1), wave(x+y, 1.7), 255} })
}

func TestFitIsLanczosOnTheWholePicture(t *testing.T) {
	for i, subsampling := range allSubsamplings {
		for k, long := range []int{330, 200, 101, 50, 23, 9} {
			width, height := 331+2*i, 205+3*k
			file := encode(t, waves(width, height, 5*331/float64(long)+6), &jpeg.Options{Quality: 92, Subsampling: subsampling, Progressive: k == 2})
			got, err := decodeBothWays(t, file, jpeg.DecodeOptions{Fit: image.Pt(long, long), RGBA: k%2 == 0})
			require.NoError(t, err)
			size := image.Pt(long, int(float64(height*long)/float64(width)+0.5))
			require.Equal(t, image.Rectangle{Max: size}, got.Bounds())
			assert.Greater(t, testpic.PSNR(lanczosOfAll(decodeRGBA(t, file), size), got), 47.0, "%v to %d", subsampling, long)
		}
	}
}

func TestFitOnExtremeShapes(t *testing.T) {
	for _, c := range [][3]image.Point{
		{{3000, 1}, {7, 7}, {7, 1}}, {{2, 3000}, {0, 5}, {1, 5}}, {{17, 17}, {1, 0}, {1, 1}}, {{2, 2}, {1, 1}, {1, 1}}, {{40, 30}, {99, 99}, {40, 30}},
	} {
		file := encode(t, waves(c[0].X, c[0].Y, 900), nil)
		got := decodeWith(t, file, jpeg.DecodeOptions{Fit: c[1], RGBA: true})
		require.Equal(t, c[2], got.Bounds().Size())
		assert.Greater(t, testpic.PSNR(lanczosOfAll(decodeRGBA(t, file), c[2]), got), 45.0, c)
	}
}

func TestFitCombinesWithRegionOrientAndScale(t *testing.T) {
	for i := range 16 {
		orientation := 1 + i%8 // a small colour picture is resized as pixels, and a gray one as a component
		file := withSegments(encode(t, waves(403, 301, 70), &jpeg.Options{Quality: 92, Gray: i >= 8}), segment(0xE1, "Exif\x00\x00"+exifWith(orientation)))
		o := jpeg.DecodeOptions{RGBA: true, Orient: true, Scale: 1 + orientation%3/2}
		whole := decodeWith(t, file, o).(*image.RGBA)
		o.Region, o.Fit = image.Rect(13, 27, 133, 117), image.Pt(24, 0)
		part := testpic.RGBA(whole.SubImage(o.Region))
		assert.Greater(t, testpic.PSNR(lanczosOfAll(part, image.Pt(24, 18)), decodeWith(t, file, o)), 45.0, orientation)

		o.Fit, o.Cover = image.Pt(20, 40), true
		assert.Greater(t, testpic.PSNR(lanczos(part, o.Fit, 37.5, 0, 45, 90), decodeWith(t, file, o)), 45.0, orientation)

		o.Fit = image.Pt(50, 100) // taller than the region, so nothing is scaled
		require.Equal(t, testpic.RGBA(part.SubImage(image.Rect(35, 0, 85, 90))), decodeWith(t, file, o))
	}
}

func TestFitKeepsTheTypeOfGrayAndCMYK(t *testing.T) {
	for _, name := range fixtures {
		whole := decodeWith(t, fixture(t, name), jpeg.DecodeOptions{})
		got := decodeWith(t, fixture(t, name), jpeg.DecodeOptions{Fit: image.Pt(30, 30)})
		require.IsType(t, whole, got)
		require.Equal(t, image.Pt(30, 24), got.Bounds().Size())
		got = decodeWith(t, fixture(t, name), jpeg.DecodeOptions{Fit: image.Pt(30, 30), RGBA: true})
		assert.Greater(t, testpic.PSNR(lanczosOfAll(decodeRGBA(t, fixture(t, name)), image.Pt(30, 24)), got), 55.0, name)
	}
}

func TestFitOnOtherSamplingsAndColorSpaces(t *testing.T) {
	for _, args := range [][]string{
		{"-grayscale"}, {"-rgb"}, {"-sample", "3x1"}, {"-sample", "4x2"}, {"-sample", "1x4"}, {"-sample", "2x2,2x1,1x2"}, {"-sample", "1x1,2x2,2x2"},
	} {
		for _, long := range []int{150, 20} {
			file := cjpeg(t, waves(203, 131, 1200/float64(long)), 92, args...)
			got := decodeWith(t, file, jpeg.DecodeOptions{Fit: image.Pt(long, long)})
			assert.Greater(t, testpic.PSNR(lanczosOfAll(decodeRGBA(t, file), got.Bounds().Size()), got), 47.0, "%v to %d", args, long)
		}
	}
}

func TestFitOfALargePictureToRGBA(t *testing.T) {
	file := withSegments(encode(t, waves(1001, 701, 90), &jpeg.Options{Quality: 92}), segment(0xE1, "Exif\x00\x00"+exifWith(6)))
	o := jpeg.DecodeOptions{RGBA: true, Orient: true}
	whole := decodeWith(t, file, o).(*image.RGBA)
	o.Region, o.Fit = image.Rect(37, 41, 697, 991), image.Pt(66, 0)
	assert.Greater(t, testpic.PSNR(lanczosOfAll(testpic.RGBA(whole.SubImage(o.Region)), image.Pt(66, 95)), decodeWith(t, file, o)), 47.0)
}

func TestFitUsesTheHeightInDNL(t *testing.T) {
	file, o := encode(t, waves(60, 80, 30), nil), jpeg.DecodeOptions{Fit: image.Pt(20, 20), Cover: true}
	require.Equal(t, decodeWith(t, file, o), decodeWith(t, withDNL(withSize(file, 60, 900), 80), o))
}

func TestFitShowsADamagedFile(t *testing.T) {
	for _, progressive := range []bool{false, true} {
		file := encode(t, waves(200, 160, 50), &jpeg.Options{Progressive: progressive})
		file = file[:len(file)*2/3]
		whole, _ := jpeg.DecodeWith(bytes.NewReader(file), &jpeg.DecodeOptions{RGBA: true})
		got, err := decodeBothWays(t, file, jpeg.DecodeOptions{RGBA: true, Fit: image.Pt(70, 70)})
		require.ErrorIs(t, err, jpeg.ErrDataLost)
		assert.Greater(t, testpic.PSNR(lanczosOfAll(whole.(*image.RGBA), image.Pt(70, 56)), got), 45.0)
	}
}

func TestCorpusFitStaysNearLanczos(t *testing.T) {
	for _, name := range []string{"kodim01", "kodim08", "kodim13", "kodim23"} {
		file := encode(t, testpic.ReadPNG(t, testenv.Corpus(t, "kodak/"+name+".png")[0]), &jpeg.Options{Quality: 95})
		whole := decodeRGBA(t, file)
		for _, long := range []int{700, 384, 192, 153, 109, 96, 76, 54, 38, 27} {
			got := decodeWith(t, file, jpeg.DecodeOptions{Fit: image.Pt(long, long)})
			assert.Greater(t, testpic.PSNR(lanczosOfAll(whole, got.Bounds().Size()), got), 45.0, "%s to %d", name, long)
		}
	}
}

func TestRegionHasExactlyThePixelsOfTheWhole(t *testing.T) {
	r := testpic.Random(8)
	files := [][]byte{fixture(t, "ycck"), fixture(t, "gray"), fixture(t, "rgb"), fixture(t, "progressive")[:900]}
	for i, subsampling := range allSubsamplings {
		files = append(files, encode(t, testpic.Noise(129+i, 83), &jpeg.Options{Subsampling: subsampling, Progressive: i == 1}))
	}
	for round := range 400 {
		file := withSegments(files[round%len(files)], segment(0xE1, "Exif\x00\x00"+exifWith(1+r.IntN(8))))
		o := jpeg.DecodeOptions{RGBA: r.IntN(2) == 0, Orient: r.IntN(2) == 0, Scale: 1 << r.IntN(1+r.IntN(4)), Workers: 1 + r.IntN(3)}
		whole, wantErr := jpeg.DecodeWith(bytes.NewReader(file), &o)
		size := whole.Bounds().Size()
		o.Region = image.Rect(r.IntN(size.X), r.IntN(size.Y), r.IntN(size.X), r.IntN(size.Y))
		o.Region.Max = o.Region.Max.Add(image.Pt(1, 1))
		got, err := jpeg.DecodeWith(bytes.NewReader(file), &o)
		require.Equal(t, wantErr, err)
		require.IsType(t, whole, got)
		require.Equal(t, image.Rectangle{Max: o.Region.Size()}, got.Bounds())
		for y := range o.Region.Dy() {
			for x := range o.Region.Dx() {
				if got.At(x, y) != whole.At(o.Region.Min.X+x, o.Region.Min.Y+y) {
					t.Fatalf("round %d, %+v: pixel %d, %d differs", round, o, x, y)
				}
			}
		}
	}
}

func TestASmallPartOfALargePictureTakesLittleMemory(t *testing.T) {
	testenv.Slow(t)
	file := encode(t, image.NewYCbCr(image.Rect(0, 0, 4000, 3000), image.YCbCrSubsampleRatio420), nil)
	for _, o := range []jpeg.DecodeOptions{{Region: image.Rect(2000, 2000, 2256, 2256)}, {Fit: image.Pt(200, 200)}} {
		o.RGBA, o.Workers = true, 2
		runtime.GC() // twice empties the pools
		runtime.GC()
		testenv.Bounded(t, 8<<20, func() { decodeWith(t, file, o) })
	}
}

func TestBadViews(t *testing.T) {
	for _, o := range []jpeg.DecodeOptions{
		{Region: image.Rect(0, 0, 44, 1)}, {Region: image.Rect(-1, 0, 4, 1)}, {Region: image.Rect(3, 3, 3, 9)},
		{Region: image.Rect(0, 0, 30, 30), Scale: 2}, {Fit: image.Pt(-1, 5)}, {Cover: true},
	} {
		for _, name := range []string{"baseline", "progressive"} {
			m, err := jpeg.DecodeWith(bytes.NewReader(fixture(t, name)), &o)
			require.ErrorIs(t, err, jpeg.ErrOptions, "%+v", o)
			require.Nil(t, m)
		}
	}
}

func TestPaddingDoesNotShowInAResizedPicture(t *testing.T) {
	for _, size := range []image.Point{{1001, 803}, {1006, 800}, {1000, 801}} {
		// The header of a picture with a black margin is changed, so that the margin becomes padding.
		framed := testpic.Paint(frame.CeilDiv(size.X, 8)*8, frame.CeilDiv(size.Y, 8)*8, func(x, y int) color.RGBA {
			if x < size.X && y < size.Y {
				return color.RGBA{255, 255, 255, 255}
			}
			return color.RGBA{A: 255}
		})
		for _, o := range []jpeg.Options{{Quality: 100}, {Quality: 100, Progressive: true}, {Quality: 100, Precision: 12}} {
			file := withSize(encode(t, framed, &o), size.X, size.Y)
			for _, box := range []int{9, 30, 60, 120, 250} {
				m := decodeWith(t, file, jpeg.DecodeOptions{RGBA: true, Fit: image.Pt(box, box)}).(*image.RGBA)
				require.GreaterOrEqual(t, slices.Min(m.Pix), uint8(254), "%v in %d, %+v", size, box, o)
			}
		}
	}
}
