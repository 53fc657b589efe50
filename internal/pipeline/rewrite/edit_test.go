package rewrite

import (
	"bytes"
	"image"
	"testing"

	"github.com/jpegkit/jpegkit/internal/codec/orient"
	"github.com/jpegkit/jpegkit/jpeg"

	"github.com/stretchr/testify/require"
)

func TestTurnRefusesToLoseAnEdge(t *testing.T) {
	c, _, err := jpeg.DecodeCoefficients(bytes.NewReader(photo(t, jpeg.Options{})), nil)
	require.NoError(t, err)
	_, err = Turn(t.Context(), c, orient.Turn{FlipX: true})
	require.ErrorIs(t, err, ErrImperfect)
	turned, err := Turn(t.Context(), c, orient.Turn{Transpose: true})
	require.NoError(t, err)
	require.Equal(t, image.Pt(c.Height, c.Width), image.Pt(turned.Width, turned.Height))
	require.Equal(t, c.Components[0].Row(1)[2][3], turned.Components[0].Row(2)[1][3*8])
}
