package writer

import (
	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
)

// BeginStream writes the headers of a file with one sequential scan of all
// components. The options must allow it: see [Options.CanStream].
func (w *Writer) BeginStream() error {
	if err := w.writeHeaders(); err != nil {
		return err
	}
	_, header := w.describe(scanSpec{w.frame.All(), wholeBlocks})
	return w.huffman.Begin(&w.out, header, standardTables())
}

// WriteStrip codes the next row of MCUs, and may change its tokens. lastDC has
// each component's last DC coefficient in that row.
//
// A strip depends on the one before it only through the DC predictions (T.81
// F.1.1.5.1). So each is tokenized as if those were 0, by any worker, and is
// corrected here. The file needs no restart markers for this.
func (w *Writer) WriteStrip(tokens []entropy.Token, lastDC [4]int16) error {
	subtractPredictions(tokens, w.predictions, w.frame.Components)
	w.predictions = lastDC
	return w.huffman.Write(tokens)
}

// EndStream completes the file.
func (w *Writer) EndStream() error {
	if err := w.huffman.End(); err != nil {
		return err
	}
	return w.writeEnd()
}

// subtractPredictions corrects the first DC difference of each component.
func subtractPredictions(tokens []entropy.Token, predictions [4]int16, components []frame.Component) {
	if tokens[0].Kind() == entropy.Restart { // a restart interval does begin with predictions of 0
		return
	}
	component, skip := 0, 0
	for i := 0; component < len(components); i++ {
		t := tokens[i]
		if t.Kind() != entropy.DC {
			continue
		}
		if skip == 0 {
			tokens[i] = entropy.DCToken(t.Table(), t.Value()-predictions[component])
			skip = components[component].H * components[component].V // its blocks in an MCU (T.81 A.2.3)
			component++
		}
		skip--
	}
}
