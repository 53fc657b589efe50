package webp

import (
	"bytes"
	"fmt"
	"image"
	"image/draw"
	"image/png"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/internal/formats"
	"github.com/jpegkit/jpegkit/internal/formats/formattest"
)

var reader = formattest.Reader{Format: Format}

func TestWebPKeepsItsColours(t *testing.T) {
	for _, c := range []struct {
		name   string
		alpha  int
		levels float64
	}{{"lossless", 128, 0}, {"lossy", 255, 2}, {"lossy-alpha", 128, 2}} {
		m := reader.MustDecode(t, testenv.ReadFile(t, "testdata/"+c.name+".webp"))
		for i, want := range [][]int{{0, 0, 0, 255}, {255, 255, 255, 255}, {220, 30, 40, 255}, {20, 90, 200, c.alpha}} {
			got := formattest.Straight(m, i%2*16+8, i/2*16+8)
			assert.InDeltaSlice(t, want, got[:], c.levels, "%s, quadrant %d", c.name, i)
		}
	}
}

func chunk(kind string, body ...[]byte) []byte {
	data := slices.Concat(body...)
	return slices.Concat(le.AppendUint32([]byte(kind), uint32(len(data))), data, make([]byte, len(data)%2))
}

func uint24s(values ...int) (data []byte) {
	for _, v := range values {
		data = append(data, byte(v), byte(v>>8), byte(v>>16))
	}
	return data
}

func extended(flags byte, width, height int, chunks ...[]byte) []byte {
	return chunk("RIFF", []byte("WEBP"), chunk("VP8X", []byte{flags, 0, 0, 0}, uint24s(width-1, height-1)), slices.Concat(chunks...))
}

// chunksOf returns the picture's chunks in a file of testdata.
func chunksOf(t testing.TB, name string) []byte {
	return pictureChunks(testenv.ReadFile(t, "testdata/"+name+".webp"))
}

func pictureChunks(file []byte) []byte {
	chunks := file[fileHeadLen:]
	if bytes.HasPrefix(chunks, []byte("VP8X")) {
		return chunks[headLen+extendedLen:]
	}
	return chunks
}

// animation has two frames in one area of a canvas.
func animation(canvas image.Point, area image.Rectangle, chunks []byte) []byte {
	frame := chunk("ANMF", uint24s(area.Min.X/2, area.Min.Y/2, area.Dx()-1, area.Dy()-1, 100), []byte{0}, chunks)
	return extended(isAnimation, canvas.X, canvas.Y, chunk("ANIM", make([]byte, 6)), frame, frame)
}

var canvas, area = image.Pt(40, 50), image.Rect(4, 10, 36, 42)

func TestFirstFrameAgreesWithImageMagick(t *testing.T) {
	files := [][]byte{testenv.ReadFile(t, "testdata/animated.webp"), animation(canvas, area, chunksOf(t, "lossless"))}
	for _, file := range files {
		want, err := png.Decode(bytes.NewReader(testenv.Run(t, file, "convert", "webp:-", "-background", "none", "-coalesce", "-delete", "1--1", "PNG32:-")))
		require.NoError(t, err)
		formattest.RequireSame(t, want, reader.MustDecode(t, file), 1)
		assert.True(t, reader.MustOpen(t, file).Animated)
	}
}

func TestSmallFirstFrameKeepsItsPlace(t *testing.T) {
	for _, name := range []string{"lossless", "lossy", "lossy-alpha"} {
		want := image.NewRGBA(image.Rectangle{Max: canvas})
		draw.Draw(want, area, reader.MustDecode(t, testenv.ReadFile(t, "testdata/"+name+".webp")), image.Point{}, draw.Src)
		formattest.RequireSame(t, want, reader.MustDecode(t, animation(canvas, area, chunksOf(t, name))), 0)
	}
}

// Libwebp rounds chroma in another way, by up to a level, which is two levels of blue; and so it does in converting.
func TestLossyAgreesWithLibwebp(t *testing.T) {
	const levels, alpha = 3, " ( +clone -colorspace Gray ) -alpha off -compose CopyOpacity -composite"
	for _, size := range []image.Point{{1, 1}, {1, 9}, {2, 8}, {3, 5}, {4, 4}, {5, 1}, {6, 2}, {64, 48}, {131, 77}} {
		for _, options := range []string{"-quality 20", "-quality 95" + alpha} {
			t.Run(fmt.Sprint(size, options), func(t *testing.T) {
				file := testenv.Run(t, testpic.PPM(formattest.Noise(size.X, size.Y)), "convert", strings.Fields("ppm:- "+options+" webp:-")...)
				require.NotContains(t, string(file), "VP8L")
				want, err := png.Decode(bytes.NewReader(testenv.Run(t, file, "convert", "webp:-", "PNG32:-")))
				require.NoError(t, err)
				formattest.RequireSame(t, want, reader.MustDecode(t, file), levels)
				formattest.RequireSame(t, want, reader.MustDecode(t, animation(size, want.Bounds(), pictureChunks(file))), levels)
			})
		}
	}
}

func TestHeader(t *testing.T) {
	const resolution, width, artist = 282, 40962, 315
	lossy, plain := chunksOf(t, "lossy"), formattest.EXIF(resolution, width)
	for name, c := range map[string]struct {
		chunk       []byte
		orientation int
		metadata    bool
		profile     string
	}{
		"profile":     {chunk("ICCP", []byte("odd")), 1, false, "odd"},
		"XMP":         {chunk("XMP ", []byte("<x/>")), 1, true, ""},
		"orientation": {chunk("EXIF", plain, make([]byte, 2<<20)), 6, false, ""},
		"named EXIF":  {chunk("EXIF", []byte("Exif\x00\x00"), formattest.EXIF(artist, width), make([]byte, 2<<20)), 6, true, ""},
	} {
		file := extended(0, 32, 32, lossy, c.chunk)
		var h *formats.Header
		testenv.Bounded(t, 1<<20, func() { h = reader.MustOpen(t, file) })
		assert.Equal(t, c.orientation, h.Orientation, name)
		assert.Equal(t, c.metadata, h.HasMetadata, name)
		assert.Equal(t, c.profile, string(h.Profile), name)
		assert.False(t, h.Alpha || h.Animated, name)
	}
}

func TestRefusals(t *testing.T) {
	lossless := chunksOf(t, "lossless")
	reader.Refuses(t, extended(0, 1<<24, 1<<24, lossless)[:30], 1<<20, formattest.Limit, "16777216x16777216")
	reader.Refuses(t, extended(0, 8, 8, lossless), 1<<20, formattest.Invalid, "WebP: invalid format")
	reader.Refuses(t, extended(isAnimation, 32, 32, lossless), 1<<20, formattest.Invalid, "no frame")
	reader.Refuses(t, animation(image.Pt(32, 32), area, lossless), 1<<20, formattest.Invalid, "outside the canvas")
	reader.Refuses(t, animation(canvas, image.Rect(0, 0, 8, 8), lossless), 1<<20, formattest.Invalid, "invalid format")
}

func specimens(t testing.TB) (files [][]byte) {
	for _, name := range []string{"lossless", "lossy", "lossy-alpha", "animated"} {
		files = append(files, testenv.ReadFile(t, "testdata/"+name+".webp"))
	}
	return append(files, animation(canvas, area, chunksOf(t, "lossy-alpha")), extended(0, 32, 32, chunksOf(t, "lossy"), chunk("EXIF", formattest.EXIF(1, 2))))
}

func TestConforms(t *testing.T) {
	for _, file := range specimens(t) {
		reader.Conforms(t, file)
	}
}

func TestMemory(t *testing.T) {
	testenv.Slow(t)
	const lossless = "-define webp:lossless=true "
	photo := testenv.Corpus(t, "large/*")[0]
	for _, options := range []string{
		"-quality 80", "-quality 99", "( +clone -colorspace Gray ) -alpha off -compose CopyOpacity -composite",
		"-fuzz 30% -transparent black", lossless + "-quality 30",
		lossless + "-colorspace Gray -threshold 50%", lossless + "+dither -posterize 2", lossless + "-colorspace Gray",
	} {
		t.Run(options, func(t *testing.T) {
			file := testenv.Run(t, nil, "convert", append([]string{photo}, strings.Fields(options+" webp:-")...)...)
			reader.MemoryHolds(t, file, formats.Options{}, 1.3)
			if h := reader.MustOpen(t, file); !h.Alpha {
				area := image.Rect(0, 0, h.Width, h.Height)
				reader.MemoryHolds(t, animation(area.Max.Add(canvas), area, file[fileHeadLen:]), formats.Options{}, 1.3)
			}
		})
	}
}

func FuzzRead(f *testing.F) { reader.Fuzz(f, specimens(f)...) }
