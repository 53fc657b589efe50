package writer

import (
	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/codec/tune"
	"github.com/jpegkit/jpegkit/internal/machine/parallel"
)

// A scanSpec is one line of a scan script: the components that a scan covers,
// and its spectral selection and successive approximation (T.81 B.2.3).
type scanSpec struct {
	components []int
	band       entropy.Band
}

var dcOnly, wholeBlocks = entropy.Band{}, entropy.Band{End: 63}

const (
	maxMCUBlocks      = 10 // in an interleaved scan (T.81 B.2.3)
	maxPointTransform = 13 // T.81 Table B.3
)

// These plans suit most photographs. DC is sent whole: a refinement scan for it
// costs more than it saves.
var (
	lumaPlan   = tune.Plan{PointTransform: 2, Ends: []uint8{5, 63}}
	chromaPlan = tune.Plan{PointTransform: 1, Ends: []uint8{63}}
)

// script returns the scans of the file, in order.
func (w *Writer) script() ([]scanSpec, error) {
	f := w.frame
	if f.Lossless {
		return w.losslessScript()
	}
	if !w.options.Progressive {
		return allComponents(f, wholeBlocks), nil
	}
	plans := make([]tune.Plan, len(f.Components))
	for i := range plans {
		plans[i] = lumaPlan
		if f.IsChroma(i) {
			plans[i] = chromaPlan
		}
	}
	if w.options.SearchBlocks > 0 && !w.options.Arithmetic { // the search counts Huffman codes
		workers := w.acquireWorkers(len(plans))
		defer parallel.Release(workers)
		parallel.Each(workers, len(plans), func(_, i int) {
			cols, rows := f.BlocksInside(i)
			plans[i] = tune.BestPlan(w.ctx, f.Components[i].Blocks, f.Components[i].Cols, cols, rows, w.options.SearchBlocks)
		})
	}
	return progressiveScript(f, plans), nil
}

// allComponents returns scans of a band for all components: one if they can be
// interleaved, and else one for each.
func allComponents(f *frame.Frame, band entropy.Band) []scanSpec {
	blocks := 0
	for i := range f.Components {
		blocks += f.Components[i].H * f.Components[i].V
	}
	if blocks <= maxMCUBlocks {
		return []scanSpec{{f.All(), band}}
	}
	var script []scanSpec
	for i := range f.Components {
		script = append(script, scanSpec{frame.Only(i), band})
	}
	return script
}

// progressiveScript orders scans so that each does the most for the picture:
// DC first, then each component's lowest band, and refinements last. The DC
// scan is interleaved, since some versions of Photoshop and Android need that.
func progressiveScript(f *frame.Frame, plans []tune.Plan) []scanSpec {
	script := allComponents(f, dcOnly)
	// Spectral selection: a scan of AC coefficients has one component (T.81 G.1.1.1.1).
	for n := range 63 {
		for i, p := range plans {
			if n >= len(p.Ends) {
				continue
			}
			band := entropy.Band{Start: 1, End: p.Ends[n], Low: p.PointTransform}
			if n > 0 {
				band.Start = p.Ends[n-1] + 1
			}
			script = append(script, scanSpec{frame.Only(i), band})
		}
	}
	// Successive approximation: each later scan adds one bit (T.81 G.1.1.1.2).
	for high := uint8(maxPointTransform); high > 0; high-- {
		for i, p := range plans {
			if high <= p.PointTransform {
				script = append(script, scanSpec{frame.Only(i), entropy.Band{Start: 1, End: 63, High: high, Low: high - 1}})
			}
		}
	}
	return script
}
