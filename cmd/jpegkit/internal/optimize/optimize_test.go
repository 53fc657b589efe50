package optimize

import (
	"bytes"
	"image"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/sample"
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

func TestArithmeticCodingStaysWhereItIsSmaller(t *testing.T) {
	coded := func(m jpeg.Metadata) []byte {
		return photo(t, jpeg.Options{Arithmetic: true, RestartInterval: 50, Metadata: &m})
	}
	shrink := func(data []byte, o Options) []byte {
		result, _, err := Shrink(t.Context(), data, o)
		require.NoError(t, err)
		return result
	}
	commented := coded(jpeg.Metadata{Comments: []string{"a"}})
	require.Equal(t, commented, shrink(commented, Options{}))
	require.Equal(t, commented, shrink(commented, Options{StripLocation: true}))
	require.Equal(t, coded(jpeg.Metadata{}), shrink(commented, Options{Strip: true}))
}

func TestTheFlagsSayWhatIsKept(t *testing.T) {
	data := photo(t, jpeg.Options{Metadata: &jpeg.Metadata{XMP: []byte(place), Comments: []string{"comment"}, Trailer: []byte("video")}})
	for o, want := range map[Options][]string{{}: {"comment", "48,51", "video"}, {StripLocation: true}: {"comment"}, {Strip: true}: nil} {
		result, _, err := Shrink(t.Context(), data, o)
		require.NoError(t, err)
		require.Less(t, len(result), len(data))
		for _, text := range []string{"comment", "48,51", "video"} {
			require.Equal(t, slices.Contains(want, text), bytes.Contains(result, []byte(text)), text)
		}
	}
}
