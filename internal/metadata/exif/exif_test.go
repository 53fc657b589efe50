package exif

import (
	"encoding/binary"
	"image"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/codec/orient"
	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/metadata/change"
	"github.com/jpegkit/jpegkit/jfif"
)

// A builder lays out EXIF data, each thing before what points at it.
type builder struct {
	order binary.AppendByteOrder
	data  []byte
}

func (b *builder) put(data []byte) uint32 {
	b.data = append(b.data, data...)
	return uint32(len(b.data) - len(data))
}

func (b *builder) entry(tag, kind uint16, value []byte) []byte {
	e := b.order.AppendUint32(b.order.AppendUint16(b.order.AppendUint16(nil, tag), kind), uint32(len(value))/uint32(sizeOf(kind)))
	if len(value) > 4 {
		return b.order.AppendUint32(e, b.put(value))
	}
	return slices.Concat(e, value, make([]byte, 4-len(value)))
}

func (b *builder) text(tag uint16, s string) []byte { return b.entry(tag, 7, []byte(s)) }

func (b *builder) long(tag uint16, v uint32) []byte {
	return b.entry(tag, typeLong, b.order.AppendUint32(nil, v))
}

func (b *builder) fraction(tag uint16, v uint32) []byte {
	return b.entry(tag, typeRational, b.order.AppendUint32(b.order.AppendUint32(nil, v), 1))
}

func (b *builder) shorts(tag uint16, values ...uint16) []byte {
	var data []byte
	for _, v := range values {
		data = b.order.AppendUint16(data, v)
	}
	return b.entry(tag, typeShort, data)
}

func (b *builder) directory(next uint32, entries ...[]byte) uint32 {
	return b.put(b.order.AppendUint32(append(b.order.AppendUint16(nil, uint16(len(entries))), slices.Concat(entries...)...), next))
}

const appleNote = "Apple iOS\x00headroom"

// sample returns EXIF data for a 40x30 picture on its side, with words where its secrets are.
func sample(order binary.AppendByteOrder, note string) []byte {
	b := &builder{order, order.AppendUint32(order.AppendUint16(order.AppendUint16(nil, 'I'*0x101), 42), 0)}
	if order == binary.BigEndian {
		copy(b.data, "MM")
	}
	b.put([]byte("orphan"))
	third := b.directory(0, b.long(tagStrips, b.put([]byte("strip"))), b.long(tagStripLengths, 5))
	second := b.directory(third, b.shorts(tagOrientation, 6), b.long(tagThumbnail, b.put([]byte("thumbnail"))), b.long(tagThumbnailLength, 9))
	sub := b.directory(0, b.long(tagTiles, b.put([]byte("tiles"))), b.long(tagTileLengths, 5))
	gps := b.directory(0, b.entry(tagLatitude, typeRational, []byte("latitude")), b.text(tagAreaName, "ASCII\x00\x00\x00village"))
	exif := b.directory(0, b.shorts(tagSubjectArea, 10, 6, 8, 4), b.text(tagMakerNote, note), b.long(tagWidth, 40), b.shorts(tagHeight, 30))
	first := b.directory(second, b.shorts(tagImageWidth, 40), b.shorts(tagImageLength, 30), b.shorts(tagOrientation, 6), b.long(tagOrientation, 6),
		b.fraction(tagXResolution, 100), b.fraction(tagYResolution, 200), b.long(tagSubIFDs, sub),
		b.text(0x8298, "copyright"), b.long(tagExifIFD, exif), b.long(tagGPSIFD, gps))
	copy(b.data[4:], order.AppendUint32(nil, first))
	return b.data
}

// all returns the integers under a tag, in every directory.
func all(data []byte, tag uint16) (values []uint32) {
	t, _ := parseTree(data)
	for _, d := range t.all {
		for _, f := range d.fields {
			if f.tag == tag {
				values = append(values, t.numbers(f)...)
			}
		}
	}
	return values
}

var (
	stored  = image.Pt(40, 30)
	upright = change.Change{Before: stored, Turn: orient.TurnFor(6), After: image.Pt(30, 40), Upright: true}
	cropped = change.Change{Before: stored, Crop: image.Rect(16, 0, 40, 30), After: image.Pt(24, 30)}
	private = change.Change{StripLocation: true}
)

func TestEveryCopyIsNew(t *testing.T) {
	for _, order := range []binary.AppendByteOrder{binary.BigEndian, binary.LittleEndian} {
		data := sample(order, appleNote)
		got, remarks := Apply(data, upright)
		require.Empty(t, remarks)
		require.Equal(t, sample(order, appleNote), data)
		for tag, want := range map[uint16][]uint32{
			tagOrientation: {1, 1}, tagImageWidth: {30}, tagImageLength: {40}, tagWidth: {30}, tagHeight: {40}, tagSubjectArea: {24, 10, 4, 8},
		} {
			require.Equal(t, want, all(got, tag), "tag %#x", tag)
		}
		require.Equal(t, jfif.Density{Unit: jfif.PerInch, X: 200, Y: 100}, Density(got))

		got, _ = Apply(data, change.Change{Before: stored, After: stored, Upright: true})
		require.Equal(t, []uint32{1, 1, 1}, all(got, tagOrientation), "a turn that cancels the orientation")
		got, _ = Apply(data, cropped)
		require.Empty(t, all(got, tagSubjectArea))
		for _, d := range []jfif.Density{jfif.DPI(300), {}} {
			got, _ = Apply(data, change.Change{Density: &d})
			require.Equal(t, d, Density(got))
		}
	}
}

func TestWhatIsLeft(t *testing.T) {
	const words = "orphan strip thumbnail tiles latitude village copyright headroom"
	for _, c := range []struct {
		change     change.Change
		note, left string
	}{
		{upright, "unknown headroom", "orphan latitude village copyright headroom"},
		{cropped, appleNote, "latitude village copyright headroom"},
		{cropped, appleNote + "\x00\xD8\xFF\xDB\x00\x43", "latitude village copyright"},
		{cropped, "unknown headroom", "latitude village copyright"},
		{private, appleNote, "strip thumbnail tiles copyright headroom"},
		{private, "Nikon\x00headroom", "strip thumbnail tiles copyright"},
	} {
		got, remarks := Apply(sample(binary.BigEndian, c.note), c.change)
		left := slices.DeleteFunc(strings.Fields(words), func(w string) bool { return !strings.Contains(string(got), w) })
		require.Equal(t, strings.Fields(c.left), left, "%+v", c)
		require.Equal(t, slices.Contains(left, "headroom"), remarks == nil, "%+v", c)
		require.Equal(t, !c.change.StripLocation, HasLocation(got))
	}
}

func TestErasedBytesAtTheEndAreCutOff(t *testing.T) {
	data := sample(binary.BigEndian, appleNote)
	got, _ := Apply(slices.Concat(data, []byte("an old preview")), cropped)
	require.Len(t, got, len(data))
}

func TestUnreadableDataGoesOnlyForPrivacy(t *testing.T) {
	got, remarks := Apply([]byte("garbage"), upright)
	require.Equal(t, "garbage", string(got))
	require.Empty(t, remarks)
	for _, c := range []change.Change{cropped, private} {
		got, remarks = Apply([]byte("garbage"), c)
		require.Nil(t, got)
		require.Len(t, remarks, 1)
	}
}

func FuzzEXIF(f *testing.F) {
	f.Add(sample(binary.BigEndian, appleNote))
	f.Add(sample(binary.LittleEndian, "Nikon\x00"))
	for _, c := range cameras {
		f.Add(c.exif(flaw{short: 4}))
	}
	everything := upright
	everything.Crop, everything.Density, everything.Converted = image.Rect(0, 0, 8, 8), new(jfif.DPI(72)), true
	f.Fuzz(func(t *testing.T, data []byte) {
		testenv.Bounded(t, 4<<20+1000*int64(len(data)), func() {
			require.InDelta(t, 4.5, Orientation(data), 3.5)
			Density(data)
			HasLocation(data)
			for _, c := range []change.Change{upright, everything, private} {
				got, _ := Apply(data, c)
				require.True(t, len(got) <= len(data) && (len(got) > 0 || len(data) == 0 || c.Private()))
			}
		})
	})
}
