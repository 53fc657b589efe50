package jpeg

import (
	"bytes"

	"github.com/jpegkit/jpegkit/entropy"
)

// A batch is one job's result: a coded scan, or the tokens of consecutive strips.
//
// A strip depends on the one before it only through the DC predictions. So each
// is tokenized as if those were 0, and mended once they are known. The file
// needs no restart markers for this, and does not depend on the number of workers.
type batch struct {
	coded  bytes.Buffer
	err    error
	tokens []entropy.Token
	last   [3]int16 // each component's last DC coefficient
}

func (b *batch) reset() { b.tokens, b.last = b.tokens[:0], [3]int16{} }

// add takes the batch's tokens, extended by those of a strip.
func (b *batch) add(extended []entropy.Token, s *strip, components []Component) {
	link(extended[len(b.tokens):], b.last, components)
	b.tokens = extended
	for i, p := range s.scan.Planes {
		b.last[i] = p.Blocks[len(p.Blocks)-1][0]
	}
}

// link subtracts each component's prediction from its first DC token.
func link(tokens []entropy.Token, previous [3]int16, planes []Component) {
	if tokens[0].Kind() == entropy.Restart {
		return
	}
	plane, skip := 0, 0
	for i := 0; plane < len(planes); i++ {
		t := tokens[i]
		if t.Kind() != entropy.DC {
			continue
		}
		if skip == 0 {
			tokens[i] = entropy.DCToken(t.Table(), t.Value()-previous[plane])
			skip = planes[plane].H * planes[plane].V
			plane++
		}
		skip--
	}
}
