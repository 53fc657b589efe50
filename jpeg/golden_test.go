package jpeg_test

import (
	"crypto/sha256"
	"fmt"
	"image"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/jpeg"
)

// Other tests show that these bytes are right. This one shows that they are the
// same on every architecture, and that tuning leaves untuned files alone.
func TestBytesAndPixelsAreTheSameEverywhere(t *testing.T) {
	pictures := []image.Image{testpic.Scene(131, 77), testpic.Noise(70, 41), everyType(image.Rect(0, 0, 67, 35))[1]}
	digest := func(settings []jpeg.Options) string {
		sum := sha256.New()
		for i, o := range settings {
			file := encode(t, pictures[i%len(pictures)], &o)
			sum.Write(file)
			m, err := decodeBothWays(t, file, jpeg.DecodeOptions{RGBA: true, Scale: 1 << (i % 4)})
			require.NoError(t, err)
			sum.Write(m.(*image.RGBA).Pix)
		}
		return fmt.Sprintf("%.8x", sum.Sum(nil))
	}
	var plain, tuned []jpeg.Options
	for i := range 35 {
		o := withCoder(jpeg.Options{Quality: 100 - 2*i, Subsampling: jpeg.Subsampling(i % 7 % 6), RestartInterval: i % 2 * 5}, allCoders[i%5])
		plain = append(plain, *o)
		o.Tune, o.MaxBytes = tunes[i%2], i%4/3*1800
		tuned = append(tuned, *o)
	}
	testenv.EachPath(t, func(t *testing.T) {
		require.Equal(t, "8bfc7987199d869b", digest(plain))
		require.Equal(t, "be64657bfab3a689", digest(tuned))
	})
}
