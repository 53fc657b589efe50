package rewrite

import (
	"bytes"
	"context"
	"encoding/binary"
	"fmt"
	"image"
	stdjpeg "image/jpeg"
	"os"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/metadata"
	"github.com/jpegkit/jpegkit/internal/metadata/exif"
	"github.com/jpegkit/jpegkit/internal/pipeline/remark"
	"github.com/jpegkit/jpegkit/internal/sample"
	"github.com/jpegkit/jpegkit/jfif"
	"github.com/jpegkit/jpegkit/jpeg"
)

const place = `<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">` +
	`<rdf:Description xmlns:exif="http://ns.adobe.com/exif/1.0/" exif:GPSLatitude="48,51.5N"/></rdf:RDF></x:xmpmeta>`

// photo returns a file whose last MCUs have blocks outside the picture.
func photo(t testing.TB, o jpeg.Options) []byte {
	var file bytes.Buffer
	require.NoError(t, jpeg.Encode(&file, sample.Picture().SubImage(image.Rect(100, 0, 261, 131)), &o))
	return file.Bytes()
}

// shrink also checks that a second run changes nothing.
func shrink(t *testing.T, data []byte, keep metadata.Keep) ([]byte, metadata.Set) {
	t.Helper()
	first, _, err := smallestCopy(data, keep)
	require.NoError(t, err)
	second, _, err := smallestCopy(first, keep)
	require.NoError(t, err)
	require.True(t, bytes.Equal(first, second), "the second run changed the file")
	return first, metadataOf(t, first)
}

func smallestCopy(data []byte, keep metadata.Keep) ([]byte, remark.List, error) {
	return Copy(context.Background(), data, CopyOptions{Keep: keep, Smallest: true})
}

func metadataOf(t *testing.T, file []byte) metadata.Set {
	t.Helper()
	_, m, err := jpeg.DecodeCoefficients(bytes.NewReader(file), nil)
	require.NoError(t, err)
	return metadata.Set(*m)
}

var (
	all        = metadata.Keep{Profile: true, GainMap: true, Metadata: true, Location: true, Trailer: true}
	noLocation = metadata.Keep{Profile: true, GainMap: true, Metadata: true, Trailer: true}
	nothing    = metadata.Keep{}
)

func TestPixelsAndMetadataStay(t *testing.T) {
	m := jpeg.Metadata{EXIF: exif.Essentials{Orientation: 6}.Bytes(), XMP: []byte(place), Comments: []string{"a"}, Trailer: []byte("video")}
	data := photo(t, jpeg.Options{Metadata: &m, RestartInterval: 3})
	small, set := shrink(t, data, all)
	require.Less(t, len(small), len(data))
	require.Equal(t, m.EXIF, set.EXIF)
	require.Equal(t, [][]byte{m.XMP, m.Trailer}, [][]byte{set.XMP, set.Trailer})
	require.Equal(t, m.Comments, set.Comments)
	want, err := stdjpeg.Decode(bytes.NewReader(data))
	require.NoError(t, err)
	got, err := stdjpeg.Decode(bytes.NewReader(small))
	require.NoError(t, err)
	for y := range want.Bounds().Dy() {
		for x := range want.Bounds().Dx() {
			require.Equal(t, want.At(x, y), got.At(x, y))
		}
	}
}

func TestStripKeepsTheLook(t *testing.T) {
	unreadable := []byte("not a profile that we know")
	_, set := shrink(t, photo(t, jpeg.Options{Metadata: &jpeg.Metadata{
		EXIF: append(exif.Essentials{Orientation: 6}.Bytes(), "owner"...), ICC: unreadable, XMP: []byte(place), Trailer: []byte("video"),
	}}), nothing)
	require.Equal(t, metadata.Set{Density: set.Density, EXIF: exif.Essentials{Orientation: 6}.Bytes(), ICC: unreadable}, set)

	file, _ := shrink(t, photo(t, jpeg.Options{Metadata: &jpeg.Metadata{EXIF: exif.Essentials{Orientation: 8, AdobeRGB: true}.Bytes()}}), nothing)
	says := testenv.Run(t, file, "exiftool", "-n", "-s3", "-Orientation", "-ColorSpace", "-InteropIndex", "-")
	require.Equal(t, "8\n65535\nR03\n", string(says))
}

func TestAProfileOutlastsEveryKindOfStripping(t *testing.T) {
	profile := make([]byte, 132) // a header, and no tags (ICC.1 7.2)
	binary.BigEndian.PutUint32(profile, 132)
	copy(profile[12:], "mntrRGB XYZ ")
	copy(profile[36:], "acsp")
	for _, trailer := range []string{"", "video"} {
		data := photo(t, jpeg.Options{Metadata: &jpeg.Metadata{ICC: profile, XMP: []byte(place), Trailer: []byte(trailer)}})
		for _, o := range []metadata.Keep{nothing, noLocation} {
			_, set := shrink(t, data, o)
			require.Equal(t, profile, set.ICC)
		}
	}
}

func TestTheIndexFindsItsPicture(t *testing.T) {
	second := photo(t, jpeg.Options{Quality: 10})
	index := append([]byte("MPF\x00MM\x00*\x00\x00\x00\x08\x00\x01\xB0\x02\x00\x07\x00\x00\x00\x20\x00\x00\x00\x1A\x00\x00\x00\x00"), make([]byte, 32)...)
	const sizeAt, offsetAt = 26 + 16 + 4, 26 + 16 + 8
	for _, arithmetic := range []bool{false, true} {
		data := photo(t, jpeg.Options{Arithmetic: arithmetic, Metadata: &jpeg.Metadata{
			XMP: []byte(place), Other: []jfif.Segment{{Marker: jfif.APP2, Payload: index}},
		}})
		tiff := data[bytes.Index(data, []byte("MPF\x00"))+4:]
		binary.BigEndian.PutUint32(tiff[sizeAt:], uint32(len(second)))
		binary.BigEndian.PutUint32(tiff[offsetAt:], uint32(len(tiff)))
		for _, o := range []metadata.Keep{all, noLocation} {
			file, set := shrink(t, slices.Concat(data, second), o)
			tiff = file[bytes.Index(file, []byte("MPF\x00"))+4:]
			require.Equal(t, second, tiff[binary.BigEndian.Uint32(tiff[offsetAt:]):])
			require.Equal(t, o.Location, set.HasLocation())
		}
	}
}

func TestCameraFilesBeatJpegoptim(t *testing.T) {
	testenv.Slow(t)
	for _, path := range testenv.Corpus(t, "camera/*.jpg") {
		data, err := os.ReadFile(path)
		require.NoError(t, err)
		small, _ := shrink(t, data, nothing)
		require.True(t, bytes.Equal(testenv.Run(t, data, "djpeg"), testenv.Run(t, small, "djpeg")), path)
		theirs := testenv.Run(t, nil, "jpegoptim", "--all-progressive", "--strip-all", "--quiet", "--stdout", path)
		require.Less(t, len(small), len(theirs), path)
	}
}

func faulty(t *testing.T, name string) []byte {
	return testenv.ReadFile(t, testenv.Corpus(t, "faults/"+name)[0])
}

func TestAVideoWithoutEOIStays(t *testing.T) {
	result, _, err := smallestCopy(faulty(t, "no-eoi-then-video.jpg"), all)
	require.NoError(t, err)
	require.True(t, bytes.HasSuffix(result, slices.Concat([]byte("\xFF\xD9"), faulty(t, "reference/trailer.bin"))))
}

func TestPictureDataAfterTheLastMCUIsLeftForRepair(t *testing.T) {
	for _, o := range []metadata.Keep{all, nothing} {
		_, _, err := smallestCopy(faulty(t, "zeroed-sector.jpg"), o)
		require.ErrorIs(t, err, jpeg.ErrDataLost)
		require.ErrorContains(t, err, "4416 bytes") // djpeg counts one less, which it has read ahead
	}
}

func TestASignedFileIsLeftAloneUnlessItIsToBeStripped(t *testing.T) {
	signed := faulty(t, "signed.jpg")
	result, remarks, err := smallestCopy(signed, all)
	require.NoError(t, err)
	require.Equal(t, signed, result)
	require.Contains(t, remarks[0].Text, "C2PA")
	for _, o := range []metadata.Keep{nothing, noLocation} {
		result, remarks, err := smallestCopy(signed, o)
		require.NoError(t, err)
		require.NotContains(t, string(result), "c2pa")
		require.Contains(t, fmt.Sprint(remarks), "C2PA")
	}
}

func TestArithmeticCodingBecomesHuffmanEvenIfThatIsLarger(t *testing.T) {
	arithmetic := photo(t, jpeg.Options{Arithmetic: true})
	got, _ := shrink(t, arithmetic, all)
	want, _ := shrink(t, photo(t, jpeg.Options{}), all)
	require.Equal(t, want, got)
	require.Greater(t, len(got), len(arithmetic))
}

func TestALosslessFileIsOnlyStripped(t *testing.T) {
	data := photo(t, jpeg.Options{Lossless: true, Metadata: &jpeg.Metadata{Comments: []string{"secret"}}})
	got, remarks, err := smallestCopy(data, nothing)
	require.NoError(t, err)
	require.Equal(t, photo(t, jpeg.Options{Lossless: true}), got)
	require.Contains(t, remarks[0].Text, "a lossless JPEG cannot be optimized")

	got, _, err = smallestCopy(slices.Concat(data[:len(data)/2], []byte("\xFF\xD9")), nothing)
	require.ErrorIs(t, err, jpeg.ErrDataLost)
	require.Nil(t, got)
}

func TestTheCheckNoticesEachDifference(t *testing.T) {
	data := photo(t, jpeg.Options{})
	check := func(c *jpeg.Coefficients, trailerLen int) error {
		_, err := recode(t.Context(), c, trailerLen, 1, func() ([]byte, error) { return data, nil })
		return err
	}
	for name, spoil := range map[string]func(*jpeg.Coefficients){
		"coefficients": func(c *jpeg.Coefficients) { c.Components[2].Blocks[7][63]++ },
		"table":        func(c *jpeg.Coefficients) { c.Components[1].Table[5]++ },
		"frame":        func(c *jpeg.Coefficients) { c.ColorSpace = jpeg.RGB },
	} {
		c, _, err := jpeg.DecodeCoefficients(bytes.NewReader(data), nil)
		require.NoError(t, err)
		require.NoError(t, check(c, 0))
		require.ErrorContains(t, check(c, 5), "after the picture")
		spoil(c)
		require.ErrorContains(t, check(c, 0), name)
	}
}
