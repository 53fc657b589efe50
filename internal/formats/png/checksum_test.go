package png

import (
	"bytes"
	"image/png"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/internal/formats/formattest"
)

func damaged(kind, body string) []byte {
	data := chunk(kind, []byte(body))
	data[len(data)-1] ^= 1
	return data
}

// damagedIn spoils the checksum of a file's first chunk of a kind.
func damagedIn(file []byte, kind string) []byte {
	file, at := bytes.Clone(file), bytes.Index(file, []byte(kind))
	file[at+len(kind)+int(be.Uint32(file[at-4:]))] ^= 1
	return file
}

func beforeIEND(file, chunks []byte) []byte {
	return slices.Insert(file, len(file)-headLen-checksumLen, chunks...)
}

func TestDamagedAncillaryChunksAreDropped(t *testing.T) {
	for _, c := range []struct{ kind, body, says string }{
		{"tEXt", "Title\x00a", ""},
		{"noTe", string(make([]byte, 70000)), ""},
		{"gAMA", "\x00\x01\x86\xa0", "colours may be off"},
		{"cICP", "\x0c\x0d\x00\x01", "colours may be off"},
		{"iCCP", "name\x00\x00" + string(formattest.Deflated(testpic.SwappingProfile())), "colours may be off"},
		{"tRNS", "\x00\x00\x00\x00\x00\x00", "nothing is transparent"},
		{"eXIf", string(formattest.EXIF(1, 2)) + string(make([]byte, 9000)), "may not be upright"},
		{"pHYs", "\x00\x00\x10\x00\x00\x00\x10\x00\x01", "resolution"},
	} {
		bad := damaged(c.kind, c.body)
		for _, file := range [][]byte{withChunks(t, bad, bad), beforeIEND(withChunks(t), bad)} {
			formattest.RequireSame(t, formattest.Noise(2, 2), reader.MustDecode(t, file), 0)
			h := reader.MustOpen(t, file)
			assert.True(t, h.Profile == nil && !h.Alpha && h.Orientation == 1 && h.DPI.X == 0, c.kind)
			remarks := slices.Concat(h.ColorRemarks, h.MetadataRemarks)
			if c.says == "" {
				assert.Empty(t, remarks, c.kind)
				continue
			}
			require.Len(t, remarks, 1, c.kind)
			assert.Contains(t, remarks[0], c.kind)
			assert.Contains(t, remarks[0], c.says)
		}
	}
}

func TestDamagedKeyGivesWhatLibpngGives(t *testing.T) {
	for _, colorType := range []byte{0, 2, 3} {
		file := damagedIn(form{ColorType: colorType, Depth: 8, HasKey: true}.file(8, 8), "tRNS")
		converted, warning, err := testenv.Try(t, file, "convert", "png:-", "PNG32:-")
		require.NoError(t, err)
		require.Contains(t, warning, "CRC error")
		want, err := png.Decode(bytes.NewReader(converted))
		require.NoError(t, err)
		formattest.RequireSame(t, want, reader.MustDecode(t, file), 0)
		reader.Conforms(t, file)
	}
}

func TestDamagedCriticalChunksAreRefused(t *testing.T) {
	file := beforeIEND(form{ColorType: 3, Depth: 8}.file(8, 8), slices.Concat(damaged("tEXt", "a\x00b"), chunk("NOTe", nil)))
	reader.MustDecode(t, file)
	for _, kind := range []string{"IHDR", "PLTE", "IDAT", "NOTe", "IEND"} {
		reader.Refuses(t, damagedIn(file, kind), 1<<20, formattest.Invalid, "invalid checksum")
	}
}
