package reader

import (
	"sync"

	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/huffman"
	"github.com/jpegkit/jpegkit/jfif"
	"github.com/jpegkit/jpegkit/quant"
)

// tables holds what table-specification segments have defined so far. Each
// definition stands until another replaces it (T.81 B.2.4).
type tables struct {
	ready           bool
	quant           [4]quant.Table
	quantDefined    [4]bool
	huffman         huffman.Tables
	conditioning    entropy.Conditioning
	restartInterval int

	huffmanStore [2][4]huffman.Table // by kind and number; its memory is reused
}

var standardTables = sync.OnceValue(huffman.Standard)

// Tables carries tables from one picture to the next, for the abbreviated format (T.81 B.4). The zero value has none.
type Tables struct{ tables tables }

// beginPicture does what SOI does: all but the quantization and Huffman tables go back to their defaults.
func (t *tables) beginPicture() {
	if !t.ready {
		t.quantDefined, t.ready = [4]bool{}, true
		t.huffman = *standardTables() // webcams leave those of T.81 K.3 out of their frames
	}
	t.conditioning, t.restartInterval = entropy.DefaultConditioning(), 0
}

// inherit takes over another's tables, which must not change while these are in use.
func (t *tables) inherit(from *tables) {
	store := t.huffmanStore
	*t = *from
	t.huffmanStore = store
}

func definesTables(m jfif.Marker) bool {
	return m == jfif.DQT || m == jfif.DHT || m == jfif.DAC || m == jfif.DRI
}

// take reads a segment if it defines tables.
func (t *tables) take(s jfif.Segment) (err error) {
	switch s.Marker {
	case jfif.DQT:
		return t.takeQuant(s.Payload)
	case jfif.DHT:
		return t.takeHuffman(s.Payload)
	case jfif.DAC: // T.81 B.2.4.3
		return jfif.ParseConditioning(&t.conditioning, s.Payload)
	case jfif.DRI: // T.81 B.2.4.4
		t.restartInterval, err = jfif.ParseNumber(s.Payload)
	}
	return err
}

// takeQuant follows T.81 B.2.4.1.
func (t *tables) takeQuant(payload []byte) error {
	defined, err := jfif.ParseQuantTables(make([]jfif.QuantTable, 0, 4), payload)
	for i := range defined {
		t.quant[defined[i].ID], t.quantDefined[defined[i].ID] = defined[i].Steps, true
	}
	return err
}

// takeHuffman follows T.81 B.2.4.2.
func (t *tables) takeHuffman(payload []byte) error {
	defined, err := jfif.ParseHuffmanTables(make([]jfif.HuffmanTable, 0, 8), payload)
	for _, d := range defined {
		stored := &t.huffmanStore[d.Kind][d.ID]
		stored.Counts, stored.Symbols = d.Counts, append(stored.Symbols[:0], d.Symbols...)
		if d.Kind == entropy.DC {
			t.huffman.DC[d.ID] = stored
		} else {
			t.huffman.AC[d.ID] = stored
		}
	}
	return err
}
