// Package photoshop keeps Photoshop's image resources, and the IPTC data among
// them, true and private when their picture is edited.
//
// A file's segments go in with a description of the edit, and come out with
// their APP13 segments rewritten. The resources are laid down in Adobe's
// Photoshop File Formats Specification, under "Image Resources Section".
package photoshop

import (
	"bytes"
	"crypto/fips140"
	"crypto/md5"
	"slices"

	"github.com/jpegkit/jpegkit/internal/metadata/change"
	"github.com/jpegkit/jpegkit/internal/metadata/exif"
	"github.com/jpegkit/jpegkit/internal/metadata/xmp"
	"github.com/jpegkit/jpegkit/jfif"
)

// The IDs of resources.
const (
	idResolution   = 1005
	idWorkingPath  = 1025
	idIPTC         = 1028
	idGuides       = 1032
	idOldThumbnail = 1033
	idThumbnail    = 1036
	idProfile      = 1039
	idSlices       = 1050
	idEXIF         = 1058
	idEXIF3        = 1059
	idXMP          = 1060
	idIPTCDigest   = 1061
	idPixelAspect  = 1064
	idCount        = 1080 // the marks of the count tool
	idSamplers     = 1073
	idFirstPath    = 2000
	idLastPath     = 3000 // with the clipping path's name and the paths' origins
)

// Apply returns the segments as they must be after a change, and what the user must
// be told. Segments of other kinds pass through. It writes to none of its arguments,
// but the result may share them. What cannot be parsed is kept, unless the change hides something.
func Apply(segments []jfif.Segment, c change.Change) (edited []jfif.Segment, remarks []string) {
	resources, ok := parse(segments)
	if !ok && !c.Private() && (!c.DroppedCredentials || !linksToManifest(segments)) {
		return segments, nil
	}
	e := editor{Change: c}
	if !ok {
		e.remark("dropped Photoshop resources that cannot be parsed and so cannot be cleaned")
	}
	var kept []resource
	changed := !ok
	for _, r := range resources {
		data, stays := e.edit(r)
		changed = changed || !stays || !bytes.Equal(data, r.data)
		if stays {
			kept = append(kept, resource{r.header, data})
		}
	}
	if !changed {
		return segments, e.remarks
	}
	return replace(segments, renewDigest(resources, kept)), e.remarks
}

// HasLocation reports whether the IPTC data holds a location.
func HasLocation(segments []jfif.Segment) bool {
	return slices.ContainsFunc(copies(segments, idIPTC), iptcHasLocation)
}

// HasLocationInEXIF reports whether the IPTC data within EXIF data holds a location, be it bare or among resources.
func HasLocationInEXIF(data []byte) bool {
	inResources := func(block []byte) bool {
		return HasLocation([]jfif.Segment{{Marker: app13, Payload: append([]byte(identifier), block...)}})
	}
	return slices.ContainsFunc(exif.IPTC(data), iptcHasLocation) || slices.ContainsFunc(exif.Photoshop(data), inResources)
}

// XMP returns the copies of XMP among the resources.
func XMP(segments []jfif.Segment) [][]byte { return copies(segments, idXMP) }

// EXIF returns the copies of EXIF data among the resources.
func EXIF(segments []jfif.Segment) [][]byte { return copies(segments, idEXIF, idEXIF3) }

func linksToManifest(segments []jfif.Segment) bool {
	packets := XMP(segments)
	for _, data := range EXIF(segments) {
		packets = append(packets, exif.XMP(data)...)
	}
	return slices.ContainsFunc(packets, xmp.LinksToManifest)
}

func copies(segments []jfif.Segment, ids ...uint16) (found [][]byte) {
	resources, _ := parse(segments)
	for _, r := range resources {
		if slices.Contains(ids, r.id()) {
			found = append(found, r.data)
		}
	}
	return found
}

type editor struct {
	change.Change
	remarks []string
}

func (e *editor) remark(text string) {
	if !slices.Contains(e.remarks, text) {
		e.remarks = append(e.remarks, text)
	}
}

// edit returns a resource's new data, and whether it stays.
func (e *editor) edit(r resource) (data []byte, stays bool) {
	dropIf := func(drops bool, what string) ([]byte, bool) {
		if drops {
			e.remark("dropped " + what)
		}
		return r.data, !drops
	}
	mayHoldLocation := e.StripLocation && exif.HoldsMetadata(r.data)
	switch id := r.id(); id {
	case idIPTC:
		data = e.editIPTC(r.data)
		return data, len(data) > 0 || len(r.data) == 0
	case idXMP:
		packet, _, remarks := xmp.Apply(r.data, nil, e.Change)
		for _, text := range remarks {
			e.remark(text)
		}
		return packet, packet != nil
	case idResolution:
		return e.editResolution(r.data)
	case idProfile:
		return r.data, !e.Converted
	case idPixelAspect:
		return r.data, !e.Turn.Transpose && e.Density == nil
	case idEXIF, idEXIF3:
		isOutdated := e.Reshaped() || e.Upright || e.Density != nil || e.Converted || e.DroppedCredentials
		return dropIf(isOutdated || e.StripLocation, "Photoshop's copy of the EXIF data")
	case idThumbnail, idOldThumbnail:
		return dropIf(e.Moved() || mayHoldLocation, "Photoshop's thumbnail")
	case idGuides, idSlices, idCount, idSamplers:
		// They are in pixels. Photoshop writes the first two into every file, so a remark would be noise.
		return r.data, !e.Reshaped()
	default:
		if id == idWorkingPath || idFirstPath <= id && id <= idLastPath {
			return dropIf(e.Moved(), "Photoshop's paths, which no longer fit the picture")
		}
		return dropIf(e.Cropped() && mayHoldPicture(r.data) || mayHoldLocation, "a Photoshop resource that may hold what was to be hidden")
	}
}

// mayHoldPicture is true of data with a picture's signature, or with room for raw pixels.
func mayHoldPicture(data []byte) bool {
	const maxSettings = 4096
	holds := func(sign string) bool { return bytes.Contains(data, []byte(sign)) }
	return len(data) > maxSettings || slices.ContainsFunc([]string{"\xFF\xD8\xFF", "\x89PNG", "GIF8"}, holds)
}

// renewDigest renews the IPTC data's MD5 digest. A digest that did not match tells readers that
// the IPTC data is newer than the XMP (Metadata Working Group guidelines, 4.2.3.2), so it is left.
func renewDigest(before, after []resource) []resource {
	old, renewed := iptcDigest(before), iptcDigest(after)
	for i, r := range after {
		if r.id() == idIPTCDigest && bytes.Equal(r.data, old[:]) {
			after[i].data = renewed[:]
		}
	}
	return after
}

func iptcDigest(resources []resource) (digest [md5.Size]byte) {
	var data []byte
	if i := slices.IndexFunc(resources, func(r resource) bool { return r.id() == idIPTC }); i >= 0 {
		data = resources[i].data
	}
	fips140.WithoutEnforcement(func() { digest = md5.Sum(data) }) // it guards nothing
	return digest
}
