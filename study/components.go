package study

import (
	"image"
	"math"
	"slices"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/metrics"
	"github.com/jpegkit/jpegkit/quant"
)

// A Component is the quantization experiment on one of Y, Cb and Cr. Samples
// and coefficients of 8x8 blocks are rounded to integers.
type Component struct {
	Name string `json:"name"`
	// RoundTripPSNR is what that rounding alone leaves: about 58.9 dB.
	RoundTripPSNR Number `json:"round_trip_psnr"`

	// The DC values, and their differences, which have less entropy. The first
	// difference is taken from the mean.
	DC                  entropy.Histogram `json:"dc_histogram"`
	DCDifference        entropy.Histogram `json:"dc_difference_histogram"`
	DCEntropy           float64           `json:"dc_entropy"`
	DCDifferenceEntropy float64           `json:"dc_difference_entropy"`

	Steps []Step `json:"steps"`
}

// A Step is the outcome of quantizing by the table 1 + (i + j) R.
type Step struct {
	R int `json:"r"`
	// PSNR is that of the restored samples, rounded but not clipped.
	PSNR Number `json:"psnr"`
	// Ratio is 8 bits a sample over the ideal size of the stream.
	Ratio    Number      `json:"ratio"`
	Shares   Shares      `json:"shares"`
	Restored *image.Gray `json:"-"`
}

// Shares are the parts of an ideal stream, in percent. A symbol costs its
// entropy, and a magnitude as many bits as its category. Every block ends in an
// EOB here, even a full one.
type Shares struct {
	DCCategory  float64 `json:"dc_category"`
	DCMagnitude float64 `json:"dc_magnitude"`
	ACSymbol    float64 `json:"ac_symbol"`
	ACMagnitude float64 `json:"ac_magnitude"`
}

// An ACShare divides the AC bits of Y alone, in percent.
type ACShare struct {
	R         int     `json:"r"`
	Symbol    float64 `json:"symbol"`
	Magnitude float64 `json:"magnitude"`
}

// MaxR is the steepest linear table. It leaves nothing but DC.
const MaxR = 4095

// A rounded plane has integer samples and coefficients.
type rounded struct {
	samples      *grid
	coefficients []dct.Block // with dct.Gain, as the quantizer takes them
	meanDC       int16
}

func (p *Picture) rounded(component int, rs []int) (*rounded, error) {
	for _, r := range rs {
		if err := inRange("R", r, 0, MaxR); err != nil {
			return nil, err
		}
	}
	samples, err := p.cut(component, 8)
	if err != nil {
		return nil, err
	}
	plane, sum := &rounded{samples: samples.round(), coefficients: make([]dct.Block, samples.blocks())}, 0.0
	for i, c := range samples.spectrum().round().values {
		plane.coefficients[i/64][i%64] = dct.Gain * int16(c)
		if i%64 == 0 {
			sum += c
		}
	}
	plane.meanDC = int16(math.Round(sum / float64(samples.blocks())))
	return plane, nil
}

// quantize is not capped at 255, as [quant.Linear] is.
func (p *rounded) quantize(r int) ([]dct.Block, *quant.Table) {
	var table quant.Table
	for i := range table {
		table[i] = uint16(1 + (i/8+i%8)*r)
	}
	q, blocks := quant.NewQuantizer(&table), make([]dct.Block, len(p.coefficients))
	q.Quantize(blocks, p.coefficients)
	return blocks, &table
}

// stream returns the ideal bits of the four parts, in the order of Shares.
func (p *rounded) stream(blocks []dct.Block) (bits [4]float64) {
	var counts [2][256]int
	var tokens []entropy.Token
	var symbols [2]float64
	previous := p.meanDC
	for i := range blocks {
		tokens, previous = entropy.AppendBlock(tokens[:0], &blocks[i], previous, 0, 0), blocks[i][0]
		if blocks[i][63] != 0 {
			tokens = append(tokens, entropy.ACToken(0, 0, 0))
		}
		for _, t := range tokens {
			_, size := t.Bits()
			counts[t.Kind()][t.Symbol()]++
			symbols[t.Kind()]++
			bits[2*t.Kind()+1] += float64(size)
		}
	}
	for kind := range counts {
		bits[2*kind] = symbols[kind] * entropy.Shannon(counts[kind][:])
	}
	return bits
}

func percent(part, whole float64) float64 {
	if whole == 0 {
		return 0
	}
	return 100 * part / whole
}

func (p *rounded) step(r int) Step {
	blocks, table := p.quantize(r)
	bits, restored := p.stream(blocks), p.samples.blank()
	quant.Dequantize(blocks, blocks, table)
	for i := range restored.values {
		restored.values[i] = float64(blocks[i/64][i%64])
	}
	squares, samples := 0.0, float64(len(restored.values))
	for i, v := range restored.invert().round().values {
		squares += (v - p.samples.values[i]) * (v - p.samples.values[i])
	}
	total := bits[0] + bits[1] + bits[2] + bits[3]
	return Step{
		R: r, PSNR: Number(metrics.Decibels(squares / samples)), Ratio: Number(8 * samples / total), Restored: restored.picture(level),
		Shares: Shares{percent(bits[0], total), percent(bits[1], total), percent(bits[2], total), percent(bits[3], total)},
	}
}

// Components quantizes Y, Cb and Cr with each of the given values of R.
func (p *Picture) Components(rs []int) ([]Component, error) {
	var components []Component
	for i, name := range componentNames {
		plane, err := p.rounded(i, rs)
		if err != nil {
			return nil, err
		}
		dc := make([]int16, len(plane.coefficients))
		for b := range dc {
			dc[b] = plane.coefficients[b][0] / dct.Gain
		}
		differences, previous := slices.Clone(dc), plane.meanDC
		for b, v := range dc {
			differences[b], previous = v-previous, v
		}
		c := Component{Name: name, RoundTripPSNR: plane.step(0).PSNR, DC: entropy.NewHistogram(dc), DCDifference: entropy.NewHistogram(differences)}
		c.DCEntropy, c.DCDifferenceEntropy = c.DC.Entropy(), c.DCDifference.Entropy()
		for _, r := range rs {
			c.Steps = append(c.Steps, plane.step(r))
		}
		components = append(components, c)
	}
	return components, nil
}

// ACShares follows the AC bits of Y through the given values of R.
func (p *Picture) ACShares(rs []int) ([]ACShare, error) {
	plane, err := p.rounded(0, rs)
	if err != nil {
		return nil, err
	}
	var shares []ACShare
	for _, r := range rs {
		blocks, _ := plane.quantize(r)
		bits := plane.stream(blocks)
		shares = append(shares, ACShare{r, percent(bits[2], bits[2]+bits[3]), percent(bits[3], bits[2]+bits[3])})
	}
	return shares, nil
}
