package thumbnail_test

import (
	"bytes"
	"context"
	"errors"
	"image"
	"image/color"
	stdjpeg "image/jpeg"
	"io"
	"path/filepath"
	"runtime"
	"slices"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/image/draw"

	"github.com/jpegkit/jpegkit/icc"
	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/jfif"
	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/thumbnail"
)

// sideways is EXIF with orientation 6.
const sideways = "MM\x00*\x00\x00\x00\x08\x00\x01\x01\x12\x00\x03\x00\x00\x00\x01\x00\x06\x00\x00\x00\x00\x00\x00"

var best = jpeg.Options{Quality: 100, Subsampling: jpeg.Subsample444}

func encoded(t testing.TB, m image.Image, metadata jpeg.Metadata) []byte {
	t.Helper()
	var file bytes.Buffer
	require.NoError(t, jpeg.Encode(&file, m, &jpeg.Options{Quality: 98, Metadata: &metadata}))
	return file.Bytes()
}

// shrunk returns the thumbnail as image/jpeg reads it, and its metadata.
func shrunk(t *testing.T, photo []byte, o thumbnail.Options) (image.Image, *jpeg.Metadata, thumbnail.Result) {
	t.Helper()
	var file bytes.Buffer
	result, err := thumbnail.Make(t.Context(), &file, iotest.HalfReader(bytes.NewReader(photo)), &o)
	require.NoError(t, err)
	m, err := stdjpeg.Decode(bytes.NewReader(file.Bytes()))
	require.NoError(t, err)
	require.Equal(t, []int{m.Bounds().Dx(), m.Bounds().Dy(), file.Len()}, []int{result.Width, result.Height, result.Bytes})
	header, err := jpeg.DecodeHeader(&file, nil)
	require.NoError(t, err)
	return m, header.Metadata, result
}

func TestTheUprightPhotoFillsOrFitsItsBox(t *testing.T) {
	upright := testpic.Paint(240, 360, func(x, y int) color.RGBA { return color.RGBA{uint8(x), uint8(y * 2 / 3), 90, 255} })
	stored := testpic.Paint(360, 240, func(x, y int) color.RGBA { return upright.RGBAAt(239-y, x) })
	photo := encoded(t, stored, jpeg.Metadata{EXIF: []byte(sideways)})
	for _, c := range []struct {
		o    thumbnail.Options
		size image.Point
		part image.Rectangle
	}{
		{thumbnail.Options{}, image.Pt(240, 360), upright.Rect},
		{thumbnail.Options{Width: 999, Height: 999}, image.Pt(240, 360), upright.Rect},
		{thumbnail.Options{Width: 90, Height: 90}, image.Pt(60, 90), upright.Rect},
		{thumbnail.Options{Width: 90}, image.Pt(90, 135), upright.Rect},
		{thumbnail.Options{Height: 30, Encoding: best}, image.Pt(20, 30), upright.Rect},
		{thumbnail.Options{Width: 80, Height: 80, Cover: true}, image.Pt(80, 80), image.Rect(0, 60, 240, 300)},
	} {
		got, _, result := shrunk(t, photo, c.o)
		require.Equal(t, c.size, got.Bounds().Size())
		want := image.NewRGBA(got.Bounds())
		draw.CatmullRom.Scale(want, want.Rect, upright, c.part, draw.Src, nil)
		assert.Greater(t, testpic.PSNR(want, got), 35.0, c.size)
		assert.Equal(t, []int{240, 360}, []int{result.PhotoWidth, result.PhotoHeight})
	}
}

func TestAProfileIsAppliedOrKeptOrExplained(t *testing.T) {
	purple := testpic.Paint(64, 48, func(int, int) color.RGBA { return color.RGBA{128, 0, 255, 255} })
	gray := &image.Gray{Pix: bytes.Repeat([]byte{128}, 64*48), Stride: 64, Rect: purple.Rect}
	swapping, linear := testpic.SwappingProfile(), testpic.LinearGrayProfile()
	const applied, kept, neither = "applied", "kept", "neither"
	for name, c := range map[string]struct {
		picture    image.Image
		profile    []byte
		keep, gray bool
		want       []uint8
		outcome    string
		cause      error
	}{
		"none":             {purple, nil, false, false, []uint8{128, 0, 255}, neither, nil},
		"RGB":              {purple, swapping, false, false, []uint8{255, 0, 188}, applied, nil},
		"RGB, kept":        {purple, swapping, true, false, []uint8{128, 0, 255}, kept, nil},
		"RGB, to gray":     {purple, swapping, true, true, []uint8{98, 98, 98}, applied, nil},
		"gray":             {gray, linear, false, false, []uint8{188, 188, 188}, applied, nil},
		"gray, kept":       {gray, linear, true, false, []uint8{128, 128, 128}, kept, nil},
		"broken":           {purple, swapping[:150], false, false, []uint8{128, 0, 255}, neither, icc.ErrBroken},
		"wrong space":      {purple, linear, false, false, []uint8{128, 0, 255}, neither, icc.ErrWrongSpace},
		"wrong space kept": {purple, linear, true, false, []uint8{128, 0, 255}, neither, icc.ErrWrongSpace},
		"gray under RGB":   {gray, swapping, true, false, []uint8{188, 188, 188}, applied, nil},
	} {
		o := thumbnail.Options{Width: 32, KeepProfile: c.keep, KeepMetadata: true, Encoding: jpeg.Options{Quality: 100, Gray: c.gray}}
		var given jpeg.Metadata
		if c.profile != nil { // as a segment, since the encoder leaves out an ICC for another space
			given.Other = []jfif.Segment{{Marker: jfif.APP2, Payload: append([]byte("ICC_PROFILE\x00\x01\x01"), c.profile...)}}
		}
		m, metadata, result := shrunk(t, encoded(t, c.picture, given), o)
		assert.InDeltaSlice(t, c.want, testpic.RGBA(m).Pix[:3], 5, name)
		assert.Equal(t, []bool{c.outcome == applied, c.outcome == kept}, []bool{result.ProfileApplied, result.ProfileKept}, name)
		assert.Equal(t, c.outcome == kept, metadata.ICC != nil, name)
		assert.ErrorIs(t, result.ProfileError, c.cause, name)
	}

	half := jpeg.Metadata{Other: []jfif.Segment{{Marker: jfif.APP2, Payload: []byte("ICC_PROFILE\x00\x01\x02half")}}}
	for _, keep := range []bool{false, true} {
		_, _, result := shrunk(t, encoded(t, purple, half), thumbnail.Options{KeepProfile: keep})
		assert.ErrorContains(t, result.ProfileError, "segments")
	}
}

func TestGrayStaysGray(t *testing.T) {
	m, _, _ := shrunk(t, encoded(t, image.NewGray(image.Rect(0, 0, 40, 40)), jpeg.Metadata{}), thumbnail.Options{Width: 9, Encoding: best})
	assert.IsType(t, &image.Gray{}, m)
}

func TestMetadataIsDroppedUnlessAskedFor(t *testing.T) {
	photo := encoded(t, testpic.Scene(64, 48), jpeg.Metadata{
		EXIF: []byte(sideways), XMP: []byte("<x/>"), Comments: []string{"at home"}, Trailer: []byte("secret video"),
		Other: []jfif.Segment{{Marker: jfif.APP2, Payload: []byte("MPF\x00MM\x00*\x00\x00\x00\x08\x00\x00\x00\x00\x00\x00")}},
	})
	_, metadata, result := shrunk(t, photo, thumbnail.Options{Width: 20})
	assert.Equal(t, &jpeg.Metadata{Density: metadata.Density}, metadata)
	assert.True(t, result.MetadataDropped && result.PicturesDropped)

	_, metadata, result = shrunk(t, photo, thumbnail.Options{Width: 20, KeepMetadata: true})
	assert.Len(t, metadata.EXIF, len(sideways))
	assert.Equal(t, 1, metadata.Orientation())
	assert.Equal(t, []string{"at home"}, metadata.Comments)
	assert.Empty(t, metadata.Other)
	assert.True(t, !result.MetadataDropped && result.PicturesDropped)

	_, metadata, _ = shrunk(t, photo, thumbnail.Options{Encoding: jpeg.Options{Metadata: &jpeg.Metadata{Comments: []string{"ours"}}}})
	assert.Equal(t, &jpeg.Metadata{Density: metadata.Density, Comments: []string{"ours"}}, metadata)
}

func TestADamagedPhotoGivesWhatIsThere(t *testing.T) {
	photo := encoded(t, testpic.Scene(256, 256), jpeg.Metadata{})
	o := thumbnail.Options{Width: 64, Encoding: best}
	whole, _, _ := shrunk(t, photo, o)
	var file bytes.Buffer
	result, err := thumbnail.Make(t.Context(), &file, bytes.NewReader(photo[:len(photo)*2/3]), &o)
	require.ErrorIs(t, err, jpeg.ErrDataLost)
	require.True(t, result.Damaged)
	part, err := stdjpeg.Decode(&file)
	require.NoError(t, err)
	assert.Equal(t, testpic.RGBA(whole).Pix[:4*64*16], testpic.RGBA(part).Pix[:4*64*16])
}

func TestAFailureWritesNothing(t *testing.T) {
	photo := encoded(t, testpic.Scene(64, 48), jpeg.Metadata{Comments: []string{"a comment"}})
	fails := func(r io.Reader, o thumbnail.Options) error {
		var file bytes.Buffer
		result, err := thumbnail.Make(t.Context(), &file, r, &o)
		assert.Zero(t, result)
		assert.Zero(t, file.Len())
		return err
	}
	for o, want := range map[thumbnail.Options]error{
		{Width: -1}:             jpeg.ErrOptions,
		{Width: 9, Cover: true}: jpeg.ErrOptions,
		{KeepProfile: true, Encoding: jpeg.Options{Metadata: &jpeg.Metadata{}}}: jpeg.ErrOptions,
		{Encoding: jpeg.Options{RestartInterval: -1}}:                           jpeg.ErrOptions,
		{Encoding: jpeg.Options{MaxBytes: 10}}:                                  jpeg.ErrLimit,
		{Width: 9, MaxPixels: 64*48 - 1}:                                        jpeg.ErrLimit,
		{MaxMetadata: 5}:                                                        jpeg.ErrLimit,
	} {
		assert.ErrorIs(t, fails(bytes.NewReader(photo), o), want, o)
	}
	broken := errors.New("broken")
	assert.ErrorIs(t, fails(io.MultiReader(bytes.NewReader(photo[:900]), iotest.ErrReader(broken)), thumbnail.Options{}), broken)
	assert.ErrorIs(t, fails(bytes.NewReader(photo[:100]), thumbnail.Options{}), jpeg.ErrDataLost)
	assert.ErrorIs(t, fails(nil, thumbnail.Options{}), jpeg.ErrOptions)
	for _, text := range []string{"", "not a photo", "not a photo" + string(photo)} {
		assert.ErrorAs(t, fails(bytes.NewBufferString(text), thumbnail.Options{}), new(jpeg.FormatError))
		assert.ErrorAs(t, fails(bytes.NewBufferString(text), thumbnail.Options{KeepProfile: true}), new(jpeg.FormatError))
	}
	padded := slices.Concat(photo[:2], make([]byte, 2<<20), photo[2:])
	assert.ErrorIs(t, fails(bytes.NewReader(padded), thumbnail.Options{KeepProfile: true, MaxMetadata: 999}), jpeg.ErrLimit)
	_, err := thumbnail.Make(t.Context(), nil, bytes.NewReader(photo), nil)
	assert.ErrorIs(t, err, jpeg.ErrOptions)
}

func TestMakeStopsAtAnyCheck(t *testing.T) {
	photo := encoded(t, testpic.Scene(256, 256), jpeg.Metadata{})
	testenv.Cancellable(t, 16, func(ctx context.Context) error {
		var file bytes.Buffer
		_, err := thumbnail.Make(ctx, &file, bytes.NewReader(photo), &thumbnail.Options{Width: 64, KeepProfile: true})
		require.Equal(t, err == nil, file.Len() > 0)
		return err
	})
}

func TestASmallThumbnailOfALargePhotoTakesLittleMemory(t *testing.T) {
	testenv.Slow(t)
	var photo bytes.Buffer
	w, err := jpeg.NewWriter(&photo, 4000, 3000, &jpeg.Options{Metadata: &jpeg.Metadata{EXIF: []byte(sideways), ICC: testpic.SwappingProfile()}})
	require.NoError(t, err)
	for _, strip := range slices.Repeat([]image.Image{testpic.Scene(4000, 100)}, 30) {
		require.NoError(t, w.WriteStrip(strip))
	}
	require.NoError(t, w.Close())
	runtime.GC() // twice, which empties the pools
	runtime.GC()
	testenv.Bounded(t, 16e6, func() {
		result, err := thumbnail.Make(t.Context(), io.Discard, &photo, &thumbnail.Options{Width: 200, Height: 200})
		require.NoError(t, err)
		require.Equal(t, []int{150, 200}, []int{result.Width, result.Height})
	})
}

func TestColoursAreThoseOfLittleCMS(t *testing.T) {
	testenv.Slow(t)
	for _, path := range testenv.Corpus(t, "colour/[cdx]*.jpg") { // CMYK, Display P3 and XYB
		theirs := filepath.Join(t.TempDir(), "srgb.jpg")
		// Relative colorimetric, with black point compensation. It always prints its name.
		_, remarks, err := testenv.Try(t, nil, "jpgicc", "-t1", "-b", "-q100", path, theirs)
		require.NoError(t, err, remarks)
		whole, err := stdjpeg.Decode(bytes.NewReader(testenv.ReadFile(t, theirs)))
		require.NoError(t, err)
		for _, keep := range []bool{false, true} {
			got, _, result := shrunk(t, testenv.ReadFile(t, path), thumbnail.Options{Width: 100, KeepProfile: keep, Encoding: best})
			require.NoError(t, result.ProfileError, path)
			if !result.ProfileKept {
				want := image.NewRGBA(got.Bounds())
				draw.CatmullRom.Scale(want, want.Rect, whole, whole.Bounds(), draw.Src, nil)
				assert.Greater(t, testpic.PSNR(want, got), 38.0, path)
			}
		}
	}
}

func TestKeptMetadataHidesWhatWasAsked(t *testing.T) {
	photo := testenv.ReadFile(t, testenv.Corpus(t, "metadata/location.jpg")[0])
	for _, strip := range []bool{false, true} {
		_, m, _ := shrunk(t, photo, thumbnail.Options{Width: 32, KeepMetadata: true, StripLocation: strip})
		assert.Equal(t, !strip, bytes.Contains(m.XMP, []byte("GPS")))
		assert.Contains(t, string(m.EXIF), "Copyright")
	}

	vendors := []jfif.Segment{{Marker: jfif.APP15, Payload: make([]byte, 1000)}}
	photo = encoded(t, image.NewGray(image.Rect(0, 0, 64, 32)), jpeg.Metadata{Other: vendors})
	_, m, result := shrunk(t, photo, thumbnail.Options{Width: 32, Height: 16, Cover: true, KeepMetadata: true})
	assert.Equal(t, vendors, m.Other, "this cover cuts nothing off")
	assert.Empty(t, result.Remarks)
	_, m, result = shrunk(t, photo, thumbnail.Options{Width: 16, Height: 16, Cover: true, KeepMetadata: true})
	assert.Empty(t, m.Other)
	assert.Contains(t, result.Remarks, "APP15")
}

func TestContentCredentialsGoWithARemark(t *testing.T) {
	linked := jpeg.Metadata{XMP: []byte(`<rdf:RDF><rdf:Description dcterms:provenance="https://example.com/c2pa"/></rdf:RDF>`)}
	for _, photo := range [][]byte{
		encoded(t, image.NewGray(image.Rect(0, 0, 64, 32)), linked),
		testenv.ReadFile(t, testenv.Corpus(t, "faults/signed.jpg")[0]),
	} {
		var small bytes.Buffer
		result, err := thumbnail.Make(t.Context(), &small, bytes.NewReader(photo), &thumbnail.Options{Width: 32, KeepMetadata: true})
		require.NoError(t, err)
		assert.Contains(t, result.Remarks, "content credentials")
		assert.False(t, bytes.Contains(small.Bytes(), []byte("c2pa")))
	}
}

func TestABudgetNeverChoosesMoreQualityThanThePhotoHas(t *testing.T) {
	var photo, small bytes.Buffer
	require.NoError(t, jpeg.Encode(&photo, testpic.Scene(96, 64), &jpeg.Options{Quality: 40}))
	_, err := thumbnail.Make(t.Context(), &small, &photo, &thumbnail.Options{Width: 48, Height: 48, Encoding: jpeg.Options{MaxBytes: 1 << 20}})
	require.NoError(t, err)
	q, err := jpeg.DecodeQuantization(&small, nil)
	require.NoError(t, err)
	require.Equal(t, 40, q.Quality())
}
