package png

import (
	"bytes"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/formats"
	"github.com/jpegkit/jpegkit/internal/formats/formattest"
)

func TestRepeatedProfileIsInflatedOnce(t *testing.T) {
	profile := make([]byte, 1<<20)
	file := withChunks(t, bytes.Repeat(chunk("iCCP", append([]byte("name\x00\x00"), formattest.Deflated(profile)...)), 100))
	testenv.Bounded(t, 16<<20, func() { require.True(t, bytes.Equal(profile, reader.MustOpen(t, file).Profile)) })
}

func TestProfileIsCutAndComesAfterTheLimit(t *testing.T) {
	file := withChunks(t, chunk("iCCP", append([]byte("name\x00\x00"), formattest.Deflated(make([]byte, formats.MaxProfile+100))...)))
	assert.Equal(t, formats.MaxProfile, len(reader.MustOpen(t, file).Profile))
	testenv.Bounded(t, 1<<20, func() {
		_, err := Format.Open(bytes.NewReader(file), 4096, 3)
		assert.Equal(t, formattest.Limit, formattest.ClassOf(t, err))
	})
}

func TestChunksAreCounted(t *testing.T) {
	reader.Refuses(t, withChunks(t, bytes.Repeat(chunk("noTe", nil), maxChunks)), 1<<20, formattest.Limit, "over 131072 chunks")

	file := withChunks(t)
	end := len(file) - len(chunk("IEND", nil))
	stray := slices.Concat(file[:end], chunk("noTe", nil), bytes.Repeat(chunk("IDAT", nil), maxChunks), file[end:])
	reader.Refuses(t, stray, 1<<20, formattest.Limit, "over 131072 chunks")
}

func TestOrientationIsReadWithoutTheRestOfTheEXIF(t *testing.T) {
	file := withChunks(t, chunk("eXIf", append(formattest.EXIF(1, 2), make([]byte, 2<<20)...)))
	testenv.Bounded(t, 1<<20, func() { require.Equal(t, 6, reader.MustOpen(t, file).Orientation) })
}

func TestOpenReadsOnlyTheHeadsOfLongChunks(t *testing.T) {
	file := withChunks(t, bytes.Repeat(chunk("IDAT", make([]byte, 8192)), 500))
	counted := &formattest.CountingReader{Data: file}
	_, err := Format.Open(counted, int64(len(file)), 0)
	require.NoError(t, err)
	assert.Less(t, counted.Bytes, 16<<10)
}

func TestTinyPNGCannotClaimAHugePicture(t *testing.T) {
	file := withChunks(t)
	claim := func(side uint32) []byte {
		return slices.Concat(file[:8], chunk("IHDR", append(be.AppendUint32(be.AppendUint32(nil, side), side), 8, 6, 0, 0, 0)), file[afterIHDR:])
	}
	reader.Refuses(t, claim(10000), 1<<20, formattest.Invalid, "cannot hold 10000x10000")
	reader.Refuses(t, claim(1<<31-1), 1<<20, formattest.Limit, "2147483647x2147483647")
}
