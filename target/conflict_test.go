package target_test

import (
	"io"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/target"
)

func TestATargetRefusesTheOtherProcesses(t *testing.T) {
	for _, o := range []jpeg.Options{{Lossless: true}, {Precision: 12}, {ColorSpace: jpeg.CMYK}, {OmitTables: true}} {
		_, err := target.Encode(io.Discard, testpic.Scene(32, 32), 70, &o)
		require.ErrorIs(t, err, jpeg.ErrOptions, "%+v", o)
	}
}
