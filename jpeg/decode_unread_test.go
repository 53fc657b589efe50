package jpeg_test

import (
	"bytes"
	"fmt"
	"slices"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/jpeg"
)

var huffmanCodings = map[string]jpeg.Options{
	"baseline": {}, "restarts": {RestartInterval: 2}, "progressive": {Progressive: true}, "both": {Progressive: true, RestartInterval: 5},
}

func TestWhatFollowsAScanWithoutEOIIsTheTrailer(t *testing.T) {
	second := encode(t, testpic.Scene(16, 16), nil)
	for name, o := range huffmanCodings {
		for seed := range 40 {
			size := 24 + seed
			if seed < 2 {
				size = 700 // large enough for package multistream
			}
			file := encode(t, testpic.Noise(size, size), &o)
			want, _, err := jpeg.DecodeCoefficients(bytes.NewReader(file), nil)
			require.NoError(t, err)
			noise := testpic.Bytes(testpic.Random(seed), 200_000)
			for _, trailer := range [][]byte{
				slices.Concat([]byte("\x00\x00\x00\x18ftypmp42"), noise),
				slices.Concat([]byte("\x00\x00\x00\x18ftypmp42\xFF\xD9"), noise[:50]),
				slices.Concat([]byte("\xFF\xE1\x00\x06Exif\xFF\xFE"), noise[:50]),
				[]byte("SEFT"), second, nil,
			} {
				got, m, err := jpeg.DecodeCoefficients(bytes.NewReader(slices.Concat(file[:len(file)-2], trailer)), nil)
				require.NoError(t, err, "%s %d", name, seed)
				require.True(t, slices.Equal(want.Components[2].Blocks, got.Components[2].Blocks))
				sameBytes(t, trailer, m.Trailer, name, seed)
				require.Empty(t, m.Other)
			}
		}
	}
}

func TestBytesThatBelongToNothingAreNamed(t *testing.T) {
	stray := string(bytes.ReplaceAll(testpic.Bytes(testpic.Random(1), 60), []byte{0xFF}, []byte{1}))
	for _, o := range []jpeg.Options{{RestartInterval: 2}, {Progressive: true, RestartInterval: 2}, {Arithmetic: true, RestartInterval: 2}} {
		file := encode(t, testpic.Noise(700, 500), &o)
		for _, marker := range []string{"\xFF\xDB", "\xFF\xDA", "\xFF\xD3", "\xFF\xD9"} {
			at := bytes.LastIndex(file, []byte(marker))
			for inserted, isPadding := range map[string]bool{
				stray: false, "\xFF\x02" + stray: false,
				"\x12\x34": true, string(make([]byte, 5000)): true, "\xFF\xFF\xFF": true,
			} {
				if o.Arithmetic && len(inserted) == 2 {
					continue // they would be decoded
				}
				odd, name := slices.Concat(file[:at], []byte(inserted), file[at:]), fmt.Sprintf("%.4q before %q, %+v", inserted, marker, o)
				c, _, err := jpeg.DecodeCoefficients(iotest.HalfReader(bytes.NewReader(odd)), nil)
				require.NotNil(t, c, name)
				if isPadding {
					require.NoError(t, err, name)
				} else {
					require.ErrorIs(t, err, jpeg.ErrDataLost, name)
				}
			}
		}
	}
	unknown := withSegments(encode(t, testpic.Scene(16, 16), nil), segment(0xF3, stray))
	_, _, err := jpeg.DecodeCoefficients(bytes.NewReader(unknown), nil)
	require.ErrorContains(t, err, "64 bytes from byte 2 belong to no segment")
	longAdobe := withSegments(encode(t, testpic.Scene(16, 16), nil), segment(0xEE, "Adobe\x00\x64\x00\x00\x00\x00\x01"+stray))
	_, _, err = jpeg.DecodeCoefficients(bytes.NewReader(longAdobe), nil)
	require.ErrorContains(t, err, "60 bytes from byte 18 ")
}

func TestUnreadBytesAreHeldWithinALimit(t *testing.T) {
	file := encode(t, testpic.Scene(16, 16), nil)
	endless := padded(file[:len(file)-2], "\x00", 1<<30, nil)
	_, _, err := jpeg.DecodeCoefficients(endless, &jpeg.DecodeOptions{MaxMetadata: 1000})
	require.ErrorIs(t, err, jpeg.ErrLimit)
}

func TestCorpusFilesHaveOnlyPaddingToLose(t *testing.T) {
	for _, pattern := range []string{"quirks/whole/*.jpg", "camera/*.jpg", "multi/*.jpg", "orientation/*.jpg", "wild/*.jpg"} {
		for _, path := range testenv.Corpus(t, pattern) {
			file := testenv.ReadFile(t, path)
			if _, err := jpeg.DecodeWith(bytes.NewReader(file), &jpeg.DecodeOptions{Scale: 8}); err == nil {
				_, _, err = jpeg.DecodeCoefficients(bytes.NewReader(file), nil)
				require.NoError(t, err, path)
			}
		}
	}
}

func TestAZeroedSectorThatDjpegNoticesIsDamage(t *testing.T) {
	file, noticed := testenv.ReadFile(t, testenv.Corpus(t, "reported/plain.jpg")[0]), 0
	for at := 1024; at+600 < len(file); at += max(len(file)/60, 1) {
		damaged := slices.Concat(file[:at], make([]byte, 512), file[at+512:])
		if _, complaint, _ := testenv.Try(t, damaged, "djpeg", "-scale", "1/8"); complaint != "" {
			noticed++
			_, _, err := jpeg.DecodeCoefficients(bytes.NewReader(damaged), nil)
			require.ErrorIs(t, err, jpeg.ErrDataLost, "at %d: %s", at, complaint)
		}
	}
	require.Greater(t, noticed, 20)
}
