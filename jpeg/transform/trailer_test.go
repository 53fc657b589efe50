package transform_test

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"image"
	"image/color"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/jfif"
	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/jpeg/transform"
)

const (
	isoName = "urn:iso:std:iso:ts:21496:-1\x00"
	video   = "\x00\x00\x00\x0Cftypmp42\x00\x00\x00\x0Emdatframes"
)

func packet(attributes, elements string) []byte {
	return []byte(`<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">` +
		`<rdf:Description xmlns:g="http://ns.adobe.com/hdr-gain-map/1.0/" xmlns:exif="http://ns.adobe.com/exif/1.0/"` +
		` xmlns:Container="http://ns.google.com/photos/1.0/container/" xmlns:Item="http://ns.google.com/photos/1.0/container/item/" ` +
		attributes + `>` + elements + `</rdf:Description></rdf:RDF></x:xmpmeta>`)
}

// ramp returns a picture whose red and green say where each pixel lies, whatever its size.
func ramp(t testing.TB, size image.Point, o jpeg.Options) []byte {
	var file bytes.Buffer
	o.Quality = 100
	require.NoError(t, jpeg.Encode(&file, testpic.Paint(size.X, size.Y, func(x, y int) color.RGBA {
		return color.RGBA{uint8((2*x + 1) * 128 / size.X), uint8((2*y + 1) * 128 / size.Y), 128, 255}
	}), &o))
	return file.Bytes()
}

// phonePhoto returns a picture that is followed by a preview, a gain map and a video.
func phonePhoto(t testing.TB, size, mapSize image.Point) []byte {
	preview := ramp(t, image.Pt(32, 16), jpeg.Options{Metadata: &jpeg.Metadata{
		Comments: []string{"the preview"}, XMP: packet(`exif:GPSLatitude="48,51.5N"`, ""),
	}})
	gains := ramp(t, mapSize, jpeg.Options{Subsampling: jpeg.Subsample444, Metadata: &jpeg.Metadata{
		XMP: packet(`g:Version="1.0" g:GainMapMax="2"`, ""), EXIF: exifWith(6),
	}})
	const item = `<rdf:li rdf:parseType="Resource"><Container:Item Item:Semantic="%s" Item:Mime="%s" Item:Length="%d"/></rdf:li>`
	directory := fmt.Sprintf("<Container:Directory><rdf:Seq>"+item+item+item+"</rdf:Seq></Container:Directory>",
		"Primary", "image/jpeg", 0, "GainMap", "image/jpeg", len(gains), "MotionPhoto", "video/mp4", len(video))
	index := append([]byte("MPF\x00MM\x00*\x00\x00\x00\x08\x00\x01\xB0\x02\x00\x07\x00\x00\x00\x30\x00\x00\x00\x1A\x00\x00\x00\x00"), make([]byte, 48)...)
	file := ramp(t, size, jpeg.Options{Metadata: &jpeg.Metadata{
		EXIF: exifWith(6), XMP: packet(`g:Version="1.0"`, directory),
		Other: []jfif.Segment{{Marker: jfif.APP2, Payload: []byte(isoName + "\x00\x00\x00\x00")}, {Marker: jfif.APP2, Payload: index}},
	}})
	base := bytes.Index(file, []byte("MPF\x00")) + 4
	for i, v := range []int{0x010001, len(preview), len(file) - base, 0, 0, len(gains), len(file) + len(preview) - base} {
		binary.BigEndian.PutUint32(file[base+26+16+4*i:], uint32(v))
	}
	return slices.Concat(file, preview, gains, []byte(video))
}

// indexed returns the pictures after the first, as the index locates them.
func indexed(file []byte) (pictures [][]byte) {
	tiff := file[bytes.Index(file, []byte("MPF\x00"))+4:]
	for e := tiff[26+16 : 26+binary.BigEndian.Uint32(tiff[14:])]; len(e) > 0; e = e[16:] {
		pictures = append(pictures, tiff[binary.BigEndian.Uint32(e[8:]):][:binary.BigEndian.Uint32(e[4:])])
	}
	return pictures
}

func TestAGainMapStaysOverItsPicture(t *testing.T) {
	even, odd := image.Pt(256, 128), image.Pt(250, 122)
	for _, c := range []struct {
		size, mapSize image.Point
		options       transform.Options
		recoded       bool
	}{
		{even, even.Div(4), transform.Options{Orient: true}, false},
		{even, even.Div(4), transform.Options{Edit: transform.Edit{Rotate: 270, Crop: image.Rect(32, 64, 100, 200)}}, false},
		{even, even.Div(4), transform.Options{Edit: transform.Edit{Crop: image.Rect(16, 48, 201, 127)}}, true},
		{even, image.Pt(100, 50), transform.Options{Orient: true, Edit: transform.Edit{FlipVertical: true}}, true},
		{odd, odd, transform.Options{Edit: transform.Edit{Rotate: 180, Trim: true}}, false},
		{image.Pt(260, 132), image.Pt(130, 66), transform.Options{Edit: transform.Edit{Rotate: 180, Trim: true}}, false},
		{odd, image.Pt(63, 31), transform.Options{Orient: true, Edit: transform.Edit{Trim: true}}, true},
	} {
		file, result := rewrite(t, phonePhoto(t, c.size, c.mapSize), c.options)
		require.True(t, result.GainMapMoved, "%+v", c)
		require.Equal(t, c.recoded, result.GainMapRecoded, "%+v", c)
		pictures := indexed(file)
		data := pictures[len(pictures)-1]
		_, m := open(t, file)
		_, own := open(t, data)
		require.Contains(t, string(m.XMP), fmt.Sprintf(`Length="%d"`, len(data)))
		require.Contains(t, string(own.XMP), "GainMapMax")
		require.Equal(t, m.Orientation(), own.Orientation())

		picture, gains := pixels(t, file, false), pixels(t, data, false)
		size := gains.Rect.Size()
		for y := range size.Y {
			for x := range size.X {
				want, got := picture.RGBAAt((2*x+1)*result.Width/(2*size.X), (2*y+1)*result.Height/(2*size.Y)), gains.RGBAAt(x, y)
				require.InDelta(t, want.R, got.R, 5)
				require.InDelta(t, want.G, got.G, 5)
			}
		}
	}
}

func TestWhatIsDroppedIsNamedNowhere(t *testing.T) {
	file := phonePhoto(t, image.Pt(64, 32), image.Pt(32, 16))
	const gainMap, motion, preview, location = "GainMapMax g:Version 21496 \"GainMap\"", "frames MotionPhoto", "preview", "48,51"
	for _, c := range []struct {
		options    transform.Options
		dropped    string
		kept, gone []string
	}{
		{transform.Options{Edit: transform.Edit{Rotate: 90}}, "", []string{gainMap, motion, preview, location}, nil},
		{transform.Options{Edit: transform.Edit{Crop: image.Rect(0, 0, 16, 16)}}, "a preview and a video", []string{gainMap}, []string{motion, preview}},
		{transform.Options{Edit: transform.Edit{Gray: true}}, "a gain map", []string{motion, preview}, []string{gainMap}},
		{transform.Options{StripLocation: true}, "a video", []string{gainMap, preview}, []string{motion, location}},
		{transform.Options{DropTrailer: true}, "a gain map, a preview and a video", nil, []string{gainMap, motion, preview, "MPF Directory Container"}},
	} {
		out, result := rewrite(t, file, c.options)
		require.Equal(t, c.dropped, result.DroppedParts)
		for _, words := range slices.Concat(c.kept, c.gone) {
			for word := range bytes.FieldsSeq([]byte(words)) {
				require.Equal(t, slices.Contains(c.kept, words), bytes.Contains(out, word), "%s after %+v", word, c.options)
			}
		}
		if c.kept != nil {
			for _, picture := range indexed(out) {
				open(t, picture)
			}
		}
	}
}

func TestAnUneditedTrailerIsCopied(t *testing.T) {
	file := phonePhoto(t, image.Pt(64, 32), image.Pt(32, 16))
	out, _ := rewrite(t, file, transform.Options{Coding: jpeg.Options{Progressive: true}})
	_, before := open(t, file)
	_, after := open(t, out)
	require.Equal(t, before.Trailer, after.Trailer)
	require.Equal(t, indexed(file), indexed(out))
}

func TestRealGainMapsTurn(t *testing.T) {
	for _, path := range testenv.Corpus(t, "multi/*-gain-map.jpg") {
		file := testenv.ReadFile(t, path)
		out, result := rewrite(t, file, transform.Options{Edit: transform.Edit{Transpose: true}})
		require.True(t, result.GainMapMoved && !result.GainMapRecoded, path)
		back, _ := rewrite(t, testenv.Run(t, out, "exiftool", "-b", "-MPImage2", "-"), transform.Options{Edit: transform.Edit{Transpose: true}})
		require.Equal(t, pixels(t, testenv.Run(t, file, "exiftool", "-b", "-MPImage2", "-"), false), pixels(t, back, false))
	}
}

func TestARecodedGainMapKeepsItsSizeAndItsProfile(t *testing.T) {
	for _, path := range append(testenv.Corpus(t, "multi/gray-map-*.jpg"), testenv.Corpus(t, "camera/pixel-*-b.jpg")...) {
		file := testenv.ReadFile(t, path)
		size := pixels(t, file, false).Bounds().Size()
		edit := transform.Edit{Crop: image.Rect(16, 16, size.X-1, size.Y-1)}
		out, result := rewrite(t, file, transform.Options{Edit: edit})
		require.True(t, result.GainMapRecoded, path)
		before, after := testenv.Run(t, file, "exiftool", "-b", "-MPImage2", "-"), testenv.Run(t, out, "exiftool", "-b", "-MPImage2", "-")
		require.LessOrEqual(t, len(after), len(before)+1024, path)
		require.Equal(t, testenv.Run(t, before, "exiftool", "-b", "-ICC_Profile", "-"), testenv.Run(t, after, "exiftool", "-b", "-ICC_Profile", "-"), path)
	}
}

func TestLossesInAnEmbeddedPictureAreTold(t *testing.T) {
	vendor := []jfif.Segment{{Marker: 0xE9, Payload: []byte("somewhere")}}
	second := scene(t, 8, 8, &jpeg.Options{Metadata: &jpeg.Metadata{Other: vendor}})
	file, result := rewrite(t, append(scene(t, 16, 16, nil), second...), transform.Options{StripLocation: true})
	require.NotContains(t, string(file), "somewhere")
	require.Contains(t, result.Remarks, "in a further picture: an APP9 segment")
}
