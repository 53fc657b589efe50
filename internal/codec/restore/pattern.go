package restore

import "github.com/jpegkit/jpegkit/dct"

// keepPatterns takes back the estimates in a row for blocks that repeat exactly, both across and down.
// An estimate only wins on average, and a drawn pattern is one block many times over: if that loses, all do.
func (p *plane) keepPatterns(y, from, to int) {
	row, below, restored := p.stored.row(y), p.stored.row(min(y+1, p.rows-1))[1:], p.restored.row(y)
	for x := from; x < to; x++ {
		left, b, right := &row[x], &row[x+1], &row[x+2]
		if b[0] == below[x][0] && !isFlat(b) && *b == below[x] && (*b == *left || *b == *right) {
			restored[x] = *b
		}
	}
}

func isFlat(b *dct.Block) bool { return [63]int16(b[1:]) == [63]int16{} }
