//go:build !purego

package entropy

import (
	"slices"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/codec/mcu"
	"github.com/jpegkit/jpegkit/internal/machine/cpu"
)

// An acScan describes a band to the kernels.
type acScan struct {
	span, below uint64 // masks of the places in the band, and before it
	origin, end uint64 // masks of the place just before the band, and of its last
	low         uint64
	key         uint64 // an EOB token of the scan's table
}

// acVector is appendAC with AVX-512. It reports whether it ran.
func (t *Tokenizer) acVector(dst []Token, band Band, blocks []dct.Block, table uint8) ([]Token, bool) {
	if !cpu.AVX512 || band.Start == 0 || band.Start > band.End || band.End > 63 {
		return dst, false
	}
	scan := acScan{
		span: mcu.Span(band.Start, band.End), below: mcu.Span(0, band.Start-1),
		origin: 1 << (band.Start - 1), end: 1 << band.End,
		low: uint64(band.Low & 15), key: uint64(token(AC, table, EOB, 0).key) << 16,
	}
	for len(blocks) > 0 {
		// The kernels do not end a run of EOBs that grows too long.
		batch := min(len(blocks), batchBlocks, maxEOBRun-t.run.blocks)
		dst = slices.Grow(dst, 64*batch+16)
		first, length, taken := &dst[:1][0], len(dst), 0
		if batch > 0 && band.High == 0 {
			length, taken = firstKernel512(first, length, &blocks[0], batch, &scan, &t.run)
		} else if batch > 0 {
			length, taken = refinementKernel512(first, length, &blocks[0], batch, &scan, &t.run)
		}
		dst, blocks = dst[:length], blocks[taken:]
		if batch == 0 || taken < batch {
			dst, blocks = t.acGeneric(dst, band, blocks[:1], table), blocks[1:]
			t.run.update(dst) // the kernels count on this
		}
	}
	return dst, true
}

//go:noescape
func firstKernel512(dst *Token, n int, blocks *dct.Block, nBlocks int, scan *acScan, run *eobRun) (length, taken int)

//go:noescape
func refinementKernel512(dst *Token, n int, blocks *dct.Block, nBlocks int, scan *acScan, run *eobRun) (length, taken int)
