package reader

import "github.com/jpegkit/jpegkit/quant"

// Steps returns the quantization table that a component names, if that has been defined yet.
func (r *Reader) Steps(component int) (table quant.Table, defined bool) {
	id, t := r.header.Components[component].QuantTable, r.markers.tables
	if int(id) >= len(t.quant) {
		return table, false
	}
	return t.quant[id], t.quantDefined[id]
}
