package png

import (
	"image"
	"image/color"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/jpegkit/jpegkit/internal/formats/formattest"
)

func numbersChunk(kind string, values ...uint32) []byte {
	var body []byte
	for _, v := range values {
		body = be.AppendUint32(body, v)
	}
	return chunk(kind, body)
}

func onePixelPNG(t testing.TB, c color.Color, chunks ...[]byte) []byte {
	t.Helper()
	var m image.Image = &image.Paletted{Pix: []byte{0}, Stride: 1, Rect: image.Rect(0, 0, 1, 1), Palette: color.Palette{c}}
	if gray, isGray := c.(color.Gray); isGray {
		m = &image.Gray{Pix: []byte{gray.Y}, Stride: 1, Rect: m.Bounds()}
	}
	return encoded(t, m, chunks...)
}

type statedColor struct {
	file       []byte
	want       [3]int // in sRGB
	hasProfile bool
	remark     string
}

func statedColors(t testing.TB) map[string]statedColor {
	orange, same, fromLinear, fromP3 := color.RGBA{200, 100, 50, 255}, formattest.Orange, formattest.LinearOrange, formattest.P3Orange
	linear, srgb := numbersChunk("gAMA", 100000), chunk("sRGB", []byte{0})
	wide := numbersChunk("cHRM", 31270, 32900, 68000, 32000, 26500, 69000, 15000, 6000)
	usual := numbersChunk("cHRM", 31270, 32900, 64000, 33000, 30000, 60000, 15000, 6000)
	cicp := func(p ...byte) []byte { return chunk("cICP", p) }
	return map[string]statedColor{
		"linear":           {onePixelPNG(t, orange, linear), fromLinear, true, ""},
		"linear gray":      {onePixelPNG(t, color.Gray{100}, linear), [3]int{168, 168, 168}, true, ""},
		"nearly sRGB":      {onePixelPNG(t, orange, numbersChunk("gAMA", 45455), usual), same, false, ""},
		"cHRM":             {onePixelPNG(t, orange, wide), fromP3, true, ""},
		"sRGB before gAMA": {onePixelPNG(t, orange, linear, wide, srgb), same, false, ""},
		"cICP before sRGB": {onePixelPNG(t, orange, srgb, cicp(12, 13, 0, 1)), fromP3, true, ""},
		"cICP before iCCP": {onePixelPNG(t, orange, chunk("iCCP", []byte("x")), cicp(1, 13, 0, 1)), same, false, ""},
		"PQ":               {onePixelPNG(t, color.Gray{128}, cicp(9, 16, 0, 1)), [3]int{181, 181, 181}, true, ""},
		"HLG":              {onePixelPNG(t, color.RGBA{128, 128, 128, 255}, cicp(1, 18, 0, 1)), [3]int{137, 137, 137}, true, ""},
		"narrow range":     {onePixelPNG(t, orange, cicp(1, 1, 0, 0)), same, false, "narrow"},
		"no primaries":     {onePixelPNG(t, orange, numbersChunk("cHRM", 0, 0, 0, 0, 0, 0, 0, 0)), same, false, "impossible"},
	}
}

func TestStatedColors(t *testing.T) {
	for name, c := range statedColors(t) {
		t.Run(name, func(t *testing.T) {
			h := reader.MustOpen(t, c.file)
			assert.Equal(t, c.hasProfile, h.Profile != nil)
			assert.Equal(t, strings.HasPrefix(name, "linear"), h.OnlyGamma)
			assert.InDeltaSlice(t, c.want[:], reader.InSRGB(t, c.file), 1)
			assert.Equal(t, c.remark == "", len(h.ColorRemarks) == 0)
			assert.Contains(t, strings.Join(h.ColorRemarks, ""), c.remark)
		})
	}
}

func TestDamagedProfileIsEmpty(t *testing.T) {
	assert.Equal(t, []byte{}, reader.MustOpen(t, withChunks(t, chunk("iCCP", []byte("name\x00\x00junk")))).Profile)
}
