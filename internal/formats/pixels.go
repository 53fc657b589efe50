package formats

import "encoding/binary"

// These loops turn a row of file pixels into RGBA; dst's length sets the count.
// A little-endian word holds R in its lowest byte and A in its highest.

var le, be = binary.LittleEndian, binary.BigEndian

const opaque = 0xff000000

// An order says where the kernel finds each byte of eight pixels: for the first
// four among bytes 0 to 15 of the 24, and for the others among bytes 8 to 23.
var (
	rgbOrder = [32]byte{
		0, 1, 2, 0, 3, 4, 5, 0, 6, 7, 8, 0, 9, 10, 11, 0,
		4, 5, 6, 0, 7, 8, 9, 0, 10, 11, 12, 0, 13, 14, 15, 0,
	}
	bgrOrder = [32]byte{
		2, 1, 0, 0, 5, 4, 3, 0, 8, 7, 6, 0, 11, 10, 9, 0,
		6, 5, 4, 0, 9, 8, 7, 0, 12, 11, 10, 0, 15, 14, 13, 0,
	}
)

// FromRGB widens pixels of R, G and B.
func FromRGB(dst, src []byte) {
	dst, src = widenVector(dst, src, &rgbOrder)
	// Each load takes one byte of the next pixel along, which alpha then covers.
	for len(dst) >= 32 && len(src) >= 25 {
		le.PutUint32(dst[0:4], le.Uint32(src[0:4])|opaque)
		le.PutUint32(dst[4:8], le.Uint32(src[3:7])|opaque)
		le.PutUint32(dst[8:12], le.Uint32(src[6:10])|opaque)
		le.PutUint32(dst[12:16], le.Uint32(src[9:13])|opaque)
		le.PutUint32(dst[16:20], le.Uint32(src[12:16])|opaque)
		le.PutUint32(dst[20:24], le.Uint32(src[15:19])|opaque)
		le.PutUint32(dst[24:28], le.Uint32(src[18:22])|opaque)
		le.PutUint32(dst[28:32], le.Uint32(src[21:25])|opaque)
		dst, src = dst[32:], src[24:]
	}
	for ; len(dst) >= 4; dst, src = dst[4:], src[3:] {
		dst[0], dst[1], dst[2], dst[3] = src[0], src[1], src[2], 0xff
	}
}

// FromBGR widens pixels of B, G and R.
func FromBGR(dst, src []byte) {
	dst, src = widenVector(dst, src, &bgrOrder)
	// A big-endian load reverses B, G, R; the shift drops the next pixel's byte.
	for len(dst) >= 32 && len(src) >= 25 {
		le.PutUint32(dst[0:4], be.Uint32(src[0:4])>>8|opaque)
		le.PutUint32(dst[4:8], be.Uint32(src[3:7])>>8|opaque)
		le.PutUint32(dst[8:12], be.Uint32(src[6:10])>>8|opaque)
		le.PutUint32(dst[12:16], be.Uint32(src[9:13])>>8|opaque)
		le.PutUint32(dst[16:20], be.Uint32(src[12:16])>>8|opaque)
		le.PutUint32(dst[20:24], be.Uint32(src[15:19])>>8|opaque)
		le.PutUint32(dst[24:28], be.Uint32(src[18:22])>>8|opaque)
		le.PutUint32(dst[28:32], be.Uint32(src[21:25])>>8|opaque)
		dst, src = dst[32:], src[24:]
	}
	for ; len(dst) >= 4; dst, src = dst[4:], src[3:] {
		dst[0], dst[1], dst[2], dst[3] = src[2], src[1], src[0], 0xff
	}
}
