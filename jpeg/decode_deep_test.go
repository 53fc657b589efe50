package jpeg_test

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"image"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/metrics"
)

func decodeSamples(t testing.TB, file []byte) *jpeg.Samples {
	t.Helper()
	s, err := jpeg.DecodeSamples(bytes.NewReader(file), nil)
	require.NoError(t, err)
	return s
}

// pnmOf returns planes of one size as a PGM or PPM file.
func pnmOf(s *jpeg.Samples) []byte {
	file := fmt.Appendf(nil, "P%d\n%d %d\n%d\n", 5+len(s.Planes)/3, s.Width, s.Height, 1<<s.Precision-1)
	for i := range s.Width * s.Height {
		for _, p := range s.Planes {
			if s.Precision > 8 {
				file = append(file, byte(p.Pix[i]>>8))
			}
			file = append(file, byte(p.Pix[i]))
		}
	}
	return file
}

func TestCorpusLosslessSamplesAreTheExpectedOnes(t *testing.T) {
	list := testenv.Corpus(t, "deep/expected.sha256")[0]
	for line := range strings.Lines(string(testenv.ReadFile(t, list))) {
		digest, name := strings.Fields(line)[0], strings.Fields(line)[1]
		for _, name := range slices.Compact([]string{name, strings.Replace(name, "huffman", "arithmetic", 1)}) {
			s := decodeSamples(t, testenv.ReadFile(t, filepath.Join(filepath.Dir(list), name)))
			assert.Equal(t, digest, fmt.Sprintf("%x", sha256.Sum256(pnmOf(s))), name)
		}
	}
	for _, path := range testenv.Corpus(t, "deep/lossless_*/32x32x8_dnl.jpg") {
		require.Equal(t, decodeSamples(t, testenv.ReadFile(t, strings.Replace(path, "_dnl", "_grayscale", 1))), decodeSamples(t, testenv.ReadFile(t, path)))
	}
}

func TestCorpusLosslessPixelsAreTheSamplesAtFullRange(t *testing.T) {
	for _, path := range append(testenv.Corpus(t, "deep/lossless_huffman/*_[gr][rg]*.jpg"), testenv.Corpus(t, "deep/real/linearraw.jpg")...) {
		file := testenv.ReadFile(t, path)
		s := decodeSamples(t, file)
		m, err := decodeBothWays(t, file, jpeg.DecodeOptions{})
		require.NoError(t, err)
		shallow := decodeRGBA(t, file)
		most, full := float64(int(1)<<s.Precision-1), map[bool]float64{false: 255, true: 65535}[s.Precision > 8]
		for i := 0; i < s.Width*s.Height; i += 1 + i/500 {
			_, _, blue, _ := m.At(i%s.Width, i/s.Width).RGBA()
			want := float64(s.Planes[len(s.Planes)-1].Pix[i]) / most
			require.Equal(t, math.Round(want*full), float64(blue)*full/65535, path)
			require.EqualValues(t, math.Round(want*255), shallow.Pix[4*i+2], path)
		}
	}
}

// worstDifference compares a picture with a PNM file of 12 bits.
func worstDifference(m image.Image, pnm []byte) (worst, mean float64) {
	channels, size := 1+2*int(pnm[1]-'5'), m.Bounds().Size()
	samples := pnm[len(pnm)-2*channels*size.X*size.Y:]
	for i := range size.X * size.Y {
		r, g, b, _ := m.At(i%size.X, i/size.X).RGBA()
		for c, v := range []uint32{r, g, b}[:channels] {
			d := math.Abs(math.Round(float64(v)*4095/65535) - float64(binary.BigEndian.Uint16(samples[2*(i*channels+c):])))
			worst, mean = max(worst, d), mean+d/float64(len(samples)/2)
		}
	}
	return worst, mean
}

func TestCorpusTwelveBitFilesAreWithinRounding(t *testing.T) {
	for _, path := range testenv.Corpus(t, "deep/real/dct-12-*.jpg") {
		m, err := decodeBothWays(t, testenv.ReadFile(t, path), jpeg.DecodeOptions{})
		require.NoError(t, err)
		worst, mean := worstDifference(m, testenv.ReadFile(t, strings.TrimSuffix(path, "jpg")+"pnm"))
		// One level in Y and in Cb, which blue takes 1.772 times, and the rounding of upsampling.
		assert.LessOrEqual(t, worst, map[bool]float64{true: 1, false: 4}[strings.Contains(path, "gray")], path)
		assert.Less(t, mean, 0.5, path)
	}
	for _, path := range testenv.Corpus(t, "jpegsuite/*/*x12_*.jpg") {
		if !strings.Contains(path, "lossless") {
			out := filepath.Join(t.TempDir(), "out.pnm")
			_, _, err := testenv.Try(t, nil, "jpeg", path, out)
			require.NoError(t, err)
			file, theirs := testenv.ReadFile(t, path), testenv.ReadFile(t, out)
			// The peer's fixed-point inverse DCT is itself up to 3 of 4095 levels from the definition.
			worst, _ := worstDifference(decodeWith(t, file, jpeg.DecodeOptions{}), theirs)
			assert.LessOrEqual(t, worst, 3.0, path)
			assert.LessOrEqual(t, distanceFromDefinition(t, file, decodeSamples(t, file).Planes[0].Pix), 0.6, path)
		}
	}
}

// distanceFromDefinition returns how far the samples of a 12-bit file's first component are from T.81 A.3.3.
func distanceFromDefinition(t *testing.T, file []byte, samples []uint16) (worst float64) {
	c, _, err := jpeg.DecodeCoefficients(bytes.NewReader(file), nil)
	require.NoError(t, err)
	basis, err := dct.Matrix(8)
	require.NoError(t, err)
	first := c.Components[0]
	for i, sample := range samples {
		x, y, sum := i%c.Width, i/c.Width, 2048.0
		for k, level := range first.Blocks[y/8*first.Cols+x/8] {
			sum += float64(level) * float64(first.Table[k]) * basis[k/8*8+y%8] * basis[k%8*8+x%8]
		}
		worst = max(worst, math.Abs(min(max(sum, 0), 4095)-float64(sample)))
	}
	return worst
}

func TestCorpusViewsOfDeepFiles(t *testing.T) {
	for _, name := range []string{"dct-12-bit-colour", "dct-12-bit-gray", "dng1", "linearraw", "3dht"} {
		file := withSegments(testenv.ReadFile(t, testenv.Corpus(t, "deep/real/"+name+".jpg")[0]), segment(0xE1, "Exif\x00\x00"+exifWith(7)))
		for _, scale := range []int{1, 2} {
			o := jpeg.DecodeOptions{Orient: true, Scale: scale}
			whole := decodeWith(t, file, o)
			o.Region = image.Rect(19, 33, 71, 70)
			part := decodeWith(t, file, o)
			for i := range 52 * 37 {
				require.Equal(t, whole.At(19+i%52, 33+i/52), part.At(i%52, i/52), name)
			}
			for _, long := range []int{60, 14} {
				o.Region, o.Fit = image.Rectangle{}, image.Pt(long, long)
				small := decodeWith(t, file, o)
				require.IsType(t, whole, small)
				assert.Greater(t, testpic.PSNR(lanczosOfAll(testpic.RGBA(whole), small.Bounds().Size()), small), 45.0, name)
			}
		}
	}
}

// losslessFile returns a gray file of 16 bits in which 0, 10 and 110 are the codes of categories 0, 1 and 16.
func losslessFile(width int, data string) []byte {
	return slices.Concat([]byte("\xFF\xD8"), segment(0xC3, "\x10\x00\x01\x00"+string(rune(width))+"\x01\x01\x11\x00"),
		segment(0xC4, "\x00\x01\x01\x01"+strings.Repeat("\x00", 13)+"\x00\x01\x10"), segment(0xDA, "\x01\x01\x00\x01\x00\x00"), []byte(data+"\xFF\xD9"))
}

func TestCategory16WithAndWithoutBits(t *testing.T) {
	want := []uint16{0, 1, 32769, 32769}
	// 110, 10 1, 110, 0; and the same with 1000 0000 0000 0000 after each 110.
	require.Equal(t, want, decodeSamples(t, losslessFile(4, "\xD7\x3F")).Planes[0].Pix)
	require.Equal(t, want, decodeSamples(t, losslessFile(4, "\xD0\x00\x17\x40\x00\x3F")).Planes[0].Pix)
	bits, err := metrics.CountBits(losslessFile(4, "\xD0\x00\x17\x40\x00\x3F"), nil)
	require.NoError(t, err)
	require.EqualValues(t, 16+1+16, bits.Components[0].DCMagnitude)
	require.Zero(t, bits.Unused)
}

func TestALosslessTableMayListSymbolsThatAreNoCategory(t *testing.T) {
	oddTable := func(file []byte) []byte { return replace(file, "\x00\x01\x10\xFF\xDA", "\x00\x01\xF1\xFF\xDA") }
	require.Equal(t, []uint16{32769, 32770, 32770}, decodeSamples(t, oddTable(losslessFile(3, "\xB5"))).Planes[0].Pix)
	_, err := jpeg.DecodeSamples(bytes.NewReader(oddTable(losslessFile(3, "\xB9"))), nil) // 10 1, 110, 0
	require.ErrorIs(t, err, jpeg.ErrDataLost)
}

func TestCorpusLosslessFilesOfCarelessEncoders(t *testing.T) {
	for name, reference := range map[string]string{"wraps-signed": "pgm", "256-symbols": "pgm", "wraps-modulo": "ppm"} {
		want := testenv.ReadFile(t, testenv.Corpus(t, "faults/reference/small."+reference)[0])
		file := testenv.ReadFile(t, testenv.Corpus(t, "faults/lossless-"+name+".jpg")[0])
		sameBytes(t, want, pnmOf(decodeSamples(t, file)), name)
	}
}

func TestADamagedLosslessFileGivesWhatIsThere(t *testing.T) {
	s, err := jpeg.DecodeSamples(bytes.NewReader(losslessFile(5, "\xB6")), nil) // 10 1, 10 1, and half a code
	require.ErrorIs(t, err, jpeg.ErrDataLost)
	require.Equal(t, []uint16{32769, 32770, 32768, 32768, 32768}, s.Planes[0].Pix)
	testenv.Bounded(t, 4<<20, func() {
		_, err = jpeg.Decode(bytes.NewReader(withSize(losslessFile(5, "\xB6"), 11000, 11000)))
	})
	require.ErrorIs(t, err, jpeg.ErrDataLost)
}

func TestCorpusStreamsFromContainers(t *testing.T) {
	read := func(name string) []byte { return testenv.ReadFile(t, testenv.Corpus(t, "reported/"+name+".jpg")[0]) }
	plain := decodeRGBA(t, read("plain"))
	d := jpeg.NewDecoder(bytes.NewReader(read("tables-only")), &jpeg.DecodeOptions{RGBA: true})
	_, err := d.Decode()
	require.Equal(t, io.EOF, err)
	for range 2 {
		d.Reset(bytes.NewReader(read("tile-without-tables")))
		got, err := d.Decode()
		require.NoError(t, err)
		require.Equal(t, plain, got)
	}
	_, err = jpeg.Decode(bytes.NewReader(read("tile-without-tables")))
	require.ErrorContains(t, err, "not defined", "tables must not pass from one caller to another")

	for name, o := range map[string]jpeg.DecodeOptions{"rgb-tile-unmarked": {ColorSpace: jpeg.RGB}, "cmyk-not-inverted": {PlainCMYK: true}} {
		assert.Greater(t, testpic.PSNR(plain, decodeWith(t, read(name), o)), 30.0, name)
		assert.Less(t, testpic.PSNR(plain, decodeRGBA(t, read(name))), 20.0, name)
	}
	_, err = jpeg.DecodeWith(bytes.NewReader(read("plain")), &jpeg.DecodeOptions{ColorSpace: jpeg.CMYK})
	require.ErrorIs(t, err, jpeg.ErrOptions)
}

func BenchmarkLossless(b *testing.B) {
	for _, name := range []string{"scan-16-bit", "dng1", "scan-12-bit", "radiograph-10-bit", "linearraw"} {
		file := testenv.ReadFile(b, testenv.Corpus(b, "deep/real/"+name+".jpg")[0])
		b.Run(name, func(b *testing.B) {
			o := jpeg.DecodeOptions{Workers: 1}
			for b.Loop() {
				o.Into = decodeWith(b, file, o)
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*o.Into.Bounds().Dx()*o.Into.Bounds().Dy()), "ns/pixel")
		})
	}
}
