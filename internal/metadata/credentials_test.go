package metadata

import (
	"encoding/binary"
	"image"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/jfif"
)

func segmentOf(m jfif.Marker, parts ...string) jfif.Segment {
	return jfif.Segment{Marker: m, Payload: []byte(strings.Join(parts, ""))}
}

func long(v int) string { return string(binary.BigEndian.AppendUint32(nil, uint32(v))) }

// packetOf wraps the attributes and the elements of a description.
func packetOf(attributes, elements string) string {
	return `<rdf:RDF><rdf:Description dc:rights="mine" ` + attributes + ">" + elements + "</rdf:Description></rdf:RDF>"
}

// exifWith returns EXIF data whose one field has a tag and a value of bytes.
func exifWith(tag, value string) string {
	return "MM\x00*" + long(8) + "\x00\x01" + tag + "\x00\x07" + long(len(value)) + long(26) + long(0) + value
}

func resourceOf(id, data string) string { return "8BIM" + id + "\x00\x00" + long(len(data)) + data }

// extendedBy returns metadata that has a packet as its extended XMP.
func extendedBy(packet string) Set {
	guid := strings.Repeat("A", 32)
	m := Set{XMP: []byte(packetOf(`xmpNote:HasExtendedXMP="`+guid+`"`, ""))}
	for at := 0; at < len(packet); at += 65000 {
		chunk := packet[at:min(at+65000, len(packet))]
		m.Other = append(m.Other, segmentOf(jfif.APP1, "http://ns.adobe.com/xmp/extension/\x00", guid, long(len(packet)), long(at), chunk))
	}
	return m
}

// everywhere returns a set for each place in which a file can hold a packet.
func everywhere(packet string) map[string]Set {
	return map[string]Set{
		"main":      {XMP: []byte(packet)},
		"second":    {Other: []jfif.Segment{segmentOf(jfif.APP1, xmpIdentifier, packet)}},
		"extended":  extendedBy(packet),
		"EXIF":      {EXIF: []byte(exifWith("\x02\xBC", packet))},
		"Photoshop": {Other: []jfif.Segment{segmentOf(jfif.APP0+13, "Photoshop 3.0\x00", resourceOf("\x04\x24", packet))}},
	}
}

func written(m Set) string { return string(m.AppendSegments(nil, frame.YCbCr)) }

func TestAManifestGoesAndOtherBoxesStay(t *testing.T) {
	box := func(instance string, sequence int, content string) jfif.Segment {
		return segmentOf(app11, "JP\x00", instance, long(sequence), long(99), "jumb", content)
	}
	others := []jfif.Segment{box("\x01", 1, long(30)+"jumdjson"), box("\x01", 2, "more"), segmentOf(app11, "JP"), segmentOf(app11, "HDR_RI")}
	require.False(t, Signed(Set{Other: others}))
	for _, first := range []jfif.Segment{
		box("\x02", 1, long(30)+"jumdc2pa"),
		segmentOf(app11, "JP\x00\x02", long(1), long(1), "jumb", long(0), long(99), long(30), "jumdc2pa"),
	} {
		m := Set{Other: slices.Concat([]jfif.Segment{first}, others, []jfif.Segment{box("\x02", 2, "more")})}
		require.True(t, Signed(m))
		kept, report := Apply(m, Edit{})
		require.Equal(t, others, kept.Other)
		require.Len(t, report.Remarks, 1)
		_, stripped := Apply(m, Edit{Strip: true})
		require.Equal(t, report.Remarks, stripped.Remarks)
	}
}

func TestALinkToAManifestGoes(t *testing.T) {
	for _, packet := range []string{
		packetOf(`dcterms:provenance="https://example.com/manifest"`, ""),
		packetOf(`xmlns:t="http://purl.org/dc/terms/"`, "<t:provenance> self#jumbf=manifest </t:provenance>"),
		packetOf("", `<dcterms:provenance rdf:resource="https://example.com/manifest"/>`),
	} {
		for place, m := range everywhere(packet) {
			require.True(t, Signed(m), place)
			for _, e := range []Edit{{}, {Before: image.Pt(40, 30), Crop: image.Rect(0, 0, 8, 8)}} {
				kept, report := Apply(m, e)
				require.NotContains(t, written(kept), "manifest", place)
				require.Equal(t, strings.Count(written(m), "mine"), strings.Count(written(kept), "mine"), place)
				require.Len(t, report.Remarks, 1, place)
			}
		}
	}
	for place, m := range everywhere(`<damaged dcterms:provenance="https://example.com/manifest">`) {
		kept, _ := Apply(m, Edit{})
		require.NotContains(t, written(kept), "manifest", place)
	}
	beforeDamage := everywhere(packetOf(`dcterms:provenance="https://example.com/manifest"`, ""))["Photoshop"]
	beforeDamage.Other[0].Payload = append(beforeDamage.Other[0].Payload, "damage"...)
	kept, _ := Apply(beforeDamage, Edit{})
	require.NotContains(t, written(kept), "manifest")
	require.False(t, Signed(Set{XMP: []byte(packetOf(`dcterms:provenance="Gift: the artist's estate"`, ""))}))
}

func TestEveryPacketFollowsAnEdit(t *testing.T) {
	for place, m := range everywhere(packetOf(`tiff:Orientation="6" tiff:ImageWidth="40"`, "")) {
		kept, report := Apply(m, Edit{Before: image.Pt(40, 30), Upright: true, Resized: true, Size: image.Pt(8, 6)})
		require.Contains(t, written(kept), `tiff:Orientation="1" tiff:ImageWidth="8"`, place)
		require.Empty(t, report.Remarks, place)
	}
}
