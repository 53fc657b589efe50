package jpeg_test

import (
	"bytes"
	"image"
	"image/color"
	stdjpeg "image/jpeg"
	"io"
	"reflect"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/jfif"
	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/quant"
)

func TestDecodeAgreesWithImageJPEG(t *testing.T) {
	for _, name := range []string{"baseline", "restarts", "progressive", "gray", "rgb", "ycck"} {
		got, err := decodeBothWays(t, fixture(t, name), jpeg.DecodeOptions{})
		require.NoError(t, err)
		want := stdDecode(t, fixture(t, name))
		require.IsType(t, want, got)
		require.Greater(t, testpic.PSNR(want, got), 50.0, name)
	}
}

func TestAllCodersOfOnePictureGiveOneResult(t *testing.T) {
	want := decodeRGBA(t, fixture(t, "baseline"))
	for _, name := range []string{"progressive", "arithmetic", "arithmetic-progressive"} {
		got, err := decodeBothWays(t, fixture(t, name), jpeg.DecodeOptions{RGBA: true})
		require.NoError(t, err)
		require.Equal(t, want, got, name)
	}
}

func TestEverySamplingAndSizeGivesDjpegsPixels(t *testing.T) {
	r := testpic.Random(5)
	for _, sampling := range []string{
		"1x1", "2x1", "1x2", "2x2", "3x1", "1x3", "4x1", "1x4", "4x2", "2x4", "3x2", "2x2,2x1,1x2", "1x1,2x2,2x2", "2x1,2x1,2x1", "4x1,2x1,1x1",
	} {
		for round, coder := range []string{"-optimize", "-progressive", "-arithmetic", "-optimize", "-progressive", "-optimize"} {
			m := testpic.Noise(1+r.IntN(4<<round), 1+r.IntN(4<<round))
			file := cjpeg(t, m, 30+14*round, "-sample", sampling, coder)
			got, err := decodeBothWays(t, file, jpeg.DecodeOptions{RGBA: true})
			require.NoError(t, err)
			require.Empty(t, differing(djpeg(t, file), got.(*image.RGBA)), "%s %v", sampling, m.Rect)
		}
	}
}

// libjpeg refuses factors that do not divide one another, and over ten blocks an MCU.
func TestSamplingsBeyondLibjpeg(t *testing.T) {
	file := encode(t, image.NewGray(image.Rect(0, 0, 8, 8)), nil)
	dqt := file[20:bytes.Index(file, []byte{0xFF, 0xC0})]
	for _, factors := range []string{"\x33\x22\x11", "\x44\x44\x44", "\x23\x34\x41"} {
		frame := segment(0xC0, "\x08\x00\x31\x00\x2F\x03\x01"+factors[:1]+"\x00\x02"+factors[1:2]+"\x00\x03"+factors[2:]+"\x00")
		// With the standard tables, 00 1010 is an empty block.
		scan := append(segment(0xDA, "\x03\x01\x00\x02\x00\x03\x00\x00\x3F\x00"), bytes.Repeat([]byte{0x28, 0xA2, 0x8A}, 64)...)
		for _, scale := range []int{1, 2, 8} {
			m, err := decodeBothWays(t, withSegments([]byte{0xFF, 0xD8, 0xFF, 0xD9}, dqt, frame, scan), jpeg.DecodeOptions{RGBA: true, Scale: scale})
			require.NoError(t, err)
			require.Equal(t, bytes.Repeat([]byte{128, 128, 128, 255}, m.Bounds().Dx()*m.Bounds().Dy()), m.(*image.RGBA).Pix)
		}
	}
}

// With factors of 3 and 2, two samples serve three pixels.
func TestOddRatiosTakeTheNearestSample(t *testing.T) {
	c := &jpeg.Coefficients{Width: 48, Height: 48, ColorSpace: jpeg.RGB}
	level := func(x, y int) uint8 { return uint8(40*x + 7*y) }
	for _, factor := range []int{3, 2, 1} {
		p := jpeg.Component{H: factor, V: factor, Table: quant.Table{0: 8}, Cols: 2 * factor, Rows: 2 * factor}
		for n := range p.Cols * p.Rows {
			p.Blocks = append(p.Blocks, dct.Block{int16(level(n%p.Cols, n/p.Cols)) - 128})
		}
		c.Components = append(c.Components, p)
	}
	var file bytes.Buffer
	require.NoError(t, jpeg.EncodeCoefficients(&file, c, nil))
	want := testpic.Paint(48, 48, func(x, y int) color.RGBA {
		return color.RGBA{level(x/8, y/8), level(x/12, y/12), level(x/24, y/24), 255}
	})
	require.Equal(t, want, decodeRGBA(t, file.Bytes()))
}

func TestOrientationsTurnEveryType(t *testing.T) {
	for _, name := range []string{"baseline", "gray", "ycck"} {
		plain, err := jpeg.DecodeWith(bytes.NewReader(fixture(t, name)), &jpeg.DecodeOptions{RGBA: name == "baseline"})
		require.NoError(t, err)
		const right, bottom = 42, 34
		// Where the stored pixel (3, 5) is shown, by the EXIF standard.
		for orientation, at := range map[int]image.Point{
			2: {right - 3, 5}, 3: {right - 3, bottom - 5}, 4: {3, bottom - 5},
			5: {5, 3}, 6: {bottom - 5, 3}, 7: {bottom - 5, right - 3}, 8: {5, right - 3},
		} {
			file := withSegments(fixture(t, name), segment(0xE1, "Exif\x00\x00"+exifWith(orientation)))
			m, err := jpeg.DecodeWith(bytes.NewReader(file), &jpeg.DecodeOptions{Orient: true})
			require.NoError(t, err)
			require.Equal(t, plain.At(3, 5), m.At(at.X, at.Y), "%s %d", name, orientation)
			require.Equal(t, orientation > 4, m.Bounds().Dx() == bottom+1)
		}
	}
}

func TestIntoIsReusedOnlyIfItFits(t *testing.T) {
	for _, name := range fixtures {
		want, err := jpeg.Decode(bytes.NewReader(fixture(t, name)))
		require.NoError(t, err)
		into, _ := jpeg.Decode(bytes.NewReader(fixture(t, name)[:len(fixture(t, name))-60]))
		got, err := jpeg.DecodeWith(bytes.NewReader(fixture(t, name)), &jpeg.DecodeOptions{Into: into})
		require.NoError(t, err)
		require.True(t, got == into && reflect.DeepEqual(want, got), name)
	}
	file, sheet := fixture(t, "baseline"), image.NewRGBA(image.Rect(-9, -9, 60, 60))
	tile := sheet.SubImage(image.Rect(-1, 3, 42, 38))
	got, err := jpeg.DecodeWith(bytes.NewReader(file), &jpeg.DecodeOptions{Into: tile})
	require.NoError(t, err)
	require.Same(t, tile, got)
	require.Equal(t, decodeRGBA(t, file), testpic.RGBA(tile))
	require.Equal(t, color.RGBA{}, sheet.At(42, 3))
	for _, unfit := range []image.Image{sheet, &image.RGBA{Rect: tile.Bounds(), Stride: 172}, (*image.RGBA)(nil), image.NewGray(tile.Bounds())} {
		got, err := jpeg.DecodeWith(bytes.NewReader(file), &jpeg.DecodeOptions{Into: unfit, RGBA: true})
		require.NoError(t, err)
		require.Equal(t, decodeRGBA(t, file), got)
	}
}

func TestReadsNoFurtherThanNeeded(t *testing.T) {
	file := encode(t, testpic.Noise(300, 300), nil)
	r := bytes.NewReader(file)
	_, err := jpeg.DecodeConfig(r)
	require.NoError(t, err)
	require.GreaterOrEqual(t, r.Len(), len(file)-4096)

	// A camera's stream stays open after a frame.
	_, err = jpeg.Decode(io.MultiReader(bytes.NewReader(file), iotest.ErrReader(errDiskFull)))
	require.NoError(t, err)
}

func TestBadDecodeOptions(t *testing.T) {
	for _, o := range []jpeg.DecodeOptions{{Scale: 3}, {Scale: -1}, {Workers: -1}, {MaxPixels: -1}} {
		_, err := jpeg.DecodeWith(bytes.NewReader(fixture(t, "gray")), &o)
		require.ErrorIs(t, err, jpeg.ErrOptions)
	}
}

func TestMetadataIsGathered(t *testing.T) {
	file := append(withSegments(fixture(t, "progressive"),
		jfif.AppendJFIF(nil, jfif.DPI(144)),
		segment(0xE2, "ICC_PROFILE\x00\x02\x02file"), segment(0xFE, "one"), segment(0xE1, "Exif\x00\x00"+exifWith(6)),
		segment(0xE1, "http://ns.adobe.com/xap/1.0/\x00<x/>"), segment(0xED, "Photoshop"), segment(0xFE, "two"),
		segment(0xE2, "ICC_PROFILE\x00\x01\x02pro"),
	), "video"...)
	want := &jpeg.Metadata{
		Density: jfif.DPI(144), EXIF: []byte(exifWith(6)), ICC: []byte("profile"), XMP: []byte("<x/>"),
		Comments: []string{"one", "two"}, Other: []jfif.Segment{{Marker: 0xED, Payload: []byte("Photoshop")}},
	}
	header, err := jpeg.DecodeHeader(bytes.NewReader(file), nil)
	require.NoError(t, err)
	require.Equal(t, jpeg.Header{Width: 43, Height: 35, ColorSpace: jpeg.YCbCr, Metadata: want}, header)
	require.Equal(t, 6, header.Metadata.Orientation())

	_, got, err := jpeg.DecodeCoefficients(bytes.NewReader(file), nil)
	require.NoError(t, err)
	want.Trailer = []byte("video")
	require.Equal(t, want, got)

	header, err = jpeg.DecodeHeader(bytes.NewReader(withSegments(file, segment(0xE2, "ICC_PROFILE\x00\x01\x02again"))), nil)
	require.NoError(t, err)
	require.Nil(t, header.Metadata.ICC)
	require.Len(t, header.Metadata.Other, 4)
}

// A pixel that was skipped would show old memory.
func TestEveryPixelIsPainted(t *testing.T) {
	for i, o := range optionGrid() {
		file := encode(t, testpic.Scene(17+i, 16+i%35), &o)
		file = file[:len(file)-i%3*9]
		for _, scale := range []int{1, 2, 8} {
			options := jpeg.DecodeOptions{RGBA: true, Scale: scale, Workers: 1 + i%4}
			first, _ := jpeg.DecodeWith(bytes.NewReader(file), &options)
			options.Into = image.NewRGBA(first.Bounds())
			_, _ = jpeg.DecodeWith(bytes.NewReader(file), &options)
			require.True(t, options.Into.(*image.RGBA).Opaque(), "%+v", o)
		}
	}
}

// Package image/jpeg is linked into this test too, and cannot read arithmetic coding.
func TestImageDecodeTakesOurDecoderWhenBothAreLinked(t *testing.T) {
	file := fixture(t, "arithmetic")
	_, err := stdjpeg.Decode(bytes.NewReader(file))
	require.Error(t, err)
	_, format, err := image.Decode(bytes.NewReader(file))
	require.NoError(t, err)
	require.Equal(t, "jpeg", format)
}

func TestWebSafeIsEightBitsOfHuffmanCodedDCT(t *testing.T) {
	for o, want := range map[jpeg.Options]bool{
		{}: true, {Progressive: true}: true, {ColorSpace: jpeg.CMYK}: true,
		{Arithmetic: true}: false, {Precision: 12}: false, {Lossless: true}: false,
	} {
		header, err := jpeg.DecodeHeader(bytes.NewReader(encode(t, testpic.Scene(16, 16), &o)), nil)
		require.NoError(t, err)
		require.Equal(t, want, header.WebSafe(), "%+v", o)
	}
}
