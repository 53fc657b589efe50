package sample

import (
	"bytes"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/image/bmp"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
)

func TestCommittedFileIsCurrent(t *testing.T) {
	var drawn bytes.Buffer
	require.NoError(t, bmp.Encode(&drawn, Picture()))
	committed := testenv.ReadFile(t, "../../testdata/sample.bmp")
	require.True(t, bytes.Equal(drawn.Bytes(), committed), "run go generate ./internal/sample")
}
