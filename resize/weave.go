package resize

import "github.com/jpegkit/jpegkit/internal/machine/cpu"

// With AVX-512, two registers can hold all the columns of a batch of outputs. The kernel then
// gives each output a lane, and picks two taps for all lanes at once. No sum has to cross lanes.
const (
	batchOutputs = 2 * groupOutputs
	batchColumns = 64
)

// weave copies the short weights of whole batches into that kernel's order, if it can take all of them.
func (a *Axis) weave() {
	if !cpu.AVX512 {
		return
	}
	outputs, steps := a.to-a.to%batchOutputs, roundUp(a.maxTaps, 2)/2
	for i := 0; i < outputs; i += batchOutputs {
		if _, last := a.Needs(i + batchOutputs - 1); last-int(a.firsts[i]) >= batchColumns {
			return
		}
	}
	a.woven = make([][batchOutputs][2]int16, outputs/batchOutputs*steps)
	for i := range outputs {
		short, batch := a.short[a.shortAt(i):], a.woven[i/batchOutputs*steps:][:steps]
		for step := range batch {
			batch[step][i%batchOutputs] = [2]int16(short[tapAt(2*step):])
		}
	}
}
