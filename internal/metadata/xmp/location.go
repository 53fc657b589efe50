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
		signs := []string{"Latitude", ":City", ":Location", "geo:lat", "georss:", "dcterms:spatial"}
		return slices.ContainsFunc(signs, func(s string) bool { return bytes.Contains(packet, []byte(s)) })
	}
	return slices.ContainsFunc(d.root.children, (*node).statesPlace)
}

// statesPlace is false of the version and the empty fields that cameras without a fix write.
func (n *node) statesPlace() bool {
	if isLocation(n) && n.name != "GPSVersionID" {
		return n.holdsText()
	}
	return slices.ContainsFunc(n.children, (*node).statesPlace)
}

// holdsText reports whether a property has a value anywhere within it.
func (n *node) holdsText() bool {
	isSyntax := n.kind != element && (n.kind != attribute || n.name == "parseType" || n.space == "xml")
	return !isSyntax && (n.text() != "" || slices.ContainsFunc(n.children, (*node).holdsText))
}

// isLocation goes mostly by the name alone, since each maker of drones, phones
// and catalogues has a namespace of its own for the same few words.
func isLocation(n *node) bool {
	switch n.space {
	case "geo", "georss", "gml", "cell", "Geotate": // all that they say is where
		return true
	case "rdf": // rdf:Alt is an array
		return false
	}
	name := strings.ToLower(n.name)
	switch name {
	case "subjectlocation", "isospeedlatitudeyyy", "isospeedlatitudezzz": // a point in the picture, and a film's range
		return false
	case "state":
		return n.space == "photoshop"
	case "coverage":
		return n.space == "dc" || n.space == "dcterms"
	case "spatial":
		return n.space == "dcterms"
	}
	begins := func(s string) bool { return strings.HasPrefix(name, s) }
	holds := func(s string) bool { return strings.Contains(name, s) }
	return slices.Contains(locationNames, name) || slices.ContainsFunc(locationPrefixes, begins) || slices.ContainsFunc(locationWords, holds)
}

var (
	locationNames = []string{
		"city", "country", "countrycode", "countryname", "provincestate", "province", "worldregion",
		"sublocation", "geography", "place", "placename", "landmark",
		"lat", "lon", "lng", "lat_long", "alt", "earthpos", "earthpose", "coordinates", "geotag", "geohash",
		// Darwin Core's location, whose fields some programs write without their struct.
		"dctermslocation", "geologicalcontext", "continent", "county", "stateprovince", "municipality", "locality", "island", "islandgroup", "waterbody",
		"verbatimcoordinates", "verbatimlocality", "verbatimelevation", "minimumelevationinmeters", "maximumelevationinmeters",
	}
	locationPrefixes = []string{"gps", "location", "geoloc", "rtk", "geotate", "georeference", "highergeography", "footprintwkt"}
	// DJI writes "GpsLongtitude".
	locationWords = []string{"latitude", "longitude", "longtitude", "altitude", "shotlocation", "targetlat", "targetlon", "targetalt", "targetabsalt"}
)
