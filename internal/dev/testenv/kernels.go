package testenv

import (
	"testing"
	"unsafe"

	"github.com/jpegkit/jpegkit/internal/machine/cpu"
)

// Portable runs f with the assembly kernels switched off. No other test may be
// running at the time.
func Portable(f func()) {
	defer func(was bool) { cpu.Vector = was }(cpu.Vector)
	cpu.Vector = false
	Narrow(f)
}

// Narrow is like Portable, but switches off only the AVX-512 kernels.
func Narrow(f func()) {
	defer func(was bool) { cpu.AVX512 = was }(cpu.AVX512)
	cpu.AVX512 = false
	f()
}

// EachWidth runs a test with each width of kernels that the CPU has.
func EachWidth(t *testing.T, test func(t *testing.T)) {
	t.Run("native", test)
	if cpu.AVX512 {
		Narrow(func() { t.Run("avx2", test) })
	}
}

// EachPath is EachWidth, and then runs the test with the kernels' Go twins.
func EachPath(t *testing.T, test func(t *testing.T)) {
	EachWidth(t, test)
	Portable(func() { t.Run("portable", test) })
}

// A Fence is memory between two pages that fault when touched, which catches a
// kernel that strays by one byte. The race detector does not see assembly.
type Fence struct{ memory []byte }

// NewFence returns room for at least size bytes, until the test ends.
func NewFence(t testing.TB, size int) Fence { return Fence{fencedMemory(t, size)} }

// Against copies values, which hold no pointers, to the very start or the very
// end of the fenced memory.
func Against[T any](f Fence, atEnd bool, values []T) []T {
	if len(values) == 0 {
		return nil
	}
	size := len(values) * int(unsafe.Sizeof(values[0]))
	memory := f.memory[:size]
	if atEnd {
		memory = f.memory[len(f.memory)-size:]
	}
	placed := unsafe.Slice((*T)(unsafe.Pointer(&memory[0])), len(values))
	copy(placed, values)
	return placed
}
