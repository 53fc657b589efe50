package metadata

import (
	"slices"

	"github.com/jpegkit/jpegkit/internal/metadata/mpf"
	"github.com/jpegkit/jpegkit/internal/metadata/trailer"
	"github.com/jpegkit/jpegkit/internal/metadata/xmp"
	"github.com/jpegkit/jpegkit/jfif"
)

// TrailerParts takes the trailer apart.
func (m *Set) TrailerParts() []trailer.Part {
	if len(m.Trailer) == 0 {
		return nil
	}
	var items []trailer.Item
	for _, item := range xmp.Items(m.XMP) {
		items = append(items, trailer.Item{Semantic: item.Semantic, Length: item.Length})
	}
	return trailer.Split(m.Trailer, m.Other, items)
}

// SetTrailer replaces the trailer by some of its [Set.TrailerParts], which may
// have new data. The multi-picture index and XMP's container directory then list
// those alone. Once the file is written, [mpf.Anchor] must complete its index.
func (m *Set) SetTrailer(parts []trailer.Part) {
	data := slices.Grow([]byte(nil), trailer.Len(parts))
	var places []mpf.Place
	for _, p := range parts {
		if p.Entry > 0 {
			places = append(places, mpf.Place{Entry: p.Entry, Offset: len(data), Size: len(p.Data)})
		}
		data = append(data, p.Data...)
	}
	m.Trailer = data

	var other []jfif.Segment
	for _, s := range m.Other {
		switch {
		case mpf.IsIndex(s) && places != nil:
			other, places = append(other, mpf.Rebuild(s, places)), nil
		case mpf.IsIndex(s), trailer.IsISOGainMap(s) && !trailer.Has(parts, trailer.GainMap):
			// It would speak of pictures that are gone.
		default:
			other = append(other, s)
		}
	}
	m.Other = other
	m.listInXMP(parts)
}

// listInXMP makes the container directory true of the trailer's parts.
func (m *Set) listInXMP(parts []trailer.Part) {
	lengths := make(map[string]int)
	for _, p := range slices.Backward(parts) { // the first of a semantic counts
		if p.Kind == trailer.GainMap {
			lengths[xmp.GainMap] = len(p.Data)
		} else if p.Semantic != "" {
			lengths[p.Semantic] = len(p.Data)
		}
	}
	// Parts that are not pictures are never changed, so what is said of them holds.
	hasOthers := trailer.Has(parts, trailer.Video) || trailer.Has(parts, trailer.Unknown)
	packet := xmp.WithoutItems(m.XMP, func(item xmp.Item) bool {
		isKept := lengths[item.Semantic] > 0 || hasOthers && item.Mime != "image/jpeg"
		return item.Semantic != xmp.Primary && !isKept
	})
	for _, item := range xmp.Items(packet) {
		if n := lengths[item.Semantic]; n > 0 && n != item.Length {
			packet = xmp.SetItemLength(packet, item.Semantic, n)
		}
		delete(lengths, item.Semantic)
	}
	if len(packet) > jfif.MaxPayload-len(xmpIdentifier) { // a length has gained a digit
		packet = xmp.WithoutItems(m.XMP, func(xmp.Item) bool { return true })
	}
	m.XMP = packet
}
