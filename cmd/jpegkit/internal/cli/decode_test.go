package cli

import (
	"encoding/json"
	"image"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/cmd/jpegkit/internal/describe"
	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/internal/pipeline"
	"github.com/jpegkit/jpegkit/jfif"
	"github.com/jpegkit/jpegkit/jpeg"
)

// sideways is an EXIF segment with orientation 6.
const sideways = "\xFF\xE1\x00\x22Exif\x00\x00MM\x00*\x00\x00\x00\x08\x00\x01\x01\x12\x00\x03\x00\x00\x00\x01\x00\x06\x00\x00\x00\x00\x00\x00"

// withJPEGs moves to a folder with the picture as a.bmp, a.jpg, turned.jpg and cut.jpg.
func withJPEGs(t *testing.T) (file string) {
	workIn(t, "a.bmp")
	run("encode a.bmp -q 95 --subsampling 444").require(t, 0)
	file = get(t, "a.jpg")
	put(t, "turned.jpg", file[:20]+sideways+file[20:])
	put(t, "cut.jpg", file[:len(file)*2/3])
	return file
}

// loaded is a file's picture as it is stored.
type loaded struct {
	*pipeline.Photo
	Image image.Image
}

func load(t *testing.T, name string) loaded {
	t.Helper()
	photo, err := pipeline.Open(t.Context(), strings.NewReader(get(t, name)), new(pictureFlags).openOptions())
	require.NoError(t, err)
	picture, err := photo.Picture(t.Context(), pipeline.Request{AsStored: true})
	require.NoError(t, err)
	return loaded{photo, picture.Image}
}

func TestDecodeWritesEachFormat(t *testing.T) {
	withJPEGs(t)
	for extension, format := range outputFormats {
		run("decode a.jpg -o out."+extension).require(t, 0)
		f := load(t, "out."+extension)
		if format == "pnm" {
			format = "ppm" // for a picture in colour
		}
		assert.Equal(t, format, strings.ToLower(f.Kind.Title))
		assert.Equal(t, format != "pgm", testpic.PSNR(picture(), f.Image) > 35)
		assert.Equal(t, get(t, "out."+extension), run("decode a.jpg -o - --format "+extension).require(t, 0).stdout)
	}
	run("decode a.jpg -o out.gif").require(t, 2, ".gif")
	run("decode a.jpg --scale 3").require(t, 2, "1, 2, 4, 8")
	run("decode a.bmp -o x.png").require(t, 1, "a.bmp: it is a BMP")
}

func TestDecodeTurnsAndShrinks(t *testing.T) {
	withJPEGs(t)
	for flags, want := range map[string]image.Point{"": {49, 67}, "--no-orient": {67, 49}, "--scale 4": {13, 17}} {
		run("decode turned.jpg -o out.png "+flags).require(t, 0)
		assert.Equal(t, want, load(t, "out.png").Image.Bounds().Size(), flags)
	}
}

func TestDamagedInputGivesAResultAndStatus3(t *testing.T) {
	file := withJPEGs(t)
	run("decode cut.jpg").require(t, 3, "cut.jpg: ", "cut off at byte")
	assert.Equal(t, picture().Bounds().Size(), load(t, "cut.png").Image.Bounds().Size())
	run("encode cut.jpg a.jpg -o out/").require(t, 3, "2 of 2 files, 1 from damaged input")
	put(t, "empty.jpg", "")
	run("encode cut.jpg empty.jpg -o out2/").require(t, 1, "1 failed")
	assert.Contains(t, run("info cut.jpg").require(t, 3).stdout, "problem")
	put(t, "header.jpg", file[:100])
	run("decode header.jpg").require(t, 1, "nothing can be shown")
	assert.NoFileExists(t, "header.png")
	run("decode a.jpg --max-pixels 100").require(t, 1, "--max-pixels")
	run("decode turned.jpg --max-metadata 5").require(t, 1, "--max-metadata")
}

func TestInfo(t *testing.T) {
	file := withJPEGs(t)
	put(t, "noisy.jpg", file[:20]+"\xFF\xFE\x00\x0C\x1b[2J\u009b\u202e\n"+file[20:]+"tail")
	put(t, "deep.jpg", strings.Replace(file, "\xFF\xC0\x00\x11\x08", "\xFF\xC1\x00\x11\x0A", 1))
	r := run("info turned.jpg a.bmp noisy.jpg deep.jpg --json").require(t, 1, "a.bmp: not a JPEG")
	var all []describe.Description
	require.NoError(t, json.Unmarshal([]byte(r.stdout), &all))
	require.Len(t, all, 3)
	d := all[0]
	assert.Equal(t, []int{67, 49, 95, 6, 2, 4, 1}, []int{d.Width, d.Height, d.Quality, d.Metadata.Orientation, len(d.QuantTables), len(d.HuffmanTables), len(d.Scans)})
	assert.Equal(t, []string{"baseline", "huffman", "YCbCr", "4:4:4"}, []string{d.Process, d.Coding, d.ColorSpace, d.Subsampling})
	assert.True(t, d.QualityExact && d.HuffmanTables[3].Standard)
	assert.Equal(t, describe.Metadata{Orientation: 1, Comments: []string{"\x1b[2J\u009b\u202e\n"}, TrailerBytes: 4}, all[1].Metadata)
	assert.Contains(t, all[2].Problem, "10-bit")

	text := run("info noisy.jpg").require(t, 0).stdout
	assert.Contains(t, text, "67x49 pixels")
	assert.False(t, strings.ContainsAny(text+r.stdout, "\x1b\u009b\u202e"))
}

func TestDecodeKeepsTheDensity(t *testing.T) {
	inEXIF := testenv.ReadFile(t, testenv.Corpus(t, "metadata/dpi-exif300.jpg")[0])
	workIn(t)
	put(t, "exif.jpg", string(inEXIF))
	for name, density := range map[string]jfif.Density{
		"none.jpg": {}, "inch.jpg": {Unit: jfif.PerInch, X: 300, Y: 72}, "cm.jpg": {Unit: jfif.PerCentimetre, X: 40, Y: 65535}, "ratio.jpg": {X: 2, Y: 1},
	} {
		putJPEG(t, name, picture(), jpeg.Metadata{Density: density})
	}
	file := get(t, "inch.jpg")
	put(t, "turned.jpg", file[:20]+sideways+file[20:])
	for args, want := range map[string]struct{ png, bmp string }{
		"none.jpg":                       {"", "0 0"},
		"inch.jpg":                       {"11811 2835 meters", "11811 2835"},
		"inch.jpg --scale 2 --resize 10": {"11811 2835 meters", "11811 2835"},
		"turned.jpg":                     {"2835 11811 meters", "2835 11811"},
		"turned.jpg --no-orient":         {"11811 2835 meters", "11811 2835"},
		"cm.jpg":                         {"4000 6553500 meters", "4000 6553500"},
		"ratio.jpg":                      {"2 1 Unknown", "0 0"},
		"exif.jpg":                       {"11811 11811 meters", "11811 11811"},
	} {
		for _, name := range []string{"out.png", "out.bmp", "out.ppm"} {
			assert.Empty(t, run("decode "+args+" -o "+name).require(t, 0).stderr, args)
		}
		stated := testenv.Run(t, nil, "exiftool", "-q", "-s3", "-PixelsPer*", "-PixelUnits", "out.png", "out.bmp")
		assert.Equal(t, strings.Fields(want.png+" "+want.bmp), strings.Fields(string(stated)), args)
		assert.Equal(t, load(t, "out.ppm").Image.At(3, 3), load(t, "out.png").Image.At(3, 3), args)
	}
}

func TestDecodeRestores(t *testing.T) {
	withJPEGs(t)
	run("encode a.bmp -q 30 -o coarse.jpg").require(t, 0)
	run("decode coarse.jpg -o plain.png").require(t, 0)
	run("decode coarse.jpg --restore -o restored.png").require(t, 0)
	assert.Greater(t, testpic.PSNR(picture(), load(t, "restored.png").Image), testpic.PSNR(picture(), load(t, "plain.png").Image)+0.2)
}
