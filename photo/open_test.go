package photo_test

import (
	"bytes"
	"errors"
	"image"
	"image/color"
	"image/gif"
	"io"
	"math"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/image/bmp"
	"golang.org/x/image/tiff"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/photo"
)

// causeOf names the one kind of error that err is, or all that it matches.
func causeOf(err error) string {
	var causes []string
	for _, c := range []struct {
		name string
		is   bool
	}{
		{"format", errors.Is(err, image.ErrFormat)}, {"unsupported", errors.As(err, new(jpeg.UnsupportedError))},
		{"lost", errors.Is(err, jpeg.ErrDataLost)}, {"invalid", errors.As(err, new(jpeg.FormatError))},
		{"limit", errors.Is(err, jpeg.ErrLimit)}, {"options", errors.Is(err, jpeg.ErrOptions)}, {"image", errors.Is(err, jpeg.ErrImage)},
	} {
		if c.is {
			causes = append(causes, c.name)
		}
	}
	return strings.Join(causes, " ")
}

func TestEachRefusalHasItsCause(t *testing.T) {
	scene := testpic.Scene(64, 48)
	plain, drawing := asJPEG(t, scene, nil), asPNG(t, scene)
	for _, c := range []struct {
		file        []byte
		options     *photo.OpenOptions
		cause, says string
	}{
		{nil, nil, "format", "empty"},
		{[]byte("hello, world, and all"), &anything, "format", "unknown"},
		{[]byte("\x00\x00\x00\x18ftypheic\x00\x00\x00\x00"), &anything, "format", "HEIC"},
		{drawing, nil, "format", "png"},
		{asJPEG(t, scene, &jpeg.Options{Arithmetic: true}), nil, "unsupported", "AnyJPEG"},
		{asJPEG(t, scene, &jpeg.Options{Lossless: true}), nil, "unsupported", "AnyJPEG"},
		{[]byte("\xFF\xD8\xFF\xD9"), nil, "invalid", "no picture"},
		{plain[:100], nil, "lost", "cut off"},
		{drawing[:len(drawing)/2], &anything, "lost", "cut off"},
		{plain, &photo.OpenOptions{MaxPixels: 64*48 - 1}, "limit", "MaxPixels"},
		{drawing, &photo.OpenOptions{Formats: anything.Formats, MaxPixels: 64*48 - 1}, "limit", "MaxPixels"},
		{plain, &photo.OpenOptions{MaxFileSize: int64(len(plain) - 1)}, "limit", "MaxFileSize"},
		{plain, &photo.OpenOptions{MaxMemory: -1}, "options", "negative"},
		{plain, &photo.OpenOptions{Formats: []photo.Format{{}}}, "options", "zero"},
	} {
		_, err := photo.Open(t.Context(), iotest.HalfReader(bytes.NewReader(c.file)), c.options)
		_, errAt := photo.OpenAt(t.Context(), bytes.NewReader(c.file), int64(len(c.file)), c.options)
		for _, err := range []error{err, errAt} {
			assert.Equal(t, c.cause, causeOf(err), "%v", err)
			assert.ErrorContains(t, err, c.says)
		}
	}
	_, err := photo.Open(t.Context(), bytes.NewReader(plain), &photo.OpenOptions{MaxFileSize: int64(len(plain)), MaxPixels: 64 * 48})
	require.NoError(t, err)
	_, err = open(t, drawing).Copy(t.Context(), io.Discard, nil)
	assert.Equal(t, "unsupported", causeOf(err))
}

func TestWrongOptionsWriteNothing(t *testing.T) {
	p := open(t, asPNG(t, testpic.Scene(64, 48)))
	for cause, all := range map[string][]photo.Options{
		"options": {
			{View: photo.View{Rotate: 45}}, {View: photo.View{Width: -1}}, {View: photo.View{Mode: 9}},
			{View: photo.View{Crop: image.Rect(0, 0, 65, 9)}}, {View: photo.View{Crop: image.Rect(5, 5, 5, 9)}},
			{View: photo.View{Focus: photo.Focus{X: math.NaN()}}}, {View: photo.View{Focus: photo.Focus{Y: 1.1}}},
			{Score: -1}, {Score: math.NaN()}, {Score: 80, Encoding: jpeg.Options{Quality: 80}}, {Score: 80, Encoding: jpeg.Options{Precision: 12}},
			{KeepQuality: true}, {Encoding: jpeg.Options{Metadata: &jpeg.Metadata{}}}, {Encoding: jpeg.Options{Workers: -1}},
			{Comments: []string{strings.Repeat("x", 70000)}},
		},
		"limit": {
			{View: photo.View{Width: 70000, Enlarge: true}}, {View: photo.View{Width: 30000, Height: 30000, Mode: photo.Pad}},
			{View: photo.View{Width: math.MaxInt, Height: math.MaxInt, Mode: photo.Cover, Enlarge: true}},
			{View: photo.View{Width: 16000, Enlarge: true}}, {Score: 100},
		},
	} {
		for _, o := range all {
			var file bytes.Buffer
			_, err := p.Encode(t.Context(), &file, &o)
			assert.Equal(t, cause, causeOf(err), "%+v: %v", o.View, err)
			assert.Zero(t, file.Len())
		}
	}
}

func TestABadImageFailsInEachCall(t *testing.T) {
	short := &image.RGBA{Pix: make([]byte, 10), Stride: 40, Rect: image.Rect(0, 0, 10, 10)}
	for _, p := range []*photo.Photo{photo.FromImage(nil), photo.FromImage((*image.Gray)(nil)), photo.FromImage(short), photo.FromImage(image.Black), {}} {
		assert.Zero(t, p.Info())
		_, err := p.Encode(t.Context(), io.Discard, nil)
		assert.Equal(t, "image", causeOf(err))
		_, err = p.Image(t.Context(), photo.View{Rotate: 90})
		assert.Equal(t, "image", causeOf(err))
	}
	beyondPalette := &image.Paletted{Pix: []byte{0, 9, 9, 0}, Stride: 2, Rect: image.Rect(0, 0, 2, 2), Palette: color.Palette{color.White}}
	encode(t, photo.FromImage(beyondPalette), photo.Options{View: photo.View{Rotate: 90, Width: 9, Height: 5, Mode: photo.Pad}})
}

func TestTheHeaderIsEnoughToRefuseOrToAskTheSize(t *testing.T) {
	noise := testpic.Noise(600, 500)
	var bitmap bytes.Buffer
	require.NoError(t, bmp.Encode(&bitmap, noise))
	for _, file := range [][]byte{asJPEG(t, noise, &jpeg.Options{Quality: 100}), asPNG(t, noise), bitmap.Bytes()} {
		stream := bytes.NewReader(file)
		_, err := photo.Open(t.Context(), stream, &photo.OpenOptions{Formats: anything.Formats, MaxPixels: 1000})
		require.ErrorIs(t, err, jpeg.ErrLimit)
		assert.Less(t, len(file)-stream.Len(), 20_000)

		source := &counted{Reader: bytes.NewReader(file)}
		p, err := photo.OpenAt(t.Context(), source, source.Size(), &anything)
		require.NoError(t, err)
		assert.Equal(t, image.Pt(600, 500), image.Pt(p.Info().Width, p.Info().Height))
		assert.Less(t, source.read, 20_000)

		broken := errors.New("the upload broke off")
		_, err = photo.Open(t.Context(), io.MultiReader(bytes.NewReader(file[:50_000]), iotest.ErrReader(broken)), &anything)
		assert.Equal(t, broken, err)
	}
}

// FuzzOpen opens a file of any format, and calls each method.
func FuzzOpen(f *testing.F) {
	scene := testpic.Scene(21, 13)
	seeds := [][]byte{asPNG(f, scene), asPNG(f, image.NewGray16(scene.Rect)), []byte("P5 2 2 255 abcd"), []byte("P6 1 1 1000 \x01a\x02b\x03c")}
	for _, write := range []func(io.Writer) error{
		func(w io.Writer) error { return bmp.Encode(w, scene) },
		func(w io.Writer) error { return gif.Encode(w, scene, nil) },
		func(w io.Writer) error { return tiff.Encode(w, scene, &tiff.Options{Compression: tiff.Deflate}) },
	} {
		var file bytes.Buffer
		require.NoError(f, write(&file))
		seeds = append(seeds, file.Bytes())
	}
	const onePixelWebP = "RIFF\x1a\x00\x00\x00WEBPVP8L\x0d\x00\x00\x00\x2f\x00\x00\x00\x10\x07\x10\x11\x11\x88\x88\xfe\x07\x00"
	seeds = append(seeds, []byte(onePixelWebP))
	m := &jpeg.Metadata{EXIF: exifWith(6), ICC: testpic.SwappingProfile(), Trailer: []byte("\x00\x00\x00\x10ftypmp42\x00\x00\x00\x00")}
	for _, o := range []jpeg.Options{{Metadata: m}, {Progressive: true}, {Arithmetic: true}, {Lossless: true}, {Precision: 12, Gray: true}, {ColorSpace: jpeg.YCCK}} {
		seeds = append(seeds, asJPEG(f, scene, &o))
	}
	for i, seed := range seeds {
		f.Add(seed, uint32(i)*0x9E3779B9)
		f.Add(seed, uint32(0))
	}
	f.Fuzz(func(t *testing.T, file []byte, choices uint32) {
		pick := func(n int) (i int) { i, choices = int(choices%uint32(n)), choices/uint32(n); return i }
		v := photo.View{Rotate: 90 * pick(4), Width: 9 * pick(4), Height: 7 * pick(4), Mode: photo.Mode(pick(3)), Enlarge: pick(2) == 1}
		v.Focus.X, v.Crop = float64(pick(3))/2, []image.Rectangle{{}, image.Rect(1, 0, 4, 3)}[pick(2)]
		keep := photo.Keep{Profile: pick(2) == 1, GainMap: pick(2) == 1, Metadata: pick(2) == 1, Location: pick(2) == 1, Trailer: pick(2) == 1}
		o := []photo.Options{
			{}, {KeepQuality: true}, {Score: 50}, {Encoding: jpeg.Options{MaxBytes: 5000}}, {Encoding: jpeg.Options{Lossless: true}},
			{Encoding: jpeg.Options{Precision: 12}}, {Encoding: jpeg.Options{Gray: true}}, {Encoding: jpeg.Options{ColorSpace: jpeg.CMYK}},
		}[pick(8)]
		o.View, o.Keep = v, keep
		check := func(err error, written int) {
			require.True(t, err == nil || causeOf(err) != "" && causeOf(err) != "image", "%v", err)
			require.True(t, err == nil && written > 0 || err != nil && written == 0 || errors.Is(err, jpeg.ErrDataLost), "%v", err)
		}
		limits := anything
		limits.MaxPixels, limits.MaxScans = 1<<12, 20
		testenv.Bounded(t, 256<<20+256*int64(len(file)), func() {
			p, err := photo.Open(t.Context(), bytes.NewReader(file), &limits)
			if err != nil {
				check(err, 0)
				return
			}
			require.Positive(t, p.Info().Width)
			var a, b, c, d bytes.Buffer
			if m, err := p.Image(t.Context(), v); m == nil {
				check(err, 0)
			}
			result, err := p.Encode(t.Context(), &a, &o)
			check(err, a.Len())
			if a.Len() > 0 && !o.Encoding.Lossless {
				h := header(t, a.Bytes())
				require.Equal(t, result.Width*result.Height, h.Width*h.Height)
			}
			_, err = p.EncodeAll(t.Context(), []photo.Output{{To: &b, Options: o}, {To: &c, Options: photo.Options{View: photo.View{Width: 5}}}})
			check(err, b.Len()+c.Len())
			_, err = p.Copy(t.Context(), &d, &photo.CopyOptions{Keep: keep, Smallest: pick(2) == 1})
			check(err, d.Len())
		})
	})
}
