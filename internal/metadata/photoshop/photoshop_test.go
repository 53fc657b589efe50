package photoshop

import (
	"bytes"
	"crypto/md5"
	"encoding/binary"
	"image"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/codec/orient"
	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/metadata/change"
	"github.com/jpegkit/jpegkit/jfif"
)

var (
	crop      = change.Change{Before: image.Pt(100, 50), Crop: image.Rect(0, 0, 50, 50)}
	turn      = change.Change{Before: image.Pt(100, 50), Turn: orient.TurnFor(6)}
	noPlace   = change.Change{StripLocation: true}
	copyright = "\x1C\x02\x74\x00\x03(c)"
	city      = "\x1C\x02\x5A\x00\x04Oslo"
	preview   = "\x1C\x02\xCA\x80\x02\x00\x03abc" // with an extended length
)

func block(id uint16, data string) string {
	b := binary.BigEndian.AppendUint16([]byte("8BIM"), id)
	b = binary.BigEndian.AppendUint32(append(b, "\x02ab\x00"...), uint32(len(data)))
	return string(b) + data + "\x00"[:len(data)%2]
}

func inSegments(blocks string) (segments []jfif.Segment) {
	for chunk := range slices.Chunk([]byte(blocks), 65519) {
		segments = append(segments, jfif.Segment{Marker: 0xED, Payload: append([]byte("Photoshop 3.0\x00"), chunk...)})
	}
	return append(segments, jfif.Segment{Marker: jfif.APP15, Payload: []byte("other")})
}

func withDigest(iptc string) string {
	digest := md5.Sum([]byte(iptc))
	return block(1028, iptc) + block(1061, string(digest[:]))
}

func TestApply(t *testing.T) {
	const dpi72, dpi300 = "\x00\x48\x00\x00\x00\x01\x00\x01", "\x01\x2C\x00\x00\x00\x01\x00\x01"
	const perCm100 = "\x00\xFE\x00\x00\x00\x02\x00\x02"
	url, long := block(1035, "url"), strings.Repeat("x", 70000)
	for name, c := range map[string]struct {
		change   change.Change
		in, want string
		remarks  int
	}{
		"nothing":         {change.Change{}, block(1036, long) + withDigest(city), block(1036, long) + withDigest(city), 0},
		"long thumbnail":  {crop, block(1036, long) + url + block(1033, "x"), url, 1},
		"long survivor":   {turn, block(2000, "path") + block(4000, long), block(4000, long), 1},
		"unknown picture": {crop, block(4000, "\xFF\xD8\xFF") + url, url, 1},
		"location":        {noPlace, withDigest(city + copyright + preview), withDigest(copyright + preview), 0},
		"stale digest":    {noPlace, block(1028, city+copyright) + block(1061, "old"), block(1028, copyright) + block(1061, "old"), 0},
		"IPTC preview":    {crop, withDigest(preview + city), withDigest(city), 1},
		"damaged IPTC":    {noPlace, block(1028, copyright+"?"+city), block(1028, copyright), 1},
		"copies":          {noPlace, block(1058, "II") + block(1060, `<a exif:GPSLatitude="1"/>`), block(1060, "<a/>"), 1},
		"damage kept":     {turn, url + "8BIM?", url + "8BIM?", 0},
		"damage dropped":  {crop, url + block(1036, "picture")[:16], url, 1},
		"axes swapped":    {turn, block(1005, dpi72+dpi300), block(1005, dpi300+dpi72), 0},
		"dpi":             {change.Change{Density: new(jfif.DPI(300))}, block(1005, dpi72+dpi72), block(1005, dpi300+dpi300), 0},
		"per centimetre":  {change.Change{Density: &jfif.Density{Unit: jfif.PerCentimetre, X: 100, Y: 100}}, block(1005, dpi72+dpi72), block(1005, perCm100+perCm100), 0},
		"no density":      {change.Change{Density: &jfif.Density{}}, block(1005, dpi72+dpi72), "", 0},
	} {
		t.Run(name, func(t *testing.T) {
			in := inSegments(c.in)
			got, remarks := Apply(in, c.change)
			require.Equal(t, inSegments(c.want), got)
			require.Len(t, remarks, c.remarks)
			require.Equal(t, inSegments(c.in), in)
		})
	}
}

func TestDensityAndLocation(t *testing.T) {
	segments := inSegments(block(1005, "\x01\x2B\xFF\xF0\x00\x02\x00\x02\x00\x48\x00\x00\x00\x01\x00\x01") + withDigest(city))
	density, ok := Density(segments)
	require.True(t, ok)
	require.Equal(t, jfif.Density{Unit: jfif.PerInch, X: 300, Y: 72}, density)
	require.True(t, HasLocation(segments))

	segments = inSegments(withDigest(copyright))
	_, ok = Density(segments)
	require.False(t, ok)
	require.False(t, HasLocation(segments))
}

func FuzzApply(f *testing.F) {
	f.Add([]byte(withDigest(city+preview+copyright) + block(1005, "0123456789abcdef") + block(1060, "<a City='x'/>")))
	f.Fuzz(func(t *testing.T, data []byte) {
		in := inSegments(string(data))
		testenv.Bounded(t, 1<<20+1000*int64(len(data)), func() {
			c := crop
			c.Turn, c.StripLocation = turn.Turn, true
			out, _ := Apply(in, c)
			_, ok := parse(out)
			require.True(t, ok)
			require.False(t, HasLocation(out))
			require.True(t, bytes.Equal([]byte("other"), out[len(out)-1].Payload))
			Density(in)
		})
	})
}
