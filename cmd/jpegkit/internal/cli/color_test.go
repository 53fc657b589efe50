package cli

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"image"
	"image/color"
	"image/png"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/jpeg"
)

func faultFile(t *testing.T, name string) string {
	t.Helper()
	return string(testenv.ReadFile(t, testenv.Corpus(t, "faults/"+name)[0]))
}

// levelsOff returns the mean difference of two pictures' samples.
func levelsOff(a, b image.Image) (mean float64) {
	p, q := testpic.RGBA(a).Pix, testpic.RGBA(b).Pix
	for i := range p {
		mean += math.Abs(float64(p[i])-float64(q[i])) / float64(len(p)/4*3)
	}
	return mean
}

func decodedWith(t *testing.T, name string, o jpeg.DecodeOptions) image.Image {
	t.Helper()
	m, err := jpeg.DecodeWith(strings.NewReader(get(t, name)), &o)
	require.NoError(t, err)
	return m
}

func TestUnusualColours(t *testing.T) {
	for name, c := range map[string]struct {
		reference, info string
		codingError     float64 // how far off Little CMS is, or for the last two the curve's definition
	}{
		"adobe-rgb-in-exif.jpg":     {"picture.png", "Adobe RGB", 2.33},
		"prophoto.jpg":              {"picture.png", "ICC profile", 3.71},
		"pq-profile.jpg":            {"picture.png", "HDR", 4.38},
		"gray-with-rgb-profile.jpg": {"gray.png", "ICC profile", 1.67},
	} {
		t.Run(name, func(t *testing.T) {
			file, reference := faultFile(t, name), faultFile(t, "reference/"+c.reference)
			workIn(t)
			put(t, "in.jpg", file)
			put(t, "reference.png", reference)
			want := decodedWith(t, "in.jpg", jpeg.DecodeOptions{SRGB: true})
			allowed := c.codingError + 0.02
			if c.info == "HDR" {
				allowed += 0.2 // the reference's highlights are not rolled off
			}
			assert.Less(t, levelsOff(testpic.ReadPNG(t, "reference.png"), want), allowed)
			assert.Contains(t, run("info in.jpg").require(t, 0).stdout, c.info)
			run("compare reference.png in.jpg").require(t, 0, "compared in sRGB")
			run("transform in.jpg --strip -o out.jpg").require(t, 0, "colours will be off; --keep-profile")
			run("decode in.jpg -o out.bmp").require(t, 0, "colours will be off")

			said := run("decode in.jpg --srgb -o out.png").require(t, 0).stderr
			assert.Equal(t, c.info == "HDR", strings.Contains(said, "mapped to SDR"))
			assert.Zero(t, levelsOff(want, testpic.ReadPNG(t, "out.png")))

			for _, flags := range []string{"", "--strip --keep-profile"} {
				assert.Empty(t, run("transform in.jpg -o out.jpg "+flags).require(t, 0).stderr)
				assert.Zero(t, levelsOff(want, decodedWith(t, "out.jpg", jpeg.DecodeOptions{SRGB: true})), flags)
			}
			put(t, "out.jpg", file)
			run("optimize --strip out.jpg").require(t, 0)
			assert.Zero(t, levelsOff(want, decodedWith(t, "out.jpg", jpeg.DecodeOptions{SRGB: true})))

			for _, flags := range []string{"", "--strip", "--srgb", "--strip --keep-profile"} {
				run("encode in.jpg -o out.jpg -q 100 --subsampling 444 "+flags).require(t, 0)
				assert.Less(t, levelsOff(want, decodedWith(t, "out.jpg", jpeg.DecodeOptions{SRGB: true})), 1.5, flags)
			}
		})
	}
}

func TestTheMarkForAdobeRGB(t *testing.T) {
	exiftool := func(file string, args ...string) string {
		return string(testenv.Run(t, []byte(file), "exiftool", append(args, "-")...))
	}
	marked, withProfile := faultFile(t, "adobe-rgb-in-exif.jpg"), faultFile(t, "prophoto.jpg")
	adobe := testenv.ReadFile(t, testenv.Corpus(t, "colour/profiles/AdobeCompat-v2.icc")[0])
	workIn(t)
	marked = exiftool(marked, "-ISO=100") // or ExifTool would drop the Exif directory with the index
	const primaries = "-PrimaryChromaticities=0.64 0.33 0.21 0.71 0.15 0.06"
	for file, want := range map[string]bool{
		exiftool(marked, "-InteropIFD:all=", primaries):        true,
		exiftool(marked, "-InteropIFD:all=", "-ColorSpace#=2"): true,
		exiftool(marked, "-InteropIFD:all="):                   false,
		exiftool(marked, "-ColorSpace#=1"):                     false,
		exiftool(withProfile, "-InteropIndex#=R03"):            false,
	} {
		put(t, "in.jpg", file)
		assert.Equal(t, want, strings.Contains(run("info in.jpg").stdout, "Adobe RGB"))
	}

	put(t, "in.jpg", exiftool(marked, primaries, "-EXIF:Gamma=2.2"))
	run("encode in.jpg --srgb -o out.jpg").require(t, 0)
	assert.Equal(t, "1\nR98\n", exiftool(get(t, "out.jpg"), "-n", "-s3", "-ColorSpace", "-InteropIndex", "-PrimaryChromaticities", "-Gamma"))

	// Little CMS makes the same of the profile that we write as of a published one.
	put(t, "adobe.icc", string(adobe))
	run("decode in.jpg -o out.png").require(t, 0)
	put(t, "ours.icc", exiftool(get(t, "out.png"), "-b", "-ICC_Profile"))
	for _, name := range []string{"adobe", "ours"} {
		_, banner, err := testenv.Try(t, nil, "jpgicc", "-q100", "-t1", "-i"+name+".icc", "in.jpg", name+".jpg")
		require.NoError(t, err, banner)
	}
	assert.Less(t, levelsOff(decodedWith(t, "adobe.jpg", jpeg.DecodeOptions{}), decodedWith(t, "ours.jpg", jpeg.DecodeOptions{})), 0.3)
}

func TestHDRPNGIsMappedFromItsFullDepth(t *testing.T) {
	// Each block has one of sRGB's levels, in PQ. With 8 bits, a third of them would be missed.
	const first, levels = 100, 100
	m := image.NewGray16(image.Rect(0, 0, 16*levels, 16))
	for i := range len(m.Pix) / 2 {
		x := i % m.Rect.Dx()
		y := math.Pow(0.0203*math.Pow((float64(first+x/16)/255+0.055)/1.055, 2.4), 0.1593017578125)
		m.SetGray16(x, i/m.Rect.Dx(), color.Gray16{uint16(65535 * math.Pow((0.8359375+18.8515625*y)/(1+18.6875*y), 78.84375))})
	}
	var file bytes.Buffer
	require.NoError(t, png.Encode(&file, m))
	const afterIHDR, cicp = 33, "cICP\x09\x10\x00\x01"
	chunk := binary.BigEndian.AppendUint32([]byte("\x00\x00\x00\x04"+cicp), crc32.ChecksumIEEE([]byte(cicp)))
	workIn(t)
	put(t, "in.png", string(slices.Insert(file.Bytes(), afterIHDR, chunk...)))
	said := run("encode in.png -q 100 --resize 800 -o out.jpg").require(t, 0, "mapped to SDR").stderr
	assert.Equal(t, 1, strings.Count(said, "\n"), said)
	got := decodedWith(t, "out.jpg", jpeg.DecodeOptions{SRGB: true}).(*image.Gray)
	for i := range levels {
		assert.EqualValues(t, first+i, got.GrayAt(8*i+4, 4).Y)
	}
}
