package metadata

import (
	"encoding/binary"
	"fmt"
	"image"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/codec/fault"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/metadata/exif"
	"github.com/jpegkit/jpegkit/jfif"
)

const defaultLimit = 64 << 20

func collect(limit int, segments []jfif.Segment) (*Set, error) {
	c := Collector{Limit: limit}
	for _, s := range segments {
		if err := c.Add(s); err != nil {
			return nil, err
		}
	}
	return c.Assemble(), nil
}

// spread cuts data into segments that each begin with an identifier.
func spread(marker jfif.Marker, identifier, data string) (segments []jfif.Segment) {
	for chunk := range slices.Chunk([]byte(data), 65000) {
		segments = append(segments, segmentOf(marker, identifier, string(chunk)))
	}
	return segments
}

func TestSegmentsAndMarkupAreLimited(t *testing.T) {
	dense := packetOf("", strings.Repeat("<a/>", 16000))
	var orphans []jfif.Segment
	for i := range 20 {
		orphans = append(orphans, segmentOf(jfif.APP1, "http://ns.adobe.com/xmp/extension/\x00", fmt.Sprintf("%32d", i), long(len(dense)), long(0), dense))
	}
	for name, segments := range map[string][]jfif.Segment{
		"APP5":      slices.Repeat([]jfif.Segment{{Marker: jfif.APP0 + 5}}, 1<<16+1),
		"comments":  slices.Repeat([]jfif.Segment{{Marker: jfif.COM}}, 1<<16+1),
		"XMP":       slices.Repeat(everywhere(dense)["second"].Other, 20),
		"Photoshop": slices.Repeat(everywhere(dense)["Photoshop"].Other, 20),
		"EXIF":      slices.Repeat([]jfif.Segment{segmentOf(jfif.APP1, exif.Identifier, exifWith("\x02\xBC", dense))}, 20),
		"extended":  orphans,
	} {
		_, err := collect(defaultLimit, segments)
		require.ErrorIs(t, err, fault.ErrLimit, name)
		require.ErrorContains(t, err, "MaxMetadata", name)
		_, err = collect(2*defaultLimit, segments)
		require.NoError(t, err, name)
	}
	// Photoshop lists a document's ancestors by the hundred thousand.
	_, err := collect(defaultLimit, extendedBy(strings.Repeat("<rdf:li>1</rdf:li>", 200_000)).Other)
	require.NoError(t, err)
}

// costly returns metadata of about 2 MB that is within the limits, and as much work as is known.
func costly() map[string]Set {
	const size = 2 << 20
	nested := func(tag, inner string) Set {
		return extendedBy(strings.Repeat("<"+tag+">", 98) + inner + strings.Repeat("</"+tag+">", 98))
	}
	inEXIF := func(data string) Set { return Set{Other: spread(jfif.APP1, exif.Identifier, data)} }
	directories := func(entries string, count int) string {
		data := "MM\x00*" + long(8)
		for range count {
			data += string(binary.BigEndian.AppendUint16(nil, uint16(len(entries)/12))) + entries
			data += long(len(data) + 4)
		}
		return data
	}
	strips := "\x01\x11\x00\x03" + long(size/2) + long(200) + "\x01\x17\x00\x03" + long(size/2) + long(200)
	dense := extendedBy(packetOf(`dcterms:provenance="a/b"`, strings.Repeat("<Ab/>", 131000)))
	dense.Other = append(dense.Other, slices.Repeat(everywhere(packetOf(`dc:provenance=""`, strings.Repeat("<A/>", 16000)))["second"].Other, 16)...)
	return map[string]Set{
		"long namespace":      extendedBy(`<a xmlns="` + strings.Repeat("u", size) + `">` + strings.Repeat("<a/>", 130000) + "</a>"),
		"nested places":       nested("city", strings.Repeat(" ", size)),
		"nested descriptions": nested("rdf:Description", "<rdf:value>"+strings.Repeat("A", size)+"</rdf:value>"),
		"dense packets":       dense,
		"fields":              inEXIF(directories(strings.Repeat("\x01\x0E\x00\x07"+long(5)+long(8), 1<<14), 10)),
		"strips":              inEXIF(directories(strips, 2) + strings.Repeat("\x01", size)),
		"EXIF blocks":         {Other: slices.Repeat([]jfif.Segment{segmentOf(jfif.APP1, exif.Identifier, exifWith("\x01\x0E", "words"))}, 1<<15)},
		"datasets": {Other: spread(jfif.APP0+13, "Photoshop 3.0\x00",
			strings.Repeat(resourceOf("\x04\x04", strings.Repeat("\x1C\x02\x5A\x00\x00", 16000)), 26))},
		"segments after EOI": {Trailer: []byte("\xFF\xD8" + strings.Repeat("\xFF\xE5\x00\x02", size/4) + "\xFF\xDA\x00\x02\xFF\xD9")},
	}
}

// editFully does all that an edit can.
func editFully(m Set) Set {
	kept, _ := Apply(m, Edit{Before: image.Pt(40, 30), Upright: true, Resized: true, Size: image.Pt(4, 3), StripLocation: true, DropTrailer: true})
	return kept
}

func TestCostlyMetadataStaysInProportion(t *testing.T) {
	for name, m := range costly() {
		t.Run(name, func(t *testing.T) {
			_, err := collect(defaultLimit, m.Other)
			require.NoError(t, err)
			testenv.Bounded(t, 96<<20, func() { m.HasLocation() })
			testenv.Bounded(t, 192<<20, func() {
				kept := editFully(m)
				require.NoError(t, kept.Check(frame.YCbCr))
			})
		})
	}
}

func BenchmarkCostly(b *testing.B) {
	for name, m := range costly() {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				m.HasLocation()
				editFully(m)
			}
		})
	}
}
