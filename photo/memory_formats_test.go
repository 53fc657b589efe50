//go:build !race

package photo_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/photo"
)

func TestMaxMemoryIsNeverUnderWithAlphaAndAProfile(t *testing.T) {
	testenv.Slow(t)
	const translucent = "- -sample 1600x1200! -alpha set -channel A -evaluate set 50% +channel -depth 8 "
	for source, made := range map[string]string{"cmyk-swop.jpg": "-compress Zip tiff:-", "displayp3.jpg": "-quality 50 webp:-"} {
		file := testenv.Run(t, testenv.ReadFile(t, testenv.Corpus(t, "colour/"+source)[0]), "convert", strings.Fields(translucent+made)...)
		for _, work := range []call{imageCall(photo.View{}), encodeCall(photo.Options{}, photo.Options{View: photo.View{Width: 400, Rotate: 90}})} {
			limit, allocated, err := leastMemory(t, file, work)
			require.NoError(t, err)
			assert.LessOrEqual(t, allocated, limit, made)
			t.Logf("%s: the limit is %.2f times the allocation", made, float64(limit)/float64(allocated))
		}
	}
}
