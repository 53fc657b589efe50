package jpeg_test

import (
	"bytes"
	"reflect"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/jfif"
	"github.com/jpegkit/jpegkit/jpeg"
)

const xmp = `<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">` +
	`<rdf:Description xmlns:xmp="http://ns.adobe.com/xap/1.0/" xmp:Rating="4"/></rdf:RDF></x:xmpmeta>`

func TestMetadataOfTheLargestSizesComesBack(t *testing.T) {
	r := testpic.Random(7)
	for _, profile := range []int{1, 65519, 65520, 255 * 65519} {
		want := &jpeg.Metadata{
			Density: jfif.Density{Unit: jfif.PerCentimetre, X: 40, Y: 80}, EXIF: testpic.Bytes(r, 65527), XMP: testpic.Bytes(r, 65504),
			ICC: testpic.Bytes(r, profile), Comments: []string{"", strings.Repeat("x", 65533)}, Trailer: []byte("after"),
			Other: []jfif.Segment{{Marker: jfif.APP0, Payload: []byte("JFXX")}, {Marker: jfif.APP15, Payload: []byte{0xFF}}},
		}
		file := encode(t, testpic.Scene(9, 9), &jpeg.Options{Metadata: want, Progressive: profile > 1})
		_, got, err := jpeg.DecodeCoefficients(bytes.NewReader(file), nil)
		require.NoError(t, err)
		require.True(t, reflect.DeepEqual(want, got))
		stdDecode(t, file)
	}
}

func TestMetadataThatDoesNotFitIsAnError(t *testing.T) {
	for cause, m := range map[string]jpeg.Metadata{
		"EXIF data has 65528":      {EXIF: make([]byte, 65528)},
		"XMP packet has 65505":     {XMP: make([]byte, 65505)},
		"ICC profile has 16707346": {ICC: make([]byte, 255*65519+1)},
		"comment has 65534":        {Comments: []string{strings.Repeat("x", 65534)}},
		"APP15 segment has 65534":  {Other: []jfif.Segment{{Marker: jfif.APP15, Payload: make([]byte, 65534)}}},
		"DQT segment":              {Other: []jfif.Segment{{Marker: jfif.DQT}}},
		"APP14 segment":            {Other: []jfif.Segment{{Marker: jfif.APP14, Payload: jfif.AppendAdobe(nil, 0)[4:]}}},
	} {
		var file bytes.Buffer
		err := jpeg.Encode(&file, testpic.Scene(9, 9), &jpeg.Options{Metadata: &m})
		require.ErrorIs(t, err, jpeg.ErrOptions)
		require.ErrorContains(t, err, cause)
		require.Zero(t, file.Len())
	}
}

func TestExiftoolReadsTheMetadata(t *testing.T) {
	profile := append([]byte("\x00\x03\x00\x00....\x02\x10\x00\x00mntrRGB XYZ ............acsp"), make([]byte, 3<<16-40)...)
	copy(profile[128:], "\x00\x00\x00\x01cprt\x00\x00\x00\x90\x00\x00\x00\x0Atext\x00\x00\x00\x00c")
	copy(profile[70000:], "in the second segment")
	file := encode(t, testpic.Scene(9, 9), &jpeg.Options{Metadata: &jpeg.Metadata{
		Density: jfif.DPI(300), EXIF: []byte(exifWith(6)), XMP: []byte(xmp), ICC: profile, Comments: []string{"hello"},
	}})
	fields := testenv.Run(t, file, "exiftool", "-s3", "-n", "-JFIF:XResolution", "-Orientation", "-Rating", "-Comment", "-")
	require.Equal(t, []string{"300", "6", "4", "hello"}, strings.Fields(string(fields)))
	sameBytes(t, profile, testenv.Run(t, file, "exiftool", "-b", "-ICC_Profile", "-"))
}

func TestEmptySegmentsCountAsMetadata(t *testing.T) {
	file := withSegments(fixture(t, "gray"), bytes.Repeat(segment(0xE9, ""), 2000))
	_, _, err := jpeg.DecodeCoefficients(bytes.NewReader(file), &jpeg.DecodeOptions{MaxMetadata: 1000})
	require.ErrorIs(t, err, jpeg.ErrLimit)
}

func TestMetadataHasNoProfileWhenAPieceIsMissing(t *testing.T) {
	file := withSegments(fixture(t, "gray"), segment(0xE2, "ICC_PROFILE\x00\x01\x03first"), segment(0xE2, "ICC_PROFILE\x00\x03\x03third"))
	_, m, err := jpeg.DecodeCoefficients(bytes.NewReader(file), nil)
	require.NoError(t, err)
	require.Nil(t, m.ICC)
	require.Len(t, m.Other, 2)
}
