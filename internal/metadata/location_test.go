package metadata

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func requireStripped(t *testing.T, m Set, name string) Set {
	t.Helper()
	require.True(t, m.HasLocation(), name)
	kept, _ := Apply(m, Edit{StripLocation: true})
	require.False(t, kept.HasLocation(), name)
	require.NotContains(t, written(kept), "12.345", name)
	return kept
}

func TestEveryKindOfPlaceInXMPGoes(t *testing.T) {
	for uri, names := range map[string][]string{
		"http://www.w3.org/2003/01/geo/wgs84_pos#":      {"lat", "long", "lat_long"},
		"http://www.georss.org/georss":                  {"point", "box", "where"},
		"http://purl.org/dc/terms/":                     {"spatial", "coverage"},
		"http://developer.sonyericsson.com/cell/1.0/":   {"cgi", "cellid", "lac", "mcc"},
		"http://www.geotate.com/Geotate/1.0/":           {"GeotatePOI"},
		"http://rs.tdwg.org/dwc/index.htm":              {"dctermsLocation", "locality", "county", "stateProvince", "verbatimCoordinates", "footprintWKT"},
		"http://www.dji.com/drone-dji/1.0/":             {"GpsLongtitude", "AbsoluteAltitude", "RtkStdLat"},
		"http://prismstandard.org/namespaces/prl/2.1/":  {"geography"},
		"http://ns.adobe.com/xmp/1.0/DynamicMedia/":     {"shotLocation"},
		"http://ns.iview-multimedia.com/mediapro/1.0/":  {"Location"},
		"http://ns.google.com/photos/dd/1.0/earthpose/": {"Latitude"},
	} {
		for _, name := range names {
			for place, m := range everywhere(packetOf(`xmlns:p="`+uri+`" p:`+name+`="12.345"`, "")) {
				require.Contains(t, written(requireStripped(t, m, name+" in "+place)), "mine")
			}
		}
	}
	m := Set{XMP: []byte(packetOf(`exifEX:ISOSpeedLatitudeyyy="100" exif:SubjectLocation="1"`, ""))}
	require.False(t, m.HasLocation())
	kept, _ := Apply(m, Edit{StripLocation: true})
	require.Equal(t, m, kept)
}

func TestPlacesInOtherFieldsOfEXIFGo(t *testing.T) {
	const city = "\x1C\x02\x5A\x00\x0612.345"
	for name, data := range map[string]string{
		"IPTC":      exifWith("\x83\xBB", city),
		"Photoshop": exifWith("\x86\x49", resourceOf("\x04\x04", city)),
		"GeoTIFF":   exifWith("\x84\x82", "12.345"),
	} {
		requireStripped(t, Set{EXIF: []byte(data)}, name)
	}
}
