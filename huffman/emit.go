package huffman

import (
	"encoding/binary"

	"github.com/jpegkit/jpegkit/entropy"
)

// A codebook holds what to emit for each token's key. Assembly reads it.
type codebook struct {
	lengths [keys]uint8  // of the code and the bits after it, or noCode
	codes   [keys]uint32 // shifted to leave room for those bits
	bytes   byteTables
}

const noCode = 255

// blankLengths is a codebook's lengths when it has no tables.
var blankLengths = func() (lengths [keys]uint8) {
	for i := range lengths {
		lengths[i] = noCode
	}
	for n := range uint8(17) {
		lengths[key(entropy.Raw, 0, n)] = n
	}
	return lengths
}()

// extraBits returns the number of bits that follow a symbol's code: a magnitude,
// or the length of a run of EOBs.
func extraBits(kind entropy.Kind, symbol uint8) uint8 {
	if kind == entropy.AC && symbol&15 == 0 && symbol != entropy.ZRL {
		return symbol >> 4
	}
	return symbol & 15
}

func (b *codebook) reset() { b.lengths, b.bytes = blankLengths, blankByteTables }

func (b *codebook) add(kind entropy.Kind, id uint8, t *Table) {
	t.each(func(symbol uint8, c Code) {
		size := extraBits(kind, symbol)
		k := key(kind, id, symbol)
		b.lengths[k], b.codes[k] = c.Length+size, uint32(c.Bits)<<size
		b.bytes.add(kind, id, symbol, c)
	})
	// In the byte tables, a lossless scan's category 16 would find the next table's
	// category 0. So that entry stays empty. Tables are added in order.
	if kind == entropy.DC && id > 0 && b.lengths[key(kind, id-1, 16)] != noCode {
		b.bytes.lengths[dcEntries+16*int(id)] = noCode
	}
}

// A bitBuffer holds, in the low end of bits, what does not yet fill a byte.
// Assembly reads and writes it.
type bitBuffer struct {
	bits, count uint64
}

// packedSize bounds what pack writes for n tokens: under 32 bits for each, and
// a last store of 8 bytes.
func packedSize(n int) int { return 4*n + 8 }

// pack writes the tokens' bits to dst, unstuffed, up to the first token that
// has no code. It returns the numbers of bytes written and of tokens taken.
func pack(dst []byte, tokens []entropy.Token, book *codebook, pending *bitBuffer) (written, taken int) {
	_ = dst[packedSize(len(tokens))-1]
	if written, taken, ok := packVector(dst, tokens, book, pending); ok {
		return written, taken
	}
	bits, count := pending.bits, pending.count
	for ; taken < len(tokens); taken++ {
		k := keyOf(tokens[taken])
		length := uint64(book.lengths[k])
		if length == noCode {
			break
		}
		extra, _ := tokens[taken].Bits()
		bits = bits<<(length&63) | uint64(book.codes[k]|uint32(extra))
		count += length
		binary.BigEndian.PutUint64(dst[written:], bits<<(-count&63))
		written += int(count >> 3)
		count &= 7
	}
	*pending = bitBuffer{bits, count}
	return written, taken
}
