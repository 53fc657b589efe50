package exif

import "slices"

// A use says what the bytes of the data are for.
type use struct {
	directories, values, pictures []span
	coordinates                   []span // the values that go with the location
}

// uses lists the bytes that can be reached without passing a removed field.
func (t *tree) uses() (u use) {
	var visit func(d *directory)
	visit = func(d *directory) {
		u.directories = append(u.directories, d.span)
		u.pictures = append(u.pictures, t.pictureData(d)...)
		for _, f := range d.fields {
			if f.removed {
				continue
			}
			u.values = append(u.values, f.outside)
			if f.note != nil {
				u.values = append(u.values, f.note.beyond...)
			}
			if d.role == ofLocation || f.tag == tagIPTC || slices.Contains(geoTIFF, f.tag) {
				u.coordinates = append(u.coordinates, f.outside)
			}
			for _, child := range f.children {
				visit(child)
			}
		}
		if d.next != nil {
			visit(d.next)
		}
	}
	u.directories = []span{{0, headerLen}}
	visit(t.root)
	return u
}

// covered says of each byte whether it is in one of the spans.
func (t *tree) covered(spans ...[]span) []bool {
	all := slices.Concat(spans...)
	slices.SortFunc(all, func(a, b span) int { return a.start - b.start })
	is, at := make([]bool, len(t.Data)), 0
	for _, s := range all {
		for at = max(at, s.start); at < s.end; at++ {
			is[at] = true
		}
	}
	return is
}

// erase overwrites what was in use before and is no longer. If the edit is to
// hide something, it also overwrites the bytes that nothing refers to: other
// programs leave old previews and coordinates there. It returns the length of
// the data without the unused bytes at its end.
func (t *tree) erase(before use, private bool) (length int) {
	after := t.uses()
	was := t.covered(before.directories, before.values, before.pictures)
	is := t.covered(after.directories, after.values, after.pictures)
	// A value whose count is too large must not shelter what was to go.
	var secrets []span
	if private && after.pictures == nil {
		secrets = before.pictures
	}
	if after.coordinates == nil {
		secrets = slices.Concat(secrets, before.coordinates)
	}
	isSecret, isDirectory := t.covered(secrets), t.covered(after.directories)
	for i := range t.Data {
		isUnused := !is[i] && (was[i] || private)
		if isUnused || isSecret[i] && !isDirectory[i] {
			t.Data[i] = 0
		}
		if !isUnused {
			length = i + 1
		}
	}
	for _, d := range t.all {
		if slices.Contains(after.directories, d.span) {
			t.rewrite(d, private)
		}
	}
	return length
}

// rewrite closes the gaps that removed fields leave in a directory.
func (t *tree) rewrite(d *directory, private bool) {
	var entries []byte
	for _, f := range d.fields {
		if !f.removed {
			entries = append(entries, f.Entry...)
		}
	}
	link := slices.Clone(d.link)
	if d.next == nil && private {
		clear(link)
	}
	place := t.Data[d.start:d.end]
	clear(place)
	t.Order.PutUint16(place, uint16(len(entries)/entryLen))
	copy(place[2:], append(entries, link...))
}
