package layout

import "math/bits"

// CompactionTable has, for each 8-bit mask, the shuffle that moves the chosen words to the front.
func CompactionTable() []byte {
	table := make([]byte, 256*16)
	for mask := range uint(256) {
		for rest, entry := mask, table[16*mask:]; rest != 0; rest, entry = rest&(rest-1), entry[2:] {
			i := byte(bits.TrailingZeros(rest))
			entry[0], entry[1] = 2*i, 2*i+1
		}
	}
	return table
}

// TagTable has the tags of 64 places for each DC and AC table, at 256 times the one plus 64 times the other.
func TagTable() (table []byte) {
	for tables := range 16 {
		table = append(table, byte(tables/4<<6))
		for place := 1; place < 64; place++ {
			table = append(table, byte(tables%4<<6|place))
		}
	}
	return table
}
