package imagefile

import (
	"encoding/binary"
	"image"
	"math/bits"

	"github.com/jpegkit/jpegkit/internal/machine/pages"
)

func newRGBA(width, height int) *image.RGBA {
	return &image.RGBA{Pix: pages.Make[byte](4 * width * height), Stride: 4 * width, Rect: image.Rect(0, 0, width, height)}
}

func newGray(width, height int) *image.Gray {
	return &image.Gray{Pix: pages.Make[byte](width * height), Stride: width, Rect: image.Rect(0, 0, width, height)}
}

// These loops turn a row of file pixels into RGBA; dst's length sets the count.
// A little-endian word holds R in its lowest byte and A in its highest.

var le, be = binary.LittleEndian, binary.BigEndian

const (
	opaque     = 0xff000000
	opaquePair = opaque<<32 | opaque
)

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

func fromRGB(dst, src []byte) {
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

func fromBGR(dst, src []byte) {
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

// fromBGRA ORs force into each fourth byte. It returns the OR and the AND of
// the fourth bytes as they were.
func fromBGRA(dst, src []byte, force byte) (some, every byte) {
	const ga, low = 0xff00ff00ff00ff00, 0x000000ff000000ff
	forced := uint64(force)<<56 | uint64(force)<<24
	or, and := uint64(0), uint64(opaquePair)
	for len(dst) >= 16 && len(src) >= 16 {
		p, q := le.Uint64(src[0:8]), le.Uint64(src[8:16])
		or, and = or|p|q, and&p&q
		le.PutUint64(dst[0:8], p&ga|p>>16&low|p&low<<16|forced)
		le.PutUint64(dst[8:16], q&ga|q>>16&low|q&low<<16|forced)
		dst, src = dst[16:], src[16:]
	}
	some, every = byte(or>>56|or>>24), byte(and>>56&(and>>24))
	for ; len(dst) >= 4; dst, src = dst[4:], src[4:] {
		some, every = some|src[3], every&src[3]
		le.PutUint32(dst, bits.RotateLeft32(be.Uint32(src), -8)|uint32(force)<<24)
	}
	return some, every
}

func alphaIsZero(pix []byte) bool {
	for i := 3; i < len(pix); i += 4 {
		if pix[i] != 0 {
			return false
		}
	}
	return true
}

func makeOpaque(pix []byte) {
	for i := 3; i < len(pix); i += 4 {
		pix[i] = 0xff
	}
}
