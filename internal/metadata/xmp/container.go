package xmp

import "strings"

// The semantics of the items that Google's Ultra HDR and Motion Photo formats define.
const (
	Primary     = "Primary"
	GainMap     = "GainMap"
	MotionPhoto = "MotionPhoto"
)

// An Item is one of the files that lie end to end in a photo's container. The first is the picture itself.
type Item struct {
	Semantic, Mime string
	// Length counts the item's bytes, and Padding those between it and the next.
	// They are 0 if they are not stated, and never negative.
	Length, Padding int
}

// Items returns the container directory. The older MicroVideoOffset, which counts back
// from the end of the file, gives a last item if the directory has no video.
func Items(packet []byte) []Item {
	d, ok := parse(packet)
	if !ok {
		return nil
	}
	var items []Item
	hasVideo := false
	for _, entry := range d.directory() {
		item := itemOf(entry)
		items = append(items, item)
		hasVideo = hasVideo || item.isVideo()
	}
	if length := byteCount(d.find(isVideoOffset)); length > 0 && !hasVideo {
		if items == nil {
			items = []Item{{Semantic: Primary, Mime: "image/jpeg"}}
		}
		items = append(items, Item{Semantic: MotionPhoto, Mime: "video/mp4", Length: length})
	}
	return items
}

// SetItemLength returns a packet in which the items of a semantic that state a length state n.
func SetItemLength(packet []byte, semantic string, n int) []byte {
	d, ok := parse(packet)
	if !ok {
		return packet
	}
	for _, entry := range d.directory() {
		if itemOf(entry).Semantic == semantic {
			itemFields(entry).field("Length").setInt(n)
		}
	}
	if semantic == MotionPhoto {
		d.find(isVideoOffset).setInt(n)
	}
	return fit(d.bytes(packet), max(maxPacket, len(packet)))
}

// WithoutItems returns a packet whose container directory lacks the items that are gone.
func WithoutItems(packet []byte, isGone func(Item) bool) []byte {
	d, ok := parse(packet)
	if !ok {
		return packet
	}
	d.forgetItems(isGone)
	d.forgetNamespaces()
	return d.bytes(packet)
}

func (i Item) isVideo() bool { return i.Semantic == MotionPhoto || strings.HasPrefix(i.Mime, "video/") }

func (i Item) isGainMap() bool { return i.Semantic == GainMap }

func isDirectory(n *node) bool { return n.is("Container", "Directory") }

func isVideoOffset(n *node) bool { return n.is("GCamera", "MicroVideoOffset") }

func isAboutVideo(n *node) bool {
	isOppos := n.space == "OpCamera" && (n.name == "VideoLength" || strings.HasPrefix(n.name, "OLivePhoto"))
	return isOppos || strings.HasPrefix(n.name, "MotionPhoto") || strings.HasPrefix(n.name, "MicroVideo")
}

func isAboutGainMap(n *node) bool { return n.space == "hdrgm" || n.space == "HDRGainMap" }

// directory returns the entries of the container directory.
func (d *document) directory() []*node { return d.find(isDirectory).items() }

// itemFields returns the struct that describes an entry of the directory.
func itemFields(entry *node) *node {
	if item := entry.simple().field("Item"); item != nil {
		return item
	}
	return entry.simple()
}

func itemOf(entry *node) Item {
	f := itemFields(entry)
	return Item{
		Semantic: f.field("Semantic").text(),
		Mime:     f.field("Mime").text(),
		Length:   byteCount(f.field("Length")),
		Padding:  byteCount(f.field("Padding")),
	}
}

func byteCount(n *node) int {
	v, _ := n.number()
	return max(int(v), 0)
}

// forgetItems removes entries from the directory, and the directory if only the picture is left.
func (d *document) forgetItems(isGone func(Item) bool) {
	for n := range d.all() {
		if !isDirectory(n) {
			continue
		}
		entries := n.items()
		for _, entry := range entries {
			if isGone(itemOf(entry)) {
				entry.remove()
			}
		}
		if left := len(n.items()); left < len(entries) && left <= 1 {
			n.remove()
		}
	}
}
