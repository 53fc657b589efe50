package colorimetry

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
)

func TestMadeProfileHasThePublishedColorants(t *testing.T) {
	profile, ok := SRGB.Profile(false)
	require.True(t, ok)
	text := testenv.Run(t, profile, "exiftool", "-s3", "-RedMatrixColumn", "-BlueMatrixColumn", "-")
	assert.Regexp(t, `^0\.436\d* 0\.222\d* 0\.0139\d*\s+0\.143\d* 0\.060\d* 0\.71[34]`, string(text))
}
