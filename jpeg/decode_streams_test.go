package jpeg_test

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/jpeg"
)

// patchy has flat, smooth and noisy parts, so that no guess at the size of its blocks holds for long.
func patchy(width, height int) *image.RGBA {
	scene, noise := testpic.Scene(width, height), testpic.Noise(width, height)
	return testpic.Paint(width, height, func(x, y int) color.RGBA {
		return []color.RGBA{scene.RGBAAt(x, y), noise.RGBAAt(x, y), {90, 90, 200, 255}, scene.RGBAAt(x, y)}[(y/96+x/(width/2))%4]
	})
}

// requireSameAsOneStream compares every way of decoding with the one that has neither kernels nor jobs.
func requireSameAsOneStream(t *testing.T, file []byte, what string) {
	var want image.Image
	var wantErr error
	decode := func(workers int) {
		got, err := jpeg.DecodeWith(bytes.NewReader(file), &jpeg.DecodeOptions{Workers: workers})
		if want == nil {
			want, wantErr = got, err
		}
		require.Equal(t, fmt.Sprint(wantErr), fmt.Sprint(err), what)
		require.True(t, reflect.DeepEqual(want, got), "%s, %d workers", what, workers)
	}
	testenv.Portable(func() { decode(1); decode(2) })
	decode(1)
	decode(5)
}

func damage(r *rand.Rand, file []byte) []byte {
	file = slices.Clone(file)
	for n := 1 + r.IntN(4); n > 0 && len(file) > 700; n-- {
		at := 700 + r.IntN(len(file)-700)
		if marker := bytes.IndexByte(file[at:], 0xFF); r.IntN(3) == 0 && marker >= 0 {
			at += marker
		}
		switch r.IntN(8) {
		case 0:
			return file[:at]
		case 1:
			file = slices.Delete(file, at, min(at+r.IntN(3000), len(file)-1))
		case 2:
			file = slices.Insert(file, at, bytes.Repeat([]byte{0xFF, 0}, r.IntN(9))...)
		case 3:
			file = slices.Insert(file, at, 0xFF, byte(0xD0+r.IntN(8)))
		case 4:
			file = slices.Insert(file, at, make([]byte, r.IntN(50000))...)
		default:
			file[min(at+r.IntN(2), len(file)-1)] ^= 1 << r.IntN(8)
		}
	}
	return file
}

func TestSeveralStreamsGiveWhatOneDoes(t *testing.T) {
	r, m, rounds := testpic.Random(14), patchy(700, 560), 6
	if testing.Short() {
		rounds = 1
	}
	for i, o := range []jpeg.Options{
		{}, {Quality: 100, Subsampling: jpeg.Subsample444}, {Quality: 96, Optimize: true, Subsampling: jpeg.Subsample411}, {Gray: true, Quality: 95},
		{RestartInterval: 1}, {RestartInterval: 44, Quality: 98}, {RestartInterval: 7, Optimize: true}, {RestartInterval: 500, Quality: 90},
	} {
		file := encode(t, m, &o)
		requireSameAsOneStream(t, file, fmt.Sprint("options ", i))
		requireSameAsOneStream(t, withDNL(withSize(file, 700, 900), 555), fmt.Sprint("DNL, options ", i))
		for round := range rounds {
			requireSameAsOneStream(t, damage(r, file), fmt.Sprint("options ", i, ", damage ", round))
		}
	}
}

// Strips are never decoded by a wavefront, so they show what the scans give one after another.
func TestScansSideBySideGiveWhatTheyDoInTurn(t *testing.T) {
	r, m := testpic.Random(15), patchy(701, 563)
	for i, o := range []jpeg.Options{{}, {Subsampling: jpeg.Subsample440, RestartInterval: 9}, {Arithmetic: true, Quality: 20}} {
		o.Progressive = true
		whole := encode(t, m, &o)
		for round, file := 0, whole; round < 8 && (round < 2 || !testing.Short()); round, file = round+1, damage(r, whole) {
			want := image.NewRGBA(m.Rect)
			wantErr := jpeg.NewDecoder(bytes.NewReader(file), &jpeg.DecodeOptions{RGBA: true}).DecodeStrips(t.Context(), func(strip image.Image) error {
				draw.Draw(want, strip.Bounds(), strip, strip.Bounds().Min, draw.Src)
				return nil
			})
			rest := bytes.NewReader(append(file, "after"[:5*(1-min(round, 1))]...))
			got, err := jpeg.DecodeWith(rest, &jpeg.DecodeOptions{RGBA: true, Workers: 1 + round%3})
			require.Equal(t, fmt.Sprint(wantErr), fmt.Sprint(err))
			sameBytes(t, want.Pix, got.(*image.RGBA).Pix, i, round)
			require.True(t, round > 0 || rest.Len() == len("after"))
		}
	}
}

func TestSeveralStreamsOnExtremeShapes(t *testing.T) {
	testenv.Slow(t)
	for _, size := range []image.Point{{65000, 20}, {9, 20000}} {
		requireSameAsOneStream(t, encode(t, patchy(size.X, size.Y), &jpeg.Options{Subsampling: jpeg.Subsample444}), size.String())
	}
}
