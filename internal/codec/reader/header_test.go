package reader

import (
	"bytes"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/jfif"
	"github.com/jpegkit/jpegkit/quant"
)

func TestColorSpaceIsGuessedAsInLibjpeg(t *testing.T) {
	adobe, transformed := colorHints{adobe: true}, colorHints{adobe: true, transformed: true}
	for _, c := range []struct {
		ids   string
		hints colorHints
		want  frame.ColorSpace
	}{
		{"1", transformed, frame.Gray},
		{"123", colorHints{}, frame.YCbCr},
		{"RGB", colorHints{}, frame.RGB},
		{"RGB", colorHints{jfif: true}, frame.YCbCr},
		{"RGB", transformed, frame.YCbCr},
		{"123", adobe, frame.RGB},
		{"1234", adobe, frame.CMYK},
		{"1234", transformed, frame.YCCK},
	} {
		var h header
		for _, id := range []byte(c.ids) {
			h.Components = append(h.Components, jfif.FrameComponent{ID: id})
		}
		require.Equal(t, c.want, h.colorSpace(c.hints), "%+v", c)
	}
}

func TestSegmentsKeepTheLatestTablesOfOneFile(t *testing.T) {
	file := jfif.AppendQuantTables([]byte{0xFF, 0xD8}, jfif.QuantTable{ID: 2, Steps: quant.Luma(10)})
	file = jfif.AppendRestartInterval(jfif.AppendQuantTables(file, jfif.QuantTable{ID: 2, Steps: quant.Luma(90)}), 7)
	var s markerReader
	s.reset(bytes.NewReader(append(file, "\xFF\xDD\x00\x03x"...)), &Options{})
	for range 4 {
		_, err := s.next()
		require.NoError(t, err)
	}
	require.Equal(t, []any{quant.Luma(90), 7}, []any{s.tables.quant[2], s.tables.restartInterval})
	_, err := s.next()
	require.ErrorContains(t, err, "DRI at byte 146")

	s.reset(nil, &Options{})
	require.Equal(t, [4]bool{}, s.tables.quantDefined)
}
