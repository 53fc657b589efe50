package exif

import (
	"bytes"
	"strings"
)

// A layout is one form of maker note. No standard has them: the signatures,
// offsets and tags in this file are those that ExifTool 12.57 documents.
type layout struct {
	// The note is known by a part of the Make field, in lower case, and by a signature. Either may be empty.
	maker, signature string
	signatureAt      int

	directoryAt int
	offsets     origin
	originAt    int // where in the note offsets count from, if they do
	tags        makerTags
}

// An origin is what the offsets in a note count from.
type origin int

const (
	fromEXIF  origin = iota // they go stale when a careless editor moves the note
	fromNote                // they stay true
	noOffsets               // the note is text or a fixed record, without a directory or a place
)

// makerTags are the entries of a note that need more than keeping.
type makerTags struct {
	places      []placeTag
	directories []uint16    // they lead to further ones
	previews    [][2]uint16 // an offset and a length
}

// A placeTag is an entry that can hold a place. The city of a time zone, which
// Canon, Casio and Pentax record, is a setting and not where the picture was taken.
type placeTag struct {
	tag       uint16
	headerLen int // these bytes stay
	// mixed names a value that mostly holds other things. It is no sign of a place, and its loss needs a remark.
	mixed string
}

var (
	casio   = makerTags{previews: [][2]uint16{{0x0004, 0x0003}}}
	kodak   = makerTags{places: []placeTag{{tag: 0x0402}}}
	minolta = makerTags{previews: [][2]uint16{{0x0088, 0x0089}}}
	nikon   = makerTags{
		places: []placeTag{
			{tag: 0x0039, headerLen: 5},                                // a country and a landmark
			{tag: 0x00C3, headerLen: 4, mixed: "the barometer's data"}, // with an altitude
			{tag: 0x0E01, mixed: "Nikon Capture's data"},               // with IPTC data
		},
		directories: []uint16{0x0011, 0x0E10},
		previews:    [][2]uint16{{tagThumbnail, tagThumbnailLength}},
	}
	olympus = makerTags{
		directories: []uint16{
			0x2010, 0x2020, 0x2030, 0x2031, 0x2040, 0x2050, 0x2100, 0x2200, 0x2300,
			0x2400, 0x2500, 0x2600, 0x2700, 0x2800, 0x2900, 0x3000, 0x4000, 0x5000,
		},
		previews: [][2]uint16{{0x0088, 0x0089}, {0x0101, 0x0102}, {0x1036, 0x1037}},
	}
	// A location, country, state, city and landmark, and then a second city with five more texts like it.
	panasonic = makerTags{places: []placeTag{
		{tag: 0x67}, {tag: 0x69}, {tag: 0x6B}, {tag: 0x6D}, {tag: 0x6F},
		{tag: 0x80}, {tag: 0x81}, {tag: 0x82}, {tag: 0x83}, {tag: 0x84}, {tag: 0x85},
	}}
	pentax  = casio
	ricoh   = makerTags{directories: []uint16{0x4001}}
	samsung = makerTags{
		places:      []placeTag{{tag: 0x0030}, {tag: 0x0031}},
		directories: []uint16{0x0035},
		previews:    [][2]uint16{{tagThumbnail, tagThumbnailLength}},
	}
	sigma = makerTags{previews: [][2]uint16{{0x001A, 0x001B}, {0x001C, 0x001D}}}
	sony  = makerTags{directories: []uint16{0xB028}, previews: [][2]uint16{{0x0088, 0x0089}, {tagThumbnail, tagThumbnailLength}}}
)

// layouts are tried in order. Those with a signature come first, since makers sell each other's cameras.
var layouts = []layout{
	{signature: "Apple iOS\x00", directoryAt: 14, offsets: fromNote},
	{signature: "QVC\x00", directoryAt: 6, tags: casio},
	{signature: "DCI\x00", directoryAt: 6, tags: casio},
	{signature: "FUJIFILM", directoryAt: 12, offsets: fromNote},
	{signature: "GENERALE", directoryAt: 12, offsets: fromNote},
	{signature: "GE\x00\x00", directoryAt: 18},
	{signature: "GENIC\x00", directoryAt: 18},
	{signature: "JVC ", directoryAt: 4},
	{signature: "LEICA CAMERA AG\x00", directoryAt: 18, tags: panasonic},
	{signature: "LEICA", directoryAt: 8, tags: panasonic},
	{signature: "MOT\x00", directoryAt: 8, offsets: fromNote},
	{signature: "Nikon\x00\x01", directoryAt: 8},
	{signature: "Nikon\x00\x02", directoryAt: 18, offsets: fromNote, originAt: 10, tags: nikon},
	{signature: "OLYMPUS\x00", directoryAt: 12, offsets: fromNote, tags: olympus},
	{signature: "OM SYSTEM\x00", directoryAt: 16, offsets: fromNote, tags: olympus},
	{signature: "OLYMP\x00", directoryAt: 8, tags: olympus},
	{signature: "EPSON\x00", directoryAt: 8, tags: olympus},
	{signature: "MINOL\x00", directoryAt: 8, tags: olympus},
	{signature: "CAMER\x00", directoryAt: 8, tags: olympus},
	{signature: "PREMI\x00", directoryAt: 8, tags: olympus},
	{signature: "SONY PI\x00", directoryAt: 12, tags: olympus},
	{signature: "Panasonic", directoryAt: 12, tags: panasonic},
	{signature: "AOC\x00", directoryAt: 6, tags: pentax},
	{signature: "PENTAX \x00", directoryAt: 10, offsets: fromNote, tags: pentax},
	{signature: "S1\x00\x00\x00\x00\x00\x00\x0C", directoryAt: 12, offsets: fromNote},
	{signature: "RICOH\x00II", directoryAt: 8, offsets: fromNote, tags: pentax},
	{signature: "RICOH\x00MM", directoryAt: 8, offsets: fromNote, tags: pentax},
	{signature: "RICOH", directoryAt: 8, tags: ricoh},
	{signature: "Ricoh", directoryAt: 8, tags: ricoh},
	{signature: "SANYO\x00", directoryAt: 8},
	{signature: "SIGMA\x00", directoryAt: 10, tags: sigma},
	{signature: "FOVEON\x00", directoryAt: 10, tags: sigma},
	{signature: "SONY DSC", directoryAt: 12, tags: sony},
	{signature: "SONY CAM", directoryAt: 12, tags: sony},
	{signature: "SONY MOBILE", directoryAt: 12, tags: sony},
	{signature: "\x00\x00SONY PIC\x00", directoryAt: 12, tags: sony},
	{signature: "VHAB     \x00", directoryAt: 12, tags: sony},
	{signature: "SEMC MS\x00", directoryAt: 20, offsets: fromNote, originAt: 12, tags: sony},
	{maker: "kodak", signature: "II*\x00", directoryAt: 8, offsets: fromNote, tags: kodak},
	{maker: "kodak", signature: "MM\x00*", directoryAt: 8, offsets: fromNote, tags: kodak},
	{maker: "kodak", signature: "II", directoryAt: 2, tags: kodak},
	{maker: "kodak", signature: "MM", directoryAt: 2, tags: kodak},
	{maker: "ricoh", signature: "      ", directoryAt: 8, tags: ricoh},
	{maker: "ricoh", signature: "II*\x00", directoryAt: 8, tags: ricoh},
	{maker: "ricoh", signature: "MM\x00*", directoryAt: 8, tags: ricoh},

	{maker: "asahi", tags: pentax},
	{maker: "canon"},
	{maker: "casio"},
	{maker: "dji"},
	{maker: "flir"},
	{maker: "kodak", tags: kodak},
	{maker: "leica", tags: panasonic},
	{maker: "minolta", tags: minolta},
	{maker: "nikon", tags: nikon},
	{maker: "nintendo"},
	{maker: "samsung", tags: samsung},
	{maker: "sony", tags: sony},

	{signature: "[ae_dbg_info:", offsets: noOffsets}, // DJI
	{signature: "RECONYX", offsets: noOffsets},
	{signature: "SONY PIC\x00", offsets: noOffsets},
	{signature: "STMN", offsets: noOffsets}, // Samsung
	{maker: "hewlett", signature: "IIII", offsets: noOffsets},
	{maker: "jvc", signature: "VER:", offsets: noOffsets},
	{maker: "kodak", signature: "KDK", offsets: noOffsets},
	{maker: "kodak", signature: "IIII", offsets: noOffsets},
	{maker: "kodak", signature: "Eastman Kodak", signatureAt: 8, offsets: noOffsets},
	{maker: "kodak", signature: "\x07", signatureAt: 12, offsets: noOffsets},
	{maker: "kodak", signature: "JPG", signatureAt: 41, offsets: noOffsets},
	{maker: "kodak", signature: "\x00\x1A\x18\x00", offsets: noOffsets},
	{maker: "kodak", signature: "\x00\x3A\x08\x00", offsets: noOffsets},
	{maker: "kodak", signature: "\x00\x59\xF8\x00", offsets: noOffsets},
	{maker: "kodak", signature: "\x00\x14\x80\x00", offsets: noOffsets},
	{maker: "panasonic", signature: "MKE", offsets: noOffsets},
	{maker: "reconyx", signature: "\x01\xF1", offsets: noOffsets},
	{maker: "ricoh", signature: "Rv", offsets: noOffsets},
	{maker: "ricoh", signature: "Rev", offsets: noOffsets},
}

func (l *layout) matches(maker string, note []byte) bool {
	isLongEnough := len(note) >= max(l.signatureAt, l.directoryAt)
	return isLongEnough && strings.Contains(maker, l.maker) && bytes.HasPrefix(note[l.signatureAt:], []byte(l.signature))
}
