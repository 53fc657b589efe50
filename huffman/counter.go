package huffman

import "github.com/jpegkit/jpegkit/entropy"

// A Counter counts the symbols of tokens. Its zero value is empty.
type Counter struct {
	counts [keys]int
}

// keys is the number of combinations of kind, table and symbol.
const keys = 4 << 10

func key(kind entropy.Kind, table, symbol uint8) int {
	return int(kind&3)<<10 | int(table)<<8 | int(symbol)
}

func keyOf(t entropy.Token) int { return key(t.Kind(), t.Table(), t.Symbol()) }

// Add counts tokens.
func (c *Counter) Add(tokens []entropy.Token) {
	for _, t := range tokens {
		c.counts[keyOf(t)]++
	}
}

// Merge adds another counter's counts.
func (c *Counter) Merge(other *Counter) {
	for i, n := range &other.counts {
		c.counts[i] += n
	}
}

// of returns the counts for one table.
func (c *Counter) of(kind entropy.Kind, table uint8) *[256]int {
	return (*[256]int)(c.counts[key(kind, table&3, 0):])
}

// Tables returns the [Optimal] table for each that the tokens named.
func (c *Counter) Tables() *Tables {
	var tables Tables
	for id := range uint8(4) {
		if counts := c.of(entropy.DC, id); *counts != ([256]int{}) {
			tables.DC[id] = Optimal(counts)
		}
		if counts := c.of(entropy.AC, id); *counts != ([256]int{}) {
			tables.AC[id] = Optimal(counts)
		}
	}
	return &tables
}
