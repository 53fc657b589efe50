package exif

import (
	"encoding/binary"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
)

// sample returns EXIF data for a 40x30 picture, with a thumbnail.
func sample(order binary.AppendByteOrder, orientation uint16) []byte {
	data := order.AppendUint32(order.AppendUint16([]byte(map[string]string{"BigEndian": "MM", "LittleEndian": "II"}[order.String()]), 42), 8)
	directory := func(next uint32, entries ...[3]uint16) {
		data = order.AppendUint16(data, uint16(len(entries)))
		for _, e := range entries {
			data = order.AppendUint32(order.AppendUint16(order.AppendUint16(data, e[0]), e[1]), 1)
			if e[1] == typeLong {
				data = order.AppendUint32(data, uint32(e[2]))
			} else {
				data = append(order.AppendUint16(data, e[2]), 0, 0)
			}
		}
		data = order.AppendUint32(data, next)
	}
	directory(68, [3]uint16{tagOrientation, typeShort, orientation}, [3]uint16{tagExifIFD, typeLong, 38})
	directory(0, [3]uint16{tagWidth, typeLong, 40}, [3]uint16{tagHeight, typeShort, 30})
	directory(0, [3]uint16{tagThumbnail, typeLong, 98}, [3]uint16{tagThumbnailLength, typeLong, 4})
	return append(data, "\xFF\xD8\xFF\xD9"...)
}

func TestUpright(t *testing.T) {
	for _, order := range []binary.AppendByteOrder{binary.BigEndian, binary.LittleEndian} {
		data := sample(order, 6)
		upright, _ := Parse(Upright(data))
		width, height := upright.size()
		require.Equal(t, []int{6, 1, 30, 40}, []int{Orientation(data), Orientation(upright.Data), width, height})
		require.Equal(t, make([]byte, 8), append(upright.Data[34:38:38], upright.Data[98:]...), "the thumbnail and its link")
		require.Equal(t, 1, Orientation(sample(order, 9)))
	}
}

func TestUprightXMP(t *testing.T) {
	require.Equal(t, `<a tiff:Orientation="1" b="6"><tiff:Orientation> 1</tiff:Orientation>`,
		string(UprightXMP([]byte(`<a tiff:Orientation="6" b="6"><tiff:Orientation> 8</tiff:Orientation>`))))
}

func FuzzEXIF(f *testing.F) {
	f.Add(sample(binary.BigEndian, 8))
	f.Add(sample(binary.LittleEndian, 3))
	f.Add([]byte(`<a tiff:Orientation="6"/>`))
	f.Fuzz(func(t *testing.T, data []byte) {
		testenv.Bounded(t, 4<<20+4*int64(len(data)), func() {
			require.InDelta(t, 4.5, Orientation(data), 3.5)
			require.Len(t, Upright(data), len(data))
			require.Len(t, Resized(data, 3, 4), len(data))
			require.Len(t, UprightXMP(data), len(data))
		})
	})
}
