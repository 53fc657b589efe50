package trailer

import (
	"bytes"
	"encoding/binary"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/metadata/mpf"
	"github.com/jpegkit/jpegkit/jfif"
)

func picture(marker jfif.Marker, payload string) string {
	file, _ := jfif.AppendSegment([]byte("\xFF\xD8"), marker, []byte(payload))
	return string(file) + "\xFF\xDA\x00\x02coded\xFF\x00\xFF\xD0data\xFF\xFF\xD9"
}

func box(kind, content string) string {
	return string(binary.BigEndian.AppendUint32(nil, uint32(8+len(content)))) + kind + content
}

func samsung(block string) string {
	size := string(binary.LittleEndian.AppendUint32(nil, uint32(len(block))))
	return block + "SEFH\x6B\x00\x00\x00\x01\x00\x00\x00\x00\x00\x30\x0A" + size + size + "\x18\x00\x00\x00SEFT"
}

// indexOf returns an index of the main picture and the given ones.
func indexOf(entries ...mpf.Entry) []byte {
	index := []byte("MPF\x00MM\x00*\x00\x00\x00\x08\x00\x01\xB0\x02\x00\x07")
	index = binary.BigEndian.AppendUint32(index, uint32(16+16*len(entries)))
	index = append(index, "\x00\x00\x00\x1A\x00\x00\x00\x00"...)
	for _, e := range append([]mpf.Entry{{}}, entries...) {
		index = binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint32(index, e.Type), e.Size)
		index = append(index, make([]byte, 8)...)
	}
	return index
}

const xmpName = "http://ns.adobe.com/xap/1.0/\x00"

var (
	plain    = picture(jfif.APP1, "a thumbnail \xFF\xD8\xFF\xD9")
	ultraHDR = picture(jfif.APP1, xmpName+`hdrgm:GainMapMax="2"`)
	video    = box("ftyp", "mp42") + box("mdat", plain+"loci")
)

func TestSplitTellsThePartsApart(t *testing.T) {
	type stretch struct {
		kind Kind
		data string
	}
	for names, want := range map[string][]stretch{
		"":                       {{Unknown, "\xFF\xD8\xFF\xE0 cut short"}},
		"a gain map and a video": {{Padding, "\x00\x00"}, {GainMap, ultraHDR}, {Video, video}, {Unknown, "vendor"}},
		"2 gain maps and a further picture": {
			{GainMap, picture(jfif.APP1, xmpName+"urn:com:apple:photo:2020:aux:hdrgainmap")},
			{GainMap, picture(jfif.APP2, ISOGainMap+"\x00\x00\x00\x00parameters")},
			{Picture, picture(jfif.APP2, ISOGainMap+"\x00\x00\x00\x00")},
		},
		"a further picture and a video": {{Picture, plain}, {Video, samsung("MotionPhoto_Data" + video)}},
		"a gain map":                    {{GainMap, ultraHDR}, {Unknown, samsung("DualShot" + plain)}},
	} {
		var data []byte
		for _, s := range want {
			data = append(data, s.data...)
		}
		parts := Split(data, nil, nil)
		var got []stretch
		for _, p := range parts {
			got = append(got, stretch{p.Kind, string(p.Data)})
		}
		require.Equal(t, want, got)
		require.Equal(t, names, Names(parts))
	}
}

func TestTheHeaderSaysWhatAPictureIsFor(t *testing.T) {
	depth := picture(jfif.COM, "")
	index := jfif.Segment{Marker: jfif.APP2, Payload: indexOf(mpf.Entry{Type: 0x010002, Size: 1}, mpf.Entry{Size: uint32(len(ultraHDR))})}
	parts := Split([]byte(ultraHDR+plain+depth), []jfif.Segment{index}, []Item{{"Depth", len(depth)}})
	require.Equal(t, "a gain map, a preview and a depth map", Names(parts))
	require.Equal(t, []int{2, 1, 0}, []int{parts[0].Entry, parts[1].Entry, parts[2].Entry})

	rebuilt := mpf.Rebuild(index, []mpf.Place{{Entry: 2, Size: 7}})
	require.Equal(t, []mpf.Entry{{}, {Size: 7}}, mpf.Entries(rebuilt))
}

func TestAVideosLocationIsFound(t *testing.T) {
	located := video + box("moov", box("udta", box("\xA9xyz", "+48.85+002.29/")))
	for data, want := range map[string]bool{video: false, located: true, samsung("MotionPhoto_Data" + located): true} {
		require.Equal(t, want, Split([]byte(data), nil, nil)[0].HasLocation())
	}
}

func TestPartsAreLimited(t *testing.T) {
	require.Len(t, Split([]byte(strings.Repeat(plain, 1000)), nil, nil), MaxFiles+1)
}

func FuzzSplit(f *testing.F) {
	f.Add([]byte(ultraHDR+plain+video), indexOf(mpf.Entry{}, mpf.Entry{Type: 0x010001}))
	f.Add([]byte(plain+samsung("MotionPhoto_Data"+video)), indexOf(mpf.Entry{}))
	f.Fuzz(func(t *testing.T, data, payload []byte) {
		testenv.Bounded(t, 1<<20+16*int64(len(data)+len(payload)), func() {
			index := jfif.Segment{Marker: jfif.APP2, Payload: payload}
			var joined []byte
			var places []mpf.Place
			for _, p := range Split(data, []jfif.Segment{index}, nil) {
				if p.Entry > 0 {
					places = append(places, mpf.Place{Entry: p.Entry, Offset: len(joined), Size: len(p.Data)})
				}
				joined = append(joined, p.Data...)
				p.HasLocation()
			}
			require.True(t, bytes.Equal(data, joined))
			if places != nil {
				file, _ := jfif.AppendSegment([]byte("\xFF\xD8"), jfif.APP2, mpf.Rebuild(index, places).Payload)
				mpf.Anchor(file, 0)
			}
		})
	})
}
