package entropy

import (
	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/mcu"
)

// A survey is a block made ready for run-length coding. With its mask, a coder
// jumps from one nonzero coefficient to the next and never visits a zero.
type survey struct {
	values  [64]int16 // in zigzag order
	nonzero uint64    // bit k stands for values[k]
}

func (s *survey) take(b *dct.Block) {
	var nonzero uint64
	for place := 63; place >= 0; place-- {
		v := b[mcu.Zigzag[place]&63]
		s.values[place] = v
		nonzero = nonzero<<1 | (uint64(uint16(v))+0xFFFF)>>16
	}
	s.nonzero = nonzero
}
