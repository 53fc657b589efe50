package jpeg

import (
	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/internal/codec/tune"
	"github.com/jpegkit/jpegkit/internal/machine/parallel"
)

// A step is one scan of a file: the components it covers, and the band.
type step struct {
	components []int
	band       entropy.Band
}

var wholeBlocks = entropy.Band{End: 63}

// maxMCUBlocks is the most blocks that an interleaved MCU may have (T.81 B.2.3).
const maxMCUBlocks = 10

// together returns scans of a band for all components: one if they can be
// interleaved, and else one for each.
func (c *Coefficients) together(band entropy.Band) []step {
	blocks := 0
	for i := range c.Components {
		blocks += c.Components[i].H * c.Components[i].V
	}
	if blocks <= maxMCUBlocks {
		return []step{{c.all(), band}}
	}
	var steps []step
	for i := range c.Components {
		steps = append(steps, step{only(i), band})
	}
	return steps
}

func only(component int) []int { return componentIndexes[component : component+1] }

// isChroma reports whether a component holds colour differences.
func (c *Coefficients) isChroma(i int) bool {
	return (c.ColorSpace == YCbCr || c.ColorSpace == YCCK) && (i == 1 || i == 2)
}

// progressiveScript orders scans so that each does the most for the picture:
// DC first, then each component's lowest band, and refinements last. The DC
// scan is interleaved, since some versions of Photoshop and Android need that.
func (c *Coefficients) progressiveScript(plans []tune.Plan) []step {
	steps := c.together(entropy.Band{})
	for round := range 63 {
		for i, p := range plans {
			if round < len(p.Ends) {
				band := entropy.Band{Start: 1, End: p.Ends[round], Low: p.Held}
				if round > 0 {
					band.Start = p.Ends[round-1] + 1
				}
				steps = append(steps, step{only(i), band})
			}
		}
	}
	for high := uint8(13); high > 0; high-- {
		for i, p := range plans {
			if high <= p.Held {
				steps = append(steps, step{only(i), entropy.Band{Start: 1, End: 63, High: high, Low: high - 1}})
			}
		}
	}
	return steps
}

// These plans suit most photographs. DC is sent whole: a refinement scan for it
// costs more than it saves.
var lumaPlan, chromaPlan = tune.Plan{Held: 2, Ends: []uint8{5, 63}}, tune.Plan{Held: 1, Ends: []uint8{63}}

// A tuned encode plans its scans on a sample, to save time. Lossless rewriting
// has nothing else to spend time on, and looks at nearly everything.
const tunedPlanSample, losslessPlanSample = 4000, 1 << 17

// script returns the scans for a picture.
func (e *encoder) script(c *Coefficients, sample int) []step {
	if !e.options.Progressive {
		return c.together(wholeBlocks)
	}
	plans := make([]tune.Plan, len(c.Components))
	for i := range plans {
		if plans[i] = lumaPlan; c.isChroma(i) {
			plans[i] = chromaPlan
		}
	}
	if e.options.Tune != TuneNone && !e.options.Arithmetic {
		workers := e.acquireCoders(c, len(plans))
		defer parallel.Release(workers)
		parallel.Each(workers, len(plans), func(_, i int) {
			width, height := c.samples(i)
			plans[i] = tune.BestPlan(c.Components[i].Blocks, c.Components[i].Cols, ceilDiv(width, 8), ceilDiv(height, 8), sample)
		})
	}
	return c.progressiveScript(plans)
}
