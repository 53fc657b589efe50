package jpeg_test

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"io"
	"math/bits"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/jfif"
	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/quant"
)

func replace(file []byte, old, with string) []byte {
	return bytes.Replace(file, []byte(old), []byte(with), 1)
}

// between returns a file without what lies from one marker up to another.
func between(file []byte, from, to string) []byte {
	start := bytes.Index(file, []byte(from))
	return slices.Concat(file[:start], file[start+len(from)+bytes.Index(file[start+len(from):], []byte(to)):])
}

func TestOddButWholeFilesDecodeWithoutError(t *testing.T) {
	const eoi, rst1 = "\xFF\xD9", "\xFF\xD1"
	for _, name := range []string{"restarts", "progressive-restarts", "arithmetic"} {
		file := fixture(t, name)
		odd := map[string][]byte{
			"fill bytes":           replace(file, rst1, "\xFF\xFF"+rst1),
			"stray header bytes":   replace(file, "\xFF\xDB", "\x00\x07\xFF\x00\xFF\xDB"),
			"empty segments":       withSegments(file, segment(0xC4, ""), segment(0xDB, ""), []byte("\xFF\xE7\x00\x00")),
			"a second picture":     slices.Concat(file, fixture(t, "gray")),
			"SOI in place of EOI":  replace(file, eoi, string(fixture(t, "gray"))),
			"a last restart":       replace(file, eoi, "\xFF\xD6"+eoi),
			"a misnumbered marker": replace(file, rst1, "\xFF\xD5"),
			"junk after the scans": replace(file, eoi, "\xFF\xC4\x00\x03\x77"),
			"one ID for all":       file,
		}
		if name != "arithmetic" {
			odd["no EOI"] = file[:len(file)-2]
			odd["no EOI, and a trailer"] = replace(file, eoi, "trailer\xFF\x20\xFF\xE0\x40")
			odd["stray bytes before a restart"] = replace(file, rst1, "\x12\xFF\x00\xFF\x33"+rst1)
			odd["a doubled marker"] = replace(file, rst1, rst1+rst1)
		}
		if name == "restarts" {
			odd["one ID for all"] = replace(replace(file, "\x00\x02\x11\x01\x03\x11\x01", "\x00\x01\x11\x01\x01\x11\x01"), "\x00\x02\x11\x03\x11", "\x00\x01\x11\x01\x11")
			odd["Se is 0"] = replace(file, "\x03\x11\x00\x3F\x00", "\x03\x11\x00\x00\x00")
		} else {
			delete(odd, "one ID for all")
		}
		for kind, changed := range odd {
			require.NotEqual(t, file, changed, kind)
			got, err := decodeBothWays(t, changed, jpeg.DecodeOptions{RGBA: true})
			require.NoError(t, err, "%s: %s", name, kind)
			require.Empty(t, differing(decodeRGBA(t, file), got.(*image.RGBA)), "%s: %s", name, kind)
		}
	}
	file := encode(t, testpic.Scene(40, 40), nil)
	require.Equal(t, decodeRGBA(t, file), decodeRGBA(t, between(file, "\xFF\xC4", "\xFF\xDA")), "no Huffman tables")
	dnl := replace(replace(file, "\x08\x00\x28\x00\x28", "\x08\x00\x00\x00\x28"), eoi, "\xFF\xDC\x00\x04\x00\x28"+eoi)
	require.Equal(t, decodeRGBA(t, file), decodeRGBA(t, dnl), "DNL")
	require.Equal(t, 20, decodeRGBA(t, replace(file, "\x08\x00\x28\x00\x28", "\x08\x00\x14\x00\x28")).Rect.Dy(), "too few rows stated")
}

func TestDecodingResumesAtTheNextRestart(t *testing.T) {
	file := encode(t, testpic.Scene(64, 96), &jpeg.Options{Subsampling: jpeg.Subsample444, RestartInterval: 8})
	second := bytes.Index(file, []byte("\xFF\xD1")) + 12
	for kind, c := range map[string]struct {
		file        []byte
		top, bottom int
	}{
		"an interval is gone":    {between(file, "\xFF\xD1", "\xFF\xD2"), 16, 24},
		"three are gone":         {between(file, "\xFF\xD1", "\xFF\xD4"), 16, 40},
		"a marker is gone":       {replace(file, "\xFF\xD1", ""), 16, 24},
		"bytes are gone":         {slices.Concat(file[:second], file[second+40:]), 16, 24},
		"bytes look like marker": {slices.Concat(file[:second], []byte("\xFF\xE3"), file[second+2:]), 16, 24},
	} {
		got, err := decodeBothWays(t, c.file, jpeg.DecodeOptions{RGBA: true})
		require.ErrorIs(t, err, jpeg.ErrDataLost, kind)
		require.ErrorContains(t, err, "byte ")
		area := differing(decodeRGBA(t, file), got.(*image.RGBA))
		require.Equal(t, []int{c.top, c.bottom}, []int{area.Min.Y, area.Max.Y}, kind)
	}
}

func TestMissingScansAreLostData(t *testing.T) {
	for name, file := range map[string][]byte{
		"a component":    between(fixture(t, "three-scans"), "\xFF\xDA\x00\x08\x01\x03", "\xFF\xD9"),
		"the DC scan":    between(fixture(t, "progressive"), "\xFF\xDA\x00\x0C", "\xFF\xC4"),
		"a middle stage": between(fixture(t, "progressive"), "\xFF\xDA\x00\x08\x01\x01\x00\x01\x3F\x21", "\xFF\xDA"),
	} {
		m, err := jpeg.Decode(bytes.NewReader(file))
		require.ErrorIs(t, err, jpeg.ErrDataLost, name)
		require.NotNil(t, m, name)
	}
}

func TestEveryPrefixIsWholeOrSaysThatItIsNot(t *testing.T) {
	testenv.Slow(t)
	for _, name := range fixtures {
		file := fixture(t, name)
		want, err := jpeg.Decode(iotest.DataErrReader(iotest.OneByteReader(bytes.NewReader(file))))
		require.NoError(t, err)
		sos := bytes.Index(file, []byte("\xFF\xDA"))
		data := sos + 2 + int(file[sos+3])
		for n := range len(file) {
			got, err := jpeg.Decode(bytes.NewReader(file[:n]))
			if err == nil {
				require.True(t, reflect.DeepEqual(want, got), "%s at %d", name, n)
				continue
			}
			require.ErrorIs(t, err, io.ErrUnexpectedEOF, "%s at %d", name, n)
			require.Equal(t, n >= 2, errors.Is(err, jpeg.ErrDataLost))
			require.True(t, got != nil || n < data)

			_, err = jpeg.Decode(io.MultiReader(bytes.NewReader(file[:n]), iotest.ErrReader(errDiskFull)))
			require.Equal(t, errDiskFull, err, "%s at %d", name, n)
		}
	}
}

type stuckReader struct{}

func (stuckReader) Read([]byte) (int, error) { return 0, nil }

func TestErrorsTellCausesApart(t *testing.T) {
	file := fixture(t, "baseline")
	_, err := jpeg.Decode(stuckReader{})
	require.Equal(t, io.ErrNoProgress, err)
	for says, bad := range map[string][]byte{
		"missing SOI": []byte("GIF89a"),
		"no picture":  []byte("\xFF\xD8\xFF\xD9"),
		"sampling factors 5x2 and table 0 (SOF0 at byte 158)": replace(file, "\x03\x01\x22", "\x03\x01\x52"),
		"table 0 is not defined":                              between(file, "\xFF\xDB", "\xFF\xDB"),
		"precedes the frame":                                  between(file, "\xFF\xC0", "\xFF\xC4"),
	} {
		_, err := jpeg.Decode(bytes.NewReader(bad))
		require.IsType(t, jpeg.FormatError(""), err)
		require.ErrorContains(t, err, says)
	}
	for marker, says := range map[string]string{"\xFF\xF7": "JPEG-LS", "\xFF\xC5": "hierarchical", "\xFF\xDE": "hierarchical"} {
		_, err := jpeg.Decode(bytes.NewReader(replace(file, "\xFF\xC0", marker)))
		require.IsType(t, jpeg.UnsupportedError(""), err)
		require.ErrorContains(t, err, says)
	}
}

func TestLimits(t *testing.T) {
	file := withSegments(fixture(t, "progressive"), segment(0xFE, "a comment"))
	for says, pair := range map[string][2]jpeg.DecodeOptions{
		"1504 pixels": {{MaxPixels: 43 * 35}, {MaxPixels: 43*35 - 1}},
		"9 scans":     {{MaxScans: 10}, {MaxScans: 9}},
		"8 bytes":     {{MaxMetadata: 100}, {MaxMetadata: 8}},
	} {
		_, _, err := jpeg.DecodeCoefficients(bytes.NewReader(file), &pair[0])
		require.NoError(t, err)
		c, _, err := jpeg.DecodeCoefficients(bytes.NewReader(file), &pair[1])
		require.ErrorIs(t, err, jpeg.ErrLimit)
		require.ErrorContains(t, err, says)
		require.Nil(t, c)
	}
	for _, name := range []string{"baseline", "progressive", "three-scans", "gray"} {
		m, err := jpeg.Decode(bytes.NewReader(replace(fixture(t, name), "\x08\x00\x23\x00\x2B", "\x08\x3E\x80\x3E\x80")))
		require.ErrorContains(t, err, map[int]string{64: "too few for 16000x16000", 32: "over the limit of 134217727"}[bits.UintSize])
		require.Nil(t, m)
	}
}

func grayPixels(m *image.RGBA) (n int) {
	for pixel := range slices.Chunk(m.Pix, 4) {
		if string(pixel) == "\x80\x80\x80\xFF" {
			n++
		}
	}
	return n
}

func TestFlippedBitsLeaveNoMoreGrayThanDjpegDoes(t *testing.T) {
	testenv.Slow(t)
	r, m := testpic.Random(11), testpic.Scene(120, 88)
	for _, o := range []jpeg.Options{{Quality: 90}, {RestartInterval: 5}, {Progressive: true}, {Progressive: true, RestartInterval: 7}, {Arithmetic: true}, {Arithmetic: true, RestartInterval: 5}} {
		file := encode(t, m, &o)
		data := bytes.Index(file, []byte("\xFF\xDA")) + 14
		for range 100 {
			damaged, at := slices.Clone(file), data+r.IntN(len(file)-2-data)
			if marker := bytes.IndexByte(file[at:], 0xFF); r.IntN(4) == 0 && at+marker < len(file)-2 {
				at += marker + r.IntN(2)
			}
			damaged[at] ^= 1 << r.IntN(8)
			got, _ := decodeBothWays(t, damaged, jpeg.DecodeOptions{RGBA: true})
			require.Equal(t, m.Rect, got.Bounds())
			if out, _, _ := testenv.Try(t, damaged, "djpeg"); len(out) > 3*120*88 {
				assert.LessOrEqual(t, grayPixels(got.(*image.RGBA)), grayPixels(testpic.ParsePNM(t, out)), "%+v at byte %d", o, at)
			}
		}
	}
}

func TestCorruptCodesCostOneBlock(t *testing.T) {
	// With the standard tables: 00 is a DC difference of 0, 1010 ends a block, and 100 111 is a 7.
	const good = "00" + "100111" + "1010"
	zeros := strings.Repeat("11111111001", 3)
	for kind, bad := range map[string]string{
		"no such code":  "00" + strings.Repeat("1", 16) + "0",
		"a run past 63": "00" + zeros + "1111111111110101" + "1",
	} {
		file := encode(t, image.NewGray(image.Rect(0, 0, 32, 8)), nil)
		header := file[:bytes.Index(file, []byte("\xFF\xDA"))+10]
		withBits := func(bits string) []byte {
			var data []byte
			for bits += "1111111"; len(bits) >= 8; bits = bits[8:] {
				v, _ := strconv.ParseUint(bits[:8], 2, 8)
				data = append(data, byte(v))
			}
			return slices.Concat(header, jfif.AppendStuffed(nil, data), []byte("\xFF\xD9"))
		}
		got, err := decodeBothWays(t, withBits(good+bad+good+good), jpeg.DecodeOptions{RGBA: true})
		require.ErrorIs(t, err, jpeg.ErrDataLost, kind)
		require.ErrorContains(t, err, fmt.Sprint("corrupt at byte ", len(header)+map[string]int{"no such code": 4, "a run past 63": 9}[kind]), kind)
		require.Equal(t, image.Rect(8, 0, 16, 8), differing(decodeRGBA(t, withBits(good+good+good+good)), got.(*image.RGBA)), kind)
	}
}

// The decoder holds 128 KB of coded data, or 4096 restart intervals, at a time.
func TestScansLargerThanTheWindow(t *testing.T) {
	m := testpic.Noise(560, 480)
	var want *image.RGBA
	for _, o := range []jpeg.Options{{}, {RestartInterval: 1}, {RestartInterval: 1500}, {Progressive: true}, {Arithmetic: true}} {
		o.Quality, o.Subsampling = 97, jpeg.Subsample444
		file := encode(t, m, &o)
		require.Greater(t, len(file), 500<<10)
		got, err := jpeg.DecodeWith(iotest.HalfReader(bytes.NewReader(file)), &jpeg.DecodeOptions{RGBA: true})
		require.NoError(t, err)
		if want == nil {
			want = got.(*image.RGBA)
			require.Greater(t, testpic.PSNR(stdDecode(t, file), want), 50.0)
		}
		sameBytes(t, want.Pix, got.(*image.RGBA).Pix, o)
		if o.RestartInterval == 0 {
			continue
		}
		// Some encoders count their markers from another number.
		for i := range len(file) - 1 {
			if file[i] == 0xFF && file[i+1]&^7 == 0xD0 {
				file[i+1] = 0xD0 + (file[i+1]+3)%8
			}
		}
		sameBytes(t, want.Pix, decodeRGBA(t, file).Pix, o)
	}
}

func TestAComponentKeepsTheTableOfItsFirstScan(t *testing.T) {
	file := fixture(t, "progressive")
	last := bytes.LastIndex(file, []byte("\xFF\xDA"))
	other := jfif.AppendQuantTables(nil, jfif.QuantTable{ID: 0, Steps: quant.Luma(1)})
	require.Equal(t, decodeRGBA(t, file), decodeRGBA(t, slices.Concat(file[:last], other, file[last:])))
}

func TestAFlippedBitThatMakesAMarkerDoesNotEndThePicture(t *testing.T) {
	file := encode(t, testpic.Noise(64, 64), nil)
	data := bytes.Index(file, []byte("\xFF\xDA"))
	file[data+bytes.Index(file[data:], []byte("\xFF\x00"))+1] = 0x10
	got, err := decodeBothWays(t, file, jpeg.DecodeOptions{RGBA: true})
	require.ErrorIs(t, err, jpeg.ErrDataLost)
	require.Less(t, grayPixels(got.(*image.RGBA)), 64*64/4)
}

func TestDataThatEndsOutOfStepIsDamage(t *testing.T) {
	// Stray bytes are harmless after proper padding, and odd padding is harmless alone.
	file := encode(t, image.NewGray(image.Rect(0, 0, 16, 8)), &jpeg.Options{RestartInterval: 1})
	at := bytes.Index(file, []byte("\xFF\xD0"))
	file[at-1] &^= 1
	_, err := jpeg.Decode(bytes.NewReader(file))
	require.NoError(t, err, "odd padding alone")
	_, err = jpeg.Decode(bytes.NewReader(slices.Concat(file[:at], []byte("more"), file[at:])))
	require.ErrorIs(t, err, jpeg.ErrDataLost)
}

func TestACutProgressiveScanLeavesNoInventedCoefficient(t *testing.T) {
	file := fixture(t, "progressive")
	whole, _, err := jpeg.DecodeCoefficients(bytes.NewReader(file), nil)
	require.NoError(t, err)
	for n := len(file) / 2; n < len(file)-2; n += 7 {
		cut, _, _ := jpeg.DecodeCoefficients(bytes.NewReader(file[:n]), nil)
		for i, c := range cut.Components {
			for b := range c.Blocks {
				for k, v := range c.Blocks[b][1:] {
					want := whole.Components[i].Blocks[b][1+k]
					require.True(t, v == want || v == want/2*2 || v == want/4*4 || v == 0, "cut at %d: %d for %d", n, v, want)
				}
			}
		}
	}
}

func TestArithmeticDataCannotGoOnForEverOnZeros(t *testing.T) {
	testenv.Slow(t)
	file := withSize(encode(t, testpic.Noise(16, 16), &jpeg.Options{Arithmetic: true, Gray: true, Quality: 100}), 2040, 2040)
	_, err := jpeg.DecodeWith(bytes.NewReader(file), &jpeg.DecodeOptions{Scale: 8})
	require.ErrorContains(t, err, "ends early")
}
