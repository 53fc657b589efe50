package target_test

import (
	"bytes"
	"context"
	"io"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/target"
)

func TestEncodeContextStopsAtAnyCheckAndWritesNothing(t *testing.T) {
	m := testpic.Scene(48, 40)
	// The highest score also has the search try 4:4:4.
	for score, o := range map[float64]jpeg.Options{60: {Gray: true}, 70: {Tune: jpeg.TunePerceptual}, 88: {}} {
		testenv.Cancellable(t, 40, func(ctx context.Context) error {
			var out bytes.Buffer
			_, err := target.EncodeContext(ctx, &out, m, score, &o)
			require.Equal(t, err == nil, out.Len() > 0)
			return err
		})
	}
}

func BenchmarkEncodeContextGap(b *testing.B) {
	m, err := jpeg.Decode(bytes.NewReader(testenv.ReadFile(b, testenv.Corpus(b, "camera/pixel-6-pro-a.jpg")[0])))
	require.NoError(b, err)
	testenv.ReportLongestGap(b, func(ctx context.Context) error {
		_, err := target.EncodeContext(ctx, io.Discard, m, 70, &jpeg.Options{Workers: 1})
		return err
	})
}
