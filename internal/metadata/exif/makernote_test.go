package exif

import (
	"bytes"
	"encoding/binary"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/metadata/change"
)

// A camera writes a big-endian note with one text that must stay, and perhaps a place.
type camera struct {
	maker, header string
	originAt      int // within the note, or ofData
	keptTag       uint16
	keptName      string // as ExifTool calls it
	placeTag      uint16
	place         string
}

const (
	ofData    = -1
	keptText  = "kept text"
	nikonTown = "0100\x01FRA\x01Hometown"
)

var cameras = []camera{
	{"Apple", "Apple iOS\x00\x00\x01MM", 0, 0x0B, "BurstUUID", 0, ""},
	{"Canon", "", ofData, 0x95, "LensModel", 0, ""},
	{"CASIO", "QVC\x00\x00\x00", ofData, 0x3006, "HometownCity", 0, ""},
	{"LEICA", "LEICA\x00\x00\x00", ofData, 0x51, "LensType", 0x6F, "Hometown"},
	{"LEICA CAMERA AG", "LEICA CAMERA AG\x00\x00\x00", ofData, 0x51, "LensType", 0x69, "Hometown"},
	{"Leica Camera AG", "LEICA\x00\x05\x00", 0, 0x303, "LensType", 0, ""},
	{"Minolta", "", ofData, 0x00, "MakerNoteVersion", 0, ""},
	{"NIKON", "Nikon\x00\x02\x10\x00\x00MM\x00*\x00\x00\x00\x08", 10, 0x1D, "SerialNumber", 0x39, nikonTown},
	{"NIKON", "", ofData, 0x1D, "SerialNumber", 0x39, nikonTown},
	{"OLYMPUS", "OLYMP\x00\x01\x00", ofData, 0x209, "CameraID", 0, ""},
	{"OLYMPUS", "OLYMPUS\x00MM\x03\x00", 0, 0x209, "CameraID", 0, ""},
	{"OM Digital", "OM SYSTEM\x00\x00\x00MM\x04\x00", 0, 0x209, "CameraID", 0, ""},
	{"Panasonic", "Panasonic\x00\x00\x00", ofData, 0x51, "LensType", 0x6D, "Hometown"},
	{"Panasonic", "Panasonic\x00\x00\x00", ofData, 0x51, "LensType", 0x80, "Hometown"},
	{"PENTAX", "AOC\x00MM", ofData, 0x229, "SerialNumber", 0, ""},
	{"PENTAX", "PENTAX \x00MM", 0, 0x229, "SerialNumber", 0, ""},
	{"RICOH", "RICOH\x00MM", 0, 0x229, "SerialNumber", 0, ""},
	{"SAMSUNG", "", 0, 0xA001, "FirmwareName", 0x31, "Hometown"},
	{"SANYO", "SANYO\x00\x01\x00", ofData, 0x209, "CameraID", 0, ""},
	{"SIGMA", "SIGMA\x00\x00\x00\x01\x00", ofData, 0x02, "SerialNumber", 0, ""},
	{"SONY", "SONY DSC \x00\x00\x00", ofData, 0xB020, "CreativeStyle", 0, ""},
}

// A flaw is how a note departs from the regular form.
type flaw struct {
	short int // the bytes that its stated length leaves out
	moved int // how far an editor has moved it, without mending its offsets
	gap   string
}

func (c camera) exif(f flaw) []byte {
	const ascii, undefined = 2, 7
	be := binary.BigEndian
	b := &builder{be, []byte("MM\x00*\x00\x00\x00\x00")}
	b.put(bytes.Repeat([]byte("orphan"), 40))
	start := len(b.data)
	origin := f.moved
	if c.originAt != ofData {
		origin = start + c.originAt
	}
	type value struct {
		tag, kind uint16
		text      string
	}
	var values []value
	if c.maker == "SAMSUNG" { // its version serves as a signature
		values = append(values, value{1, undefined, "0100"})
	}
	if c.place != "" {
		values = append(values, value{c.placeTag, undefined, c.place + "\x00"})
	}
	values = append(values, value{c.keptTag, ascii, keptText + "\x00"})
	b.put([]byte(c.header))
	at := len(b.data)
	b.put(append(make([]byte, 2+len(values)*entryLen+4), f.gap...))
	be.PutUint16(b.data[at:], uint16(len(values)))
	for i, v := range values {
		e := b.entry(v.tag, v.kind, []byte(v.text))
		if len(v.text) > 4 {
			be.PutUint32(e[8:], be.Uint32(e[8:])-uint32(origin))
		}
		copy(b.data[at+2+i*entryLen:], e)
	}
	note := b.long(tagMakerNote, uint32(start))
	be.PutUint16(note[2:], undefined)
	be.PutUint32(note[4:], uint32(len(b.data)-start-f.short))
	first := b.directory(0, b.entry(tagMake, ascii, []byte(c.maker+"\x00")), b.long(tagExifIFD, b.directory(0, note)))
	be.PutUint32(b.data[4:], first)
	return b.data
}

func TestAKnownNoteLosesOnlyItsPlace(t *testing.T) {
	for _, c := range cameras {
		for _, f := range []flaw{{}, {short: len(keptText)}} {
			data := c.exif(f)
			require.Equal(t, c.place != "", HasLocation(data), c)
			for _, edit := range []change.Change{upright, cropped, private} {
				got, remarks := Apply(data, edit)
				require.Empty(t, remarks, c)
				require.Contains(t, string(got), keptText, c)
				keepsPlace := c.place != "" && !edit.StripLocation
				require.Equal(t, keepsPlace, bytes.Contains(got, []byte("Hometown")), c)
				require.Equal(t, keepsPlace, HasLocation(got), c)
				require.Equal(t, !edit.Private(), bytes.Contains(got, []byte("orphan")), c)
			}
		}
	}
}

func TestExiftoolReadsTheNotesAlike(t *testing.T) {
	testenv.Slow(t)
	for _, c := range cameras {
		read := func(data []byte) string {
			return string(testenv.Run(t, data, "exiftool", "-m", "-b", "-"+c.keptName, "-location:all", "-"))
		}
		before := read(c.exif(flaw{}))
		assert.Contains(t, before, keptText, c)
		assert.Equal(t, c.place != "", strings.Contains(before, "Hometown"), c)
		stripped, _ := Apply(c.exif(flaw{short: len(keptText)}), private)
		after := read(stripped)
		assert.Contains(t, after, keptText, c)
		assert.NotContains(t, after, "Hometown", c)
		assert.NotContains(t, after, "FRA", c)
	}
}

// With stale offsets or a gap, one cannot be certain where a place lies.
func TestAnIrregularNoteStaysTrueOrGoes(t *testing.T) {
	for _, c := range cameras {
		if c.originAt != ofData {
			continue
		}
		for _, f := range []flaw{
			{moved: 100}, {moved: -100}, {moved: 100, short: 9}, {gap: "filling", short: 5}, {gap: "filling", short: len(keptText) + 5},
		} {
			got, remarks := Apply(c.exif(f), private)
			require.NotContains(t, string(got), "Hometown", c, f)
			stays := c.place == "" && (f.moved == 0 || f.short == 0)
			require.Equal(t, stays, bytes.Contains(got, []byte(keptText)), c, f)
			require.Equal(t, stays, remarks == nil, c, f)
		}
	}
}

func TestBlankingMoreThanAPlaceGetsARemark(t *testing.T) {
	c := cameras[slices.IndexFunc(cameras, func(c camera) bool { return c.maker == "NIKON" })]
	c.placeTag = 0x0E01
	require.False(t, HasLocation(c.exif(flaw{})))
	got, remarks := Apply(c.exif(flaw{}), private)
	require.Contains(t, strings.Join(remarks, ""), "Nikon Capture")
	require.Contains(t, string(got), keptText)
	require.NotContains(t, string(got), "Hometown")
}
