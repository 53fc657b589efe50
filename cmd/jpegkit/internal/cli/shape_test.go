package cli

import (
	"bytes"
	"errors"
	"image"
	"image/color"
	"image/gif"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/image/bmp"
	"golang.org/x/image/draw"
	"golang.org/x/image/tiff"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	pngformat "github.com/jpegkit/jpegkit/internal/formats/png"
	"github.com/jpegkit/jpegkit/jfif"
	"github.com/jpegkit/jpegkit/jpeg"
)

const finest = " -q 100 --subsampling 444 "

func putJPEG(t *testing.T, name string, m image.Image, metadata jpeg.Metadata) {
	t.Helper()
	var file strings.Builder
	require.NoError(t, jpeg.Encode(&file, m, &jpeg.Options{Quality: 100, Metadata: &metadata}))
	put(t, name, file.String())
}

// putTagged writes a picture with a profile as name.jpg and name.png.
func putTagged(t *testing.T, name string, m image.Image, profile []byte) {
	t.Helper()
	putJPEG(t, name+".jpg", m, jpeg.Metadata{ICC: profile})
	var file strings.Builder
	require.NoError(t, pngformat.Write(&file, m, profile, jfif.Density{}))
	put(t, name+".png", file.String())
}

func TestEveryFormatIsCroppedAndShrunk(t *testing.T) {
	workIn(t)
	upright := testpic.Paint(120, 180, func(x, y int) color.RGBA { return color.RGBA{uint8(2 * x), uint8(y), 90, 255} })
	stored := testpic.Paint(180, 120, func(x, y int) color.RGBA { return upright.RGBAAt(119-y, x) })
	putJPEG(t, "a.jpg", upright, jpeg.Metadata{})
	putJPEG(t, "turned.jpg", stored, jpeg.Metadata{EXIF: []byte(sideways[10:])})
	putPNG(t, "a.png", upright)
	put(t, "a.ppm", string(testpic.PPM(upright)))
	var asBMP, asTIFF, asGIF bytes.Buffer
	require.NoError(t, errors.Join(bmp.Encode(&asBMP, upright), tiff.Encode(&asTIFF, upright, nil), gif.Encode(&asGIF, upright, nil)))
	put(t, "a.bmp", asBMP.String())
	put(t, "a.tiff", asTIFF.String())
	put(t, "a.gif", asGIF.String())
	dithered, err := gif.Decode(&asGIF)
	require.NoError(t, err)

	for flags, c := range map[string]struct {
		size image.Point
		part image.Rectangle
	}{
		"--resize 60":                     {image.Pt(40, 60), upright.Rect},
		"--resize 60x":                    {image.Pt(60, 90), upright.Rect},
		"--resize x30":                    {image.Pt(20, 30), upright.Rect},
		"--resize 999X999":                {image.Pt(120, 180), upright.Rect},
		"--resize 40 --cover":             {image.Pt(40, 40), image.Rect(0, 30, 120, 150)},
		"--resize 200x100 --cover":        {image.Pt(120, 100), image.Rect(0, 40, 120, 140)},
		"--crop 33x150+7+21":              {image.Pt(33, 150), image.Rect(7, 21, 40, 171)},
		"--crop 100x50+20+99 --resize 50": {image.Pt(50, 25), image.Rect(20, 99, 120, 149)},
	} {
		check := func(name string, original, got image.Image) {
			require.Equal(t, c.size, got.Bounds().Size(), "%s %s", name, flags)
			want := image.NewRGBA(got.Bounds())
			draw.CatmullRom.Scale(want, want.Rect, original, c.part, draw.Src, nil)
			assert.Greater(t, testpic.PSNR(want, got), 36.0, "%s %s", name, flags)
		}
		for name, original := range map[string]image.Image{
			"a.jpg": upright, "turned.jpg": upright, "a.png": upright, "a.ppm": upright, "a.bmp": upright, "a.tiff": upright, "a.gif": dithered,
		} {
			check(name, original, decoded(t, run("encode -o - "+name+finest+flags).require(t, 0).stdout))
		}
		run("decode turned.jpg -o out.png "+flags).require(t, 0)
		check("decode", upright, load(t, "out.png").Image)
	}
}

func TestWrongBoxesAndCrops(t *testing.T) {
	withJPEGs(t)
	before := files(t)
	for _, command := range []string{"encode a.bmp -o out.jpg ", "encode a.jpg -o out.jpg ", "decode a.jpg -o out.png "} {
		for _, box := range []string{"0", "0x0", "10x0", "0x10", "x", "-5", "65536", "50%", "1x2x3"} {
			run(command+"--resize="+box).require(t, 2, "--resize", "from 1 to 65535")
		}
		run(command+"--cover").require(t, 2, "--cover needs a box")
		run(command+"--cover --resize 10x").require(t, 2, "--cover needs a box")
		run(command+"--crop 0x5+0+0").require(t, 2, "WxH+X+Y")
		run(command+"--crop 60x10+8+0").require(t, 1, "the crop 60x10+8+0 reaches outside the picture of 67x49")
	}
	run("decode turned.jpg --scale 2 --crop 26x10").require(t, 1, "outside the picture of 25x34")
	run("encode a.bmp -o out.jpg --srgb --keep-profile").require(t, 2, "together")
	assert.Equal(t, before, files(t))
}

func TestADroppedProfileIsAppliedFirst(t *testing.T) {
	workIn(t)
	purple := testpic.Paint(32, 32, func(int, int) color.RGBA { return color.RGBA{128, 0, 255, 255} })
	putTagged(t, "rgb", purple, testpic.SwappingProfile())
	putTagged(t, "gray", &image.Gray{Pix: bytes.Repeat([]byte{128}, 32*32), Stride: 32, Rect: purple.Rect}, testpic.LinearGrayProfile())
	putTagged(t, "broken", purple, testpic.SwappingProfile()[:150])
	own, converted := []uint8{128, 0, 255}, []uint8{255, 0, 188}
	for line, c := range map[string]struct {
		want []uint8
		kept bool
		says string
	}{
		"encode rgb.* -o out.jpg":                        {own, true, ""},
		"encode rgb.* -o out.jpg --resize 9":             {own, true, ""},
		"encode rgb.* -o out.jpg --strip --keep-profile": {own, true, ""},
		"encode rgb.* -o out.jpg --strip":                {converted, false, ""},
		"encode rgb.* -o out.jpg --srgb --resize 9":      {converted, false, ""},
		"encode rgb.* -o out.jpg --srgb --crop 9x9+3+3":  {converted, false, ""},
		"encode rgb.* -o out.jpg --gray":                 {[]uint8{98, 98, 98}, false, "converted to sRGB"},
		"encode gray.* -o out.jpg":                       {[]uint8{128, 128, 128}, true, ""},
		"encode gray.* -o out.jpg --strip":               {[]uint8{188, 188, 188}, false, ""},
		"encode broken.* -o out.jpg --strip":             {own, false, "cannot be applied"},
		"encode broken.* -o out.jpg --srgb":              {own, true, "cannot be applied"},
		"decode rgb.jpg -o out.png":                      {own, true, ""},
		"decode rgb.jpg -o out.png --srgb":               {converted, false, ""},
		"decode rgb.jpg -o out.bmp":                      {own, false, "BMP cannot carry the colour profile"},
		"decode rgb.jpg -o out.ppm --srgb":               {converted, false, ""},
		"decode broken.jpg -o out.ppm --srgb":            {own, false, "cannot be applied"},
	} {
		for _, extension := range []string{"jpg", "png"} {
			line := strings.Replace(line, "*", extension, 1)
			r := run(line).require(t, 0, c.says)
			assert.Equal(t, c.says == "", r.stderr == "", line)
			out := load(t, strings.Fields(line)[3])
			assert.InDeltaSlice(t, c.want, testpic.RGBA(out.Image).Pix[:3], 6, line)
			assert.Equal(t, c.kept, out.Header.Metadata.ICC != nil, line)
		}
	}
}

func TestAPictureOfABatchLeavesNoTraceInTheNext(t *testing.T) {
	file := withJPEGs(t)
	putTagged(t, "tagged", testpic.Noise(67, 49), testpic.SwappingProfile())
	putJPEG(t, "gray.jpg", image.NewGray(image.Rect(0, 0, 67, 49)), jpeg.Metadata{})
	put(t, "trailer.jpg", file+strings.Repeat("x", 50_000))
	inputs := []string{"tagged.jpg", "cut.jpg", "a.jpg", "turned.jpg", "gray.jpg", "trailer.jpg"}
	r := run("encode --resize 30 --strip -o out "+strings.Join(inputs, " ")).require(t, 3, "trailer.jpg: 50000 bytes after")
	assert.Equal(t, 1, strings.Count(r.stderr, "bytes after"))
	for _, input := range inputs {
		assert.True(t, get(t, "out/"+input) == run("encode --resize 30 --strip -o - "+input).stdout, input)
	}
	run("encode trailer.jpg --crop 8x8 -o -").require(t, 0, "50000 bytes after")
}

func TestATIFFsProfileIsApplied(t *testing.T) {
	path, reference := testenv.Corpus(t, "metadata/tiff-prophoto-600dpi.tif")[0], testenv.Corpus(t, "metadata/reference.png")[0]
	got := decoded(t, runWith(nil, "encode", path, "--strip", "-q", "100", "--subsampling", "444", "-o", "-").require(t, 0).stdout)
	assert.Greater(t, testpic.PSNR(testpic.ReadPNG(t, reference), got), 38.0)
}
