package jpeg_test

import (
	"bufio"
	"bytes"
	"context"
	"image"
	"image/draw"
	"io"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/icc"
	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/jpeg"
)

// returningReaders are those that the decoder takes nothing from after a picture.
func returningReaders(data []byte) []io.Reader {
	return []io.Reader{
		bytes.NewReader(data), bytes.NewBuffer(data), strings.NewReader(string(data)),
		bufio.NewReader(bytes.NewReader(data)), bufio.NewReaderSize(iotest.HalfReader(bytes.NewReader(data)), 17),
	}
}

func TestDecodeTakesNothingAfterEOI(t *testing.T) {
	large := encode(t, testpic.Noise(400, 400), &jpeg.Options{Quality: 100})
	for _, file := range [][]byte{large, fixture(t, "progressive"), fixture(t, "arithmetic"), withDNL(withSize(large, 400, 0), 400)} {
		for _, r := range returningReaders(slices.Concat(file, []byte("between"), file, []byte("after"))) {
			_, err := jpeg.Decode(r)
			require.NoError(t, err)
			between := make([]byte, len("between"))
			_, _ = io.ReadFull(r, between)
			_, err = jpeg.NewDecoder(r, nil).Decode()
			require.NoError(t, err)
			rest, _ := io.ReadAll(r)
			require.Equal(t, "between after", string(between)+" "+string(rest), "%T", r)
		}
	}
}

func TestDecoderReadsAStream(t *testing.T) {
	first, second, third := fixture(t, "baseline"), encode(t, testpic.Noise(300, 200), nil), fixture(t, "gray")
	tooLarge := encode(t, testpic.Scene(301, 200), nil)
	stream := slices.Concat(first[:len(first)-2], second, []byte("\r\n--frame\xFF\xD8.\xFF\xE0\r\n"), tooLarge, second[:2000], third, []byte("\x00\xFF"))
	for i, r := range append(returningReaders(stream), iotest.OneByteReader(bytes.NewReader(stream)), iotest.DataErrReader(bytes.NewReader(stream))) {
		d := jpeg.NewDecoder(r, &jpeg.DecodeOptions{RGBA: true, MaxPixels: 300 * 200})
		for _, want := range []struct {
			file []byte
			err  error
		}{{first, nil}, {second, nil}, {tooLarge, jpeg.ErrLimit}, {second, jpeg.ErrDataLost}, {third, nil}} {
			for range i % 3 {
				header, err := d.Header()
				require.NoError(t, err)
				require.Equal(t, decodeRGBA(t, want.file).Rect.Size(), image.Pt(header.Width, header.Height))
			}
			m, err := d.Decode()
			require.ErrorIs(t, err, want.err, "%T", r)
			if err == nil {
				require.Equal(t, decodeRGBA(t, want.file), m)
			}
		}
		_, headerErr := d.Header()
		_, err := d.Decode()
		require.Equal(t, []error{io.EOF, io.EOF}, []error{headerErr, err})
	}
}

func TestDecoderErrors(t *testing.T) {
	_, err := jpeg.NewDecoder(strings.NewReader(""), nil).Decode()
	require.Equal(t, io.EOF, err)
	d := jpeg.NewDecoder(strings.NewReader("GIF89a"), nil)
	_, err = d.Decode()
	require.ErrorAs(t, err, new(jpeg.FormatError))
	_, err = d.Decode()
	require.Equal(t, io.EOF, err)
	for _, d := range []*jpeg.Decoder{new(jpeg.Decoder), jpeg.NewDecoder(nil, nil), jpeg.NewDecoder(strings.NewReader(""), &jpeg.DecodeOptions{Scale: 3})} {
		_, err = d.Header()
		require.ErrorIs(t, err, jpeg.ErrOptions)
	}
	d = jpeg.NewDecoder(io.MultiReader(bytes.NewReader(fixture(t, "gray")), iotest.ErrReader(errDiskFull)), nil)
	for _, want := range []error{nil, errDiskFull, errDiskFull} {
		_, err = d.Decode()
		require.Equal(t, want, err)
	}
}

func TestStripsMakeUpThePicture(t *testing.T) {
	files := [][]byte{encode(t, testpic.Noise(90, 301), nil), withDNL(withSize(encode(t, testpic.Noise(90, 75), nil), 90, 400), 75)}
	for _, name := range fixtures {
		files = append(files, fixture(t, name))
	}
	for _, file := range files {
		file = withSegments(file, segment(0xE1, "Exif\x00\x00"+exifWith(6)))
		for _, o := range []jpeg.DecodeOptions{
			{}, {RGBA: true, Workers: 3}, {Scale: 8}, {Orient: true}, {Fit: image.Pt(31, 0), Workers: 2}, {Region: image.Rect(3, 5, 40, 33)}, {Region: image.Rect(2, 6, 40, 33)},
		} {
			want := testpic.RGBA(decodeWith(t, file, o))
			got, next := image.NewRGBA(want.Rect), 0
			require.NoError(t, jpeg.NewDecoder(bytes.NewReader(file), &o).DecodeStrips(t.Context(), func(strip image.Image) error {
				r := strip.Bounds()
				require.Equal(t, image.Rect(0, next, want.Rect.Dx(), r.Max.Y), r)
				require.True(t, r.Dy() <= 17 || o.Orient || o.Fit.X > 0)
				draw.Draw(got, r, strip, r.Min, draw.Src)
				next = r.Max.Y
				return nil
			}))
			require.Equal(t, want, got, "%+v", o)
		}
	}
	d := jpeg.NewDecoder(bytes.NewReader(slices.Concat(files[0], fixture(t, "gray"))), nil)
	require.Equal(t, errDiskFull, d.DecodeStrips(t.Context(), func(image.Image) error { return errDiskFull }))
	next, err := d.Decode()
	require.NoError(t, err)
	require.IsType(t, new(image.Gray), next)
}

// countdown is a context that ends when it has been asked so many times.
type countdown struct {
	context.Context
	left atomic.Int64
}

func (c *countdown) Err() error {
	if c.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

func TestDecodingEndsWithItsContext(t *testing.T) {
	m := testpic.Scene(64, 800)
	progressive := encode(t, m, &jpeg.Options{Progressive: true})
	for _, file := range [][]byte{encode(t, m, nil), encode(t, m, &jpeg.Options{Arithmetic: true}), progressive, progressive[:2000]} {
		file = withSegments(file, segment(0xE1, "Exif\x00\x00"+exifWith(3)))
		checks := int64(0)
		for ; ; checks += 1 + checks/8 {
			ctx := &countdown{Context: t.Context()}
			ctx.left.Store(checks)
			got, err := jpeg.DecodeContext(ctx, bytes.NewReader(file), &jpeg.DecodeOptions{Orient: true, Workers: 1 + int(checks%2)})
			if got != nil {
				break
			}
			require.Equal(t, context.Canceled, err)
			require.Greater(t, ctx.left.Load(), int64(-20), "it went on after the end")
		}
		require.Greater(t, checks, int64(800/16), "each row of MCUs is a chance to stop")
	}
}

func TestCorpusSRGBAppliesTheProfile(t *testing.T) {
	for _, path := range testenv.Corpus(t, "colour/*.jp*g") {
		file := testenv.ReadFile(t, path)
		d := jpeg.NewDecoder(bytes.NewReader(file), &jpeg.DecodeOptions{SRGB: true, Scale: 4, Region: image.Rect(1, 1, 40, 30)})
		header, err := d.Header()
		require.NoError(t, err)
		got, err := d.Decode()
		require.NoError(t, err)
		require.NoError(t, d.ProfileError())
		if header.Metadata.ICC == nil {
			continue
		}
		space := map[jpeg.ColorSpace]icc.Space{jpeg.Gray: icc.Gray, jpeg.YCbCr: icc.RGB, jpeg.RGB: icc.RGB, jpeg.CMYK: icc.CMYK, jpeg.YCCK: icc.CMYK}[header.ColorSpace]
		transform, err := icc.ToSRGB(header.Metadata.ICC, space)
		require.NoError(t, err)
		plain := decodeWith(t, file, jpeg.DecodeOptions{RGBA: space == icc.RGB && !transform.Identity(), Scale: 4, Region: image.Rect(1, 1, 40, 30)})
		want, err := transform.Image(plain)
		require.NoError(t, err)
		require.Equal(t, testpic.RGBA(want), testpic.RGBA(got), path)
	}
}

func TestAProfileThatCannotBeUsedLeavesThePixels(t *testing.T) {
	for _, chunk := range []string{"\x01\x01not a profile", "\x01\x02half of one"} {
		file := withSegments(fixture(t, "baseline"), segment(0xE2, "ICC_PROFILE\x00"+chunk))
		d := jpeg.NewDecoder(bytes.NewReader(slices.Concat(file, fixture(t, "baseline"))), &jpeg.DecodeOptions{SRGB: true})
		for _, broken := range []bool{true, false} {
			got, err := d.Decode()
			require.NoError(t, err)
			require.Equal(t, decodeWith(t, file, jpeg.DecodeOptions{}), got)
			require.Equal(t, broken, d.ProfileError() != nil)
		}
	}
}
