package jpeg_test

import (
	"bytes"
	"errors"
	"image"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/jpeg"
)

func requireKnownCause(t *testing.T, err error) {
	_, format := errors.AsType[jpeg.FormatError](err)
	_, unsupported := errors.AsType[jpeg.UnsupportedError](err)
	require.True(t, err == nil || format || unsupported || errors.Is(err, jpeg.ErrDataLost) || errors.Is(err, jpeg.ErrLimit), "%v", err)
}

// FuzzDecode holds the kernels, their twins and several workers to one result.
func FuzzDecode(f *testing.F) {
	for i, name := range fixtures {
		f.Add(withSegments(fixture(f, name), segment(0xE1, "Exif\x00\x00"+exifWith(i))), uint8(i))
		f.Add(withDNL(withSize(fixture(f, name), 43, []int{0, 100, 65535}[i%3]), 35), uint8(27*i))
	}
	f.Add(losslessFile(4, "\xD7\x3F"), uint8(0))
	f.Fuzz(func(t *testing.T, file []byte, mode uint8) {
		o := jpeg.DecodeOptions{RGBA: mode&1 != 0, Orient: mode&2 != 0, Scale: 1 << (mode >> 2 & 3), MaxPixels: 1 << 14, MaxScans: 20}
		if mode&16 != 0 {
			o.Fit, o.Cover = image.Pt(1+len(file)%23, len(file)%5), mode&32 != 0
		}
		if mode&64 != 0 {
			o.Region = image.Rect(len(file)%3, len(file)%7, 5, 8)
		}
		o.SRGB, o.Restore = mode&128 != 0, (len(file)+int(mode))%3 == 0
		testenv.Bounded(t, 8<<20+16*int64(len(file)), func() { _, _ = jpeg.DecodeWith(bytes.NewReader(file), &o) })
		m, err := decodeBothWays(t, file, o)
		if mayMiss := o.Cover || !o.Region.Empty(); !mayMiss || !errors.Is(err, jpeg.ErrOptions) {
			requireKnownCause(t, err)
		}
		require.True(t, m != nil || err != nil)
		testenv.Bounded(t, 8<<20+16*int64(len(file)), func() {
			_, metadata, err := jpeg.DecodeCoefficients(bytes.NewReader(file), &jpeg.DecodeOptions{MaxPixels: o.MaxPixels, MaxScans: o.MaxScans})
			if requireKnownCause(t, err); err == nil {
				require.True(t, bytes.HasSuffix(file, metadata.Trailer))
			}
		})
		if err == nil && mode == 0 {
			config, err := jpeg.DecodeConfig(bytes.NewReader(file))
			require.NoError(t, err)
			require.True(t, config.ColorModel == m.ColorModel() && config.Width == m.Bounds().Dx())
			redefined := bytes.Contains(file, []byte("\xFF\xDC")) && config.Height > m.Bounds().Dy()
			require.True(t, config.Height == m.Bounds().Dy() || redefined)
		}
	})
}

func FuzzMetadata(f *testing.F) {
	f.Add(bytes.Join([][]byte{
		segment(0xE1, "Exif\x00\x00"+exifWith(6)), segment(0xE2, "ICC_PROFILE\x00\x01\x02a"), segment(0xE2, "ICC_PROFILE\x00\x02\x02b"),
		segment(0xE1, "http://ns.adobe.com/xap/1.0/\x00<x/>"), segment(0xFE, "c"), segment(0xEE, "Adobe\x00\x64\x00\x00\x00\x00\x01"),
	}, nil))
	picture := fixture(f, "gray")
	f.Fuzz(func(t *testing.T, segments []byte) {
		var header jpeg.Header
		var err error
		testenv.Bounded(t, 1<<20+16*int64(len(segments)), func() {
			header, err = jpeg.DecodeHeader(bytes.NewReader(withSegments(picture, segments)), &jpeg.DecodeOptions{MaxMetadata: 2000})
		})
		if requireKnownCause(t, err); err == nil {
			m := header.Metadata
			require.InDelta(t, 4.5, m.Orientation(), 3.5)
			require.LessOrEqual(t, len(m.EXIF)+len(m.ICC)+len(m.XMP), 2000)
		}
	})
}
