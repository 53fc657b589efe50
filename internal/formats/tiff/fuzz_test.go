package imagefile

import (
	"bytes"
	"compress/lzw"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/jpeg"
)

// FuzzTIFF starts from every compression and layout, which mutation alone would seldom reach.
func FuzzTIFF(f *testing.F) {
	for _, c := range tiffForms {
		f.Add(twoPixelTIFF(c.data, c.tags, 1))
		f.Add(twoPixelTIFF(reversed(c.data), c.tags, 2))
	}
	samples := noise(16, 16).Pix
	var asJPEG, asLZW bytes.Buffer
	require.NoError(f, jpeg.Encode(&asJPEG, noise(16, 16), nil))
	w := lzw.NewWriter(&asLZW, lzw.MSB, 8) // TIFF's differs only once the codes grow
	_, err := w.Write(samples[:48])
	require.NoError(f, err)
	require.NoError(f, w.Close())
	tile := deflated(f, samples)
	for _, file := range [][]byte{
		tiffFile(asJPEG.Bytes(), tiffTags{
			tagWidth: {16}, tagHeight: {16}, tagCompression: {tiffJPEG}, tagPhotometric: {tiffYCbCr}, tagSamplesPerPixel: {3},
		}),
		tiffFile(asLZW.Bytes(), tiffTags{
			tagWidth: {4}, tagHeight: {2}, tagCompression: {tiffLZW}, tagPredictor: {2}, tagBitsPerSample: {16},
			tagPhotometric: {tiffRGB}, tagSamplesPerPixel: {3}, tagPrimaries: {64, 100, 33, 100, 21, 100, 71, 100, 15, 100, 6, 100},
		}),
		tiffFile(tile, tiffTags{
			tagWidth: {13}, tagHeight: {9}, tagCompression: {tiffDeflate}, tagPhotometric: {tiffRGB}, tagSamplesPerPixel: {4},
			tagExtraSamples: {1}, tagTileWidth: {16}, tagTileLength: {16}, tagTileOffsets: {8}, tagTileByteCounts: {uint32(len(tile))},
		}),
		sharedTIFF(1, 32, 16, deflated(f, samples[:256])),
		tiffFile([]byte{1, 2}, tiffTags{tagSubfileType: {1}, tagSubIFDs: {10}}, tiffTags{tagXResolution: {2, 1}, tagYResolution: {3, 1}}),
	} {
		_, err := Decode(file, Options{})
		require.NoError(f, err)
		f.Add(file)
	}
	f.Fuzz(decodesOrRefuses)
}
