package metadata

import (
	"image"
	"testing"

	"github.com/stretchr/testify/require"
)

// describing returns big-endian EXIF with a colour space, a width and an interoperability index.
func describing(space, width, index string) []byte {
	const end = "\x00\x00\x00\x00"
	return []byte("MM\x00*\x00\x00\x00\x08" +
		"\x00\x01" + "\x87\x69\x00\x04\x00\x00\x00\x01\x00\x00\x00\x1A" + end +
		"\x00\x03" + "\xA0\x01\x00\x03\x00\x00\x00\x01" + space + "\x00\x00" +
		"\xA0\x02\x00\x03\x00\x00\x00\x01" + width + "\x00\x00" +
		"\xA0\x05\x00\x04\x00\x00\x00\x01\x00\x00\x00\x44" + end +
		"\x00\x01" + "\x00\x01\x00\x02\x00\x00\x00\x04" + index + "\x00" + end)
}

func TestEXIFFollowsAResizeAndAConversion(t *testing.T) {
	before := Set{EXIF: describing("\xFF\xFF", "\x0F\xA0", "R03"), ICC: []byte("profile")}

	after, report := Apply(before, Edit{Resized: true, Size: image.Pt(200, 150)})
	require.Equal(t, describing("\xFF\xFF", "\x00\xC8", "R03"), after.EXIF)
	require.Equal(t, before.ICC, after.ICC)
	require.False(t, report.Moved)

	after, report = Apply(before, Edit{Converted: true})
	require.Equal(t, describing("\x00\x01", "\x0F\xA0", "R98"), after.EXIF)
	require.Nil(t, after.ICC)
	require.False(t, report.ProfileDropped)
	require.Equal(t, describing("\xFF\xFF", "\x0F\xA0", "R03"), before.EXIF)
}
