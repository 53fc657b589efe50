package lab

import (
	"context"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestAPreviewWithoutTheSizeHasTheSamePixels(t *testing.T) {
	l, s := newLab(t, nil), settings{Quality: 100, Subsampling: "444", Coder: "arithmetic"}
	full, want := figuresOf[previewFigures](t, post(t, l, "preview", s))
	require.Equal(t, post(t, l, "file", s).Body.Len(), full.Bytes)
	s.SizeLater = true
	quick, got := figuresOf[previewFigures](t, post(t, l, "preview", s))
	require.Equal(t, want, got)
	full.Bytes, full.Ratio = 0, 0
	require.Equal(t, full, quick)
}

func TestTuningEndsWithItsRequest(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	p := newLab(t, nil).pictures.find("first")
	_, err := p.preview(&settings{Quality: 75, Subsampling: "420", Coder: "standard", Tune: "psnr", request: ctx})
	require.ErrorIs(t, err, context.Canceled)
	require.Nil(t, p.lastTuned.Load())
}

func TestRestoringImprovesThePictureOfTheSameFile(t *testing.T) {
	l, s := newLab(t, nil), settings{Quality: 30, Subsampling: "420", Coder: "standard"}
	plain, _ := figuresOf[previewFigures](t, post(t, l, "preview", s))
	s.Restore = true
	restored, _ := figuresOf[previewFigures](t, post(t, l, "preview", s))
	require.Greater(t, restored.PSNR, plain.PSNR+0.2)
	restored.PSNR = plain.PSNR
	require.Equal(t, plain, restored)
}
