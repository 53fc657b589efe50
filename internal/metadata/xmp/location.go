package xmp

import (
	"bytes"
	"slices"
	"strings"
)

// HasLocation reports whether a packet holds coordinates or place names.
func HasLocation(packet []byte) bool {
	d, ok := parse(packet)
	if !ok {
		return bytes.Contains(packet, []byte("Latitude")) || bytes.Contains(packet, []byte(":City"))
	}
	return d.find(func(n *node) bool {
		// Cameras without a fix write the version and empty fields.
		return isLocation(n) && n.name != "GPSVersionID" && n.holdsText()
	}) != nil
}

// holdsText reports whether a property has a value anywhere within it.
func (n *node) holdsText() bool {
	isSyntax := n.kind != element && (n.kind != attribute || n.name == "parseType" || n.space == "xml")
	return !isSyntax && (n.text() != "" || slices.ContainsFunc(n.children, (*node).holdsText))
}

// isLocation goes by the name alone, since each maker of drones, phones and
// catalogues has a namespace of its own for the same few words.
func isLocation(n *node) bool {
	if n.is("exif", "SubjectLocation") { // a point in the picture
		return false
	}
	name := strings.ToLower(n.name)
	switch name {
	case "state":
		return n.space == "photoshop"
	case "coverage":
		return n.space == "dc"
	case "city", "country", "countrycode", "countryname", "provincestate", "province", "worldregion",
		"location", "locations", "sublocation", "place", "placename", "landmark",
		"lat", "lon", "lng", "alt", "earthpos", "earthpose", "coordinates", "geotag", "geohash":
		return n.space != "rdf" // rdf:Alt is an array
	}
	begins := func(s string) bool { return strings.HasPrefix(name, s) }
	holds := func(s string) bool { return strings.Contains(name, s) }
	return slices.ContainsFunc(locationPrefixes, begins) || slices.ContainsFunc(locationWords, holds)
}

var (
	locationPrefixes = []string{"gps", "location", "geoloc", "rtk"}
	// DJI writes "GpsLongtitude".
	locationWords = []string{"latitude", "longitude", "longtitude", "altitude", "shotlocation", "targetlat", "targetlon", "targetalt", "targetabsalt"}
)
