package imagefile

import (
	"bytes"
	"hash/crc32"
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
		const afterHeader = 33
		chunk := append(be.AppendUint32(be.AppendUint32([]byte("pHYs"), 11811), 5906), unit)
		chunk = be.AppendUint32(append([]byte{0, 0, 0, 9}, chunk...), crc32.ChecksumIEEE(chunk))
		return slices.Concat(plain.Bytes()[:afterHeader], chunk, plain.Bytes()[afterHeader:])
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
	assert.ErrorIs(t, err, ErrInvalid)
}
