package writer

import (
	"io"

	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/huffman"
	"github.com/jpegkit/jpegkit/jfif"
	"github.com/jpegkit/jpegkit/quant"
)

// WriteTables writes the abbreviated format for table-specification data (T.81 B.5),
// with the destinations that pictures written with OmitTables name.
func WriteTables(out io.Writer, luma, chroma quant.Table, arithmetic bool) error {
	steps := []jfif.QuantTable{{ID: 0, Steps: luma}, {ID: 1, Steps: chroma}}
	stream := jfif.AppendQuantTables(jfif.AppendMarker(nil, jfif.SOI), steps...)
	if !arithmetic {
		var codes []jfif.HuffmanTable
		for id := range uint8(2) {
			for kind, t := range [2]*huffman.Table{standardTables().DC[id], standardTables().AC[id]} {
				codes = append(codes, jfif.HuffmanTable{Kind: entropy.Kind(kind), ID: id, Counts: t.Counts, Symbols: t.Symbols})
			}
		}
		stream = jfif.AppendHuffmanTables(stream, codes...)
	}
	_, err := (&output{out}).Write(jfif.AppendMarker(stream, jfif.EOI))
	return err
}
