package jfif

import (
	"slices"

	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/quant"
)

// A QuantTable is a quantization table with its number, 0 to 3 (T.81 B.2.4.1).
type QuantTable struct {
	ID    uint8
	Steps quant.Table
}

// AppendQuantTables appends one DQT segment. A table with a step over 255 is
// written with 16 bits a step, which a baseline frame does not allow.
func AppendQuantTables(dst []byte, tables ...QuantTable) []byte {
	start := len(dst)
	dst = appendHeader(dst, DQT, 0)
	for i := range tables {
		steps := entropy.Zigzag(tables[i].Steps)
		wide := slices.Max(steps[:]) > 255
		dst = append(dst, tables[i].ID)
		if wide {
			dst[len(dst)-1] |= 1 << 4
		}
		for _, step := range steps {
			if wide {
				dst = append(dst, byte(step>>8))
			}
			dst = append(dst, byte(step))
		}
	}
	return closeSegment(dst, start)
}

// A HuffmanTable is a Huffman code as a file states it (T.81 B.2.4.2).
type HuffmanTable struct {
	Kind entropy.Kind // DC or AC
	ID   uint8
	// Counts[i] is the number of codes of i+1 bits.
	Counts [16]uint8
	// Symbols lists what the codes stand for, shortest first.
	Symbols []byte
}

// AppendHuffmanTables appends one DHT segment.
func AppendHuffmanTables(dst []byte, tables ...HuffmanTable) []byte {
	start := len(dst)
	dst = appendHeader(dst, DHT, 0)
	for _, t := range tables {
		dst = append(dst, byte(t.Kind)<<4|t.ID)
		dst = append(append(dst, t.Counts[:]...), t.Symbols...)
	}
	return closeSegment(dst, start)
}

// closeSegment fills in the length of the segment that begins at start.
func closeSegment(dst []byte, start int) []byte {
	length := len(dst) - start - 2
	dst[start+2], dst[start+3] = byte(length>>8), byte(length)
	return dst
}
