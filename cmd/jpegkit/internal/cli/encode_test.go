package cli

import (
	"image"
	"image/color"
	stdjpeg "image/jpeg"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/quant"
)

func decoded(t *testing.T, data string) image.Image {
	t.Helper()
	m, err := stdjpeg.Decode(strings.NewReader(data))
	require.NoError(t, err)
	return m
}

func TestFlagsReachTheEncoder(t *testing.T) {
	workIn(t, "a.bmp")
	put(t, "tables", strings.Repeat("3 ", 64)+strings.Repeat("9 ", 64))
	var threes, nines quant.Table
	for i := range threes {
		threes[i], nines[i] = 3, 9
	}
	linear, ones := quant.Linear(4), quant.Linear(0)
	for flags, options := range map[string]jpeg.Options{
		"":                          {},
		"-q 31 --workers 2":         {Quality: 31},
		"--subsampling 444":         {Subsampling: jpeg.Subsample444},
		"--subsampling 4:2:2":       {Subsampling: jpeg.Subsample422},
		"--subsampling 440":         {Subsampling: jpeg.Subsample440},
		"--subsampling 411":         {Subsampling: jpeg.Subsample411},
		"--optimize --restart 3":    {Optimize: true, RestartInterval: 3},
		"--tune psnr --progressive": {Tune: jpeg.TunePSNR, Progressive: true},
		"--gray":                    {Gray: true},
		"--linear-table 4":          {LumaTable: &linear, ChromaTable: &linear},
		"--linear-table 0":          {LumaTable: &ones, ChromaTable: &ones},
		"--tables tables":           {LumaTable: &threes, ChromaTable: &nines},
		"--gray --linear-table 4":   {Gray: true, LumaTable: &linear},
		"--max-pixels 3283 --dpi 0": {},
	} {
		var want strings.Builder
		require.NoError(t, jpeg.Encode(&want, picture(), &options))
		r := run("encode a.bmp -o - "+flags).require(t, 0)
		assert.True(t, want.String() == r.stdout, flags)
		assert.Empty(t, r.stderr)
		assert.Equal(t, picture().Bounds().Size(), decoded(t, r.stdout).Bounds().Size())
	}
}

func TestBackground(t *testing.T) {
	workIn(t)
	putPNG(t, "clear.png", image.NewNRGBA(image.Rect(0, 0, 8, 8)))
	for flags, want := range map[string][]uint8{
		"":                     {255, 255, 255},
		"--background Black":   {0, 0, 0},
		"--background #2060c0": {0x20, 0x60, 0xc0},
		"--background c84":     {0xcc, 0x88, 0x44},
	} {
		m := decoded(t, run("encode clear.png -q 100 -o - "+flags).require(t, 0).stdout)
		c := color.RGBAModel.Convert(m.At(4, 4)).(color.RGBA)
		assert.InDeltaSlice(t, want, []uint8{c.R, c.G, c.B}, 1, flags)
	}
}

func TestDensity(t *testing.T) {
	workIn(t, "none.bmp")
	data := get(t, "none.bmp")
	put(t, "300x150.bmp", data[:38]+"\x23\x2e\x00\x00\x12\x17\x00\x00"+data[46:])
	put(t, "absurd.bmp", data[:38]+"\x00\x00\x00\x70\x00\x00\x00\x70"+data[46:])
	const none = "\x00\x00\x01\x00\x01"
	for args, want := range map[string]string{
		"none.bmp":              none,
		"absurd.bmp":            none,
		"300x150.bmp":           "\x01\x01\x2c\x00\x96",
		"300x150.bmp --dpi 0":   none,
		"300x150.bmp --dpi 72":  "\x01\x00\x48\x00\x48",
		"none.bmp --dpi 96x600": "\x01\x00\x60\x02\x58",
	} {
		// JFIF's unit and two densities follow SOI, APP0, its length, identifier and version.
		assert.Equal(t, want, run("encode -o - "+args).require(t, 0).stdout[13:18], args)
	}
}

func TestBadInputNamesFileAndCause(t *testing.T) {
	workIn(t, "a.bmp")
	put(t, "cut.bmp", get(t, "a.bmp")[:500])
	put(t, "empty.bmp", "")
	put(t, "text.bmp", "hello")
	put(t, "huge.ppm", "P6 20000 20000 255 ")
	put(t, "wide.pgm", "P5 65536 1 255 "+strings.Repeat("x", 65536))
	put(t, "folder/out.jpg", "old")
	before := files(t)
	for args, says := range map[string][]string{
		"cut.bmp":                         {"cut.bmp: the file is cut off"},
		"empty.bmp":                       {"empty.bmp: the file is empty"},
		"text.bmp":                        {"text.bmp: unknown format"},
		"huge.ppm":                        {"huge.ppm: ", "20000x20000", "--max-pixels"},
		"huge.ppm --max-pixels 400000000": {"huge.ppm: the file is cut off"},
		"wide.pgm":                        {"wide.pgm: ", "65535"},
		"missing.bmp":                     {"missing.bmp: "},
		"folder":                          {"folder: "},
		"-":                               {"standard input: the file is empty"},
		"a.bmp --tables text.bmp":         {"text.bmp: line 1"},
	} {
		run("encode -o folder/out.jpg "+args).require(t, 1, says...)
	}
	assert.Equal(t, before, files(t))
	assert.Equal(t, "old", get(t, "folder/out.jpg"))
}

func TestBudgetsAndTargets(t *testing.T) {
	workIn(t, "a.bmp")
	for text, want := range map[string]int{"123": 123, "200k": 200_000, "1.5M": 1_500_000, "2KiB": 2048, "0": 0, "-1k": 0, "k": 0, "3x": 0, "NaN": 0} {
		got, _ := parseSize(text)
		assert.Equal(t, want, got, text)
	}
	assert.InDelta(t, 1970, len(run("encode a.bmp -o - --max-bytes 2k").require(t, 0).stdout), 30)
	run("encode a.bmp -o no.jpg --max-bytes 99").require(t, 1, "a.bmp: ", "nothing fits")
	run("encode a.bmp -o no.jpg --target-score 100").require(t, 1, "out of reach")
	run("encode a.bmp -o no.jpg --target-score 80 -q 3").require(t, 2)
	assert.NoFileExists(t, "no.jpg")
	run("encode a.bmp --target-score 80 --tune perceptual").require(t, 0)
	assert.Contains(t, run("compare a.bmp a.jpg").require(t, 0).stdout, "SSIMULACRA 2  80.")
}
