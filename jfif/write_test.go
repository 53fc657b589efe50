package jfif

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/quant"
)

func TestSegmentsFollowAnnexB(t *testing.T) {
	for want, got := range map[string][]byte{
		"ffe000104a46494600010100000100010000": AppendJFIF(nil, Density{}),
		"ffe000104a46494600010101012c012c0000": AppendJFIF(nil, DPI(300)),
		"ffdd00040102":                         AppendRestartInterval(nil, 258),
		"ffda0008010712010521":                 AppendScan(nil, Scan{[]ScanComponent{{7, 1, 2}}, entropy.Band{Start: 1, End: 5, High: 2, Low: 1}}),
		"ff00ff0001ff00":                       AppendStuffed(nil, []byte{0xFF, 0xFF, 1, 0xFF}),
		"ffc40015120002" + "0000000000000000000000000000" + "0a0b": AppendHuffmanTables(nil,
			HuffmanTable{entropy.AC, 2, [16]uint8{0, 2}, []byte{10, 11}}),
	} {
		require.Equal(t, want, fmt.Sprintf("%x", got))
	}
}

func TestQuantTablesAreZigzaggedAndWidenedAtNeed(t *testing.T) {
	table := quant.Luma(50)
	segment := AppendQuantTables([]byte{9}, QuantTable{1, table})
	require.Equal(t, []byte{9, 0xFF, 0xDB, 0, 67, 1, 16, 11, 12, 14, 12, 10}, segment[:12])
	table[8] = 256
	require.Equal(t, []byte{0xFF, 0xDB, 0, 131, 0x11, 0, 16, 0, 11, 1, 0}, AppendQuantTables(nil, QuantTable{1, table})[:11])
}

func TestSegmentLimit(t *testing.T) {
	segment, err := AppendSegment(nil, COM, make([]byte, MaxPayload))
	require.NoError(t, err)
	require.Equal(t, []byte{0xFF, 0xFE, 0xFF, 0xFF}, segment[:4])
	_, err = AppendSegment(nil, COM, make([]byte, MaxPayload+1))
	require.ErrorIs(t, err, ErrTooLong)
}

func TestMarkerNames(t *testing.T) {
	require.Equal(t, "[SOF10 DHT RST7 APP14 marker 0xC8]", fmt.Sprintf("%v", []Marker{SOF10, DHT, RST7, APP14, 0xC8}))
}
