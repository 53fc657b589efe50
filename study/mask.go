package study

import (
	"cmp"
	"fmt"
	"image"
	"math"
	"time"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/metrics"
)

// A Mask says which coefficients of rounded Y to drop.
type Mask struct {
	// Block is the blocks' side, from 4 to 512.
	Block int `json:"block"`
	// Threshold drops coefficients of a smaller magnitude.
	Threshold float64 `json:"threshold"`
	// Zone keeps only the top left Zone x Zone coefficients. 0 keeps all.
	Zone int `json:"zone"`
}

func (m Mask) validate() error {
	if !(m.Threshold >= 0) || math.IsInf(m.Threshold, 0) {
		return fmt.Errorf("%w: threshold %v is not a number from 0 up", ErrParameter, m.Threshold)
	}
	return cmp.Or(inRange("block size", m.Block, 4, dct.MaxSize), inRange("zone", m.Zone, 0, m.Block))
}

// Masked is the outcome of a [Mask].
type Masked struct {
	Mask
	// The errors of all pixels, after rounding and clipping, and of those on edges.
	metrics.ErrorStats
	Edges metrics.ErrorStats `json:"edges"`
	// Ratio is all coefficients over those that are not zero.
	Ratio Number `json:"ratio"`

	// The picture, and the logarithm of its spectrum, block by block.
	Before, After                 *image.Gray `json:"-"`
	SpectrumBefore, SpectrumAfter *image.Gray `json:"-"`
}

// Mask applies each mask, and measures what is lost.
func (p *Picture) Mask(masks ...Mask) ([]Masked, error) {
	results := []Masked{}
	var spectrum *grid
	var before, spectrumBefore *image.Gray
	for _, mask := range masks {
		if err := mask.validate(); err != nil {
			return nil, err
		}
		n := mask.Block
		gain := 255 / math.Log1p(255*float64(n))
		logarithm := func(c float64) uint8 { return level(gain * math.Log1p(math.Abs(c))) }
		if spectrum == nil || spectrum.n != n {
			samples, err := p.cut(0, n)
			if err != nil {
				return nil, err
			}
			spectrum = samples.round().spectrum()
			before, spectrumBefore = samples.picture(level), spectrum.picture(logarithm)
		}
		kept, count := mask.apply(spectrum)
		r := Masked{Mask: mask, Ratio: Number(float64(len(kept.values)) / float64(count)), Before: before, SpectrumBefore: spectrumBefore}
		r.SpectrumAfter = kept.picture(logarithm)
		r.After = kept.invert().picture(level)
		var err error
		r.ErrorStats, r.Edges, err = metrics.Errors(r.Before, r.After)
		if err != nil {
			return nil, err
		}
		results = append(results, r)
	}
	return results, nil
}

// apply returns the coefficients that remain, and how many of them are not zero.
func (m Mask) apply(spectrum *grid) (kept *grid, count int) {
	const noise = 1e-9 // what float64 leaves of an exact zero
	kept, zone := spectrum.blank(), cmp.Or(m.Zone, m.Block)
	for b := range spectrum.blocks() {
		for v := range zone {
			for u, c := range spectrum.block(b)[v*m.Block:][:zone] {
				if math.Abs(c) >= max(m.Threshold-noise, noise) {
					kept.block(b)[v*m.Block+u] = c
					count++
				}
			}
		}
	}
	return kept, count
}

// A Timing is the speed of one way to transform blocks.
type Timing struct {
	Block  int    `json:"block"`
	Method string `json:"method"`
	// Seconds is the time for one block.
	Seconds float64 `json:"seconds"`
}

// TimeMethods times the forward transform at each block size, by each method that
// allows it. Nil stands for the powers of two from 4 to 512.
func TimeMethods(sizes []int) ([]Timing, error) {
	timings := []Timing{}
	for _, n := range or(sizes, 4, 8, 16, 32, 64, 128, 256, 512) {
		if err := inRange("block size", n, 1, dct.MaxSize); err != nil {
			return nil, err
		}
		samples, spectrum := make([]float64, n*n), make([]float64, n*n)
		for i := range samples {
			samples[i] = float64(1 + i*i%251)
		}
		for _, method := range []dct.Method{dct.ByDoubleSum, dct.ByMatrix, dct.ByFFT} {
			t, err := dct.NewTransform(n, method)
			if err != nil {
				continue
			}
			start, runs := time.Now(), 0
			for batch := 1; runs == 0 || time.Since(start) < 3*time.Millisecond; batch *= 2 {
				for range batch {
					t.Forward(spectrum, samples)
				}
				runs += batch
			}
			timings = append(timings, Timing{n, method.String(), time.Since(start).Seconds() / float64(runs)})
		}
	}
	return timings, nil
}
