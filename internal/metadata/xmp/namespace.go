package xmp

import (
	"strconv"
	"strings"
)

// spaceFor returns the name by which this package knows a namespace: its
// customary prefix, or else a number. Every node's is compared and hashed, so it must be short.
func (p *parser) spaceFor(uri string) string {
	bare := strings.TrimPrefix(strings.TrimPrefix(uri, "http://"), "https://")
	bare = strings.TrimRight(bare, "/#") // writers differ in how they end a URI
	for _, known := range namespaces {
		if known.uri == bare {
			return known.prefix
		}
	}
	if p.unknown[uri] == "" {
		p.unknown[uri] = ":" + strconv.Itoa(len(p.unknown)) // no prefix has a colon
	}
	return p.unknown[uri]
}

var namespaces = [...]struct{ prefix, uri string }{
	{"rdf", "www.w3.org/1999/02/22-rdf-syntax-ns"},
	{"dc", "purl.org/dc/elements/1.1"},
	{"dcterms", "purl.org/dc/terms"},
	{"xmp", "ns.adobe.com/xap/1.0"},
	{"xmpGImg", "ns.adobe.com/xap/1.0/g/img"},
	{"xmpNote", "ns.adobe.com/xmp/note"},
	{"tiff", "ns.adobe.com/tiff/1.0"},
	{"exif", "ns.adobe.com/exif/1.0"},
	{"photoshop", "ns.adobe.com/photoshop/1.0"},
	{"crs", "ns.adobe.com/camera-raw-settings/1.0"},
	{"hdrgm", "ns.adobe.com/hdr-gain-map/1.0"},
	{"Iptc4xmpExt", "iptc.org/std/Iptc4xmpExt/2008-02-29"},
	{"mwg-rs", "www.metadataworkinggroup.com/schemas/regions"},
	{"MP", "ns.microsoft.com/photo/1.2"},
	{"acdsee-rs", "ns.acdsee.com/regions"},
	{"apdi", "ns.apple.com/pixeldatainfo/1.0"},
	{"HDRGainMap", "ns.apple.com/HDRGainMap/1.0"},
	{"Container", "ns.google.com/photos/1.0/container"},
	{"GCamera", "ns.google.com/photos/1.0/camera"},
	{"GPano", "ns.google.com/photos/1.0/panorama"},
	{"GDepth", "ns.google.com/photos/1.0/depthmap"},
	{"GImage", "ns.google.com/photos/1.0/image"},
	{"GFocus", "ns.google.com/photos/1.0/focus"},
	{"Device", "ns.google.com/photos/dd/1.0/device"},
	{"Device", "ns.google.com/photos/1.0/device"},
	{"geo", "www.w3.org/2003/01/geo/wgs84_pos"},
	{"georss", "www.georss.org/georss"},
	{"gml", "www.opengis.net/gml"},
	{"cell", "developer.sonyericsson.com/cell/1.0"},
	{"Geotate", "www.geotate.com/Geotate/1.0"},
	{"OpCamera", "ns.oplus.com/photos/1.0/camera"},
}
