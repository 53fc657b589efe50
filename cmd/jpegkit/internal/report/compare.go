package report

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"strings"

	"github.com/jpegkit/jpegkit/metrics"
	"github.com/jpegkit/jpegkit/study"
)

// A Comparison is every measure of two pictures' difference.
type Comparison struct {
	Width  int      `json:"width"`
	Height int      `json:"height"`
	PSNR   Channels `json:"psnr"`
	MSE    Channels `json:"mse"`
	// Identical tells an infinite PSNR, which is null in JSON.
	Identical bool               `json:"identical"`
	Errors    metrics.ErrorStats `json:"errors"`
	Edges     metrics.ErrorStats `json:"edge_errors"`
	SSIM      float64            `json:"ssim"`
	// SSIMULACRA2 is nil for pictures under 8x8.
	SSIMULACRA2 *float64 `json:"ssimulacra2"`

	// The second picture's file.
	Bytes        int64   `json:"bytes"`
	Ratio        float64 `json:"ratio"`
	BitsPerPixel float64 `json:"bits_per_pixel"`
}

// Channels is [metrics.Channels] for JSON.
type Channels struct {
	Y   study.Number `json:"y"`
	Cb  study.Number `json:"cb"`
	Cr  study.Number `json:"cr"`
	RGB study.Number `json:"rgb"`
}

func channelsOf(c metrics.Channels) Channels {
	return Channels{study.Number(c.Y), study.Number(c.Cb), study.Number(c.Cr), study.Number(c.RGB)}
}

// Compare measures b, whose file has the given size, against a.
func Compare(a, b image.Image, fileBytes int64) (*Comparison, error) {
	mse, err1 := metrics.MSE(a, b)
	psnr, err2 := metrics.PSNR(a, b)
	all, edges, err3 := metrics.Errors(a, b)
	ssim, err4 := metrics.SSIM(a, b)
	if err := cmp.Or(err1, err2, err3, err4); err != nil {
		return nil, err
	}
	size, channels := a.Bounds().Size(), 3
	if _, gray := a.(*image.Gray); gray {
		channels = 1
	}
	c := &Comparison{
		Width: size.X, Height: size.Y, PSNR: channelsOf(psnr), MSE: channelsOf(mse), Identical: mse.RGB == 0, Errors: all, Edges: edges, SSIM: ssim,
		Bytes: fileBytes, Ratio: metrics.CompressionRatio(size.X, size.Y, channels, fileBytes), BitsPerPixel: metrics.BitsPerPixel(size.X, size.Y, fileBytes),
	}
	score, err := metrics.SSIMULACRA2(a, b)
	if errors.Is(err, metrics.ErrSize) {
		return c, nil
	}
	c.SSIMULACRA2 = &score
	return c, err
}

// Lines returns the comparison as text.
func (c *Comparison) Lines() []string {
	channels := newTable(fmt.Sprintf("%dx%d pixels", c.Width, c.Height), "", "Y", "Cb", "Cr", "RGB")
	channels.add("PSNR, dB", fixed(c.PSNR.Y, 2), fixed(c.PSNR.Cb, 2), fixed(c.PSNR.Cr, 2), fixed(c.PSNR.RGB, 2))
	channels.add("MSE", fixed(c.MSE.Y, 2), fixed(c.MSE.Cb, 2), fixed(c.MSE.Cr, 2), fixed(c.MSE.RGB, 2))
	levels := newTable("Errors in levels", "", "pixels", "mean", "RMS", "least", "largest")
	for i, s := range []metrics.ErrorStats{c.Errors, c.Edges} {
		levels.add([]string{"all", "on edges"}[i], whole(s.Pixels), fixed(s.Mean, 2), fixed(s.RMS, 2), fixed(s.Min, 0), fixed(s.Max, 0))
	}
	score := "needs 8x8 pixels"
	if c.SSIMULACRA2 != nil {
		score = fixed(*c.SSIMULACRA2, 2)
	}
	return append(append(channels.Lines(), levels.Lines()...),
		"SSIM          "+fixed(c.SSIM, 5),
		"SSIMULACRA 2  "+score,
		fmt.Sprintf("second file   %d bytes, ratio %.2f, %.3f bits a pixel", c.Bytes, c.Ratio, c.BitsPerPixel))
}

// BitLines returns where a file's bits are, as text.
func BitLines(b *metrics.Bits, lossless bool) []string {
	coded := " DC"
	if lossless {
		coded = " difference"
	}
	parts := newTable("Bits", "part", "bits", "share, %", "entropy bound")
	add := func(name string, bits int64, bound string) {
		if bits > 0 {
			parts.add(name, whole(bits), fixed(100*float64(bits)/float64(b.Total), 2), bound)
		}
	}
	for _, c := range b.Components {
		add(c.Name+coded+" categories", c.DCCategory, fixed(c.DCCategoryBound, 0))
		add(c.Name+coded+" magnitudes", c.DCMagnitude, "")
		add(c.Name+" AC symbols", c.ACSymbol, fixed(c.ACSymbolBound, 0))
		add(c.Name+" AC magnitudes", c.ACMagnitude, "")
		add(c.Name+" refinement", c.Refinement, "")
	}
	for i, bits := range []int64{b.Arithmetic, b.Headers, b.Metadata, b.Restarts, b.Stuffing, b.Padding, b.Unused, b.Total} {
		add([]string{"arithmetic data", "headers", "metadata", "restart markers", "stuffing", "padding", "unused", "total"}[i], bits, "")
	}
	scans := newTable("Bits by scan", "scan", "components", "places", "bits")
	for i, s := range b.Scans {
		var names []string
		for _, c := range s.Components {
			names = append(names, b.Components[c].Name)
		}
		places := fmt.Sprintf("%d-%d", s.Band.Start, s.Band.End)
		if lossless {
			places = "-"
		}
		scans.add(whole(i+1), strings.Join(names, " "), places, whole(s.Bits))
	}
	return append(parts.Lines(), scans.Lines()...)
}
