package jfif

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/entropy"
)

// The ranges are those of T.81 Table B.2.
func TestFrameComponentsAreHeldToTheirRanges(t *testing.T) {
	for sampling := range 256 {
		for table := range byte(6) {
			_, err := ParseFrame(Segment{Marker: SOF0, Payload: []byte{8, 0, 8, 0, 8, 1, 1, byte(sampling), table}})
			h, v := sampling/16, sampling%16
			valid := min(h, v) >= 1 && max(h, v) <= 4 && table <= 3
			require.Equal(t, valid, err == nil, "%dx%d, table %d", h, v, table)
		}
	}
}

// The ranges are those of T.81 B.2.4.3.
func TestConditioningIsHeldToItsRanges(t *testing.T) {
	var c entropy.Conditioning
	require.NoError(t, ParseConditioning(&c, []byte{0x03, 0x52, 0x00, 0x44, 0x13, 9}))
	require.Equal(t, []uint8{2, 5, 4, 4, 9}, []uint8{c.Lower[3], c.Upper[3], c.Lower[0], c.Upper[0], c.Split[3]})
	for _, payload := range [][]byte{{0x00, 0x45}, {0x04, 0x10}, {0x14, 5}, {0x20, 5}, {0x00}} {
		require.Error(t, ParseConditioning(&c, payload), "% x", payload)
	}
}
