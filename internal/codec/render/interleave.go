package render

import "encoding/binary"

// opaque is the alpha of a pixel that is read as a little-endian number.
const opaque = 0xFF << 24

// spreadGray writes an opaque pixel for each sample.
func spreadGray(dst, gray []byte) {
	dst = dst[:len(dst):len(dst)][:4*len(gray)]
	if spreadGrayVector(dst, gray) {
		return
	}
	for ; len(gray) >= 4 && len(dst) >= 16; dst, gray = dst[16:], gray[4:] {
		binary.LittleEndian.PutUint64(dst, (uint64(gray[0])|uint64(gray[1])<<32)*0x010101|opaque<<32|opaque)
		binary.LittleEndian.PutUint64(dst[8:], (uint64(gray[2])|uint64(gray[3])<<32)*0x010101|opaque<<32|opaque)
	}
	for x, v := range gray {
		binary.LittleEndian.PutUint32(dst[4*x:], uint32(v)*0x010101|opaque)
	}
}

// interleave writes an opaque pixel for each sample of a, with the bits of invert flipped in each channel.
func interleave(dst, a, b, c []byte, invert byte) {
	dst, b, c = dst[:len(dst):len(dst)][:4*len(a)], b[:len(a)], c[:len(a)]
	flip := uint32(invert)*0x010101 | opaque
	if interleaveVector(dst, a, b, c, flip) {
		return
	}
	for x := range a {
		binary.LittleEndian.PutUint32(dst[4*x:4*x+4:4*x+4], (uint32(a[x])|uint32(b[x])<<8|uint32(c[x])<<16)^flip)
	}
}
