package cli

import (
	"bytes"
	"fmt"
	"image"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/sample"
	"github.com/jpegkit/jpegkit/jpeg"
)

func shownPixels(t *testing.T, name string) []byte {
	t.Helper()
	m, err := jpeg.DecodeWith(strings.NewReader(get(t, name)), &jpeg.DecodeOptions{RGBA: true, Orient: true})
	require.NoError(t, err)
	rgba, ok := m.(*image.RGBA)
	require.True(t, ok)
	return rgba.Pix
}

func TestAFileThatFitsComesBackNoLarger(t *testing.T) {
	workIn(t, "a.bmp")
	const turnedRight = "MM\x00*\x00\x00\x00\x08\x00\x01\x01\x12\x00\x03\x00\x00\x00\x01\x00\x06\x00\x00\x00\x00\x00\x00"
	for _, o := range []jpeg.Options{
		{Quality: 20},
		{Quality: 90, Progressive: true, Tune: jpeg.TunePerceptual},
		{Quality: 60, Optimize: true, Metadata: &jpeg.Metadata{EXIF: []byte(turnedRight)}},
	} {
		var in bytes.Buffer
		require.NoError(t, jpeg.Encode(&in, picture(), &o))
		put(t, "in.jpg", in.String())
		run("encode in.jpg --max-bytes 5M -o out.jpg").require(t, 0)
		assert.Equal(t, shownPixels(t, "in.jpg"), shownPixels(t, "out.jpg"))
		for _, flags := range []string{"", "--strip", "--resize 60", "--gray", "--tune psnr"} {
			run("encode in.jpg --max-bytes 5M -o out.jpg "+flags).require(t, 0)
			assert.LessOrEqual(t, len(get(t, "out.jpg")), in.Len(), flags)
		}
	}
}

func TestSearchesSayWhenTheResultIsProgressive(t *testing.T) {
	workIn(t)
	putPNG(t, "a.png", sample.Picture())
	run("encode a.png -q 90 --optimize -o baseline.jpg").require(t, 0)
	run("encode a.png -q 90 --progressive -o progressive.jpg").require(t, 0)
	tight := fmt.Sprint("baseline.jpg --max-bytes ", len(get(t, "baseline.jpg"))-1)
	for args, want := range map[string]struct{ progressive, said bool }{
		tight:                               {true, true},
		tight + " --progressive":            {true, false},
		tight + " -q 89":                    {false, false},
		"baseline.jpg --max-bytes 5M":       {false, false},
		"progressive.jpg --max-bytes 5M":    {true, true},
		"progressive.jpg --target-score 99": {true, true},
	} {
		r := run("encode -o out.jpg "+args).require(t, 0)
		assert.Equal(t, want.progressive, strings.Contains(get(t, "out.jpg"), "\xFF\xC2"), args)
		assert.Equal(t, want.said, strings.Contains(r.stderr, "progressive, which some devices cannot show; a -q below the input's"), args)
	}
}

func TestSearchesSayTheirQuality(t *testing.T) {
	workIn(t)
	putPNG(t, "a.png", sample.Picture())
	run("encode a.png --max-bytes 3k -o out.jpg").require(t, 0, "was used", "--resize")
	run("encode a.png -q 40 -o in.jpg").require(t, 0)
	run("encode in.jpg --resize 100 --max-bytes 1M -o out.jpg").require(t, 0, "quality 40 was used, which is the input's")
	run("encode in.jpg --resize 100 --target-score 90 -o out.jpg").require(t, 0, "quality 40 was used", "more quality than the input has")
	run("encode in.jpg --target-score 99 -o out.jpg").require(t, 0)
	assert.LessOrEqual(t, len(get(t, "out.jpg")), len(get(t, "in.jpg")))
}

func TestKeepQualityLosesLittle(t *testing.T) {
	workIn(t)
	putPNG(t, "a.png", sample.Picture())
	psnr := func(flags string) float64 {
		run("encode in.jpg -o out.jpg "+flags).require(t, 0)
		in, out, squares := shownPixels(t, "in.jpg"), shownPixels(t, "out.jpg"), 1.0
		for i := range in {
			squares += math.Pow(float64(in[i])-float64(out[i]), 2)
		}
		return 10 * math.Log10(255*255*float64(len(in))*3/4/squares)
	}
	for _, flags := range []string{"-q 60", "-q 90 --subsampling 422", "-q 85 --subsampling 444", "--tune perceptual"} {
		run("encode a.png -o in.jpg "+flags).require(t, 0)
		kept, plain := psnr("--keep-quality"), psnr("")
		t.Logf("%s: %.1f dB against %.1f dB", flags, kept, plain)
		assert.Greater(t, kept, plain+6, flags)
	}
	run("encode a.png --keep-quality -o out.jpg").require(t, 1, "needs a JPEG")
	run("encode in.jpg --keep-quality -q 80 -o out.jpg").require(t, 2, "cannot be used together")
}

func TestRecipes(t *testing.T) {
	page, err := os.ReadFile("../../../../docs/command.md")
	require.NoError(t, err)
	_, recipes, _ := strings.Cut(string(page), "## Recipes\n\n```sh\n")
	recipes, _, _ = strings.Cut(recipes, "```")
	require.Greater(t, strings.Count(recipes, "\njpegkit "), 10)
	for line := range strings.Lines(recipes) {
		if strings.HasPrefix(line, "#") {
			continue
		}
		t.Run(line, func(t *testing.T) {
			workIn(t, "photo.png", "radiograph.pgm", "scans/a.tiff", "scans/b.tiff") // the content tells the format
			for _, name := range []string{"photo.jpg", "Photos/a.jpg", "Photos/trip/b.jpg"} {
				put(t, name, run("encode photo.png -o -").require(t, 0).stdout)
			}
			var args []string
			for _, word := range strings.Fields(line)[1:] {
				matches, _ := filepath.Glob(word)
				if matches == nil {
					matches = []string{word}
				}
				args = append(args, matches...)
			}
			before := len(files(t))
			r := runWith(nil, args...).require(t, 0)
			assert.True(t, len(files(t)) > before || r.stdout+r.stderr != "", "it neither wrote nor said anything")
		})
	}
}
