package tiff

import (
	"bytes"
	"encoding/binary"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"maps"
	"math/bits"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/formats"
	"github.com/jpegkit/jpegkit/internal/formats/formattest"
	"github.com/jpegkit/jpegkit/jpeg"
)

var reader = formattest.Reader{Format: Format}

var le = binary.LittleEndian

type tiffTags map[uint16][]uint32

// tiffFile returns a file with data at byte 8, and a directory for each page. A
// page is one gray pixel in one strip, unless its tags say otherwise.
func tiffFile(data []byte, pages ...tiffTags) []byte {
	const ascii, long, rational = 2, 4, 5
	file, link := append([]byte("II*\x00\x00\x00\x00\x00"), data...), 4
	for _, page := range pages {
		tags := tiffTags{
			tagWidth: {1}, tagHeight: {1}, tagBitsPerSample: {8}, tagPhotometric: {blackIsZero},
			tagStripOffsets: {8}, tagStripByteCounts: {uint32(len(data))},
		}
		maps.Copy(tags, page)
		directory := le.AppendUint16(nil, uint16(len(tags)))
		for _, tag := range slices.Sorted(maps.Keys(tags)) {
			kind, count, value := uint16(long), len(tags[tag]), tags[tag][0]
			if count > 1 {
				value = uint32(len(file))
				for _, v := range tags[tag] {
					file = le.AppendUint32(file, v)
				}
			}
			switch tag {
			case tagXResolution, tagYResolution, tagPrimaries:
				kind, count = rational, count/2
			case tagMake:
				kind, count = ascii, count*4
			}
			directory = le.AppendUint32(le.AppendUint32(le.AppendUint16(le.AppendUint16(directory, tag), kind), uint32(count)), value)
		}
		le.PutUint32(file[link:], uint32(len(file)))
		link = len(file) + len(directory)
		file = le.AppendUint32(append(file, directory...), 0)
	}
	return file
}

func reversed(data []byte) []byte {
	data = bytes.Clone(data)
	for i, b := range data {
		data[i] = bits.Reverse8(b)
	}
	return data
}

// tiffForms are pictures of 2x1 pixels.
var tiffForms = map[string]struct {
	data []byte
	tags tiffTags
	want [2][4]int
}{
	// T.6's horizontal mode (001), a white run of 1 (000111) and a black run of 1 (010).
	"fax, WhiteIsZero": {[]byte{0x23, 0xa0}, tiffTags{tagBitsPerSample: {1}, tagCompression: {4}, tagPhotometric: {0}}, [2][4]int{{255, 255, 255, 255}, {0, 0, 0, 255}}},
	"fax, BlackIsZero": {[]byte{0x23, 0xa0}, tiffTags{tagBitsPerSample: {1}, tagCompression: {4}}, [2][4]int{{0, 0, 0, 255}, {255, 255, 255, 255}}},
	// Fill bits, EOL, the bit for one or two dimensions, and the same runs.
	"Group 3":                   {[]byte{0, 1, 0x8e, 0x80}, tiffTags{tagBitsPerSample: {1}, tagCompression: {3}, tagT4Options: {5}}, [2][4]int{{0, 0, 0, 255}, {255, 255, 255, 255}}},
	"Group 3 in two dimensions": {[]byte{0, 1, 0x11, 0xd0}, tiffTags{tagBitsPerSample: {1}, tagCompression: {3}, tagT4Options: {5}}, [2][4]int{{0, 0, 0, 255}, {255, 255, 255, 255}}},
	"modified Huffman":          {[]byte{0x1d, 0}, tiffTags{tagBitsPerSample: {1}, tagCompression: {2}}, [2][4]int{{0, 0, 0, 255}, {255, 255, 255, 255}}},
	"4 bits":                    {[]byte{0x1e}, tiffTags{tagBitsPerSample: {4}}, [2][4]int{{17, 17, 17, 255}, {238, 238, 238, 255}}},
	"12 bits":                   {[]byte{0x12, 0x3a, 0xbc}, tiffTags{tagBitsPerSample: {12}}, [2][4]int{{0x12, 0x12, 0x12, 255}, {0xab, 0xab, 0xab, 255}}},
	"PackBits":                  {[]byte{128, 255, 7}, tiffTags{tagCompression: {codedPackBits}}, [2][4]int{{7, 7, 7, 255}, {7, 7, 7, 255}}},
	"planes": {
		[]byte{1, 2, 3, 4, 5, 6},
		tiffTags{tagPhotometric: {colorsRGB}, tagSamplesPerPixel: {3}, tagPlanar: {2}, tagStripOffsets: {8, 10, 12}, tagStripByteCounts: {2, 2, 2}},
		[2][4]int{{1, 3, 5, 255}, {2, 4, 6, 255}},
	},
	"palette":                   {[]byte{0x80}, tiffTags{tagBitsPerSample: {1}, tagPhotometric: {colorsPalette}, tagColorMap: {257, 514, 771, 1028, 1285, 1542}}, [2][4]int{{2, 4, 6, 255}, {1, 3, 5, 255}}},
	"CMYK":                      {[]byte{255, 0, 0, 0, 0, 0, 0, 255}, tiffTags{tagPhotometric: {colorsInks}, tagSamplesPerPixel: {4}}, [2][4]int{{0, 255, 255, 255}, {0, 0, 0, 255}}},
	"formattest.Straight alpha": {[]byte{17, 51, 9, 255}, tiffTags{tagSamplesPerPixel: {2}, tagExtraSamples: {2}}, [2][4]int{{17, 17, 17, 51}, {9, 9, 9, 255}}},
	"associated alpha":          {[]byte{17, 51, 9, 255}, tiffTags{tagSamplesPerPixel: {2}, tagExtraSamples: {1}}, [2][4]int{{85, 85, 85, 51}, {9, 9, 9, 255}}},
	"unnamed sample":            {[]byte{1, 2, 3, 4, 5, 6, 7, 8}, tiffTags{tagPhotometric: {colorsRGB}, tagSamplesPerPixel: {4}, tagExtraSamples: {0}}, [2][4]int{{1, 2, 3, 255}, {5, 6, 7, 255}}},
	"left as stored":            {[]byte{1, 2}, tiffTags{tagOrientation: {2}}, [2][4]int{{1, 1, 1, 255}, {2, 2, 2, 255}}},
}

func twoPixelTIFF(data []byte, tags tiffTags, fillOrder uint32) []byte {
	tags = maps.Clone(tags)
	tags[tagWidth], tags[tagFillOrder] = []uint32{2}, []uint32{fillOrder}
	return tiffFile(data, tags)
}

func TestTIFFFormsInBothFillOrders(t *testing.T) {
	for name, c := range tiffForms {
		for _, file := range [][]byte{twoPixelTIFF(c.data, c.tags, 1), twoPixelTIFF(reversed(c.data), c.tags, 2)} {
			m := reader.MustDecode(t, file)
			assert.Equal(t, c.want, [2][4]int{formattest.Straight(m, 0, 0), formattest.Straight(m, 1, 0)}, name)
		}
	}
}

func TestTIFFRefusalsNameTheForm(t *testing.T) {
	for says, tags := range map[string]tiffTags{
		"floating-point samples":       {tagSampleFormat: {3}},
		"signed samples":               {tagSampleFormat: {2}},
		"32-bit samples":               {tagBitsPerSample: {32}},
		"CIE Lab":                      {tagPhotometric: {8}},
		"YCbCr":                        {tagPhotometric: {colorsYCbCr}, tagSamplesPerPixel: {3}},
		"Zstandard":                    {tagCompression: {50000}},
		"old-style JPEG":               {tagCompression: {6}},
		"predictor 3":                  {tagCompression: {codedLZW}, tagPredictor: {3}},
		"inks other than CMYK":         {tagPhotometric: {colorsInks}, tagSamplesPerPixel: {4}, tagInkSet: {2}},
		"JPEG compression with 12-bit": {tagCompression: {codedJPEG}, tagBitsPerSample: {12}},
		"5 interleaved samples":        {tagCompression: {codedJPEG}, tagPhotometric: {colorsInks}, tagSamplesPerPixel: {5}, tagExtraSamples: {2}},
		"YCbCr colours in planes":      {tagCompression: {codedJPEG}, tagPhotometric: {colorsYCbCr}, tagSamplesPerPixel: {3}, tagPlanar: {2}},
	} {
		reader.Refuses(t, tiffFile([]byte{0}, tags), 1<<20, formattest.Unsupported, says)
	}
	reader.Refuses(t, tiffFile([]byte{0}, tiffTags{tagWidth: {2}}), 1<<20, formattest.Invalid, "TIFF: strip or tile 0: too little data")
}

func TestRawPreviewIsNotTakenForThePicture(t *testing.T) {
	maker := func(name string) []uint32 { return []uint32{le.Uint32([]byte(name)), le.Uint32([]byte(name[4:]))} }
	for says, pages := range map[string][]tiffTags{
		"DNG":            {{tagDNGVersion: {1}}},
		"NEF":            {{tagMake: maker("NIKON CO"), tagSubfileType: {1}, tagSubIFDs: {0}}},
		"ARW":            {{tagMake: maker("SONY\x00\x00\x00\x00"), tagSubfileType: {1}, tagSubIFDs: {0}}},
		"PEF":            {{tagMake: maker("PENTAX  "), tagCompression: {65535}}},
		"TIFF container": {{}, {tagPhotometric: {32803}}},
	} {
		_, err := reader.Read(tiffFile([]byte{0}, pages...), formats.Options{})
		assert.Equal(t, formattest.Unknown, formattest.ClassOf(t, err), says)
		assert.ErrorContains(t, err, "camera raw")
		assert.ErrorContains(t, err, says)
	}
}

func TestTIFFPages(t *testing.T) {
	preview, page := tiffTags{tagSubfileType: {1}}, tiffTags{tagWidth: {2}}
	h := reader.MustOpen(t, tiffFile([]byte{1, 2}, preview, page, preview))
	assert.Equal(t, 2, h.Width)
	assert.False(t, h.MorePages)
	h = reader.MustOpen(t, tiffFile([]byte{1, 2}, page, tiffTags{}))
	assert.Equal(t, 2, h.Width)
	assert.True(t, h.MorePages)

	loop := tiffFile([]byte{1, 2}, page)
	copy(loop[len(loop)-4:], loop[4:8])
	reader.MustDecode(t, loop)
}

func TestTIFFResolution(t *testing.T) {
	for unit, want := range map[uint32]formats.DPI{1: {}, 2: {X: 100, Y: 50}, 3: {X: 254, Y: 127}} {
		tags := tiffTags{tagXResolution: {200, 2}, tagYResolution: {50, 1}, tagResolutionUnit: {unit}}
		assert.Equal(t, want, reader.MustOpen(t, tiffFile([]byte{0}, tags)).DPI)
	}
	h := reader.MustOpen(t, testenv.ReadFile(t, testenv.Corpus(t, "metadata/tiff-prophoto-600dpi.tif")[0]))
	assert.Equal(t, formats.DPI{X: 600, Y: 600}, h.DPI)
	assert.Contains(t, string(h.Profile), "acsp")
}

// Each row has a white and a black run of its own length, so every code is used.
func TestFaxAgreesWithImageMagick(t *testing.T) {
	m := image.NewGray(image.Rect(0, 0, 5400, 130))
	for i := range m.Pix {
		x, y := i%m.Stride, i/m.Stride
		run := max(y, 65*(y-64))
		isNoise := y > 105 && (x*x/7+x*y/5)%11 < 5
		if x < run && y <= 105 || x >= 2*run && y <= 105 || isNoise {
			m.Pix[i] = 255
		}
	}
	var original bytes.Buffer
	require.NoError(t, png.Encode(&original, m))
	for _, method := range []string{"Fax", "Group4"} {
		got := reader.MustDecode(t, testenv.Run(t, original.Bytes(), "convert", "png:-", "-compress", method, "tiff:-"))
		assert.True(t, bytes.Equal(m.Pix, got.(*image.Gray).Pix), method)
	}
}

const tiles, strips = " -define tiff:tile-geometry=16x16", " -define tiff:rows-per-strip=16"

// ramps returns a PNG in which every channel varies.
func ramps(t *testing.T) []byte {
	m := image.NewNRGBA(image.Rect(0, 0, 37, 35))
	for i := range 37 * 35 {
		x, y := i%37, i/37
		m.SetNRGBA(x, y, color.NRGBA{uint8(7 * x), uint8(7 * y), uint8(255 - 3*x - 3*y), uint8(255 - 2*x)})
	}
	var original bytes.Buffer
	require.NoError(t, png.Encode(&original, m))
	return original.Bytes()
}

// ImageMagick writes these forms well, but darkens translucent pixels when it reads them, or fails.
// So they are compared with what went in. At quality 100 without YCbCr, only the transforms round.
func TestJPEGWithAlphaOrInksGivesWhatWentIn(t *testing.T) {
	for _, c := range []struct{ colors, layout string }{
		{"", strips}, {"", tiles}, {"", "-define tiff:alpha=associated"}, {"", "-interlace plane" + strips},
		{"-colorspace Gray", strips}, {"-colorspace Gray", tiles}, {"-colorspace Gray", "-interlace plane"},
		{"-alpha opaque -alpha off -colorspace CMYK", tiles},
	} {
		t.Run(c.colors+c.layout, func(t *testing.T) {
			convert := func(options string) []byte {
				return testenv.Run(t, ramps(t), "convert", strings.Fields("png:- "+c.colors+" "+options)...)
			}
			want, err := png.Decode(bytes.NewReader(convert("-colorspace sRGB PNG32:-")))
			require.NoError(t, err)
			formattest.RequireSame(t, want, reader.MustDecode(t, convert(c.layout+" -compress JPEG -quality 100 tiff:-")), 3)
		})
	}
}

func TestTIFFAgreesWithImageMagick(t *testing.T) {
	dir := t.TempDir()
	original := ramps(t)
	const bilevel, lowBitFirst = "-alpha off -monochrome -depth 1", " -define tiff:fill-order=lsb"
	for _, options := range []string{
		"-compress LZW" + lowBitFirst, "-compress Zip -depth 16 -define tiff:endian=msb" + tiles, "-compress RLE" + strips,
		"-compress LZW -interlace plane" + strips, "-compress Zip -interlace plane -depth 16" + tiles,
		"-define tiff:alpha=associated", "-colorspace Gray -depth 16", "-alpha off -depth 10", "-alpha off -depth 2 -colorspace Gray",
		"-alpha off -colors 13 -type Palette", "-alpha off -colorspace CMYK -depth 16", "-alpha off -orient RightTop",
		"-alpha off -compress JPEG" + strips, "-alpha off -compress JPEG -colorspace YCbCr" + tiles, "-alpha off -compress JPEG -colorspace Gray",
		"-alpha off -compress JPEG -colorspace CMYK" + strips,
		"-colorspace CMYK -compress LZW" + tiles, "-colorspace CMYK -compress Zip -depth 16", "-colorspace CMYK -define tiff:alpha=associated",
		bilevel + " -compress Group4" + lowBitFirst, bilevel + " -compress Group4" + tiles, bilevel + " -compress Fax" + strips,
		bilevel + " -compress Fax -define quantum:polarity=min-is-black", bilevel + " -compress None" + lowBitFirst,
	} {
		t.Run(options, func(t *testing.T) {
			path, kind := filepath.Join(dir, "made.tif"), "TIFF:"
			if strings.Contains(options, "Zip") {
				kind = "TIFF64:"
			}
			testenv.Run(t, original, "convert", slices.Concat([]string{"png:-"}, strings.Fields(options), []string{kind + path})...)
			want, err := png.Decode(bytes.NewReader(testenv.Run(t, nil, "convert", path, "-colorspace", "sRGB", "PNG64:-")))
			require.NoError(t, err)
			data, err := os.ReadFile(path)
			require.NoError(t, err)
			formattest.RequireSame(t, want, decodeWithAlpha(t, data), 1)
		})
	}
}

// decodeWithAlpha puts the alpha of inks into the picture.
func decodeWithAlpha(t *testing.T, data []byte) image.Image {
	m := reader.MustDecode(t, data)
	p, err := reader.Read(data, formats.Options{})
	require.NoError(t, err)
	if p.InkAlpha == nil {
		return m
	}
	opaque := image.NewRGBA(m.Bounds())
	draw.Draw(opaque, opaque.Rect, m, image.Point{}, draw.Src)
	return formats.WithAlpha(opaque, p.InkAlpha)
}

// inkAlphaTIFF has two pixels in five planes, with associated alpha.
func inkAlphaTIFF() []byte {
	return twoPixelTIFF([]byte{17, 1, 0, 2, 51, 3, 99, 4, 51, 255}, tiffTags{
		tagPhotometric: {colorsInks}, tagSamplesPerPixel: {5}, tagExtraSamples: {associatedAlpha}, tagPlanar: {2},
		tagStripOffsets: {8, 10, 12, 14, 16}, tagStripByteCounts: {2, 2, 2, 2, 2},
	}, 1)
}

func TestInksAreFreedOfAssociatedAlpha(t *testing.T) {
	p, err := reader.Read(inkAlphaTIFF(), formats.Options{})
	require.NoError(t, err)
	assert.Equal(t, []byte{85, 0, 255, 255, 1, 2, 3, 4}, p.Image.(*image.CMYK).Pix)
	assert.Equal(t, []byte{51, 255}, p.InkAlpha.Pix)
}

func TestOrientation(t *testing.T) {
	for tag, want := range map[uint32]int{0: 1, 2: 2, 8: 8, 9: 1} {
		assert.Equal(t, want, reader.MustOpen(t, tiffFile([]byte{0}, tiffTags{tagOrientation: {tag}})).Orientation)
	}
}

func TestPrimaries(t *testing.T) {
	file := tiffFile([]byte{200, 100, 50}, tiffTags{
		tagPhotometric: {colorsRGB}, tagSamplesPerPixel: {3}, tagPrimaries: {68, 100, 32, 100, 265, 1000, 69, 100, 15, 100, 6, 100},
	})
	assert.InDeltaSlice(t, formattest.P3Orange[:], reader.InSRGB(t, file), 1)
	assert.False(t, reader.MustOpen(t, file).OnlyGamma)
}

func TestMetadataAsExifToolWritesIt(t *testing.T) {
	for tag, want := range map[string]bool{
		"-Software=x": false, "-ExifIFD:ExifImageWidth=1": false, "-Copyright=x": true, "-XMP:Title=x": true, "-IPTC:Keywords=x": true,
		"-DateTimeOriginal=2020:01:01 00:00:00": true, "-GPSLatitude=1": true,
	} {
		file := testenv.Run(t, tiffFile([]byte{0, 0}, tiffTags{tagWidth: {2}}), "exiftool", "-q", tag, "-")
		assert.Equal(t, want, reader.MustOpen(t, file).HasMetadata, tag)
	}
}

func jpegTIFF(data []byte, width, height, photometric uint32) []byte {
	return tiffFile(data, tiffTags{
		tagWidth: {width}, tagHeight: {height}, tagCompression: {codedJPEG}, tagPhotometric: {photometric}, tagSamplesPerPixel: {3},
	})
}

func asJPEG(t testing.TB, m image.Image, o *jpeg.Options) []byte {
	var b bytes.Buffer
	require.NoError(t, jpeg.Encode(&b, m, o))
	return b.Bytes()
}

// asComponents returns a JPEG of 16x16 pixels with n components.
func asComponents(t testing.TB, n int) []byte {
	s := &jpeg.Samples{Width: 16, Height: 16, Precision: 8}
	for i := range n {
		s.Planes = append(s.Planes, jpeg.SamplePlane{H: 1, V: 1, Width: 16, Height: 16, Pix: slices.Repeat([]uint16{uint16(40 * i), 200}, 128)})
	}
	var b bytes.Buffer
	require.NoError(t, jpeg.EncodeSamples(&b, s, nil))
	return b.Bytes()
}

// jpegAlphaTIFF has alpha as the last of its samples.
func jpegAlphaTIFF(data []byte, height, photometric, samples uint32) []byte {
	return tiffFile(data, tiffTags{
		tagWidth: {16}, tagHeight: {height}, tagCompression: {codedJPEG}, tagPhotometric: {photometric},
		tagSamplesPerPixel: {samples}, tagExtraSamples: {straightAlpha},
	})
}

func TestJPEGPartsMustSuitTheSamples(t *testing.T) {
	reader.Refuses(t, jpegAlphaTIFF(asComponents(t, 1), 16, blackIsZero, 2), 4<<20, formattest.Invalid, "two components")
	reader.Refuses(t, jpegAlphaTIFF(asComponents(t, 2), 17, blackIsZero, 2), 4<<20, formattest.Invalid, "too little data")
	reader.Refuses(t, jpegAlphaTIFF(asComponents(t, 3), 16, colorsRGB, 4), 4<<20, formattest.Invalid, "4 components")
}

func TestErrorsOfJPEGPartsAreThoseOfTheTIFF(t *testing.T) {
	data := asJPEG(t, formattest.Noise(64, 64), nil)
	hierarchical := bytes.Replace(data, []byte("\xff\xc0"), []byte("\xff\xc5"), 1)
	reader.Refuses(t, jpegTIFF(data[:len(data)/2], 64, 64, colorsYCbCr), 4<<20, formattest.Invalid, "too little data")
	reader.Refuses(t, jpegTIFF(data, 64, 65, colorsYCbCr), 4<<20, formattest.Invalid, "too little data")
	reader.Refuses(t, jpegTIFF(data, 65, 64, colorsYCbCr), 4<<20, formattest.Invalid, "too little data")
	reader.Refuses(t, jpegTIFF(data, 8, 8, colorsYCbCr), 4<<20, formattest.Limit, "out of proportion")
	reader.Refuses(t, jpegTIFF(hierarchical, 64, 64, colorsYCbCr), 4<<20, formattest.Unsupported, "strip or tile 0")
	reader.Refuses(t, jpegTIFF(asJPEG(t, image.NewGray(image.Rect(0, 0, 8, 8)), nil), 8, 8, colorsRGB), 4<<20, formattest.Invalid, "strip or tile 0")
}
