package thumbnail_test

import (
	"bytes"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/resize"
	"github.com/jpegkit/jpegkit/thumbnail"
)

func TestCorpusDeepPhotosGiveThumbnailsOfEightBits(t *testing.T) {
	for _, name := range []string{"dct-12-bit-colour", "dct-12-bit-gray", "linearraw", "scan-16-bit", "3dht"} {
		photo := testenv.ReadFile(t, testenv.Corpus(t, "deep/real/"+name+".jpg")[0])
		whole, err := jpeg.Decode(bytes.NewReader(photo))
		require.NoError(t, err)
		for _, encoding := range []jpeg.Options{{Quality: 100}, best} {
			got, _, result := shrunk(t, photo, thumbnail.Options{Width: 100, Encoding: encoding})
			want, err := resize.Image(whole, result.Width, result.Height, nil)
			require.NoError(t, err)
			assert.Greater(t, testpic.PSNR(want, got), 30.0, name)
		}
	}
}
