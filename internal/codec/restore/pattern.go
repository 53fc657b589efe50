package restore

// keepPatterns takes back a tile's estimates for blocks that are not flat, and repeat exactly both across and down.
// An estimate only wins on average, and a drawn pattern is one block many times over: if that loses, all do.
func (p *plane) keepPatterns(x, y int, counts *perBlock) {
	row, below := p.stored.row(y)[x:][:lanes], p.stored.row(min(y+1, p.rows-1))[x:][:lanes]
	for i := 1; i <= innerLanes; i++ {
		b := &row[i]
		mayRepeat := [4]int16(b[:]) == [4]int16(below[i][:]) && counts[i] > 0 // which is quick to tell
		if mayRepeat && *b == below[i] && (*b == row[i-1] || *b == row[i+1]) {
			p.restored.row(y)[x+i-1] = *b
		}
	}
}
