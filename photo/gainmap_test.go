package photo_test

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/color"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/photo"
	"github.com/jpegkit/jpegkit/thumbnail"
)

var keepMap = photo.Keep{GainMap: true}

func packet(attributes, elements string) []byte {
	return []byte(`<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"><rdf:Description` +
		` xmlns:h="http://ns.adobe.com/hdr-gain-map/1.0/" xmlns:C="http://ns.google.com/photos/1.0/container/" xmlns:dc="http://purl.org/dc/elements/1.1/"` +
		` xmlns:Item="http://ns.google.com/photos/1.0/container/item/" ` + attributes + ">" + elements + "</rdf:Description></rdf:RDF></x:xmpmeta>")
}

// Its neutral sample is a quarter of the way up.
const usualGains = `h:GainMapMin="-1" h:GainMapMax="3" h:HDRCapacityMax="3"`

func asMap(t testing.TB, gains image.Image, attributes string) []byte {
	return asJPEG(t, gains, &jpeg.Options{Quality: 95, Metadata: &jpeg.Metadata{XMP: packet(attributes, "")}})
}

func withMap(t testing.TB, base image.Image, m jpeg.Metadata, gainMap []byte) []byte {
	m.Trailer, m.XMP = gainMap, packet(`h:Version="1.0" dc:source="mine"`, fmt.Sprintf(
		`<C:Directory><rdf:Seq><rdf:li Item:Semantic="Primary"/><rdf:li Item:Semantic="GainMap" Item:Length="%d"/></rdf:Seq></C:Directory>`, len(gainMap)))
	return asJPEG(t, base, &jpeg.Options{Quality: 90, Metadata: &m})
}

// hills is the same smooth pattern at any size, and like itself under no turn.
func hills(width, height int) *image.Gray {
	m := image.NewGray(image.Rect(0, 0, width, height))
	for i := range m.Pix {
		x, y := (float64(i%width)+0.5)/float64(width), (float64(i/width)+0.5)/float64(height)
		m.Pix[i] = uint8(150 + 45*math.Sin(11*x) + 45*math.Sin(7*y+3*x))
	}
	return m
}

// The base shows its own map, so any edit must leave the two alike.
func TestAGainMapFollowsEveryView(t *testing.T) {
	views := []photo.View{
		{}, {Width: 100}, {Width: 30, Rotate: 90}, {Crop: image.Rect(31, 17, 202, 155), FlipHorizontal: true},
		{Width: 80, Height: 150, Mode: photo.Cover, Focus: photo.Focus{X: 0.7}, Rotate: 270},
		{Width: 200, Height: 121, Mode: photo.Pad}, {Width: 500, Enlarge: true, FlipVertical: true}, {Crop: image.Rect(100, 100, 101, 190)},
	}
	for orientation := range byte(8) {
		gains := []*image.Gray{hills(81, 61), hills(323, 243), hills(700, 300)}[orientation%3]
		p := open(t, withMap(t, testpic.RGBA(hills(323, 243)), jpeg.Metadata{EXIF: exifWith(1 + orientation)}, asMap(t, gains, usualGains)))
		for _, v := range views {
			file, result := encode(t, p, photo.Options{View: v, Keep: keepMap, Encoding: jpeg.Options{Quality: 95, Background: color.Gray{64}}})
			require.Empty(t, result.Remarks)
			base, stretched := decode(t, file), lightOf(t, file, func(_ int, _, g float64) float64 { return 255 * g })
			sum := 0.0
			for i, sample := range stretched.pix {
				sum += math.Abs(float64(sample[0]) - float64(base.Pix[4*i]))
			}
			assert.Less(t, sum/float64(len(stretched.pix)), 3.0, "orientation %d, %+v", 1+orientation, v)
		}
	}
}

func TestHDRSurvivesAResize(t *testing.T) {
	testenv.Slow(t)
	for _, path := range testenv.Corpus(t, "camera/pixel-*.jpg") {
		original := testenv.ReadFile(t, path)
		o := photo.Options{View: photo.View{Width: 1600, Height: 1600}, Keep: photo.Keep{Profile: true}}
		plain, _ := encode(t, open(t, original), o)
		o.Keep.GainMap = true
		file, _ := encode(t, open(t, original), o)
		plainError := lightOf(t, plain, nil).stopsFrom(lightOf(t, original, nil))
		hdrError := lightOf(t, file, standardFormula(isoSets(t, mapOf(t, file)))).stopsFrom(lightOf(t, original, standardFormula(xmpSets(t, mapOf(t, original)))))
		t.Logf("%.4f stops, and %.4f without HDR; %d bytes, and %d", hdrError, plainError, len(file), len(plain))
		assert.LessOrEqual(t, hdrError, plainError+0.02)
		assert.Less(t, float64(len(file)), 1.08*float64(len(plain)))
	}
}

func TestEveryKindOfMapKeepsItsLight(t *testing.T) {
	apples := func(headroom float64) gainFormula {
		return func(_ int, base, g float64) float64 { return base * (1 + (headroom-1)*math.Pow(g, 1.961)) }
	}
	apple, adobe, iso := corpusFile(t, "multi/apple-gain-map.jpg"), corpusFile(t, "multi/adobe-gain-map.jpg"), corpusFile(t, "multi/iso-gain-map.jpg")
	ownSpace := corpusFile(t, "multi/gray-map-rgb-profile.jpg")
	for name, c := range map[string]struct {
		file    []byte
		formula gainFormula
	}{
		"Apple's": {apple, apples(4.532783)},
		// ExifTool reads 1.52 and 0 in its maker note, which is 3 stops.
		"Apple's older": {bytes.ReplaceAll(apple, []byte("HDRGainMapHeadroom"), []byte("HDRGainMapHeadxxxx")), apples(8)},
		"Adobe's":       {adobe, standardFormula(xmpSets(t, mapOf(t, adobe)))},
		"ISO's":         {iso, standardFormula(isoSets(t, mapOf(t, iso)))},
		"ISO's alone":   {ownSpace, standardFormula(isoSets(t, mapOf(t, ownSpace)))},
	} {
		o := photo.Options{Keep: photo.Keep{GainMap: true, Profile: true}, Encoding: jpeg.Options{Quality: 98, Subsampling: jpeg.Subsample444}}
		file, _ := encode(t, open(t, c.file), o)
		want := lightOf(t, c.file, c.formula)
		withoutMap := lightOf(t, file, nil).stopsFrom(want)
		for _, sets := range [][3]gainSet{isoSets(t, mapOf(t, file)), xmpSets(t, mapOf(t, file))} {
			assert.Less(t, lightOf(t, file, standardFormula(sets)).stopsFrom(want), min(0.04, withoutMap/4), name)
		}

		stripped, result := encode(t, open(t, c.file), photo.Options{View: photo.View{Width: 200}, Keep: keepMap})
		assert.Empty(t, result.Remarks, name)
		assert.True(t, open(t, stripped).Info().GainMap, name)
		assert.Nil(t, header(t, stripped).Metadata.EXIF, name)
		assert.Equal(t, header(t, mapOf(t, c.file)).Metadata.ICC, header(t, mapOf(t, stripped)).Metadata.ICC, name)
	}
}

func TestOtherReadersFindTheMap(t *testing.T) {
	original := withMap(t, testpic.Scene(200, 150), jpeg.Metadata{}, asMap(t, hills(50, 38), usualGains))
	for _, keep := range []photo.Keep{keepMap, {GainMap: true, Metadata: true}} {
		file, _ := encode(t, open(t, original), photo.Options{View: photo.View{Width: 100}, Keep: keep})
		gainMap := testenv.Run(t, file, "exiftool", "-b", "-MPImage2", "-")
		require.True(t, len(gainMap) > 0 && bytes.HasSuffix(file, gainMap))
		want := fmt.Sprintf("1.0 Primary GainMap %d %d %[1]d", len(gainMap), len(file)-len(gainMap))
		if keep.Metadata {
			want += " mine"
		}
		tags := testenv.Run(t, file, "exiftool", "-a", "-s3", "-XMP-hdrgm:Version", "-DirectoryItemSemantic", "-DirectoryItemLength", "-MPImageLength", "-Source", "-")
		assert.Equal(t, want, strings.Join(strings.Fields(string(tags)), " "))
		assert.Contains(t, string(file[:len(file)-len(gainMap)]), "\x00\x22"+isoName+"\x00\x00\x00\x00")
		assert.Equal(t, "-1\n3\n3\n", string(testenv.Run(t, gainMap, "exiftool", "-s3", "-GainMapMin", "-GainMapMax", "-HDRCapacityMax", "-")))

		var made bytes.Buffer
		result, err := thumbnail.Make(t.Context(), &made, bytes.NewReader(original), &thumbnail.Options{Width: 100, KeepGainMap: true, KeepMetadata: keep.Metadata})
		require.NoError(t, err)
		assert.True(t, result.GainMapKept && !result.PicturesDropped)
		assert.Equal(t, file, made.Bytes())
	}
}

func TestSearchesKeepTheMap(t *testing.T) {
	original := withMap(t, testpic.Scene(400, 300), jpeg.Metadata{EXIF: exifWith(6)}, asMap(t, testpic.Noise(400, 300), usualGains))
	keep := photo.Keep{GainMap: true, Metadata: true}
	for _, budget := range []int{9000, 20000, 60000, len(original)} {
		file, _ := encode(t, open(t, original), photo.Options{Keep: keep, Encoding: jpeg.Options{MaxBytes: budget}})
		assert.LessOrEqual(t, len(file), budget)
		assert.Equal(t, image.Pt(300, 400), decode(t, file).Rect.Size())
		gains := decode(t, mapOf(t, file)).Rect.Size()
		assert.InDelta(t, 0.75, float64(gains.X)/float64(gains.Y), 0.02)
	}
	file, _ := encode(t, open(t, original), photo.Options{View: photo.View{Width: 90}, Keep: keep, Score: 60})
	assert.Equal(t, image.Pt(90, 120), decode(t, mapOf(t, file)).Rect.Size())
}

func TestAMapThatCannotServeIsDroppedWithARemark(t *testing.T) {
	scene, good := testpic.Scene(120, 90), asMap(t, hills(200, 150), usualGains)
	wide := jpeg.Metadata{ICC: testpic.SwappingProfile()}
	claiming := func(size string) []byte {
		return bytes.Replace(good, []byte("\x08\x00\x96\x00\xC8"), []byte("\x08"+size), 1)
	}
	for _, c := range []struct {
		reason  string
		base    jpeg.Metadata
		gainMap []byte
		coding  jpeg.Options
	}{
		{reason: "states no parameters", gainMap: asMap(t, hills(8, 8), "")},
		{reason: "make no sense", gainMap: asMap(t, hills(8, 8), usualGains+` h:Gamma="0"`)},
		{reason: "cannot be read", gainMap: asMap(t, hills(8, 8), usualGains+` h:Gamma="one"`)},
		{reason: "lost", gainMap: good[:len(good)*3/4]},
		{reason: "", gainMap: good[:30]},
		{reason: "out of proportion", gainMap: claiming("\x10\x00\x10\x00")},
		{reason: "MaxPixels", gainMap: claiming("\x70\x00\x70\x00")},
		{reason: "converted to sRGB", base: wide, gainMap: asMap(t, scene, usualGains)},
		{reason: "converted to sRGB", base: wide, gainMap: asMap(t, hills(8, 8), usualGains+` h:BaseRenditionIsHDR="True"`)},
		{reason: "loses its colour", gainMap: good, coding: jpeg.Options{Gray: true}},
		{reason: "this kind of JPEG", gainMap: good, coding: jpeg.Options{Lossless: true}},
	} {
		p := open(t, withMap(t, scene, c.base, c.gainMap))
		file, result := encode(t, p, photo.Options{Keep: photo.Keep{GainMap: true, Metadata: true}, Encoding: c.coding})
		assert.Regexp(t, "the gain map is dropped.*"+c.reason, said(result, photo.RemarkContent))
		without, _ := encode(t, p, photo.Options{Keep: photo.Keep{Metadata: true}, Encoding: c.coding})
		assert.Equal(t, without, file, c.reason)
	}

	// A map of colours stays with its profile, and one that is gray in three components needs none.
	for profile, gains := range map[bool]image.Image{true: scene, false: testpic.RGBA(hills(60, 45))} {
		file, _ := encode(t, open(t, withMap(t, scene, wide, asMap(t, gains, usualGains))), photo.Options{Keep: photo.Keep{GainMap: true, Profile: profile}})
		assert.NotNil(t, mapOf(t, file))
	}
}

// A failingTail is a file that cannot be read from some offset on.
type failingTail struct {
	*bytes.Reader
	from int64
}

var errTail = errors.New("the disk is gone")

func (f failingTail) ReadAt(p []byte, offset int64) (int, error) {
	if offset >= f.from {
		return 0, errTail
	}
	return f.Reader.ReadAt(p, offset)
}

func TestAReadersErrorInTheMapEndsTheCall(t *testing.T) {
	file := withMap(t, testpic.Scene(64, 48), jpeg.Metadata{}, asMap(t, testpic.Noise(600, 600), usualGains))
	p, err := photo.OpenAt(t.Context(), failingTail{bytes.NewReader(file), 200 << 10}, int64(len(file)), nil)
	require.NoError(t, err)
	_, err = p.Encode(t.Context(), new(bytes.Buffer), &photo.Options{Keep: keepMap})
	require.ErrorIs(t, err, errTail)
}
