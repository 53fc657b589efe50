package imagefile

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func numbersChunk(kind string, values ...uint32) []byte {
	var body []byte
	for _, v := range values {
		body = be.AppendUint32(body, v)
	}
	return pngChunk(kind, body)
}

func onePixelPNG(t testing.TB, c color.Color, chunks ...[]byte) []byte {
	t.Helper()
	var m image.Image = &image.Paletted{Pix: []byte{0}, Stride: 1, Rect: image.Rect(0, 0, 1, 1), Palette: color.Palette{c}}
	if gray, isGray := c.(color.Gray); isGray {
		m = &image.Gray{Pix: []byte{gray.Y}, Stride: 1, Rect: m.Bounds()}
	}
	var b bytes.Buffer
	require.NoError(t, png.Encode(&b, m))
	return slices.Concat(b.Bytes()[:afterIHDR], slices.Concat(chunks...), b.Bytes()[afterIHDR:])
}

func calibratedBMP(values ...float64) []byte {
	const headerEnd, longerBy = 54, 68
	plain, fields := bmpFile(1, 1, 24, bmpPlain, nil, []byte{50, 100, 200, 0}), make([]byte, 20)
	for i, v := range values {
		unit := float64(1 << 30)
		if i >= 9 {
			unit = 1 << 16
		}
		fields = le.AppendUint32(fields, uint32(v*unit))
	}
	le.PutUint32(plain[10:], headerEnd+longerBy)
	le.PutUint32(plain[14:], 40+longerBy)
	return slices.Concat(plain[:headerEnd], fields, plain[headerEnd:])
}

type statedColor struct {
	file       []byte
	want       [3]int // in sRGB
	hasProfile bool
	remark     string
}

// The values follow from sRGB's curve, and from the published matrix from Display P3 to sRGB.
func statedColors(t testing.TB) map[string]statedColor {
	orange, same, fromLinear, fromP3 := color.RGBA{200, 100, 50, 255}, [3]int{200, 100, 50}, [3]int{229, 168, 122}, [3]int{215, 93, 31}
	linear, srgb := numbersChunk("gAMA", 100000), pngChunk("sRGB", []byte{0})
	wide := numbersChunk("cHRM", 31270, 32900, 68000, 32000, 26500, 69000, 15000, 6000)
	usual := numbersChunk("cHRM", 31270, 32900, 64000, 33000, 30000, 60000, 15000, 6000)
	cicp := func(p ...byte) []byte { return pngChunk("cICP", p) }
	wideTIFF := tiffTags{tagPhotometric: {tiffRGB}, tagSamplesPerPixel: {3}, tagPrimaries: {68, 100, 32, 100, 265, 1000, 69, 100, 15, 100, 6, 100}}
	return map[string]statedColor{
		"linear":           {onePixelPNG(t, orange, linear), fromLinear, false, "gamma"},
		"linear gray":      {onePixelPNG(t, color.Gray{100}, linear), [3]int{168, 168, 168}, false, "gamma"},
		"nearly sRGB":      {onePixelPNG(t, orange, numbersChunk("gAMA", 45455), usual), same, false, ""},
		"cHRM":             {onePixelPNG(t, orange, wide), fromP3, true, ""},
		"sRGB before gAMA": {onePixelPNG(t, orange, linear, wide, srgb), same, false, ""},
		"cICP before sRGB": {onePixelPNG(t, orange, srgb, cicp(12, 13, 0, 1)), fromP3, true, ""},
		"cICP before iCCP": {onePixelPNG(t, orange, pngChunk("iCCP", []byte("x")), cicp(1, 13, 0, 1)), same, false, ""},
		"PQ":               {onePixelPNG(t, orange, cicp(9, 16, 0, 1)), same, false, "PQ"},
		"HLG":              {onePixelPNG(t, orange, cicp(9, 18, 0, 1)), same, false, "HLG"},
		"narrow range":     {onePixelPNG(t, orange, cicp(1, 1, 0, 0)), same, false, "narrow"},
		"no primaries":     {onePixelPNG(t, orange, numbersChunk("cHRM", 0, 0, 0, 0, 0, 0, 0, 0)), same, false, "impossible"},
		"TIFF primaries":   {tiffFile([]byte{200, 100, 50}, wideTIFF), fromP3, true, ""},
		"BMP of zeros":     {calibratedBMP(make([]float64, 12)...), same, false, ""},
		"BMP in xyz":       {calibratedBMP(0.64, 0.33, 0.03, 0.3, 0.6, 0.1, 0.15, 0.06, 0.79, 1, 1, 1), fromLinear, false, "gamma"},
		"BMP in XYZ":       {calibratedBMP(0.4866, 0.2290, 0, 0.2657, 0.6917, 0.0451, 0.1982, 0.0793, 1.0439, 0, 0, 0), fromP3, true, ""},
	}
}

func TestStatedColors(t *testing.T) {
	for name, c := range statedColors(t) {
		t.Run(name, func(t *testing.T) {
			assert.Equal(t, c.hasProfile, mustDecode(t, c.file).Metadata.ICC != nil)
			f, err := Decode(c.file, Options{WantsSRGB: func([]byte, bool) bool { return true }})
			require.NoError(t, err)
			got := straight(f.Image, 0, 0)
			assert.InDeltaSlice(t, c.want[:], got[:3], 1)
			assert.Equal(t, c.remark == "", len(f.Remarks) == 0)
			assert.Contains(t, strings.Join(f.Remarks, ""), c.remark)
		})
	}
}
