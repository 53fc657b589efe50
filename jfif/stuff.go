package jfif

import "bytes"

// AppendStuffed appends coded data, with a zero after each 0xFF so that it is
// not taken for a marker (T.81 B.1.1.5).
func AppendStuffed(dst, data []byte) []byte {
	dst, data = stuffVector(dst, data)
	for {
		i := bytes.IndexByte(data, 0xFF)
		if i < 0 {
			return append(dst, data...)
		}
		dst = append(append(dst, data[:i+1]...), 0)
		data = data[i+1:]
	}
}
