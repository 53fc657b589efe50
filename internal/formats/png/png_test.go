package png

import (
	"bytes"
	"fmt"
	"hash/crc32"
	"image"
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
	"github.com/jpegkit/jpegkit/jfif"
)

var reader = formattest.Reader{Format: Format}

// afterIHDR is the length of a PNG's signature and header.
const afterIHDR = 33

func chunk(kind string, body []byte) []byte {
	data := append(append(be.AppendUint32(nil, uint32(len(body))), kind...), body...)
	return be.AppendUint32(data, crc32.ChecksumIEEE(data[4:]))
}

// withChunks returns a small file with more chunks after its header.
func withChunks(t testing.TB, chunks ...[]byte) []byte {
	return encoded(t, formattest.Noise(2, 2), chunks...)
}

func encoded(t testing.TB, m image.Image, chunks ...[]byte) []byte {
	t.Helper()
	var b bytes.Buffer
	require.NoError(t, png.Encode(&b, m))
	return slices.Concat(b.Bytes()[:afterIHDR], slices.Concat(chunks...), b.Bytes()[afterIHDR:])
}

func TestPNGResolution(t *testing.T) {
	withUnit := func(unit byte) []byte {
		return withChunks(t, chunk("pHYs", append(be.AppendUint32(be.AppendUint32(nil, 11811), 5906), unit)))
	}
	dpi := reader.MustOpen(t, withUnit(1)).DPI
	assert.InDelta(t, 300, dpi.X, 0.02)
	assert.InDelta(t, 150, dpi.Y, 0.02)
	assert.Zero(t, reader.MustOpen(t, withUnit(0)).DPI, "an aspect ratio is no resolution")
	assert.Zero(t, reader.MustOpen(t, withChunks(t)).DPI)
}

func TestDamagedPNGIsNotCalledCutOff(t *testing.T) {
	file := withChunks(t)
	file[len(file)-13] ^= 1 // the pixels' checksum
	reader.Refuses(t, file, 1<<20, formattest.Invalid, "PNG: invalid format: invalid checksum")
	file[16] = 0x01 // the width
	reader.Refuses(t, file[:afterIHDR], 1<<20, formattest.Invalid, "invalid checksum")
}

func TestMetadata(t *testing.T) {
	const resolution, software, artist, location, width, taken = 282, 305, 315, 34853, 40962, 36867
	for _, c := range []struct {
		kind, body string
		want       bool
	}{
		{"tEXt", "Software\x00Paint", false},
		{"tEXt", "Copyright\x00me", true},
		{"zTXt", "Title\x00\x00", true},
		{"iTXt", "XML:com.adobe.xmp\x00\x00\x00\x00\x00", true},
		{"tIME", "\x07\xea\x01\x01\x00\x00\x00", true},
		{"eXIf", "damaged", false},
		{"eXIf", string(formattest.EXIF(resolution, width)), false},
		{"eXIf", string(formattest.EXIF(software, width)), false},
		{"eXIf", string(formattest.EXIF(artist, width)), true},
		{"eXIf", string(formattest.EXIF(location, width)), true},
		{"eXIf", string(formattest.EXIF(resolution, taken)), true},
	} {
		assert.Equal(t, c.want, reader.MustOpen(t, withChunks(t, chunk(c.kind, []byte(c.body)))).HasMetadata, "%q", c.body)
	}
}

func TestAnimated(t *testing.T) {
	for frames, want := range map[string]bool{"1": false, "2": true} {
		file := testenv.Run(t, nil, "ffmpeg", strings.Fields("-v error -f lavfi -i testsrc=s=16x16 -frames:v "+frames+" -f apng -")...)
		assert.Equal(t, want, reader.MustOpen(t, file).Animated)
		reader.MustDecode(t, file)
	}
}

func TestWriteKeepsPixelsAndProfile(t *testing.T) {
	for _, profile := range [][]byte{nil, testpic.SwappingProfile()} {
		var b bytes.Buffer
		require.NoError(t, Write(&b, formattest.Noise(9, 5), profile, jfif.Density{}))
		formattest.RequireSame(t, formattest.Noise(9, 5), reader.MustDecode(t, b.Bytes()), 0)
		assert.Equal(t, profile, reader.MustOpen(t, b.Bytes()).Profile)
		assert.Equal(t, string(profile), string(testenv.Run(t, b.Bytes(), "exiftool", "-b", "-ICC_Profile", "-")))
	}
}

// A form is a way in which PNG stores pixels.
type form struct {
	ColorType, Depth, Interlace byte
	HasKey                      bool // a tRNS chunk
}

func forms() (all []form) {
	for colorType, depths := range [][]byte{0: {1, 2, 4, 8, 16}, 2: {8, 16}, 3: {1, 2, 4, 8}, 4: {8, 16}, 6: {8, 16}} {
		for _, depth := range depths {
			all = append(all, form{byte(colorType), depth, 0, false}, form{byte(colorType), depth, 1, false})
			if colorType&hasAlpha == 0 {
				all = append(all, form{byte(colorType), depth, 0, true})
			}
		}
	}
	return all
}

// file returns a picture of zeros, whose sides are multiples of 8.
func (f form) file(width, height int) []byte {
	samples, passes := map[byte]int{0: 1, 2: 3, 3: 1, 4: 2, 6: 4}[f.ColorType], [][2]int{{1, 1}}
	if f.Interlace != 0 {
		passes = [][2]int{{8, 8}, {8, 8}, {4, 8}, {4, 4}, {2, 4}, {2, 2}, {1, 2}}
	}
	length := 0
	for _, step := range passes {
		length += height / step[1] * (1 + (width/step[0]*samples*int(f.Depth)+7)/8)
	}
	file := append([]byte(signature), chunk("IHDR", append(be.AppendUint32(be.AppendUint32(nil, uint32(width)), uint32(height)), f.Depth, f.ColorType, 0, 0, f.Interlace))...)
	if f.ColorType&hasPalette != 0 {
		file = append(file, chunk("PLTE", make([]byte, 6))...)
	}
	if f.HasKey {
		file = append(file, chunk("tRNS", make([]byte, 2*samples))...)
	}
	return slices.Concat(file, chunk("IDAT", formattest.Deflated(make([]byte, length))), chunk("IEND", nil))
}

func TestEveryFormConforms(t *testing.T) {
	for _, f := range forms() {
		reader.Conforms(t, f.file(8, 8))
		assert.Equal(t, f.HasKey || f.ColorType >= 4, reader.MustOpen(t, f.file(8, 8)).Alpha, "%+v", f)
	}
}

func TestMemory(t *testing.T) {
	testenv.Slow(t)
	for _, f := range forms() {
		t.Run(fmt.Sprintf("%+v", f), func(t *testing.T) { reader.MemoryHolds(t, f.file(1600, 1200), formats.Options{}, 1.3) })
	}
	photo := formattest.Photo(1600, 1200)
	reader.MemoryHolds(t, encoded(t, photo), formats.Options{}, 1.3)
	reader.MemoryHolds(t, encoded(t, photo, bytes.Repeat(chunk("noTe", nil), 2000)), formats.Options{}, 1.3)
	reader.MemoryHolds(t, encoded(t, photo, bytes.Repeat(chunk("NOTe", nil), 2000)), formats.Options{}, 1.3)
	for _, options := range []string{"PNG24:-", "-colorspace Gray PNG:-", "-blur 1x1 PNG48:-"} {
		reader.MemoryHolds(t, testenv.Run(t, testpic.PPM(photo), "convert", strings.Fields("ppm:- "+options)...), formats.Options{}, 1.3)
	}
}

func FuzzRead(f *testing.F) {
	seeds := [][]byte{withChunks(f, chunk("eXIf", formattest.EXIF(1, 2))), withChunks(f, damaged("tEXt", "a\x00b"), damaged("tRNS", "abcdef"), damaged("sRGB", "\x00"))}
	for _, form := range forms() {
		seeds = append(seeds, form.file(8, 8))
	}
	for _, c := range statedColors(f) {
		seeds = append(seeds, c.file)
	}
	reader.Fuzz(f, seeds...)
}
