package pages

import "syscall"

const available = true

func advise(space []byte) {
	_ = syscall.Madvise(space, syscall.MADV_HUGEPAGE) // a hint, which a kernel may decline
}
