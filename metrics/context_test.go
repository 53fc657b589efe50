package metrics_test

import (
	"context"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/metrics"
)

func TestAnEndedContextStopsAScore(t *testing.T) {
	m := testpic.Scene(64, 48)
	ctx, cancel := context.WithCancel(t.Context())
	r, err := metrics.NewReferenceContext(ctx, m)
	require.NoError(t, err)
	cancel()
	_, err = metrics.NewReferenceContext(ctx, m)
	require.ErrorIs(t, err, context.Canceled)
	_, err = r.SSIMULACRA2Context(ctx, m)
	require.ErrorIs(t, err, context.Canceled)
	score, err := r.SSIMULACRA2(m)
	require.NoError(t, err, "a Reference outlives its context")
	require.InDelta(t, 100, score, 1e-9)
}
