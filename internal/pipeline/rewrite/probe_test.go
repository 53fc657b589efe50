package rewrite

import (
	"bytes"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/jpegkit/jpegkit/internal/metadata"
	"github.com/jpegkit/jpegkit/internal/metadata/trailer"
	"github.com/jpegkit/jpegkit/jpeg"

	"github.com/stretchr/testify/require"
)

func TestPictureEndAgreesWithTheDecoder(t *testing.T) {
	eachFile(t, func(t *testing.T, file []byte) {
		end, err := PictureEnd(bytes.NewReader(file), int64(len(file)))
		require.NoError(t, err)
		require.Equal(t, len(file)-len(metadataOf(t, file).Trailer), int(end))
	}, "multi/*", "metadata/*.jpg", "camera/c*.jpg", "faults/no-eoi-then-video.jpg")
}

func TestPictureEndSeesAcrossTheEdgeOfAView(t *testing.T) {
	const head = "\xFF\xD8\xFF\xDA\x00\x02"
	for after, offset := range map[string]int{"\xFF\xD9trailer": 2, "\xFF\xFF\xD9": 3, "\xFF\xD8\xFF": 0, "\x00\x00\x00\x18ftypisom": 0, "\xFF\x00": 2} {
		for n := viewLen - 2*leastView; n < viewLen+leastView; n++ {
			file := head + strings.Repeat("a", n) + after
			end, err := PictureEnd(strings.NewReader(file), int64(len(file)))
			require.NoError(t, err)
			require.Equal(t, len(head)+n+offset, int(end), "%q after %d", after, n)
		}
	}
}

func TestPictureEndReportsAFileThatIsShorterThanStated(t *testing.T) {
	file := photo(t, jpeg.Options{})
	_, err := PictureEnd(bytes.NewReader(file[:1000]), int64(len(file)))
	require.ErrorIs(t, err, io.ErrUnexpectedEOF)
}

func TestHasGainMapAgreesWithTheTrailer(t *testing.T) {
	found := 0
	eachFile(t, func(t *testing.T, file []byte) {
		header, err := jpeg.DecodeHeader(bytes.NewReader(file), nil)
		require.NoError(t, err)
		end, err := PictureEnd(bytes.NewReader(file), int64(len(file)))
		require.NoError(t, err)
		m, whole := metadata.Set(*header.Metadata), metadata.Set(*header.Metadata)
		whole.Trailer = file[end:]
		want := trailer.Has(whole.TrailerParts(), trailer.GainMap)
		require.Equal(t, want, HasGainMap(&m, bytes.NewReader(file), int64(len(file))))
		require.False(t, HasGainMap(&m, bytes.NewReader(file), end))

		stale := slices.Concat(file[:end], make([]byte, 7), file[end:])
		require.Equal(t, want, HasGainMap(&m, bytes.NewReader(stale), int64(len(stale))))
		if want {
			found++
		}
	}, "multi/*", "camera/*.jpg", "metadata/*.jpg")
	require.Equal(t, 7, found)
}
