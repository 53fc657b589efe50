package metadata

import (
	"bytes"
	"image"
	"maps"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/codec/orient"
	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/metadata/exif"
	"github.com/jpegkit/jpegkit/jfif"
)

// exifOf returns big-endian EXIF data with an orientation and a size.
func exifOf(orientation, width, height byte) []byte {
	return []byte{
		'M', 'M', 0, 42, 0, 0, 0, 8,
		0, 2, 0x01, 0x12, 0, 3, 0, 0, 0, 1, 0, orientation, 0, 0, 0x87, 0x69, 0, 4, 0, 0, 0, 1, 0, 0, 0, 38, 0, 0, 0, 0,
		0, 2, 0xA0, 0x02, 0, 3, 0, 0, 0, 1, 0, width, 0, 0, 0xA0, 0x03, 0, 3, 0, 0, 0, 1, 0, height, 0, 0, 0, 0, 0, 0,
	}
}

func profileOf(signature string) []byte {
	return slices.Concat(make([]byte, 16), []byte(signature), make([]byte, 108))
}

// photo returns the metadata of a 40x30 picture that lies on its side.
func photo() Set {
	return Set{
		Density:  jfif.Density{Unit: jfif.PerInch, X: 100, Y: 200},
		EXIF:     exifOf(6, 40, 30),
		ICC:      profileOf("RGB "),
		XMP:      []byte("<a tiff:Orientation='6'/>"),
		Comments: []string{"old"},
		Other:    []jfif.Segment{{Marker: jfif.APP2, Payload: []byte("MPF\x00")}, {Marker: jfif.APP15, Payload: []byte("other")}},
		Trailer:  []byte("video"),
	}
}

func TestApply(t *testing.T) {
	dpi := jfif.DPI(72)
	dropProfile := func(m *Set, r *Report) { m.ICC, r.ProfileDropped = nil, true }
	for name, c := range map[string]struct {
		edit   Edit
		change func(*Set, *Report)
	}{
		"nothing": {Edit{Size: image.Pt(1, 1)}, func(*Set, *Report) {}},
		"upright": {Edit{Upright: true}, func(m *Set, r *Report) {
			m.EXIF, m.XMP, m.Density.X, m.Density.Y = exifOf(1, 30, 40), []byte("<a tiff:Orientation='1'/>"), 200, 100
			r.Moved, r.Orientation = true, 1
		}},
		"transposed": {Edit{Turn: orient.Turn{Transpose: true}, Size: image.Pt(30, 40)}, func(m *Set, r *Report) {
			m.EXIF, m.Density.X, m.Density.Y, r.Moved = exifOf(6, 30, 40), 200, 100, true
		}},
		"cropped": {Edit{Crop: image.Rect(8, 8, 24, 16), Size: image.Pt(16, 8)}, func(m *Set, r *Report) {
			m.EXIF, r.Moved = exifOf(6, 16, 8), true
		}},
		"chroma dropped":   {Edit{ChromaDropped: true}, dropProfile},
		"written as gray":  {Edit{ColorSpace: frame.Gray}, dropProfile},
		"written as CMYK":  {Edit{ColorSpace: frame.CMYK}, dropProfile},
		"written as YCbCr": {Edit{ColorSpace: frame.YCbCr}, func(*Set, *Report) {}},
		"trailer dropped": {Edit{DropTrailer: true}, func(m *Set, r *Report) {
			m.Trailer, m.Other, r.TrailerKept, r.TrailerDropped = nil, m.Other[1:], 0, 5
		}},
		"stripped": {Edit{Strip: true, DropTrailer: true, ChromaDropped: true, Density: &dpi, Comments: []string{"new"}}, func(m *Set, r *Report) {
			*m, r.TrailerKept, r.TrailerDropped = Set{Density: dpi, Comments: []string{"new"}}, 0, 5
		}},
		"stripped but for the profile": {Edit{Strip: true, DropTrailer: true, KeepProfile: true}, func(m *Set, r *Report) {
			*m, r.TrailerKept, r.TrailerDropped = Set{Density: m.Density, ICC: m.ICC}, 0, 5
		}},
	} {
		want, wantReport := photo(), Report{Orientation: 6, TrailerKept: 5}
		c.change(&want, &wantReport)
		input := photo()
		got, report := Apply(input, c.edit)
		require.Equal(t, want, got, name)
		require.Equal(t, wantReport, report, name)
		require.Equal(t, photo(), input, "%s: the input has changed", name)
	}
}

func TestTheLastByteOfEXIFsIdentifierOnlyPads(t *testing.T) {
	r := Rendering{All: &Collector{Limit: 1000}}
	require.NoError(t, r.Add(segmentOf(jfif.APP1, "Exif\x00\xFF", string(exifOf(6, 40, 30)))))
	require.Equal(t, 6, r.Orientation)
	require.Equal(t, &Set{EXIF: exifOf(6, 40, 30)}, r.All.Assemble())
}

func TestJoinProfile(t *testing.T) {
	for _, c := range []struct {
		chunks []string
		want   string
	}{
		{[]string{"\x02\x02b", "\x01\x02a"}, "ab"},
		{[]string{"\x01\x01a", "\x01\x01b"}, "a"},
		{[]string{"\x01\x02a", "\x01\x02a", "\x02\x02b", "\x02\x02b"}, "ab"},
		{[]string{"\x01\x02a", "\x01\x02c", "\x02\x02b"}, ""},
		{[]string{"\x01\x02a"}, ""},
		{[]string{"\x01\x02a", "\x01\x02a"}, ""},
		{[]string{"\x01\x03a", "\x02\x02b"}, ""},
		{[]string{"\x00\x01a"}, ""},
		{[]string{"\x02\x01a"}, ""},
		{[]string{"\x01"}, ""},
	} {
		var segments []jfif.Segment
		for _, chunk := range c.chunks {
			segments = append(segments, jfif.Segment{Marker: jfif.APP2, Payload: []byte("ICC_PROFILE\x00" + chunk)})
		}
		profile, ok := joinProfile(segments)
		require.Equal(t, c.want != "", ok, "%q", c.chunks)
		require.Equal(t, c.want, string(profile))
	}
}

func TestOnlyAProfileForTheOutputIsWritten(t *testing.T) {
	m := Set{ICC: profileOf("RGB "), Other: []jfif.Segment{{Marker: jfif.APP2, Payload: []byte(iccIdentifier + "\x01\x01second")}}}
	copy(m.ICC[36:], "acsp")
	require.Equal(t, 1, bytes.Count(m.AppendSegments(nil, frame.YCbCr), []byte(iccIdentifier)))
	require.NotContains(t, string(m.AppendSegments(nil, frame.Gray)), iccIdentifier)
}

// FuzzApply takes a file's header, so that all kinds of metadata meet.
func FuzzApply(f *testing.F) {
	packet := packetOf(`tiff:Orientation="6" dcterms:provenance="a/b" exif:GPSLatitude="1"`, "")
	sets := slices.Collect(maps.Values(everywhere(packet)))
	for _, m := range append(sets,
		photo(),
		Set{EXIF: exifOf(6, 40, 30)[:20], Other: []jfif.Segment{segmentOf(jfif.APP1, exif.Identifier, string(exifOf(6, 40, 30)[20:]))}},
		Set{EXIF: []byte(exifWith("\x86\x49", resourceOf("\x04\x04", "\x1C\x02\x5A\x00\x04city")))},
		Set{Other: []jfif.Segment{jfifHeader(jfif.Density{}, []byte("\x01\x01rgb")), jfifHeader(jfif.DPI(9), nil), segmentOf(jfif.APP0, "JFXX\x00\x10")}},
		Set{Other: []jfif.Segment{segmentOf(app11, "JP\x00\x01", long(1), long(99), "jumb", long(30), "jumdc2pa")}},
	) {
		f.Add(m.AppendSegments([]byte("\xFF\xD8"), frame.YCbCr))
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		m := collectFile(t, file)
		before := written(m)
		testenv.Bounded(t, 4<<20+2000*int64(len(file)), func() {
			m.HasLocation()
			for _, e := range []Edit{{Upright: true}, {Strip: true}, {StripLocation: true}, {Before: image.Pt(40, 30), Crop: image.Rect(0, 0, 8, 8)}} {
				kept, _ := Apply(m, e)
				require.NoError(t, kept.Check(frame.YCbCr))
				require.False(t, e.StripLocation && kept.HasLocation(), "a location is left")
				require.False(t, Signed(kept), "credentials are left")
			}
		})
		require.Equal(t, before, written(m), "the input has changed")
	})
}
