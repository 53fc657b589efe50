package gif

import (
	"bytes"
	"image"
	"image/color"
	"image/gif"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/formats"
	"github.com/jpegkit/jpegkit/internal/formats/formattest"
)

var reader = formattest.Reader{Format: Format}

func TestSmallFirstFrameKeepsItsPlace(t *testing.T) {
	red := color.RGBA{0xff, 0, 0, 0xff}
	frame := image.NewPaletted(image.Rect(2, 1, 4, 2), color.Palette{red})
	var b bytes.Buffer
	require.NoError(t, gif.EncodeAll(&b, &gif.GIF{
		Image: []*image.Paletted{frame}, Delay: []int{0}, Config: image.Config{Width: 5, Height: 4},
	}))
	want := image.NewRGBA(image.Rect(0, 0, 5, 4))
	want.Set(2, 1, red)
	want.Set(3, 1, red)
	formattest.RequireSame(t, want, reader.MustDecode(t, b.Bytes()), 0)
}

// gifFile has frames of 3x2 pixels, and an extension after the global palette or before the trailer.
func gifFile(t testing.TB, second color.Color, frames int, before, after string) []byte {
	m := image.NewPaletted(image.Rect(0, 0, 3, 2), color.Palette{color.Black, second})
	m.Pix[1] = 1
	var b bytes.Buffer
	require.NoError(t, gif.EncodeAll(&b, &gif.GIF{
		Image: slices.Repeat([]*image.Paletted{m}, frames), Delay: make([]int, frames),
		Config: image.Config{Width: 3, Height: 2, ColorModel: m.Palette},
	}))
	const paletteEnd = 13 + 2*3
	return slices.Concat(b.Bytes()[:paletteEnd], []byte(before), b.Bytes()[paletteEnd:b.Len()-1], []byte(after+";"))
}

const comment, xmp = "!\xfe\x02hi\x00", "!\xff\x0bXMP DataXMP\x01x\x00"

func TestHeader(t *testing.T) {
	for name, c := range map[string]struct {
		file                      []byte
		alpha, animated, metadata bool
	}{
		"plain":           {file: gifFile(t, color.White, 1, "", "")},
		"transparent":     {file: gifFile(t, color.Transparent, 1, "", ""), alpha: true},
		"two frames":      {file: gifFile(t, color.White, 2, "", ""), animated: true},
		"comment":         {file: gifFile(t, color.White, 1, comment, ""), metadata: true},
		"XMP at the end":  {file: gifFile(t, color.White, 1, "", xmp), metadata: true},
		"junk at the end": {file: gifFile(t, color.White, 1, "", "junk")},
	} {
		t.Run(name, func(t *testing.T) {
			h := reader.MustOpen(t, c.file)
			assert.Equal(t, []bool{c.alpha, c.animated, c.metadata}, []bool{h.Alpha, h.Animated, h.HasMetadata})
			reader.Conforms(t, c.file)
		})
	}
}

func TestRefusals(t *testing.T) {
	const screen = "GIF89a\x01\x00\x01\x00\x00\x00\x00"
	reader.Refuses(t, []byte("GIF89a\xff\xff\xff\xff\x00\x00\x00"), 1<<20, formattest.Limit, "65535x65535")
	reader.Refuses(t, []byte("GIF89a\x00\x30\x00\x30\x00\x00\x00,\x00\x00\x00\x00\x00\x30\x00\x30\x00\x02\x09"), 1<<20, formattest.CutOff, "cut off")
	reader.Refuses(t, []byte(screen+";"), 1<<20, formattest.Invalid, "GIF: missing image data")
	reader.Refuses(t, []byte(screen+"?"), 1<<20, formattest.Invalid, "unknown block type: 0x3f")
	reader.Refuses(t, []byte(screen+",\x00\x00\x00\x00\x02\x00\x01\x00\x00\x02\x00"), 1<<20, formattest.Invalid, "frame bounds")
}

func TestMemory(t *testing.T) {
	testenv.Slow(t)
	for _, options := range []string{"-interlace None", "-interlace GIF", "-repage 2100x1600+50+50"} {
		file := testenv.Run(t, nil, "convert", strings.Fields("-size 2000x1500 pattern:checkerboard "+options+" gif:-")...)
		reader.MemoryHolds(t, file, formats.Options{}, 1.3)
	}
}

func FuzzRead(f *testing.F) {
	reader.Fuzz(f, gifFile(f, color.White, 1, xmp, ""), gifFile(f, color.Transparent, 2, comment, ""))
}
