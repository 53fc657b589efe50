package lab

import (
	"math"
	"slices"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/quant"
)

// restoreReal takes a block back as the decoder does, in integers.
func (t *trip) restoreReal(quantized dct.Block, table *quant.Table) {
	blocks := []dct.Block{quantized}
	quant.Dequantize(blocks, blocks, table)
	for _, v := range blocks[0] {
		t.Dequantized = append(t.Dequantized, int(v))
	}
	t.buildUp(func(coefficients []int) []float64 {
		for i, v := range coefficients {
			blocks[0][i] = int16(v)
		}
		var pixels [64]byte
		dct.Inverse(pixels[:], 8, blocks)
		return floats(pixels[:])
	})
}

// restoreTextbook takes a block back by the exact transform, and neither rounds nor clips.
func (t *trip) restoreTextbook(transform *dct.Transform) {
	for i, v := range t.Quantized {
		t.Dequantized = append(t.Dequantized, int(v)*t.Steps[i])
	}
	t.buildUp(func(coefficients []int) []float64 {
		samples := floats(coefficients)
		transform.Inverse(samples, samples)
		return samples
	})
}

// buildUp inverts ever more of the dequantized coefficients, in zigzag order.
// The last sum has them all, and is the restored block.
func (t *trip) buildUp(inverse func(coefficients []int) []float64) {
	indexes := make([]int16, len(t.Dequantized))
	for i := range indexes {
		indexes[i] = int16(i)
	}
	t.Order = zigzag(indexes, t.Size)

	coefficients := make([]int, len(t.Dequantized))
	t.Partial = [][]byte{grayPixels(inverse(coefficients))}
	for _, i := range t.Order {
		coefficients[i] = t.Dequantized[i]
		t.Restored = inverse(coefficients)
		t.Partial = append(t.Partial, grayPixels(t.Restored))
	}
	for i, v := range t.Restored {
		t.Error = append(t.Error, v-t.Samples[i])
	}
}

// basisPatterns returns the inverse DCT of each coefficient alone, in row order.
// Each is stretched so that gray is zero and its peak is white or black.
func basisPatterns(n int) ([][]byte, error) {
	transform, err := dct.NewTransform(n, dct.ByMatrix)
	if err != nil {
		return nil, err
	}
	patterns := make([][]byte, n*n)
	for i := range patterns {
		wave := make([]float64, n*n)
		wave[i] = 1
		transform.Inverse(wave, wave)
		peak := max(slices.Max(wave), -slices.Min(wave))
		for j, v := range wave {
			wave[j] = 128 + math.Round(127*v/peak)
		}
		patterns[i] = grayPixels(wave)
	}
	return patterns, nil
}

func grayPixels(samples []float64) []byte {
	pixels := make([]byte, len(samples))
	for i, v := range samples {
		pixels[i] = byte(min(max(math.Round(v), 0), 255))
	}
	return pixels
}

func floats[T byte | int](values []T) []float64 {
	converted := make([]float64, len(values))
	for i, v := range values {
		converted[i] = float64(v)
	}
	return converted
}
