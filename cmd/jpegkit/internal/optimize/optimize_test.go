package optimize

import (
	"bytes"
	"encoding/binary"
	"image"
	stdjpeg "image/jpeg"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/metadata"
	"github.com/jpegkit/jpegkit/internal/metadata/exif"
	"github.com/jpegkit/jpegkit/internal/pipeline/rewrite"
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
func shrink(t *testing.T, data []byte, o Options) ([]byte, metadata.Set) {
	t.Helper()
	first, _, err := Shrink(data, o)
	require.NoError(t, err)
	second, _, err := Shrink(first, o)
	require.NoError(t, err)
	require.True(t, bytes.Equal(first, second), "the second run changed the file")
	d, err := read(first, jpeg.DecodeOptions{})
	require.NoError(t, err)
	return first, d.set
}

func TestPixelsAndMetadataStay(t *testing.T) {
	m := jpeg.Metadata{EXIF: exif.Essentials{Orientation: 6}.Bytes(), XMP: []byte(place), Comments: []string{"a"}, Trailer: []byte("video")}
	data := photo(t, jpeg.Options{Metadata: &m, RestartInterval: 3})
	small, set := shrink(t, data, Options{})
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

func TestStrippingHappensWhereCodingGainsNothing(t *testing.T) {
	coding := jpeg.Options{Arithmetic: true, RestartInterval: 50}
	bare := photo(t, coding)
	coding.Metadata = &jpeg.Metadata{XMP: []byte(place), Comments: []string{"a"}}
	data := photo(t, coding)
	same, _ := shrink(t, data, Options{})
	require.Equal(t, data, same)
	stripped, _ := shrink(t, data, Options{Strip: true})
	require.Equal(t, bare, stripped)
	_, set := shrink(t, data, Options{StripLocation: true})
	require.False(t, set.HasLocation())
	require.Equal(t, []string{"a"}, set.Comments)
}

func TestStripKeepsTheLook(t *testing.T) {
	unreadable := []byte("not a profile that we know")
	_, set := shrink(t, photo(t, jpeg.Options{Metadata: &jpeg.Metadata{
		EXIF: append(exif.Essentials{Orientation: 6}.Bytes(), "owner"...), ICC: unreadable, XMP: []byte(place), Trailer: []byte("video"),
	}}), Options{Strip: true})
	require.Equal(t, metadata.Set{Density: set.Density, EXIF: exif.Essentials{Orientation: 6}.Bytes(), ICC: unreadable}, set)

	file, _ := shrink(t, photo(t, jpeg.Options{Metadata: &jpeg.Metadata{EXIF: exif.Essentials{Orientation: 8, AdobeRGB: true}.Bytes()}}), Options{Strip: true})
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
		for _, o := range []Options{{Strip: true}, {StripLocation: true}} {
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
		for _, o := range []Options{{}, {StripLocation: true}} {
			file, set := shrink(t, slices.Concat(data, second), o)
			tiff = file[bytes.Index(file, []byte("MPF\x00"))+4:]
			require.Equal(t, second, tiff[binary.BigEndian.Uint32(tiff[offsetAt:]):])
			require.Equal(t, !o.StripLocation, set.HasLocation())
		}
	}
}

func TestVerifyNoticesEachDifference(t *testing.T) {
	data := photo(t, jpeg.Options{})
	for name, spoil := range map[string]func(*jpeg.Coefficients){
		"coefficients": func(c *jpeg.Coefficients) { c.Components[2].Blocks[7][63]++ },
		"table":        func(c *jpeg.Coefficients) { c.Components[1].Table[5]++ },
		"frame":        func(c *jpeg.Coefficients) { c.ColorSpace = jpeg.RGB },
	} {
		d, err := read(data, jpeg.DecodeOptions{})
		require.NoError(t, err)
		require.NoError(t, rewrite.Verify(data, d.picture, nil, 1))
		require.ErrorContains(t, rewrite.Verify(data, d.picture, []byte("video"), 1), "after the picture")
		spoil(d.picture)
		require.ErrorContains(t, rewrite.Verify(data, d.picture, nil, 1), name)
	}
}

func TestCameraFilesBeatJpegoptim(t *testing.T) {
	testenv.Slow(t)
	for _, path := range testenv.Corpus(t, "camera/*.jpg") {
		data, err := os.ReadFile(path)
		require.NoError(t, err)
		small, _ := shrink(t, data, Options{Strip: true})
		require.True(t, bytes.Equal(testenv.Run(t, data, "djpeg"), testenv.Run(t, small, "djpeg")), path)
		theirs := testenv.Run(t, nil, "jpegoptim", "--all-progressive", "--strip-all", "--quiet", "--stdout", path)
		require.Less(t, len(small), len(theirs), path)
	}
}

func FuzzShrink(f *testing.F) {
	f.Add(photo(f, jpeg.Options{Quality: 5, Arithmetic: true, Metadata: &jpeg.Metadata{XMP: []byte(place)}}), true)
	f.Add(photo(f, jpeg.Options{Quality: 5}), false)
	f.Fuzz(func(t *testing.T, data []byte, strip bool) {
		o := Options{Strip: strip, Limits: jpeg.DecodeOptions{MaxPixels: 1 << 16}}
		first, _, err := Shrink(data, o)
		if err != nil {
			return
		}
		second, _, err := Shrink(first, o)
		require.NoError(t, err)
		require.Equal(t, first, second)
	})
}

func fault(t *testing.T, name string) []byte {
	return testenv.ReadFile(t, testenv.Corpus(t, "faults/"+name)[0])
}

func TestAVideoWithoutEOIStays(t *testing.T) {
	result, _, err := Shrink(fault(t, "no-eoi-then-video.jpg"), Options{})
	require.NoError(t, err)
	require.True(t, bytes.HasSuffix(result, slices.Concat([]byte("\xFF\xD9"), fault(t, "reference/trailer.bin"))))
}

func TestAFileWithoutEOIGainsOneWhenItIsOnlyStripped(t *testing.T) {
	best, _ := shrink(t, photo(t, jpeg.Options{}), Options{})
	require.Equal(t, best, rewrite.Splice(best[:len(best)-2], best[:20], nil))
}

func TestPictureDataAfterTheLastMCUIsLeftForRepair(t *testing.T) {
	for _, o := range []Options{{}, {Strip: true}} {
		_, _, err := Shrink(fault(t, "zeroed-sector.jpg"), o)
		require.ErrorIs(t, err, jpeg.ErrDataLost)
		require.ErrorContains(t, err, "4416 bytes") // djpeg counts one less, which it has read ahead
	}
}

func TestASignedFileIsLeftAloneUnlessItIsToBeStripped(t *testing.T) {
	signed := fault(t, "signed.jpg")
	result, remarks, err := Shrink(signed, Options{})
	require.NoError(t, err)
	require.Equal(t, signed, result)
	require.Contains(t, remarks[0], "C2PA")
	for _, o := range []Options{{Strip: true}, {StripLocation: true}} {
		result, remarks, err := Shrink(signed, o)
		require.NoError(t, err)
		require.NotContains(t, string(result), "c2pa")
		require.Contains(t, strings.Join(remarks, " "), "C2PA")
	}
}
