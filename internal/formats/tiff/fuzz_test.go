package tiff

import (
	"bytes"
	"compress/lzw"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/formats/formattest"
)

// specimens has every compression and layout, which mutation alone would seldom reach.
func specimens(t testing.TB) (files [][]byte) {
	for _, c := range tiffForms {
		files = append(files, twoPixelTIFF(c.data, c.tags, 1), twoPixelTIFF(reversed(c.data), c.tags, 2))
	}
	samples := formattest.Noise(16, 16).Pix
	var asLZW bytes.Buffer
	w := lzw.NewWriter(&asLZW, lzw.MSB, 8) // TIFF's differs only once the codes grow
	_, err := w.Write(samples[:48])
	require.NoError(t, err)
	require.NoError(t, w.Close())
	tile := formattest.Deflated(samples)
	return append(files,
		jpegTIFF(asJPEG(t, formattest.Noise(16, 16), nil), 16, 16, colorsYCbCr),
		jpegAlphaTIFF(asComponents(t, 2), 16, blackIsZero, 2), jpegAlphaTIFF(asComponents(t, 4), 16, colorsRGB, 4),
		jpegAlphaTIFF(asComponents(t, 4), 16, colorsInks, 4), inkAlphaTIFF(),
		tiffFile(asLZW.Bytes(), tiffTags{
			tagWidth: {4}, tagHeight: {2}, tagCompression: {codedLZW}, tagPredictor: {2}, tagBitsPerSample: {16},
			tagPhotometric: {colorsRGB}, tagSamplesPerPixel: {3}, tagPrimaries: {64, 100, 33, 100, 21, 100, 71, 100, 15, 100, 6, 100},
		}),
		tiffFile(tile, tiffTags{
			tagWidth: {13}, tagHeight: {9}, tagCompression: {codedDeflate}, tagPhotometric: {colorsRGB}, tagSamplesPerPixel: {4},
			tagExtraSamples: {1}, tagTileWidth: {16}, tagTileLength: {16}, tagTileOffsets: {8}, tagTileByteCounts: {uint32(len(tile))},
		}),
		sharedTIFF(1, 32, 16, formattest.Deflated(samples[:256])),
		tiffFile([]byte{1, 2}, tiffTags{tagSubfileType: {1}, tagSubIFDs: {10}}, tiffTags{tagXResolution: {2, 1}, tagYResolution: {3, 1}}),
	)
}

func TestConforms(t *testing.T) {
	for _, file := range specimens(t) {
		if h := reader.MustOpen(t, file); h.Width > 1 { // a limit of 0 pixels is none
			reader.Conforms(t, file)
		}
	}
}

func FuzzRead(f *testing.F) { reader.Fuzz(f, specimens(f)...) }
