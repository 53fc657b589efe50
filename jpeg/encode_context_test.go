package jpeg_test

import (
	"bytes"
	"context"
	"image"
	"io"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/jpeg"
)

var cancellableModes = map[string]jpeg.Options{
	"baseline":               {},
	"optimized":              {Optimize: true},
	"progressive":            {Progressive: true},
	"arithmetic":             {Arithmetic: true},
	"progressive arithmetic": {Arithmetic: true, Progressive: true, RestartInterval: 7},
	"tuned":                  {Tune: jpeg.TunePerceptual, Progressive: true},
	"tuned gray":             {Tune: jpeg.TunePSNR, Gray: true},
	"budget":                 {MaxBytes: 1},
	"tuned budget":           {MaxBytes: 1, Tune: jpeg.TunePerceptual},
}

func TestEncodeContextStopsAtAnyCheck(t *testing.T) {
	m := testpic.Scene(64, 160)
	for name, o := range cancellableModes {
		t.Run(name, func(t *testing.T) {
			o.MaxBytes *= 1500
			for _, o.Workers = range []int{1, 3} {
				var want, got bytes.Buffer
				require.NoError(t, jpeg.Encode(&want, m, &o))
				testenv.Cancellable(t, 2, func(ctx context.Context) error { return jpeg.EncodeContext(ctx, io.Discard, m, &o) })

				// What was left halfway does not show in the next file.
				require.NoError(t, jpeg.EncodeContext(t.Context(), &got, m, &o))
				require.Equal(t, want.Bytes(), got.Bytes())
			}
		})
	}
}

// A cancellingWriter ends a context once it has taken some bytes.
type cancellingWriter struct {
	written, after int
	cancel         func()
}

func (w *cancellingWriter) Write(p []byte) (int, error) {
	w.written += len(p)
	if w.written >= w.after {
		w.cancel()
	}
	return len(p), nil
}

func TestEncodeContextWritesLittleOnceCancelled(t *testing.T) {
	m := testpic.Noise(512, 1024)
	for _, o := range []jpeg.Options{{}, {Optimize: true}, {Progressive: true}, {Arithmetic: true}} {
		whole := &cancellingWriter{cancel: func() {}}
		require.NoError(t, jpeg.Encode(whole, m, &o))
		ctx, cancel := context.WithCancel(t.Context())
		w := &cancellingWriter{after: 1, cancel: cancel}
		require.ErrorIs(t, jpeg.EncodeContext(ctx, w, m, &o), context.Canceled)
		require.Less(t, w.written, whole.written/4)

		w.written = 0
		require.ErrorIs(t, jpeg.EncodeContext(ctx, w, m, &o), context.Canceled)
		require.Zero(t, w.written)
	}
}

func TestEncodeContextChecksItsPicture(t *testing.T) {
	require.ErrorIs(t, jpeg.EncodeContext(t.Context(), io.Discard, nil, nil), jpeg.ErrImage)
	require.ErrorIs(t, jpeg.EncodeContext(t.Context(), io.Discard, (*image.RGBA)(nil), nil), jpeg.ErrImage)
}

func BenchmarkEncodeContextGap(b *testing.B) {
	photo := testenv.ReadFile(b, testenv.Corpus(b, "camera/pixel-6-pro-a.jpg")[0])
	m, err := jpeg.DecodeWith(bytes.NewReader(photo), &jpeg.DecodeOptions{RGBA: true})
	require.NoError(b, err)
	for name, o := range cancellableModes {
		b.Run(name, func(b *testing.B) {
			o.MaxBytes *= 1_000_000
			o.Quality, o.Workers = 95, 1
			testenv.ReportLongestGap(b, func(ctx context.Context) error { return jpeg.EncodeContext(ctx, io.Discard, m, &o) })
		})
	}
}

func TestAnEndedContextStopsEveryWayToEncode(t *testing.T) {
	m := testpic.Scene(64, 48)
	file := encode(t, m, nil)
	coefficients, _, err := jpeg.DecodeCoefficients(bytes.NewReader(file), nil)
	require.NoError(t, err)
	samples, err := jpeg.DecodeSamples(bytes.NewReader(file), nil)
	require.NoError(t, err)
	ctx, cancel := context.WithCancel(t.Context())
	prepared, err := jpeg.PrepareContext(ctx, m, nil)
	require.NoError(t, err)
	calls := map[string]func(io.Writer) error{
		"coefficients": func(w io.Writer) error { return jpeg.EncodeCoefficientsContext(ctx, w, coefficients, nil) },
		"samples":      func(w io.Writer) error { return jpeg.EncodeSamplesContext(ctx, w, samples, nil) },
		"prepared":     func(w io.Writer) error { return prepared.Encode(w, 50) },
		"prepare":      func(io.Writer) error { _, err := jpeg.PrepareContext(ctx, m, nil); return err },
	}
	for name, call := range calls {
		require.NoError(t, call(io.Discard), name)
	}
	cancel()
	for name, call := range calls {
		var out bytes.Buffer
		require.ErrorIs(t, call(&out), context.Canceled, name)
		require.Zero(t, out.Len(), name)
	}
}
