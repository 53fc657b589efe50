package huffman

import "github.com/jpegkit/jpegkit/entropy"

// byteTables are a codebook's usual entries as single bytes, which AVX-512 looks
// up 64 at a time: AC tables 0 and 1, the DC tables, and raw bits. Tokens
// that they lack are left to the other kernel.
type byteTables struct {
	lengths   [byteEntries]uint8 // as in the codebook
	low, high [byteEntries]uint8 // of the code, at the top of 16 bits
}

const (
	dcEntries   = 2 * 256
	rawEntries  = dcEntries + 4*16
	byteEntries = dcEntries + 128
)

var blankByteTables = func() (b byteTables) {
	for i := range b.lengths {
		b.lengths[i] = noCode
	}
	for n := 1; n <= 16; n++ {
		b.lengths[rawEntries+n] = uint8(n)
	}
	return b
}()

func (b *byteTables) add(kind entropy.Kind, id, symbol uint8, c Code) {
	var i int
	switch {
	case kind == entropy.AC && id < 2:
		i = 256*int(id) + int(symbol)
	case kind == entropy.DC && symbol < 16:
		i = dcEntries + 16*int(id) + int(symbol)
	default:
		return
	}
	code := c.Bits << (16 - c.Length)
	b.lengths[i], b.low[i], b.high[i] = c.Length+extraBits(kind, symbol), uint8(code), uint8(code>>8)
}
