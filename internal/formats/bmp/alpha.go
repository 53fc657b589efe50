package bmp

import "math/bits"

// fromBGRA turns a row into RGBA, and ORs force into each fourth byte. It returns
// the OR and the AND of the fourth bytes as they were.
func fromBGRA(dst, src []byte, force byte) (some, every byte) {
	const ga, low = 0xff00ff00ff00ff00, 0x000000ff000000ff
	forced := uint64(force)<<56 | uint64(force)<<24
	or, and := uint64(0), uint64(0xff000000ff000000)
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
