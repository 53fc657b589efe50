package writer

import (
	"math"

	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/huffman"
	"github.com/jpegkit/jpegkit/internal/codec/fault"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/predict"
)

// losslessScript returns the scans of a lossless frame, and makes their differences.
func (w *Writer) losslessScript() ([]scanSpec, error) {
	f, o := w.frame, &w.options
	if cols, _ := f.MCUs(); o.RestartInterval%cols != 0 { // T.81 H.1.1
		return nil, fault.Options("a lossless restart interval is whole rows of %d MCUs, which %d is not", cols, o.RestartInterval)
	}
	predictor := o.Predictor
	if predictor == 0 {
		predictor = w.bestPredictor()
	}
	// Ss selects the predictor, and Al is the point transform (T.81 H.2.1 and H.2.2).
	script := allComponents(f, entropy.Band{Start: uint8(predictor), Low: uint8(o.PointTransform)})
	for _, spec := range script {
		scan := f.Scan(spec.components, nil)
		restartRows := w.restartInterval(spec) / scan.Cols
		for n, i := range spec.components {
			w.differences[i] = w.predict(i, predictor, restartRows*scan.Planes[n].V)
		}
	}
	return script, nil
}

// losslessRestartInterval keeps the number of rows of MCUs in an interval, as far
// as DRI can state it. A scan of one component has rows of another length (T.81 A.2.2).
func (w *Writer) losslessRestartInterval(s scanSpec) int {
	frameCols, _ := w.frame.MCUs()
	cols := w.frame.Scan(s.components, nil).Cols
	return min(w.options.RestartInterval/frameCols, math.MaxUint16/cols) * cols
}

// predict returns the differences of component i. Prediction starts afresh
// every restartRows rows, unless that is 0 (T.81 H.1.2.1).
func (w *Writer) predict(i int, p predict.Predictor, restartRows int) []int16 {
	c := &w.frame.Components[i]
	differences := make([]int16, c.Cols*c.Rows)
	row, previous := make([]uint16, c.Cols), make([]uint16, c.Cols)
	for y := 0; y < c.Rows && w.ctx.Err() == nil; y++ {
		above := previous
		if y == 0 || restartRows > 0 && y%restartRows == 0 {
			above = nil
		}
		w.loadRow(row, i, y)
		p.Differences(differences[y*c.Cols:], row, above, w.frame.Bits()-w.options.PointTransform)
		row, previous = previous, row
	}
	return differences
}

// loadRow fills dst with row y of component i, after the point transform (T.81 A.4).
func (w *Writer) loadRow(dst []uint16, i, y int) {
	for x, v := range w.frame.Planes[i][y*len(dst):][:len(dst)] {
		dst[x] = v >> w.options.PointTransform
	}
}

// trialSamples of each component, in rows spread over it, decide on the predictor.
const trialSamples = 1 << 18

// bestPredictor returns the predictor whose differences take the fewest bits in Huffman codes.
func (w *Writer) bestPredictor() predict.Predictor {
	best, fewest := predict.Left, math.MaxInt
	for p := predict.Left; p <= predict.Average; p++ {
		bits := 0
		for i := range w.frame.Components {
			bits += codedBits(w.countCategories(i, p))
		}
		if bits < fewest {
			best, fewest = p, bits
		}
	}
	return best
}

func (w *Writer) countCategories(i int, p predict.Predictor) *[256]int {
	c := &w.frame.Components[i]
	row, above, differences := make([]uint16, c.Cols), make([]uint16, c.Cols), make([]int16, c.Cols)
	// An odd step sees both kinds of row in a camera's colour mosaic.
	step := frame.CeilDiv(c.Cols*c.Rows, trialSamples) | 1
	var counts [256]int
	for y := min(1, c.Rows-1); y < c.Rows && w.ctx.Err() == nil; y += step {
		w.loadRow(above, i, max(y-1, 0))
		w.loadRow(row, i, y)
		p.Differences(differences, row, above, w.frame.Bits()-w.options.PointTransform)
		for _, d := range differences {
			counts[entropy.Category(d)]++
		}
	}
	return &counts
}

// codedBits returns the size of differences with these categories: their optimal codes, and the bits after them.
func codedBits(counts *[256]int) (bits int) {
	if *counts == ([256]int{}) {
		return 0
	}
	table := huffman.Optimal(counts)
	categories := table.Symbols
	for shorter, n := range table.Counts {
		for _, category := range categories[:n] {
			bits += counts[category] * (shorter + 1 + int(category))
		}
		categories = categories[n:]
	}
	return bits
}
