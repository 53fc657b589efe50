package study

import (
	"cmp"
	"fmt"
	"image"
	"math"
	"slices"

	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/metrics"
)

// MaxStep is the largest entry of a matrix that is given in full.
const MaxStep = 200

// Matrices are the quantization steps for [Picture.Estimate]. A matrix that is
// nil is linear: 1 + (i + j) R for Y, and 1 + (i + j)(R + Delta) for chroma.
type Matrices struct {
	// Block is 8 or 12.
	Block int `json:"block"`
	R     int `json:"r"`
	Delta int `json:"delta"`
	// Luma and Chroma have Block x Block entries in row order, from 0 to
	// [MaxStep] or as the linear matrix has them. 0 drops the coefficient.
	Luma   []int `json:"luma"`
	Chroma []int `json:"chroma"`
}

// Filled returns m with both matrices spelled out, or an error if it is invalid.
func (m Matrices) Filled() (Matrices, error) {
	if m.Block != 8 && m.Block != 12 {
		return m, fmt.Errorf("%w: blocks are 8 or 12 wide, not %d", ErrParameter, m.Block)
	}
	err := cmp.Or(inRange("R", m.R, 0, MaxR), inRange("R + delta", m.R+m.Delta, 0, MaxR))
	fill := func(name string, given []int, r int) []int {
		linear := make([]int, m.Block*m.Block)
		if given != nil && len(given) != len(linear) {
			err = cmp.Or(err, fmt.Errorf("%w: the %s matrix has %d entries, not %d", ErrParameter, name, len(given), len(linear)))
			return nil
		}
		for i := range linear {
			linear[i] = 1 + (i/m.Block+i%m.Block)*r
			if given != nil && given[i] != linear[i] {
				err = cmp.Or(err, inRange("the "+name+" step", given[i], 0, MaxStep))
				linear[i] = given[i]
			}
		}
		return linear
	}
	m.Luma, m.Chroma = fill("luma", m.Luma, m.R), fill("chroma", m.Chroma, m.R+m.Delta)
	return m, err
}

// An Estimate is the expected outcome of quantizing by some matrices.
type Estimate struct {
	Matrices
	// Ratio is 24 bits a pixel over the entropy of the quantized values. Each
	// position in the block, in each plane, counts as a source of its own.
	Ratio Number `json:"ratio"`
	// PSNR is that of Restored's R, G and B, which are the first to be rounded.
	PSNR     Number      `json:"psnr"`
	Restored *image.RGBA `json:"-"`
}

func (p *Picture) spectraFor(n int) ([3]*grid, error) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	for c := range p.spectra {
		if p.spectra[c] == nil || p.spectra[c].n != n {
			samples, err := p.cut(c, n)
			if err != nil {
				return p.spectra, err
			}
			p.spectra[c] = samples.spectrum()
		}
	}
	return p.spectra, nil
}

func (m *Matrices) stepsFor(component int) []int {
	if component == 0 {
		return m.Luma
	}
	return m.Chroma
}

func quantized(coefficient float64, step int) int16 {
	if step == 0 {
		return 0
	}
	v := coefficient / float64(step)
	return int16(v + math.Copysign(0.5, v))
}

// Estimate quantizes all three planes, and restores the picture.
func (p *Picture) Estimate(m Matrices) (Estimate, error) {
	m, err := m.Filled()
	if err != nil {
		return Estimate{}, err
	}
	spectra, err := p.spectraFor(m.Block)
	if err != nil {
		return Estimate{}, err
	}
	var planes [3]*grid
	bits, blocks := 0.0, spectra[0].blocks()
	sequences := make([]int16, len(spectra[0].values)) // one position after another
	for c, spectrum := range spectra {
		planes[c] = spectrum.blank()
		for b := range blocks {
			in, out := spectrum.block(b), planes[c].block(b)
			for i, step := range m.stepsFor(c) {
				v := quantized(in[i], step)
				sequences[i*blocks+b], out[i] = v, float64(int(v)*step)
			}
		}
		for sequence := range slices.Chunk(sequences, blocks) {
			bits += entropy.NewHistogram(sequence).Entropy() * float64(blocks)
		}
		planes[c].invert()
	}
	restored := compose(planes)
	psnr, err := metrics.PSNR(p.rgba.SubImage(restored.Rect), restored)
	return Estimate{m, Number(24 * float64(len(sequences)) / bits), Number(psnr.RGB), restored}, err
}

func compose(planes [3]*grid) *image.RGBA {
	m, next := image.NewRGBA(planes[0].bounds()), 0
	planes[0].eachRow(func(row []float64, x, y int) {
		for i, luma := range row {
			r, b := luma+1.402*(planes[2].values[next]-128), luma+1.772*(planes[1].values[next]-128)
			*(*[4]byte)(m.Pix[y*m.Stride+4*(x+i):]) = [4]byte{level(r), level((luma - 0.299*r - 0.114*b) / 0.587), level(b), 255}
			next++
		}
	})
	return m
}
