package pages

import (
	"strings"
	"unsafe"
)

// Dirty is make([]byte, n) without the clearing, which for a picture costs a third
// of decoding it. It holds whatever the heap held: the caller must write every
// byte before anyone else sees it.
func Dirty(n int) []byte {
	var b strings.Builder // the standard library's only way to such memory
	b.Grow(n)
	b.WriteByte(0)
	return unsafe.Slice(unsafe.StringData(b.String()), b.Cap())[:n:n]
}
