package transform_test

import (
	"bytes"
	"encoding/binary"
	"image"
	"io"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/jfif"
	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/jpeg/transform"
)

func exifWith(orientation byte) []byte {
	return append([]byte("MM\x00*\x00\x00\x00\x08\x00\x01\x01\x12\x00\x03\x00\x00\x00\x01\x00"), orientation, 0, 0, 0, 0, 0, 0)
}

func TestOrientStraightensOnce(t *testing.T) {
	for orientation := range byte(8) {
		file := scene(t, 64, 48, &jpeg.Options{Metadata: &jpeg.Metadata{EXIF: exifWith(orientation + 1)}})
		upright, _ := rewrite(t, file, transform.Options{Orient: true})
		require.Greater(t, testpic.PSNR(pixels(t, file, true), pixels(t, upright, true)), 50.0)
		_, m := open(t, upright)
		require.Equal(t, exifWith(1), m.EXIF)

		turn := transform.Edit{Rotate: 90, FlipHorizontal: true}
		atOnce, _ := rewrite(t, file, transform.Options{Orient: true, Edit: turn})
		inTurn, _ := rewrite(t, upright, transform.Options{Edit: turn})
		require.Equal(t, inTurn, atOnce)
	}
}

func TestMetadataIsKeptOrStripped(t *testing.T) {
	all := jpeg.Metadata{
		Density: jfif.DPI(300), EXIF: exifWith(3), ICC: []byte("profile"), XMP: []byte("<x/>"), Comments: []string{"hi"},
		Other: []jfif.Segment{{Marker: 0xE9, Payload: []byte("unknown")}}, Trailer: []byte("video"),
	}
	noTrailer, noProfile := all, all
	noTrailer.Trailer, noProfile.ICC = nil, nil
	for _, c := range []struct {
		options transform.Options
		want    jpeg.Metadata
		result  transform.Result
	}{
		{transform.Options{}, all, transform.Result{TrailerKept: 5}},
		{transform.Options{Edit: transform.Edit{Rotate: 180}}, all, transform.Result{TrailerKept: 5, Moved: true}},
		{transform.Options{DropTrailer: true}, noTrailer, transform.Result{TrailerDropped: 5}},
		{transform.Options{Edit: transform.Edit{Gray: true}}, noProfile, transform.Result{TrailerKept: 5, ProfileDropped: true}},
		{transform.Options{Strip: true}, jpeg.Metadata{Density: all.Density}, transform.Result{TrailerDropped: 5}},
		{transform.Options{Strip: true, KeepProfile: true}, jpeg.Metadata{Density: all.Density, ICC: all.ICC}, transform.Result{TrailerDropped: 5}},
	} {
		file, result := rewrite(t, scene(t, 32, 16, &jpeg.Options{Metadata: &all}), c.options)
		_, got := open(t, file)
		c.result.Width, c.result.Height, c.result.Orientation = 32, 16, 3
		require.Equal(t, c.want, *got)
		require.Equal(t, c.result, result)
	}
}

// withGainMap returns a file with a second picture, and an index to it.
func withGainMap(t testing.TB) (file, second []byte) {
	second = scene(t, 8, 8, nil)
	index := append([]byte("MPF\x00MM\x00*\x00\x00\x00\x08\x00\x01\xB0\x02\x00\x07\x00\x00\x00\x20\x00\x00\x00\x1A\x00\x00\x00\x00"), make([]byte, 32)...)
	file = scene(t, 64, 48, &jpeg.Options{Metadata: &jpeg.Metadata{Other: []jfif.Segment{{Marker: jfif.APP2, Payload: index}}, Trailer: second}})
	base := bytes.Index(file, []byte("MPF\x00")) + 4
	binary.BigEndian.PutUint32(file[base+26+16+4:], uint32(len(second)))
	binary.BigEndian.PutUint32(file[base+26+16+8:], uint32(len(file)-len(second)-base))
	return file, second
}

func TestAGainMapCanStillBeFound(t *testing.T) {
	file, second := withGainMap(t)
	file, _ = rewrite(t, file, transform.Options{Coding: jpeg.Options{Progressive: true}})
	require.Equal(t, second, testenv.Run(t, file, "exiftool", "-b", "-MPImage2", "-"))
}

func FuzzRewrite(f *testing.F) {
	file, _ := withGainMap(f)
	f.Add(file, uint8(0), uint16(0))
	f.Add(scene(f, 40, 35, &jpeg.Options{Progressive: true, Metadata: &jpeg.Metadata{EXIF: exifWith(6)}}), uint8(0xFF), uint16(0x2211))
	f.Fuzz(func(t *testing.T, file []byte, mode uint8, crop uint16) {
		o := &transform.Options{
			Orient: mode&1 != 0, Edit: transform.Edit{Rotate: 90 * int(mode>>1&3), Gray: mode&8 != 0, Trim: true},
			Coding: jpeg.Options{Progressive: mode&16 != 0, Arithmetic: mode&32 != 0, RestartInterval: int(mode >> 6)},
			Limits: jpeg.DecodeOptions{MaxPixels: 1 << 14},
		}
		if corner := image.Pt(int(crop&15), int(crop>>4&15)).Mul(3); crop != 0 {
			o.Edit.Crop = image.Rectangle{corner, corner.Add(image.Pt(int(crop>>8&15), int(crop>>12)).Mul(5))}
		}
		testenv.Bounded(t, 64<<20+64*int64(len(file)), func() {
			var out bytes.Buffer
			result, err := transform.Rewrite(&out, bytes.NewReader(file), o)
			if err != nil {
				require.Zero(t, out.Len())
				return
			}
			again, err := transform.Rewrite(io.Discard, &out, nil)
			require.NoError(t, err)
			require.Equal(t, []int{result.Width, result.Height}, []int{again.Width, again.Height})
		})
	})
}

func TestDensityTurnsWithThePicture(t *testing.T) {
	wide, tall := jfif.Density{Unit: jfif.PerInch, X: 200, Y: 100}, jfif.Density{Unit: jfif.PerInch, X: 100, Y: 200}
	file := scene(t, 32, 16, &jpeg.Options{Metadata: &jpeg.Metadata{Density: wide, EXIF: exifWith(6)}})
	for _, c := range []struct {
		options transform.Options
		want    jfif.Density
	}{
		{transform.Options{Edit: transform.Edit{Rotate: 90}}, tall},
		{transform.Options{Edit: transform.Edit{Rotate: 180}}, wide},
		{transform.Options{Orient: true}, tall},
		{transform.Options{Orient: true, Edit: transform.Edit{Transpose: true}}, wide},
	} {
		turned, _ := rewrite(t, file, c.options)
		_, m := open(t, turned)
		require.Equal(t, c.want, m.Density, "%+v", c.options)
	}
}

func TestAVideoWithoutEOIStays(t *testing.T) {
	read := func(name string) []byte { return testenv.ReadFile(t, testenv.Corpus(t, "faults/"+name)[0]) }
	var out bytes.Buffer
	result, err := transform.Rewrite(&out, bytes.NewReader(read("no-eoi-then-video.jpg")), nil)
	require.NoError(t, err)
	video := read("reference/trailer.bin")
	require.True(t, bytes.HasSuffix(out.Bytes(), video))
	require.Equal(t, len(video), result.TrailerKept)
}
