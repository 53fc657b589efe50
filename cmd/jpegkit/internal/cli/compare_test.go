package cli

import (
	"encoding/json"
	"image"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/cmd/jpegkit/internal/report"
	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/jpeg"
)

const comparedInSRGB = "compared in sRGB"

func comparisonOf(t *testing.T, r result) (c report.Comparison) {
	t.Helper()
	require.NoError(t, json.Unmarshal([]byte(r.require(t, 0).stdout), &c))
	return c
}

func TestCompareFollowsProfiles(t *testing.T) {
	workIn(t)
	gray := image.NewGray(picture().Bounds())
	for i := range gray.Pix {
		gray.Pix[i] = 128
	}
	putJPEG(t, "plain.jpg", picture(), jpeg.Metadata{})
	putJPEG(t, "swapped.jpg", picture(), jpeg.Metadata{ICC: testpic.SwappingProfile()})
	putJPEG(t, "unusable.jpg", picture(), jpeg.Metadata{ICC: testpic.SwappingProfile()[:140]})
	putJPEG(t, "linear.jpg", gray, jpeg.Metadata{ICC: testpic.LinearGrayProfile()})
	run("decode swapped.jpg -o swapped.png").require(t, 0)
	run("decode swapped.jpg --srgb -o srgb.bmp").require(t, 0)
	run("decode linear.jpg --srgb -o srgb.pgm").require(t, 0)
	for pair, want := range map[string]struct{ identical, converted, unusable bool }{
		"swapped.jpg srgb.bmp":     {identical: true, converted: true},
		"srgb.bmp -":               {identical: true, converted: true},
		"- srgb.bmp":               {identical: true, converted: true},
		"srgb.pgm linear.jpg":      {identical: true, converted: true},
		"swapped.png swapped.jpg":  {identical: true},
		"plain.jpg swapped.png":    {converted: true},
		"linear.jpg swapped.jpg":   {converted: true},
		"plain.jpg unusable.jpg":   {identical: true, unusable: true},
		"unusable.jpg swapped.jpg": {converted: true, unusable: true},
	} {
		r := runWith([]byte(get(t, "swapped.jpg")), strings.Fields("compare --json "+pair)...)
		assert.Equal(t, want.identical, comparisonOf(t, r).Identical, pair)
		assert.Equal(t, want.converted, strings.Contains(r.stderr, comparedInSRGB), pair)
		assert.Equal(t, want.unusable, strings.Contains(r.stderr, "unusable.jpg: the colour profile cannot be applied"), pair)
	}
}

func TestCompareWithRealProfiles(t *testing.T) {
	find := func(name string) string { return testenv.Corpus(t, name)[0] }
	r := runWith(nil, "compare", "--json", find("faults/prophoto.jpg"), find("faults/reference/picture.png"))
	assert.InDelta(t, 84, *comparisonOf(t, r.require(t, 0, comparedInSRGB)).SSIMULACRA2, 1)

	linear, srgb := testenv.ReadFile(t, find("metadata/png-gama1.png")), testenv.ReadFile(t, find("colour/profiles/sRGB-v4.icc"))
	workIn(t)
	putJPEG(t, "plain.jpg", picture(), jpeg.Metadata{})
	putJPEG(t, "tagged.jpg", picture(), jpeg.Metadata{ICC: srgb})
	r = run("compare --json plain.jpg tagged.jpg")
	assert.True(t, comparisonOf(t, r).Identical)
	assert.Empty(t, r.stderr)

	// Both have the profile that is made for the gamma, but only the PNG is converted unasked.
	put(t, "linear.png", string(linear))
	run("encode linear.png --lossless").require(t, 0)
	assert.Greater(t, float64(comparisonOf(t, run("compare --json linear.png linear.jpg").require(t, 0, comparedInSRGB)).PSNR.RGB), 40.0)
}
