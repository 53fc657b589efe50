package gainmap

import (
	"encoding/binary"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/metadata/trailer"
	"github.com/jpegkit/jpegkit/internal/metadata/xmp"
	"github.com/jpegkit/jpegkit/jfif"
)

func isoSegment(rest []byte) []jfif.Segment {
	return []jfif.Segment{{Marker: jfif.APP2, Payload: append([]byte(trailer.ISOGainMap), rest...)}}
}

func TestACommonDenominatorIsReadAndNotWritten(t *testing.T) {
	payload, err := binary.Append([]byte{0, 0, 0, 0, 0x48}, binary.BigEndian, []int32{4, 0, 10, -2, 12, 4, 1, 2})
	require.NoError(t, err)
	p, err := Read(nil, isoSegment(payload), nil)
	require.NoError(t, err)
	c := Channel{Min: -0.5, Max: 3, Gamma: 1, BaseOffset: 0.25, AlternateOffset: 0.5}
	require.Equal(t, Parameters{AlternateHeadroom: 2.5, Channels: [3]Channel{c, c, c}}, p)
	written := p.ISO().Payload[len(trailer.ISOGainMap):]
	require.Len(t, written, 61)
	require.Equal(t, byte(0x40), written[4])

	for cut := range payload {
		_, err := Read(nil, isoSegment(payload[:cut]), nil)
		require.ErrorIs(t, err, errBroken)
	}
}

func TestAnHDRBaseSwapsHeadroomsAndOffsets(t *testing.T) {
	p, err := Read(xmp.GainMapPacket(` hdrgm:BaseRenditionIsHDR="True" hdrgm:GainMapMax="2" hdrgm:HDRCapacityMax="3" hdrgm:OffsetHDR="0.5"`, ""), nil, nil)
	require.NoError(t, err)
	c := Channel{Max: 2, Gamma: 1, BaseOffset: 0.5, AlternateOffset: 1.0 / 64}
	require.Equal(t, Parameters{BaseHeadroom: 3, Channels: [3]Channel{c, c, c}}, p)
}

func appleEXIF(a, b int32) []byte {
	note := "Apple iOS\x00\x00\x01MM\x00\x02" + "\x00\x21\x00\x0A\x00\x00\x00\x01\x00\x00\x00\x2C" + "\x00\x30\x00\x0A\x00\x00\x00\x01\x00\x00\x00\x34\x00\x00\x00\x00"
	start := "MM\x00*\x00\x00\x00\x08" + "\x00\x01\x87\x69\x00\x04\x00\x00\x00\x01\x00\x00\x00\x1A\x00\x00\x00\x00" +
		"\x00\x01\x92\x7C\x00\x07\x00\x00\x00\x3C\x00\x00\x00\x2C\x00\x00\x00\x00"
	data, _ := binary.Append([]byte(start+note), binary.BigEndian, []int32{a, 1000, b, 1000})
	return data
}

var applePacket = xmp.GainMapPacket(` xmlns:A="http://ns.apple.com/HDRGainMap/1.0/" A:HDRGainMapVersion="65536"`, "")

func TestApplesHeadroomComesFromTheMakerNote(t *testing.T) {
	for numbers, stops := range map[[2]int32]float64{{500, 5}: 1.7, {500, 1000}: 1.5, {1500, 10}: 2.3, {1000, 1000}: 2} {
		p, err := Read(applePacket, nil, appleEXIF(numbers[0], numbers[1]))
		require.NoError(t, err)
		require.InDelta(t, stops, p.AlternateHeadroom, 1e-9)
	}
	for _, exif := range [][]byte{nil, appleEXIF(1000, 9000)} {
		_, err := Read(applePacket, nil, exif)
		require.ErrorContains(t, err, "no headroom")
	}
}

// Whatever is read comes back the same from both forms that are written.
func FuzzRead(f *testing.F) {
	p := Parameters{BaseHeadroom: 2, Channels: [3]Channel{{-1, 2, 1, 0, 0}, {0, 2, 2, 0.5, 0}, {0, 3, 1, 0, 0.25}}}
	f.Add(p.XMP(), []byte(nil), []byte(nil))
	f.Add([]byte(nil), p.ISO().Payload[len(trailer.ISOGainMap):], []byte(nil))
	f.Add(applePacket, []byte(nil), appleEXIF(1500, 10))
	f.Fuzz(func(t *testing.T, packet, iso, exif []byte) {
		var p Parameters
		var err error
		testenv.Bounded(t, int64(1<<20+500*len(packet)), func() {
			p, err = Read(packet, isoSegment(iso), exif)
			declared, _ := xmp.WithGainMap(packet, 123)
			require.Contains(t, xmp.Items(declared), xmp.Item{Semantic: xmp.GainMap, Mime: "image/jpeg", Length: 123})
		})
		if err != nil {
			return
		}
		fromXMP, err := Read(p.XMP(), nil, nil)
		require.NoError(t, err)
		fromISO, err := Read(nil, []jfif.Segment{p.ISO()}, nil)
		require.NoError(t, err)
		values := func(p Parameters) (all []float64) {
			p.eachFraction(3, func(value *float64, _ bool) { all = append(all, *value) })
			return all
		}
		require.InDeltaSlice(t, values(p), values(fromXMP), 1e-5)
		require.InDeltaSlice(t, values(p), values(fromISO), 1e-5)
	})
}
