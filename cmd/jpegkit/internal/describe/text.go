package describe

import (
	"fmt"
	"strings"
)

// Lines returns the description for people. Text from the file is not escaped.
func (d *Description) Lines() []string {
	lines := []string{d.File}
	add := func(label, format string, args ...any) {
		lines = append(lines, fmt.Sprintf("  %-13s", label)+fmt.Sprintf(format, args...))
	}
	add("size", "%dx%d pixels, %d bytes, ratio %.2f, %.3f bits a pixel", d.Width, d.Height, d.Bytes, d.Ratio, d.BitsPerPixel)
	add("process", "%s, %s coding, %d-bit", d.Process, strings.Replace(d.Coding, "huffman", "Huffman", 1), d.Precision)
	if sampling := strings.TrimSpace(d.ColorSpace + " " + d.Subsampling); sampling != "" {
		add("colour", "%s", sampling)
	}
	if d.QualityExact {
		add("quality", "%d", d.Quality)
	} else if d.Quality > 0 {
		add("quality", "about %d (not libjpeg's tables)", d.Quality)
	}
	for _, c := range d.Components {
		table := fmt.Sprint(", table ", c.QuantTable)
		if d.IsLossless() {
			table = ""
		}
		add(fmt.Sprint("component ", c.ID), "sampling %dx%d%s", c.H, c.V, table)
	}
	for _, t := range d.QuantTables {
		for row, label := 0, fmt.Sprint("table ", t.ID); row < 8; row, label = row+1, "" {
			add(label, "%s", strings.Trim(fmt.Sprintf("%3d", t.Steps[8*row:8*row+8]), "[]"))
		}
	}
	if n := len(d.HuffmanTables); n > 0 {
		standard := 0
		for _, t := range d.HuffmanTables {
			if t.Standard {
				standard++
			}
		}
		add("Huffman", "%d tables, %d of them standard", n, standard)
	}
	if d.UnlistedTables > 0 {
		add("not listed", "%d more tables", d.UnlistedTables)
	}
	for i, s := range d.Scans {
		add(fmt.Sprint("scan ", i+1), "%s", s.text(d.Process == "progressive"))
	}
	d.Metadata.addLines(add)
	if d.Problem != "" {
		add("problem", "%s", d.Problem)
	}
	return lines
}

func (s Scan) text(progressive bool) string {
	text := fmt.Sprintf("components %v", s.Components)
	if progressive {
		text += fmt.Sprintf(", places %d-%d, Ah %d, Al %d", s.Ss, s.Se, s.Ah, s.Al)
	}
	if s.Predictor != nil {
		text += fmt.Sprintf(", predictor %d, point transform %d", *s.Predictor, *s.PointTransform)
	}
	if s.RestartInterval > 0 {
		text += fmt.Sprintf(", restart every %d MCUs", s.RestartInterval)
	}
	return text + fmt.Sprintf(", %d bytes", s.Bytes)
}

func (m *Metadata) addLines(add func(label, format string, args ...any)) {
	if d := m.Density; d != nil {
		add("density", "%dx%d %s", d.X, d.Y, map[string]string{"aspect": "(aspect ratio)", "inch": "per inch", "cm": "per cm"}[d.Unit])
	}
	if m.EXIFBytes > 0 {
		add("EXIF", "%d bytes, orientation %d", m.EXIFBytes, m.Orientation)
	}
	if m.ICCBytes > 0 {
		add("ICC profile", "%d bytes%s", m.ICCBytes, strings.TrimSuffix(", "+m.Profile, ", "))
	}
	if m.AdobeRGBMark {
		add("colours", "Adobe RGB, by the camera's mark in EXIF")
	}
	if m.HDRProfile {
		add("colours", "HDR (PQ or HLG), by the profile")
	}
	if m.XMPBytes > 0 {
		add("XMP", "%d bytes", m.XMPBytes)
	}
	for _, comment := range m.Comments {
		add("comment", "%s", comment)
	}
	for _, s := range m.Other {
		add(s.Marker, "%s, %d bytes", s.Name, s.Bytes)
	}
	if m.trailerNames != "" {
		add("after EOI", "%d bytes: %s", m.TrailerBytes, m.trailerNames)
	} else if m.TrailerBytes > 0 {
		add("after EOI", "%d bytes", m.TrailerBytes)
	}
	if m.ContentCredentials {
		add("signed", "the file has content credentials (C2PA), not verified; an edit drops them")
	}
	if m.Location {
		add("location", "the file holds one; --strip-location removes it")
	}
}
