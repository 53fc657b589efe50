package xmp

import (
	"bytes"
	"strings"
)

// LinksToManifest reports whether a packet names a C2PA manifest, in the file or elsewhere.
func LinksToManifest(packet []byte) bool {
	if !bytes.Contains(packet, []byte("provenance")) {
		return false
	}
	d, ok := parse(packet)
	if !ok {
		return bytes.Contains(packet, []byte("dcterms:provenance"))
	}
	return d.find(isManifestLink) != nil
}

// isManifestLink is true of a URL only. Archives use the same property for prose on who owned the picture.
func isManifestLink(n *node) bool {
	if !n.is("dcterms", "provenance") {
		return false
	}
	url := n.text()
	if url == "" {
		url = n.field("resource").text()
	}
	return strings.ContainsAny(url, ":/#") && !strings.ContainsAny(url, whiteSpace)
}
