package xmp

import (
	"bytes"
	"crypto/md5"
	"encoding/base64"
	"encoding/xml"
	"errors"
	"fmt"
	"image"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/codec/orient"
	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/metadata/change"
	"github.com/jpegkit/jpegkit/jfif"
)

var (
	size     = image.Pt(200, 100)
	turn     = change.Change{Before: size, Turn: orient.TurnFor(6), After: image.Pt(100, 200), Upright: true}
	leftHalf = change.Change{Before: size, Crop: image.Rect(0, 0, 100, 100), After: image.Pt(100, 100)}
	halved   = change.Change{Before: size, After: image.Pt(100, 50)}
	noPlace  = change.Change{StripLocation: true}
	pixels   = strings.Repeat("QUJD", 100)
)

// packet wraps properties. Most prefixes are left undeclared, and so have their customary sense.
func packet(properties string) []byte {
	return []byte(`<?xpacket begin=""?><x:xmpmeta xmlns:x="adobe:ns:meta/"><r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#">` +
		`<r:Description r:about="">` + properties + "</r:Description></r:RDF></x:xmpmeta>  \n<?xpacket end='w'?>")
}

func tag(name, content string) string { return "<" + name + ">" + content + "</" + name + ">" }

func list(name string, items ...string) string {
	return tag(name, tag("r:Bag", tag("r:li", strings.Join(items, "</r:li><r:li>"))))
}

func face(name string, x, y, w, h float64) string {
	return fmt.Sprintf(`<r:Description mwg-rs:Name="%s"><mwg-rs:Area a:x="%v" a:y="%v" a:w="%v" a:h="%v"/></r:Description>`, name, x, y, w, h)
}

func faces(w, h int, regions ...string) string {
	return tag("mwg-rs:Regions", fmt.Sprintf(`<mwg-rs:AppliedToDimensions d:w="%d" d:h="%d"/>`, w, h)+list("mwg-rs:RegionList", regions...))
}

func microsoft(rectangle string) string {
	return tag("MP:RegionInfo", list("m:Regions", tag("m:Rectangle", rectangle)))
}

func iptc(fields string) string {
	return list("Iptc4xmpExt:ImageRegion", "<i:RegionBoundary "+fields+"/>")
}

func panorama(width, full, left int) string {
	return tag("GPano:CroppedAreaImageWidthPixels", fmt.Sprint(width)) + tag("GPano:FullPanoWidthPixels", fmt.Sprint(full)) +
		tag("GPano:CroppedAreaLeftPixels", fmt.Sprint(left)) +
		tag("GPano:CroppedAreaImageHeightPixels", "100") + tag("GPano:FullPanoHeightPixels", "200")
}

func directory(items ...string) string {
	return list("Container:Directory", append([]string{`<c:Item i:Semantic="Primary" i:Padding="4"/>`}, items...)...)
}

const (
	mapItem   = `<c:Item i:Semantic="GainMap" i:Mime="image/jpeg" i:Length="813"/>`
	videoItem = `<c:Item><i:Semantic>MotionPhoto</i:Semantic><i:Length>99</i:Length></c:Item>`
	rights    = `<dc:rights><r:Alt><r:li xml:lang="x-default">A &amp; B</r:li></r:Alt></dc:rights>`
	otherTIFF = `<tiff:Orientation xmlns:tiff="urn:other">6</tiff:Orientation>`
)

var edits = map[string]struct {
	change   change.Change
	in, want string
}{
	"any prefix": {turn,
		`<t:Orientation xmlns:t='http://ns.adobe.com/tiff/1.0/'> 6 </t:Orientation>` + otherTIFF,
		`<t:Orientation xmlns:t='http://ns.adobe.com/tiff/1.0/'>1</t:Orientation>` + otherTIFF},
	"attributes": {turn,
		`</r:Description><r:Description exif:PixelXDimension = '200' tiff:ImageLength="100" tiff:XResolution="72/1" tiff:YResolution="96/1">`,
		`</r:Description><r:Description exif:PixelXDimension = '100' tiff:ImageLength="200" tiff:XResolution="96/1" tiff:YResolution="72/1">`},
	"density": {change.Change{Density: new(jfif.DPI(300))},
		tag("tiff:XResolution", "72/1") + tag("tiff:ResolutionUnit", "3"), tag("tiff:XResolution", "300/1") + tag("tiff:ResolutionUnit", "2")},
	"converted":    {change.Change{Converted: true}, tag("photoshop:ICCProfile", "P3") + rights, rights},
	"face turned":  {turn, faces(200, 100, face("A", .2, .2, .1, .2)), faces(100, 200, face("A", .8, .2, .2, .1))},
	"face resized": {halved, faces(200, 100, face("A", .2, .2, .1, .2)), faces(100, 50, face("A", .2, .2, .1, .2))},
	"faces cropped": {leftHalf,
		faces(200, 100, face("A", .45, .5, .2, .2), face("B", .8, .5, .1, .1)) + list("Iptc4xmpExt:PersonInImage", "A", "B", "C"),
		faces(100, 100, face("A", .85, .5, .3, .2)) + list("Iptc4xmpExt:PersonInImage", "A", "C")},
	"faces lie the other way": {turn, faces(100, 200, face("A", .2, .2, .1, .2)), ""},
	"Microsoft":               {turn, microsoft("0.1, 0.2, 0.3, 0.4"), microsoft("0.4, 0.1, 0.4, 0.3")},
	"IPTC rectangle": {halved,
		iptc(`i:rbShape="rectangle" i:rbUnit="pixel" i:rbX="20" i:rbY="10" i:rbW="40" i:rbH="30"`),
		iptc(`i:rbShape="rectangle" i:rbUnit="pixel" i:rbX="10" i:rbY="5" i:rbW="20" i:rbH="15"`)},
	"IPTC circle": {turn,
		iptc(`i:rbShape="circle" i:rbX="0.2" i:rbY="0.3" i:rbRx="0.1"`), iptc(`i:rbShape="circle" i:rbX="0.7" i:rbY="0.2" i:rbRx="0.2"`)},
	"subject":          {turn, list("exif:SubjectArea", "50", "20", "10", "6"), list("exif:SubjectArea", "80", "50", "6", "10")},
	"panorama cropped": {change.Change{Before: size, Crop: image.Rect(30, 0, 130, 100)}, panorama(400, 800, 20), panorama(100, 400, 40)},
	"panorama turned":  {turn, panorama(200, 400, 0), ""},
	"thumbnail":        {turn, list("xmp:Thumbnails", "x") + tag("v:Data", pixels), tag("v:Data", pixels)},
	"blobs": {leftHalf,
		tag("GDepth:Near", "1") + tag("v:Data", pixels+"&#xA;"+pixels) + "<!--" + pixels + "-->" + tag("v:Prose", strings.Repeat("word ", 99)),
		tag("v:Prose", strings.Repeat("word ", 99))},
	"location": {noPlace,
		tag("exif:GPSLatitude", "1N") + rights + tag("photoshop:State", "X") + list("Iptc4xmpExt:LocationShown", "Y") + `<v:a dji:GpsLongtitude="2" v:State="on"/>`,
		rights + `<v:a v:State="on"/>`},
	"unused namespace": {change.Change{DroppedGainMap: true},
		`<a xmlns:h="http://ns.adobe.com/hdr-gain-map/1.0/" xmlns:b="urn:b" h:Version="1.0"/>`, `<a xmlns:b="urn:b"/>`},
	"embedded EXIF": {noPlace, tag("GImage:Data", base64.StdEncoding.EncodeToString([]byte("Exif\x00\x00"+pixels))) + tag("v:Data", pixels), tag("v:Data", pixels)},
	"video":         {change.Change{DroppedVideo: true}, tag("GCamera:MicroVideoOffset", "9") + directory(mapItem, videoItem), directory(mapItem)},
	"gain map":      {change.Change{DroppedGainMap: true}, tag("hdrgm:Version", "1.0") + directory(mapItem) + rights, rights},
}

func TestApply(t *testing.T) {
	for name, c := range edits {
		t.Run(name, func(t *testing.T) {
			in := packet(c.in)
			got, _, _ := Apply(in, nil, c.change)
			require.Equal(t, string(packet(c.want)), string(got))
			require.Equal(t, packet(c.in), in)
			require.Equal(t, name == "location", HasLocation(in))
		})
	}
}

func TestUnparsable(t *testing.T) {
	for _, bad := range []string{"<a>", "<a></b>", `<!DOCTYPE a><a/>`, "text", strings.Repeat("<a>", 200) + strings.Repeat("</a>", 200)} {
		got, _, remarks := Apply([]byte(bad), nil, turn)
		require.Equal(t, bad, string(got))
		require.Empty(t, remarks)
		for _, c := range []change.Change{leftHalf, noPlace} {
			got, _, remarks = Apply([]byte(bad), nil, c)
			require.Nil(t, got)
			require.Len(t, remarks, 1)
		}
	}
}

func TestPaddingMakesRoom(t *testing.T) {
	in := packet(tag("exif:PixelXDimension", "1"))
	in = bytes.Replace(in, []byte("\n"), bytes.Repeat([]byte(" "), maxPacket-len(in)+1), 1)
	got, _, _ := Apply(in, nil, turn)
	require.Len(t, got, maxPacket)
	require.Contains(t, string(got), ">100<")
}

func TestExtended(t *testing.T) {
	linkTo := func(p []byte) []byte { return packet(tag("xmpNote:HasExtendedXMP", fmt.Sprintf("%X", md5.Sum(p)))) }
	depth := tag("GDepth:Data", strings.Repeat(pixels, 400))
	whole := packet(depth + rights + tag("photoshop:City", "Oslo"))
	segments, _ := split(whole)
	require.Len(t, segments, 3)
	slices.Reverse(segments)
	require.Equal(t, [][]byte{whole}, Extended(segments))

	_, got, _ := Apply(linkTo(whole), segments, halved)
	require.Equal(t, segments, got)

	both := leftHalf
	both.StripLocation = true
	main, got, _ := Apply(linkTo(whole), segments, both)
	require.Equal(t, linkTo(packet(rights)), main)
	require.Len(t, got, 1)
	require.Equal(t, packet(rights), got[0].Payload[75:])

	onlyDepth, _ := split(packet(depth))
	for name, c := range map[string]struct {
		main     []byte
		segments []jfif.Segment
	}{
		"emptied":    {linkTo(packet(depth)), onlyDepth},
		"incomplete": {linkTo(whole), segments[1:]},
		"unlinked":   {packet(""), segments},
	} {
		main, got, remarks := Apply(c.main, c.segments, leftHalf)
		require.Equal(t, packet(""), main, name)
		require.Empty(t, got, name)
		require.Len(t, remarks, 1, name)
	}
}

func TestContainer(t *testing.T) {
	p := SetItemLength(packet(tag("hdrgm:Version", "1.0")+directory(mapItem, videoItem)), GainMap, 12345)
	require.Equal(t, []Item{{Primary, "", 0, 4}, {GainMap, "image/jpeg", 12345, 0}, {MotionPhoto, "", 99, 0}}, Items(p))

	p = SetItemLength(packet(tag("GCamera:MicroVideoOffset", "9")), MotionPhoto, 70)
	require.Equal(t, []Item{{Primary, "image/jpeg", 0, 0}, {MotionPhoto, "video/mp4", 70, 0}}, Items(p))
}

func isWellFormed(packet []byte) bool {
	d := xml.NewDecoder(bytes.NewReader(packet))
	for {
		if _, err := d.Token(); err != nil {
			return errors.Is(err, io.EOF)
		}
	}
}

func FuzzApply(f *testing.F) {
	for _, c := range edits {
		f.Add(packet(c.in), []byte("\x00\x00\x00\x04\x00\x00\x00\x00<a/>"))
	}
	f.Fuzz(func(t *testing.T, in, part []byte) {
		c := turn
		c.Crop, c.StripLocation, c.DroppedVideo, c.DroppedGainMap = image.Rect(10, 10, 90, 90), true, true, true
		guid := strings.Repeat("0", guidLen)
		segments := []jfif.Segment{{Marker: jfif.APP1, Payload: append([]byte(extendedIdentifier+guid), part...)}}
		var out []byte
		testenv.Bounded(t, 1<<20+1000*int64(len(in)+len(part)), func() {
			out, _, _ = Apply(in, nil, c)
			Apply(packet(tag("xmpNote:HasExtendedXMP", guid)), segments, c)
			Items(SetItemLength(in, GainMap, 1))
		})
		if _, ok := parse(out); ok {
			require.False(t, HasLocation(out))
		}
		if isWellFormed(in) {
			require.True(t, isWellFormed(out), "%s", out)
		}
	})
}
