package tiff

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/internal/formats"
	"github.com/jpegkit/jpegkit/internal/formats/formattest"
	"github.com/jpegkit/jpegkit/jpeg"
)

// sharedTIFF returns a gray picture whose parts all have the same Deflate data.
// They are strips of one row, or tiles if a width is given.
func sharedTIFF(width, height, tileWidth uint32, data []byte) []byte {
	const tileHeight, headerLen = 16, 8
	parts := height
	if tileWidth > 0 {
		parts = height / tileHeight
	}
	offsetsAt := headerLen + uint32(len(data))
	countsAt, directoryAt := offsetsAt+4*parts, offsetsAt+8*parts
	entries := [][3]uint32{{256, 1, width}, {257, 1, height}, {258, 1, 8}, {259, 1, 8}, {262, 1, 1}}
	if tileWidth > 0 {
		entries = append(entries, [][3]uint32{{322, 1, tileWidth}, {323, 1, tileHeight}, {324, parts, offsetsAt}, {325, parts, countsAt}}...)
	} else {
		entries = append(entries, [][3]uint32{{273, parts, offsetsAt}, {278, 1, 1}, {279, parts, countsAt}}...)
	}
	file := slices.Concat(le.AppendUint32([]byte("II*\x00"), directoryAt), data,
		bytes.Repeat(le.AppendUint32(nil, headerLen), int(parts)), bytes.Repeat(le.AppendUint32(nil, uint32(len(data))), int(parts)))
	file = le.AppendUint16(file, uint16(len(entries)))
	for _, e := range entries {
		const long = 4
		file = le.AppendUint32(le.AppendUint32(le.AppendUint32(file, long<<16|e[0]), e[1]), e[2])
	}
	return le.AppendUint32(file, 0)
}

func TestTIFFPartsStayInProportion(t *testing.T) {
	row, tile := formattest.Deflated([]byte{7}), formattest.Deflated(make([]byte, 1024*16))
	reader.MustDecode(t, sharedTIFF(1, 100, 0, row))
	reader.MustDecode(t, sharedTIFF(1, 160, 1024, tile))

	emptyBlocks := bytes.Repeat([]byte{0, 0, 0, 0xFF, 0xFF}, 20000)
	for says, file := range map[string][]byte{
		"too many times":        sharedTIFF(1, 1000, 0, slices.Concat(row[:2], emptyBlocks, row[2:])),
		"100000 parts of 1x1":   sharedTIFF(1, 100000, 0, row),
		"4000 parts of 1024x16": sharedTIFF(1, 64000, 1024, tile),
	} {
		reader.Refuses(t, file, 8<<20, formattest.Limit, says)
	}
}

func TestMemory(t *testing.T) {
	testenv.Slow(t)
	const tiles, rows, bilevel = " -define tiff:tile-geometry=256x256", " -define tiff:rows-per-strip=", "-colorspace Gray -threshold 50% -depth 1"
	const grayAlpha = "-compress JPEG -colorspace Gray -alpha on"
	photo := formattest.Photo(2000, 1500)
	for _, options := range []string{
		"-compress None", "-compress None -depth 16 -alpha on -interlace plane", "-compress RLE -colorspace CMYK" + tiles,
		"-compress LZW" + rows + "1", "-compress LZW -colorspace Gray" + tiles,
		"-compress Zip" + rows + "1", "-compress Zip" + rows + "1500", "-compress Zip" + tiles,
		"-compress JPEG" + rows + "16", "-compress JPEG -colorspace YCbCr" + tiles, "-compress JPEG -colorspace Gray" + rows + "16",
		"-compress None -alpha on -colorspace CMYK", "-compress JPEG -alpha on" + rows + "16", "-compress JPEG -colorspace CMYK" + tiles,
		"-compress JPEG -alpha on -interlace plane" + rows + "64", grayAlpha + rows + "16", grayAlpha + tiles, grayAlpha + rows + "1504",
		bilevel + " -compress Group4", bilevel + " -compress Fax" + rows + "1",
	} {
		t.Run(options, func(t *testing.T) {
			reader.MemoryHolds(t, testenv.Run(t, testpic.PPM(photo), "convert", strings.Fields("ppm:- "+options+" tiff:-")...), formats.Options{}, 1.3)
		})
	}
	// How many scans a part has matters if it is the only one.
	reader.MemoryHolds(t, jpegTIFF(asJPEG(t, photo, nil), 2000, 1500, colorsYCbCr), formats.Options{}, 2)
	costliest := asJPEG(t, formattest.Noise(2000, 1500), &jpeg.Options{Quality: 100, Progressive: true, Subsampling: jpeg.Subsample444})
	reader.MemoryHolds(t, jpegTIFF(costliest, 2000, 1500, colorsYCbCr), formats.Options{}, 2)
}
