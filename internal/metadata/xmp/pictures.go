package xmp

import (
	"bytes"
	"encoding/base64"
	"slices"
	"strings"
)

// removePictures removes the embedded pictures that the change makes untrue, or that would give away what it hides.
func (e *editor) removePictures(d *document) {
	if e.Moved() {
		if d.removeAll(isThumbnail) {
			e.remark("dropped the thumbnail in the XMP")
		}
		if d.removeAll(isPlacedSetting) {
			e.remark("dropped Camera Raw's crop and local corrections from the XMP")
		}
	}
	switch {
	case e.Cropped():
		d.forgetItems(func(i Item) bool { return i.Semantic != Primary && !i.isGainMap() && !i.isVideo() })
		if d.removeAll(func(n *node) bool { return isDepthOrOriginal(n) || n.blob() != "" }) {
			e.remark("dropped depth maps, originals or other encoded data from the XMP, since they may show what was cropped away")
		}
	case e.StripLocation:
		if d.removeAll(embedsMetadata) {
			e.remark("dropped a file embedded in the XMP, since it may hold a location")
		}
	}
	if e.Turn != noTurn && d.find(isDepthOrOriginal) != nil {
		e.remark("the depth map or original in the XMP was not turned with the picture")
	}
}

func isThumbnail(n *node) bool {
	return n.is("xmp", "Thumbnails") || n.is("xmp", "PageInfo") || n.space == "xmpGImg"
}

func isDepthOrOriginal(n *node) bool {
	return n.space == "GDepth" || n.space == "GImage" || n.space == "GFocus" || n.space == "Device"
}

// isPlacedSetting reports whether a node is a setting of Camera Raw that names places in the picture.
func isPlacedSetting(n *node) bool {
	if n.space != "crs" || !isProperty(n) {
		return false
	}
	isCrop := n.name == "HasCrop" || strings.HasPrefix(n.name, "Crop")
	return isCrop || strings.HasSuffix(n.name, "BasedCorrections") || strings.HasPrefix(n.name, "Retouch") || n.name == "RedEyeInfo"
}

const (
	// minBlob is more than a digest or an identifier needs, and less than any JPEG file.
	minBlob = 160
	// minLine tells lines of base64 from words.
	minLine = 32
)

// blob returns a value that is a long run of base64 or hexadecimal, without its line breaks, or else "".
func (n *node) blob() string {
	text := n.text()
	if len(text) < minBlob {
		return ""
	}
	if _, data, isURL := strings.Cut(text, ";base64,"); isURL {
		text = data
	}
	var digits strings.Builder
	digits.Grow(len(text))
	lines, inLine := 0, false
	for i := 0; i < len(text); i++ {
		c := text[i]
		isDigit := 'A' <= c && c <= 'Z' || 'a' <= c && c <= 'z' || '0' <= c && c <= '9' || strings.IndexByte("+/=-_", c) >= 0
		switch {
		case isDigit:
			digits.WriteByte(c)
			if !inLine {
				lines++
			}
		case strings.HasPrefix(text[i:], "&#"): // a line break, as "&#xA;"
			i += max(strings.IndexByte(text[i:min(i+8, len(text))], ';'), 0)
		case strings.IndexByte(whiteSpace, c) < 0:
			return ""
		}
		inLine = isDigit
	}
	if digits.Len() < max(minBlob, lines*minLine) {
		return ""
	}
	return digits.String()
}

// embedsMetadata reports whether a value is an encoded file that has metadata of its own.
func embedsMetadata(n *node) bool {
	blob := n.blob()
	if blob == "" {
		return false
	}
	file, _ := base64.StdEncoding.DecodeString(blob) // what comes before a fault is enough
	signs := []string{"Exif\x00", "eXIf", "II*\x00\x08", "MM\x00*\x00", "ns.adobe.com/", "Photoshop 3.0", "ftyp"}
	return slices.ContainsFunc(signs, func(s string) bool { return bytes.Contains(file, []byte(s)) })
}
