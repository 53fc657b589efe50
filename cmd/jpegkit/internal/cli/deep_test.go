package cli

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/jpeg"
)

func TestCorpusDecodeWritesTheExpectedPNM(t *testing.T) {
	list := testenv.Corpus(t, "deep/expected.sha256")[0]
	for line := range strings.Lines(get(t, list)) {
		digest, name := strings.Fields(line)[0], strings.Fields(line)[1]
		r := runWith(nil, "decode", filepath.Join(filepath.Dir(list), name), "--format", "pnm", "-o", "-").require(t, 0)
		assert.Equal(t, digest, fmt.Sprintf("%x", sha256.Sum256([]byte(r.stdout))), name)
	}
}

func noisePNM(channels, maxval int) string {
	random := rand.New(rand.NewPCG(1, uint64(maxval)))
	file := fmt.Appendf(nil, "P%d\n19 11\n%d\n", 5+channels/3, maxval)
	for range 19 * 11 * channels {
		v := random.IntN(maxval + 1)
		if maxval > 255 {
			file = append(file, byte(v>>8))
		}
		file = append(file, byte(v))
	}
	return string(file)
}

func TestLosslessKeepsAPNMsNumbers(t *testing.T) {
	workIn(t)
	for bits := 2; bits <= 16; bits++ {
		for _, channels := range []int{1, 3} {
			put(t, "a.pnm", noisePNM(channels, 1<<bits-1))
			run("encode a.pnm --lossless -o a.jpg").require(t, 0, "browsers")
			require.Equal(t, get(t, "a.pnm"), run("decode a.jpg --format pnm -o -").require(t, 0).stdout, bits)
			run("encode a.jpg --lossless --predictor 6 --arithmetic -o b.jpg").require(t, 0)
			require.Equal(t, get(t, "a.pnm"), run("decode b.jpg --format pnm -o -").require(t, 0).stdout, bits)
		}
	}
	for maxval, full := range map[int]string{100: "127", 1000: "1023"} {
		put(t, "a.pnm", noisePNM(1, maxval))
		run("encode a.pnm --lossless -o a.jpg").require(t, 0, "white is now "+full)
		require.Equal(t, strings.Replace(get(t, "a.pnm"), fmt.Sprint(maxval), full, 1), run("decode a.jpg --format pnm -o -").stdout)
	}
}

func deepPNG(t *testing.T, line string) *image.RGBA64 {
	t.Helper()
	m, err := png.Decode(strings.NewReader(run(line).require(t, 0).stdout))
	require.NoError(t, err)
	require.IsType(t, &image.RGBA64{}, m)
	return m.(*image.RGBA64)
}

func TestDeepPicturesKeepTheirDepth(t *testing.T) {
	workIn(t)
	ramp := image.NewRGBA64(image.Rect(0, 0, 40, 24))
	for i := range 40 * 24 {
		ramp.SetRGBA64(i%40, i/40, color.RGBA64{uint16(30000 + 4*(i%40)), uint16(20000 + 6*(i/40)), 12345, 0xffff})
	}
	putPNG(t, "a.png", ramp)
	run("encode a.png --lossless").require(t, 0)
	require.Equal(t, ramp, deepPNG(t, "decode a.jpg -o -"))
	run("decode a.jpg -o a.bmp").require(t, 0, "16-bit samples are cut")
	run("encode a.jpg -o b.jpg").require(t, 0, "16-bit samples are cut")
	run("transform a.jpg -o b.jpg").require(t, 1, "lossless JPEG")

	run("encode a.png --lossless --resize 20 -o b.jpg").require(t, 0)
	require.Equal(t, color.RGBA64{30000 + 4*20 + 2, 20000 + 6*12 + 3, 12345, 0xffff}, deepPNG(t, "decode b.jpg -o -").At(10, 6))

	run("encode a.png --precision 12 -q 100 --color-space rgb -o b.jpg").require(t, 0, "12-bit JPEG")
	run("transform b.jpg --rotate 180 -o c.jpg").require(t, 0, "12-bit JPEG")
	assert.InDelta(t, 30000, deepPNG(t, "decode c.jpg -o -").RGBA64At(39, 23).R, 2*16) // two levels of 12 bits

	// A TIFF of 2x1 gray pixels, with orientation 8.
	tiff := []byte("MM\x00*\x00\x00\x00\x0c\x12\x34\xab\xcd\x00\x07")
	for _, field := range [][2]uint16{{256, 2}, {257, 1}, {258, 16}, {262, 1}, {273, 8}, {274, 8}, {279, 4}} {
		tiff, _ = binary.Append(tiff, binary.BigEndian, [6]uint16{field[0], 3, 0, 1, field[1]})
	}
	put(t, "a.tif", string(tiff)+"\x00\x00\x00\x00")
	run("encode a.tif --lossless -o b.jpg").require(t, 0)
	require.Equal(t, "P5\n1 2\n65535\n\xab\xcd\x12\x34", run("decode b.jpg --format pgm -o -").stdout)

	putPNG(t, "clear.png", image.NewNRGBA64(ramp.Rect))
	run("encode clear.png --lossless --resize 9").require(t, 0, "background")
	assert.Equal(t, 16, load(t, "clear.jpg").Precision)
}

func TestLosslessKeepsStoredPlanes(t *testing.T) {
	workIn(t)
	for space, n := range map[jpeg.ColorSpace]int{jpeg.YCbCr: 3, jpeg.CMYK: 4, 0: 2} {
		want := &jpeg.Samples{Width: 2, Height: 1, Precision: 10, ColorSpace: space}
		for i := range uint16(n) {
			want.Planes = append(want.Planes, jpeg.SamplePlane{H: 1, V: 1, Width: 2, Height: 1, Pix: []uint16{1 + i, 1020 + i}})
		}
		var file strings.Builder
		require.NoError(t, jpeg.EncodeSamples(&file, want, &jpeg.Options{Lossless: true}))
		put(t, "a.jpg", file.String())
		got, err := jpeg.DecodeSamples(strings.NewReader(run("encode a.jpg --lossless -o -").require(t, 0).stdout), nil)
		require.NoError(t, err)
		require.Equal(t, want, got)
		require.NotContains(t, run("info a.jpg --bits").require(t, 0).stdout, "problem")
		if n == 2 {
			r := run("decode a.jpg --format pnm -o -").require(t, 0, "two components")
			require.Equal(t, "P5\n4 1\n1023\n\x00\x01\x00\x02\x03\xfc\x03\xfd", r.stdout)
		}
	}
}

func TestInfoNamesTheProcess(t *testing.T) {
	workIn(t, "a.bmp")
	run("encode a.bmp --lossless --predictor 5 --point-transform 2").require(t, 0)
	text, json := run("info a.jpg --bits").require(t, 0).stdout, run("info a.jpg --json").stdout
	for _, says := range []string{"lossless, Huffman coding, 8-bit", "RGB", "predictor 5, point transform 2", "R difference categories"} {
		assert.Contains(t, text, says)
	}
	assert.NotContains(t, text, "quality")
	assert.Regexp(t, `"predictor": ?5,\s*"point_transform": ?2`, json)

	for name, space := range colorSpaces {
		run("encode a.bmp -o b.jpg --color-space "+name).require(t, 0)
		assert.Contains(t, run("info b.jpg").stdout, space.String())
	}

	run("encode a.bmp -o b.jpg --lossless --dpi 300").require(t, 0, "300x300 is not recorded")

	put(t, "h.jpg", "\xff\xd8\xff\xde\x00\x0b\x08\x00\x40\x00\x40\x01\x01\x11\x00"+get(t, "a.jpg")[2:])
	assert.Contains(t, run("info h.jpg").stdout, "hierarchical, Huffman")
	for _, command := range []string{"encode", "decode", "transform"} {
		run(command+" h.jpg -o -").require(t, 1, "hierarchical")
	}
}

func TestProcessFlagsThatConflict(t *testing.T) {
	workIn(t, "a.bmp")
	for flags, says := range map[string]string{
		"--lossless -q 90":                             "--lossless and --quality",
		"--lossless --subsampling 420":                 "--lossless and --subsampling",
		"--lossless --tune psnr":                       "--lossless and --tune",
		"--lossless --max-bytes 9k":                    "--lossless and --max-bytes",
		"--lossless --progressive":                     "--lossless and --progressive",
		"--lossless --color-space ycck":                "--lossless and --color-space ycck",
		"--lossless --precision 4 --point-transform 4": "leaves nothing",
		"--precision 12 --max-bytes 9k":                "--precision 12 and --max-bytes",
		"--color-space cmyk --tune psnr":               "--color-space cmyk and --tune",
		"--predictor 1":                                "--predictor needs --lossless",
		"--precision 16":                               "--precision 16 needs --lossless",
		"--gray --color-space rgb":                     "--gray and --color-space",
		"--subsampling 420 --color-space rgb":          "--subsampling and --color-space rgb",
	} {
		run("encode a.bmp "+flags).require(t, 2, says)
	}
	assert.Equal(t, []string{"a.bmp"}, files(t))
}
