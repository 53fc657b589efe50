//go:build (amd64 || arm64) && !purego

package huffman

import (
	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/internal/codec/mcu"
	"github.com/jpegkit/jpegkit/internal/machine/cpu"
)

func (d *Decoder) sequentialVector(from, to int) (next int, ok bool) {
	if !cpu.Vector || d.Observe != nil {
		return from, false
	}
	return sequentialKernel(&d.cursor, &d.data[0], &d.units[0], len(d.units), from, to, &d.tables), true
}

func (d *Decoder) acFirstVector(blocks []dct.Block, t *decodeTable, b entropy.Band) (n int, ok bool) {
	if !cpu.Vector || d.Observe != nil {
		return 0, false
	}
	return acFirstKernel(&d.cursor, &d.data[0], &blocks[0], len(blocks), t, int(b.Start), int(b.End), int(b.Low)), true
}

func (d *Decoder) acRefineVector(blocks []dct.Block, t *decodeTable, b entropy.Band) (n int, ok bool) {
	if !cpu.Vector || d.Observe != nil {
		return 0, false
	}
	return acRefineKernel(&d.cursor, &d.data[0], &blocks[0], len(blocks), t, mcu.Span(b.Start, b.End), 1<<b.Low), true
}

//go:noescape
func sequentialKernel(c *cursor, data *byte, units *mcu.Unit, nUnits, from, to int, tables *tableSet) int

//go:noescape
func acFirstKernel(c *cursor, data *byte, blocks *dct.Block, n int, table *decodeTable, start, end, low int) int

//go:noescape
func acRefineKernel(c *cursor, data *byte, blocks *dct.Block, n int, table *decodeTable, span uint64, one int) int
