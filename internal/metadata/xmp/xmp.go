// Package xmp keeps an XMP packet true and private when its picture is edited.
//
// A packet goes in with a description of the edit. What comes out differs only
// in the properties that the edit bears on. Work and memory are in proportion
// to the packet's length. Comments cite Adobe's XMP specification, of which
// part 1 has the syntax and part 3 the embedding in JPEG.
package xmp

import (
	"slices"

	"github.com/jpegkit/jpegkit/internal/metadata/change"
	"github.com/jpegkit/jpegkit/jfif"
)

// Apply returns a packet and the segments of its extended packet as they must be
// after a change, and what the user must be told. Segments of other kinds pass
// through. It writes to none of its arguments, but the results may share them.
// What cannot be parsed is kept, unless the change hides something.
func Apply(packet []byte, extended []jfif.Segment, c change.Change) (newPacket []byte, newExtended []jfif.Segment, remarks []string) {
	return apply(packet, extended, c, max(maxPacket, len(packet)))
}

// ApplyWithin is [Apply] for a packet that has no extended one, and no room to grow.
func ApplyWithin(packet []byte, c change.Change) (newPacket []byte, remarks []string) {
	newPacket, _, remarks = apply(packet, nil, c, len(packet))
	return newPacket, remarks
}

// apply returns a packet of at most room bytes.
func apply(packet []byte, extended []jfif.Segment, c change.Change, room int) ([]byte, []jfif.Segment, []string) {
	if c.IsNone() {
		return packet, extended, nil
	}
	e := editor{Change: c}
	d, ok := parse(packet)
	switch {
	case ok:
		e.edit(d)
		extended = e.editExtended(d.find(isLink), extended)
		packet = fit(d.bytes(packet), room)
	case len(packet) > 0 && e.mustClean(packet):
		e.remark("dropped the XMP, which cannot be parsed and so cannot be cleaned")
		packet, extended = nil, e.editExtended(nil, extended)
	default:
		extended = e.editExtended(nil, extended)
	}
	if len(packet) > room {
		e.remark("dropped the XMP, which no longer fits in its place")
		packet, extended = nil, slices.DeleteFunc(slices.Clone(extended), IsExtended)
	}
	return packet, extended, e.remarks
}

// An editor applies one change to a main packet and its extended one.
type editor struct {
	change.Change
	remarks []string
}

func (e *editor) remark(text string) {
	if !slices.Contains(e.remarks, text) {
		e.remarks = append(e.remarks, text)
	}
}

// mustClean reports whether a packet that cannot be edited has to go.
func (e *editor) mustClean(packet []byte) bool {
	return e.Private() || e.DroppedCredentials && LinksToManifest(packet)
}

func (e *editor) edit(d *document) {
	e.renewFacts(d)
	if e.Reshaped() {
		e.moveRegions(d)
		e.movePanorama(d)
	}
	e.removePictures(d)
	if e.StripLocation {
		d.removeAll(isLocation)
	}
	if e.DroppedCredentials {
		d.removeAll(isManifestLink)
	}
	if e.DroppedVideo {
		d.removeAll(isAboutVideo)
		d.forgetItems(Item.isVideo)
	}
	if e.DroppedGainMap {
		d.removeAll(isAboutGainMap)
		d.forgetItems(Item.isGainMap)
	}
	if e.Private() {
		// No reader shows comments, and they may hold anything.
		for _, n := range d.nodes {
			if n.kind == comment {
				n.remove()
			}
		}
	}
	d.forgetNamespaces()
}

// editExtended edits the extended packet that link names, and mends the link, which may be nil.
func (e *editor) editExtended(link *node, segments []jfif.Segment) []jfif.Segment {
	guid := link.text()
	packet, whole, others := join(segments, guid)
	if slices.ContainsFunc(Extended(others), e.mustClean) {
		e.remark("dropped extended XMP that belongs to no packet")
		others = slices.DeleteFunc(others, IsExtended)
		segments = slices.DeleteFunc(slices.Clone(segments), func(s jfif.Segment) bool {
			return IsExtended(s) && (guid == "" || GUID(s) != guid)
		})
	}
	if len(others) == len(segments) {
		return segments
	}
	d, ok := parse(packet)
	if !ok || !whole {
		if !e.mustClean(packet) {
			return segments
		}
		e.remark("dropped extended XMP that cannot be parsed and so cannot be cleaned")
		link.remove()
		return others
	}
	e.edit(d)
	switch {
	case !d.edited:
		return segments
	case d.find(isProperty) == nil:
		link.remove()
		return others
	}
	parts, newGUID := split(d.bytes(packet))
	link.set(newGUID)
	return append(parts, others...)
}

// isProperty reports whether a node is a property of the picture, and not a field of a struct.
func isProperty(n *node) bool {
	outer := n.parent.parent
	return outer != nil && outer.is("rdf", "RDF") && n.space != "rdf" && n.name != "about"
}
