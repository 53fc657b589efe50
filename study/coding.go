package study

import (
	"bytes"
	"cmp"
	"image"
	"math"
	"slices"

	"github.com/jpegkit/jpegkit/colorspace"
	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/huffman"
	"github.com/jpegkit/jpegkit/internal/codec/mcu"
	"github.com/jpegkit/jpegkit/metrics"
)

// Compaction shows how the DCT gathers the energy of Y's 8x8 blocks in a few
// coefficients. Each array is in row order.
type Compaction struct {
	// X and Y are the top left pixel of the one block.
	X            int         `json:"x"`
	Y            int         `json:"y"`
	Samples      [64]float64 `json:"samples"`
	Coefficients [64]float64 `json:"coefficients"`
	// The mean block: the mean magnitude at each position, over all blocks.
	MeanSamples      [64]float64 `json:"mean_samples"`
	MeanCoefficients [64]float64 `json:"mean_coefficients"`
	// The percentage of all energy that the first 1, 2, ... positions in zigzag order hold.
	SampleEnergy      [64]float64 `json:"sample_energy"`
	CoefficientEnergy [64]float64 `json:"coefficient_energy"`
}

// Compaction looks at the block that holds a pixel, or the nearest one, and at the mean block.
func (p *Picture) Compaction(at image.Point) (*Compaction, error) {
	samples, err := p.cut(0, 8)
	if err != nil {
		return nil, err
	}
	spectrum := samples.round().spectrum()
	col, row := min(max(at.X/8, 0), samples.cols-1), min(max(at.Y/8, 0), samples.rows-1)
	c := &Compaction{
		X: 8 * col, Y: 8 * row,
		Samples: [64]float64(samples.block(row*samples.cols + col)), Coefficients: [64]float64(spectrum.block(row*samples.cols + col)),
	}
	c.MeanSamples, c.SampleEnergy = meanBlock(samples)
	c.MeanCoefficients, c.CoefficientEnergy = meanBlock(spectrum)
	return c, nil
}

func meanBlock(g *grid) (mean, cumulative [64]float64) {
	var energy [64]float64
	for i, v := range g.values {
		mean[i%64] += math.Abs(v) / float64(g.blocks())
		energy[i%64] += v * v
	}
	sum := 0.0
	for place, index := range mcu.Zigzag {
		sum += energy[index]
		cumulative[place] = sum
	}
	for place, part := range cumulative {
		cumulative[place] = percent(part, sum)
	}
	return mean, cumulative
}

// Studio compares the studio range of video, with Y from 16 to 235, with JPEG's full range.
type Studio struct {
	MinY int `json:"min_y"`
	MaxY int `json:"max_y"`
	// The PSNRs of RGB after a trip through the full range, through the studio
	// range, and through the studio range and then the full one.
	FullPSNR      Number `json:"full_psnr"`
	StudioPSNR    Number `json:"studio_psnr"`
	StretchedPSNR Number `json:"stretched_psnr"`
	// Misread is what comes of taking studio samples for full-range ones.
	MisreadPSNR Number      `json:"misread_psnr"`
	Misread     *image.RGBA `json:"-"`
	Restored    *image.RGBA `json:"-"`
}

// Studio takes the picture through both ranges.
func (p *Picture) Studio() *Studio {
	n := len(p.rgba.Pix) / 4
	y, cb, cr := make([]byte, n), make([]byte, n), make([]byte, n)
	back := func(convert func(rgba, y, cb, cr []byte)) (*image.RGBA, Number) {
		m := image.NewRGBA(p.rgba.Rect)
		for row := range m.Rect.Dy() {
			i, width := row*m.Rect.Dx(), m.Rect.Dx()
			convert(m.Pix[4*i:], y[i:i+width], cb[i:], cr[i:])
		}
		psnr, _ := metrics.PSNR(p.rgba, m) // both are sound, and of one size
		return m, Number(psnr.RGB)
	}
	s := new(Studio)
	for i, width := 0, p.rgba.Rect.Dx(); i < n; i += width {
		colorspace.RGBAToYCbCr(y[i:i+width], cb[i:], cr[i:], p.rgba.Pix[4*i:])
	}
	_, s.FullPSNR = back(colorspace.YCbCrToRGBA)
	colorspace.RGBAToStudio(y, cb, cr, p.rgba.Pix)
	s.MinY, s.MaxY = int(slices.Min(y)), int(slices.Max(y))
	s.Restored, s.StudioPSNR = back(colorspace.StudioToRGBA)
	s.Misread, s.MisreadPSNR = back(colorspace.YCbCrToRGBA)
	colorspace.StudioToFull(y, cb, cr)
	_, s.StretchedPSNR = back(colorspace.YCbCrToRGBA)
	return s
}

// Coding compares two codes for a string of bytes with its entropy. Lengths are in bits a byte.
type Coding struct {
	Bytes   int     `json:"bytes"`
	Symbols int     `json:"symbols"`
	Entropy float64 `json:"entropy"`
	Huffman float64 `json:"huffman"`
	// KraftSum is the sum of 2^-length. It is under 1, since JPEG bars the all-ones code.
	KraftSum   float64 `json:"kraft_sum"`
	Arithmetic float64 `json:"arithmetic"`
	// DecodedBack says that both codes gave the bytes again.
	DecodedBack bool `json:"decoded_back"`
}

// Code codes data by its own symbol counts in both ways, and decodes it.
func Code(data []byte) (*Coding, error) {
	var counts [256]int
	for _, b := range data {
		counts[b]++
	}
	coder, err := entropy.NewCountCoder(&counts)
	if err != nil {
		return nil, err
	}
	table := huffman.Optimal(&counts)
	byHuffman, bits, err1 := table.Encode(data)
	byArithmetic, err2 := coder.Encode(data)
	first, err3 := table.Decode(byHuffman, len(data))
	second, err4 := coder.Decode(byArithmetic, len(data))
	if err := cmp.Or(err1, err2, err3, err4); err != nil {
		return nil, err
	}
	n := float64(max(len(data), 1))
	c := &Coding{
		Bytes: len(data), Symbols: len(table.Symbols), Entropy: entropy.Shannon(counts[:]),
		Huffman: float64(bits) / n, Arithmetic: 8 * float64(len(byArithmetic)) / n,
		DecodedBack: bytes.Equal(first, data) && bytes.Equal(second, data),
	}
	for i, codes := range table.Counts {
		c.KraftSum += math.Ldexp(float64(codes), -i-1)
	}
	return c, nil
}
