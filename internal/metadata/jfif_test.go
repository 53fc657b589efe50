package metadata

import (
	"bytes"
	"image"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/codec/orient"
	"github.com/jpegkit/jpegkit/jfif"
)

// collectFile gathers the metadata up to the first fault.
func collectFile(t *testing.T, file []byte) Set {
	t.Helper()
	c, r := Collector{Limit: defaultLimit}, jfif.NewReader(bytes.NewReader(file))
	for s, err := r.Next(); err == nil; s, err = r.Next() {
		if s.Marker >= jfif.APP0 && s.Marker <= jfif.APP15 || s.Marker == jfif.COM {
			require.NoError(t, c.Add(s))
		}
	}
	return *c.Assemble()
}

// headerOf returns a JFIF segment with a density in dots per inch.
func headerOf(dpi byte, tail string) string {
	return string([]byte{0xFF, 0xE0, 0, byte(14 + len(tail))}) + "JFIF\x00\x01\x01\x01" + string([]byte{0, dpi, 0, dpi}) + tail
}

func TestAJFIFHeaderStaysWholeOrGetsARemark(t *testing.T) {
	size, plain := image.Pt(40, 30), headerOf(72, "\x00\x00")
	edits := map[string]Edit{
		"rewrite":  {},
		"turn":     {Before: size, Turn: orient.TurnFor(6)},
		"crop":     {Before: size, Crop: image.Rect(0, 0, 8, 8)},
		"location": {StripLocation: true},
		"trailer":  {DropTrailer: true},
	}
	for headers, staysAfter := range map[string]string{
		headerOf(72, "\x01\x01rgb"):      "rewrite location trailer",
		headerOf(72, "\x00\x00AMPF"):     "rewrite turn",
		headerOf(72, "\x00\x00unknown"):  "rewrite turn trailer",
		plain + headerOf(99, "\x00\x00"): "rewrite crop location trailer",
	} {
		m := collectFile(t, []byte("\xFF\xD8"+headers))
		require.Equal(t, jfif.DPI(72), m.Density)
		require.NotContains(t, string(m.AppendSegments(nil, frame.RGB)), "JFIF")
		for name, e := range edits {
			kept, report := Apply(m, e)
			require.NoError(t, kept.Check(frame.YCbCr))
			want, remarks := headers, 0
			if !strings.Contains(staysAfter, name) {
				want, remarks = plain, 1
			}
			require.Equal(t, want, written(kept), name)
			require.Len(t, report.Remarks, remarks, name)
		}
	}
}

func TestAJFIFHeaderThatSaysNothingNewIsNotKept(t *testing.T) {
	m := collectFile(t, []byte("\xFF\xD8"+headerOf(72, "\x00\x00\x00\x00")+headerOf(72, "\x00\x00")))
	require.Equal(t, Set{Density: jfif.DPI(72)}, m)
}

func TestANewDensityGoesIntoAHeaderWithATail(t *testing.T) {
	m := collectFile(t, []byte("\xFF\xD8"+headerOf(72, appleTail)))
	m.Other = append(m.Other, segmentOf(jfif.APP2, "MPF\x00"))
	kept, _ := Apply(m, Edit{Density: new(jfif.DPI(99)), StripLocation: true})
	require.True(t, strings.HasPrefix(written(kept), headerOf(99, appleTail)))
}
