package imagefile

import (
	"bytes"
	"image/png"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestPNGResolution(t *testing.T) {
	var plain bytes.Buffer
	require.NoError(t, png.Encode(&plain, noise(2, 2)))
	withUnit := func(unit byte) []byte {
		chunk := pngChunk("pHYs", append(be.AppendUint32(be.AppendUint32(nil, 11811), 5906), unit))
		return slices.Concat(plain.Bytes()[:afterIHDR], chunk, plain.Bytes()[afterIHDR:])
	}
	dpi := mustDecode(t, withUnit(1)).DPI
	assert.InDelta(t, 300, dpi.X, 0.02)
	assert.InDelta(t, 150, dpi.Y, 0.02)
	assert.Zero(t, mustDecode(t, withUnit(0)).DPI, "an aspect ratio is no resolution")
	assert.Zero(t, mustDecode(t, plain.Bytes()).DPI)
}

func TestDamagedPNGIsNotCalledCutOff(t *testing.T) {
	var b bytes.Buffer
	require.NoError(t, png.Encode(&b, noise(8, 8)))
	b.Bytes()[b.Len()-13] ^= 1 // the pixels' checksum
	_, err := Decode(b.Bytes(), Options{})
	assert.ErrorContains(t, err, "damaged or unsupported")
}
