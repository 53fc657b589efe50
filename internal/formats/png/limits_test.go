package imagefile

import (
	"bytes"
	"compress/zlib"
	"hash/crc32"
	"image/png"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
)

// afterIHDR is the length of a PNG's signature and header.
const afterIHDR = 33

func pngChunk(kind string, body []byte) []byte {
	chunk := append(append(be.AppendUint32(nil, uint32(len(body))), kind...), body...)
	return be.AppendUint32(chunk, crc32.ChecksumIEEE(chunk[4:]))
}

func smallPNG(t *testing.T) []byte {
	t.Helper()
	var b bytes.Buffer
	require.NoError(t, png.Encode(&b, noise(2, 2)))
	return b.Bytes()
}

func deflated(t testing.TB, data []byte) []byte {
	t.Helper()
	var b bytes.Buffer
	z := zlib.NewWriter(&b)
	_, err := z.Write(data)
	require.NoError(t, err)
	require.NoError(t, z.Close())
	return b.Bytes()
}

func decodeWithin(t *testing.T, maxBytes int64, data []byte) (f *File, err error) {
	t.Helper()
	testenv.Bounded(t, maxBytes, func() { f, err = Decode(data, Options{}) })
	return f, err
}

func TestRepeatedProfileIsInflatedOnce(t *testing.T) {
	profile, file := make([]byte, 1<<20), smallPNG(t)
	chunk := pngChunk("iCCP", append([]byte("name\x00\x00"), deflated(t, profile)...))
	f, err := decodeWithin(t, 16<<20, slices.Concat(file[:afterIHDR], bytes.Repeat(chunk, 100), file[afterIHDR:]))
	require.NoError(t, err)
	require.True(t, bytes.Equal(profile, f.Metadata.ICC))
}

func TestChunksAreCounted(t *testing.T) {
	file := smallPNG(t)
	_, err := decodeWithin(t, 1<<20, slices.Concat(file[:afterIHDR], bytes.Repeat(pngChunk("noTe", nil), maxPNGChunks), file[afterIHDR:]))
	require.ErrorContains(t, err, "over 131072 chunks")
}

func TestOrientationIsReadWithoutTheRestOfTheEXIF(t *testing.T) {
	data := append([]byte("MM\x00*\x00\x00\x00\x08\x00\x01\x01\x12\x00\x03\x00\x00\x00\x01\x00\x06"), make([]byte, 2<<20)...)
	plain := smallPNG(t)
	files := [][]byte{slices.Concat(plain[:afterIHDR], pngChunk("eXIf", data), plain[afterIHDR:])}
	for _, name := range []string{"", "Exif\x00\x00"} {
		file := slices.Concat(testenv.ReadFile(t, "testdata/lossless.webp"), le.AppendUint32([]byte("EXIF"), uint32(len(name)+len(data))), []byte(name), data)
		le.PutUint32(file[4:], uint32(len(file)-8))
		files = append(files, file)
	}
	for _, file := range files {
		f, err := decodeWithin(t, 1<<20, file)
		require.NoError(t, err)
		require.Equal(t, 6, f.orientation)
	}
}

func TestTinyPNGCannotClaimAHugePicture(t *testing.T) {
	file := smallPNG(t)
	header := append(be.AppendUint32(be.AppendUint32(nil, 10000), 10000), 8, 6, 0, 0, 0)
	_, err := decodeWithin(t, 1<<20, slices.Concat(file[:8], pngChunk("IHDR", header), file[afterIHDR:]))
	require.ErrorContains(t, err, "cannot hold 10000x10000")
}

func TestRunsAreCheckedWithoutACopy(t *testing.T) {
	idle := bytes.Repeat([]byte{0, 2, 0, 0}, 1<<19) // moves by nothing
	_, err := decodeWithin(t, 1<<20, bmpFile(2, 2, 8, bmpRLE8, make([]byte, 1024), idle))
	require.ErrorIs(t, err, ErrCutOff)
}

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
	row, tile := deflated(t, []byte{7}), deflated(t, make([]byte, 1024*16))
	mustDecode(t, sharedTIFF(1, 100, 0, row))
	mustDecode(t, sharedTIFF(1, 160, 1024, tile))

	emptyBlocks := bytes.Repeat([]byte{0, 0, 0, 0xFF, 0xFF}, 20000)
	for says, file := range map[string][]byte{
		"too many times":        sharedTIFF(1, 1000, 0, slices.Concat(row[:2], emptyBlocks, row[2:])),
		"100000 parts of 1x1":   sharedTIFF(1, 100000, 0, row),
		"4000 parts of 1024x16": sharedTIFF(1, 64000, 1024, tile),
	} {
		_, err := decodeWithin(t, 8<<20, file)
		require.ErrorContains(t, err, "damaged or unsupported")
		require.ErrorContains(t, err, says)
	}
}

// bottomless leaves its buffers as they are.
type bottomless struct{}

func (bottomless) Read(p []byte) (int, error) { return len(p), nil }

func TestEndlessPictureIsRefused(t *testing.T) {
	_, err := Read(io.MultiReader(strings.NewReader("BM"), bottomless{}), Options{MaxPixels: 100})
	require.ErrorIs(t, err, ErrTooLarge)
}
