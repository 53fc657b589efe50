package jpeg_test

import (
	"bufio"
	"bytes"
	"image"
	"io"
	"reflect"
	"slices"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/jfif"
	"github.com/jpegkit/jpegkit/jpeg"
)

// withDNL returns a file that gives its height after the first scan.
func withDNL(file []byte, height int) []byte {
	r := jfif.NewReader(bytes.NewReader(file))
	for s, _ := r.Next(); s.Marker != jfif.SOS; s, _ = r.Next() {
		continue
	}
	_, _ = r.Next()
	return slices.Concat(file[:r.MarkerOffset()], segment(0xDC, string([]byte{byte(height >> 8), byte(height)})), file[r.MarkerOffset():])
}

var heightCoders = []jpeg.Options{{}, {RestartInterval: 2}, {Progressive: true}, {Arithmetic: true}, {Gray: true}}

func TestDNLGivesTheTrueHeight(t *testing.T) {
	for _, o := range heightCoders {
		for _, height := range []int{32, 38, 45} {
			file := withSegments(encode(t, testpic.Noise(50, height), &o), segment(0xE1, "Exif\x00\x00"+exifWith(6)))
			for i, stated := range []int{0, 65535, 32767, 3000, height + 16, height + 1} {
				scanned := withDNL(withSize(file, 50, stated), height)
				options := jpeg.DecodeOptions{RGBA: i%2 == 1, Orient: height == 45, Scale: 1 + height%4/2}
				want, err := jpeg.DecodeWith(bytes.NewReader(file), &options)
				require.NoError(t, err)
				got, err := decodeBothWays(t, scanned, options)
				require.NoError(t, err, "%+v: %d for %d", o, stated, height)
				require.Equal(t, want, got, "%+v: %d for %d", o, stated, height)

				c, _, err := jpeg.DecodeCoefficients(bytes.NewReader(scanned), nil)
				require.NoError(t, err)
				require.NoError(t, c.Validate())
				require.Equal(t, height, c.Height)
				if config, _ := jpeg.DecodeConfig(bytes.NewReader(scanned)); i < 3 {
					require.Equal(t, height, config.Height)
				}
			}
		}
	}
}

func TestAPlaceholderHeightDoesNotCountAgainstTheLimit(t *testing.T) {
	file := withDNL(withSize(encode(t, testpic.Scene(5000, 8), nil), 5000, 65535), 8)
	require.Equal(t, image.Pt(5000, 8), decodeRGBA(t, file).Rect.Size())
}

func TestAnOverstatedHeightGivesTheRowsThatAreThere(t *testing.T) {
	for _, o := range heightCoders {
		if o.Arithmetic {
			o.RestartInterval = 4 // without markers, its data has no end to notice
		}
		file := encode(t, testpic.Noise(64, 48), &o)
		for _, stated := range []int{80, 4000, 65000} {
			got, err := decodeBothWays(t, withSize(file, 64, stated), jpeg.DecodeOptions{RGBA: true})
			require.ErrorIs(t, err, jpeg.ErrDataLost)
			require.Equal(t, decodeRGBA(t, file), got, "%+v %d", o, stated)
		}
	}
}

func TestCorpusReportedFiles(t *testing.T) {
	decode := func(name string) (*image.RGBA, error) {
		m, err := decodeBothWays(t, testenv.ReadFile(t, testenv.Corpus(t, "reported/"+name+".jpg")[0]), jpeg.DecodeOptions{RGBA: true})
		return m.(*image.RGBA), err
	}
	plain, _ := decode("plain")
	got, err := decode("65535-then-dnl")
	require.NoError(t, err)
	require.Equal(t, plain, got)

	got, err = decode("65000-no-dnl")
	require.ErrorIs(t, err, jpeg.ErrDataLost)
	require.Equal(t, 144, got.Rect.Dy())
	require.Equal(t, plain.Pix[:135*plain.Stride], got.Pix[:135*plain.Stride])

	got, err = decode("one-bad-code")
	require.ErrorIs(t, err, jpeg.ErrDataLost)
	require.LessOrEqual(t, max(differing(plain, got).Dx(), differing(plain, got).Dy()), 8)

	testenv.Slow(t)
	file := testenv.ReadFile(t, testenv.Corpus(t, "reported/repeated-refinement.jpg")[0])
	testenv.Bounded(t, 64<<20, func() { _, err = jpeg.Decode(bytes.NewReader(file)) })
	require.ErrorIs(t, err, jpeg.ErrDataLost)
}

func TestAViewIsLaidOutByTheTrueHeight(t *testing.T) {
	views := []jpeg.DecodeOptions{
		{Fit: image.Pt(100, 100)}, {Fit: image.Pt(100, 100), Cover: true, RGBA: true},
		{Fit: image.Pt(50, 90), Orient: true}, {Region: image.Rect(8, 8, 60, 90), Orient: true},
	}
	for _, o := range []jpeg.Options{{Quality: 95}, {Quality: 95, RestartInterval: 3}, {Progressive: true}} {
		file := withSegments(encode(t, testpic.Noise(640, 480), &o), segment(0xE1, exifWith(6)))
		for _, stated := range []int{640, 4000, 30000} {
			overstated := withSize(file, 640, stated)
			for _, view := range views {
				for _, r := range []io.Reader{
					bytes.NewReader(overstated), bytes.NewBuffer(overstated), iotest.HalfReader(bytes.NewReader(overstated)),
				} {
					got, err := jpeg.DecodeWith(r, &view)
					require.ErrorIs(t, err, jpeg.ErrDataLost)
					require.True(t, reflect.DeepEqual(decodeWith(t, file, view), got), "%+v, %d, %+v, %T", o, stated, view, r)
				}
			}
		}
		overstated := withSize(file, 640, 4000)
		got, err := jpeg.DecodeWith(bytes.NewReader(overstated), &jpeg.DecodeOptions{Region: image.Rect(0, 400, 64, 900)})
		require.ErrorIs(t, err, jpeg.ErrDataLost)
		require.Equal(t, image.Pt(64, 80), got.Bounds().Size())
		got, err = jpeg.DecodeWith(bytes.NewReader(overstated), &jpeg.DecodeOptions{Region: image.Rect(0, 500, 64, 900)})
		require.ErrorIs(t, err, jpeg.ErrDataLost)
		require.Nil(t, got)
	}
}

func TestAStreamGoesOnAfterAPictureThatWasReadTwice(t *testing.T) {
	file := encode(t, testpic.Noise(640, 480), &jpeg.Options{Quality: 95})
	stream := slices.Concat(file, withSize(file, 640, 4000), []byte("junk"), withSize(file, 640, 900), file)
	for _, r := range []io.Reader{bytes.NewReader(stream), bufio.NewReader(bytes.NewReader(stream)), iotest.HalfReader(bytes.NewReader(stream))} {
		d := jpeg.NewDecoder(r, &jpeg.DecodeOptions{Fit: image.Pt(80, 80)})
		for _, want := range []error{nil, jpeg.ErrDataLost, jpeg.ErrDataLost, nil} {
			m, err := d.Decode()
			require.ErrorIs(t, err, want)
			require.Equal(t, image.Pt(80, 60), m.Bounds().Size())
		}
		_, err := d.Decode()
		require.Equal(t, io.EOF, err)
	}
}
