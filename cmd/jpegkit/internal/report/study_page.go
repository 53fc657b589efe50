package report

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/study"
)

// A studyPage draws a Study. Charts are shared by all pictures, and plates and
// tables follow for each.
type studyPage struct {
	page
	*Study
}

// WriteHTML writes the study as an illustrated page.
func (s *Study) WriteHTML(w io.Writer) error {
	var names []string
	for _, m := range s.Images {
		names = append(names, fmt.Sprintf("%s (%d×%d)", m.Name, m.Width, m.Height))
	}
	p := &studyPage{Study: s, page: page{
		Title: "How JPEG compresses a picture",
		Lead: "The classic experiments, run on " + strings.Join(names, ", ") + ". They use an exact DCT and no subsampling, and take " +
			"sizes from entropies. Pictures are shown as overviews. Judge the damage by the enlarged detail under each, whose pixels are exact.",
	}}
	p.quantization()
	p.estimates()
	p.masks()
	p.coding()
	return p.write(w)
}

// of names a figure that belongs to one picture.
func (p *studyPage) of(m Studied, title string) string {
	if len(p.Images) > 1 {
		return title + " · " + m.Name
	}
	return title
}

// byComponent draws a curve for every component of every picture: in one chart
// for one picture, and else in a chart for each component.
func (p *studyPage) byComponent(title, sentence string, axes chart, point func(study.Step) (x, y float64)) {
	for i := 0; i < 3 && (i == 0 || len(p.Images) > 1); i++ {
		c, name := axes, title
		for n, m := range p.Images {
			for k, component := range m.Components {
				at := func(j int) (x, y float64) { return point(component.Steps[j]) }
				if len(p.Images) == 1 {
					c.add(component.Name, k, 0, len(component.Steps), at)
				} else if k == i {
					c.add(m.Name, n, 0, len(component.Steps), at)
					name = title + " · " + component.Name
				}
			}
		}
		p.chart(name, sentence, &c)
	}
}

// pair draws two curves for each picture, a solid and a dashed one.
func (p *studyPage) pair(c *chart, names [2]string, n func(Studied) int, point func(m Studied, curve, i int) (x, y float64)) *chart {
	for picture, m := range p.Images {
		for curve, name := range names {
			colour := picture
			if len(p.Images) == 1 {
				colour = 1 + curve
			}
			c.add(p.of(m, name), colour, curve, n(m), func(i int) (x, y float64) { return point(m, curve, i) })
		}
	}
	return c
}

func (p *studyPage) quantization() {
	p.section("a", "A. Quantization", "Each 8×8 block is transformed, and coefficient (i, j) is divided by 1 + (i + j) R and rounded. "+
		"This is the one stage that loses information, and R says how much.")
	p.byComponent("PSNR against R", "Quality falls quickly at first. R = 0 leaves only rounding errors, at about 58.9 dB.",
		chart{x: "R (growth of the step with frequency)", y: "PSNR (dB)"},
		func(s study.Step) (x, y float64) { return float64(s.R), float64(s.PSNR) })
	p.byComponent("PSNR against compression ratio", "Higher and further right is better. Chroma is usually smoother than Y, so it shrinks more at the same quality.",
		chart{x: "compression ratio (raw bits : coded bits, log scale)", y: "PSNR (dB)", logX: true},
		func(s study.Step) (x, y float64) { return float64(s.Ratio), float64(s.PSNR) })
	p.chart("What the AC bits of Y are spent on", "As R grows, values get small and rare: ever more bits say where they are, and ever fewer what they are.",
		p.pair(&chart{x: "R (growth of the step with frequency)", y: "share of the AC bits (%)", fromZero: true}, [2]string{"(run, size) symbols", "magnitudes"},
			func(m Studied) int { return len(m.ACShares) },
			func(m Studied, curve, i int) (x, y float64) {
				s := m.ACShares[i]
				return float64(s.R), []float64{s.Symbol, s.Magnitude}[curve]
			}))
	for _, m := range p.Images {
		p.table(p.of(m, "Round trip, and the entropy of DC"), "Neighbouring blocks are alike, so differences of DC values need fewer bits than the values.", dcTable(m))
		for i, c := range m.Components {
			p.plates(p.of(m, c.Name+" after quantization"), "Fine detail goes first; then the edges of the blocks begin to show.", m.plates.quantized[i])
			p.chart(p.of(m, "The parts of "+c.Name+"'s stream"), "DC is never coarsened here, so its share grows as the AC values vanish.", sharesChart(c))
			p.table(p.of(m, c.Name+" by R"), "Symbols are counted at their entropy, and magnitudes at their length in bits.", stepTable(c))
			p.dcHistogram(p.of(m, "DC values of "+c.Name), "DC value (8 × the block's mean level)", c.DC, 1,
				"They spread as widely as the picture's levels do")
			p.dcHistogram(p.of(m, "DC differences of "+c.Name), "difference from the previous block's DC value", c.DCDifference, 2,
				"They crowd round zero")
		}
	}
}

func sharesChart(component study.Component) *chart {
	c := &chart{x: "R (growth of the step with frequency)", y: "share of the stream (%)", stacked: true, categories: []string{}}
	for i, s := range component.Steps {
		c.categories = append(c.categories, "")
		if i%(1+len(component.Steps)/14) == 0 {
			c.categories[i] = whole(s.R)
		}
	}
	for part, name := range []string{"DC categories", "DC magnitudes", "AC symbols", "AC magnitudes"} {
		c.add(name, []int{2, 4, 1, 6}[part], 0, len(component.Steps), func(i int) (x, y float64) {
			s := component.Steps[i].Shares
			return float64(i), []float64{s.DCCategory, s.DCMagnitude, s.ACSymbol, s.ACMagnitude}[part]
		})
	}
	return c
}

func (p *studyPage) dcHistogram(title, axis string, h entropy.Histogram, colour int, sentence string) {
	width := 1 + len(h.Counts)/120
	bins := slices.Collect(slices.Chunk(h.Counts, width))
	c := &chart{x: axis, y: fmt.Sprintf("blocks (in bins of %d)", width), fromZero: true}
	// The outline of the bars.
	c.add("entropy "+fixed(h.Entropy(), 2)+" bits a block", colour, 0, 2*len(bins), func(i int) (x, y float64) {
		for _, n := range bins[i/2] {
			y += float64(n)
		}
		return float64(h.First+(i+1)/2*width) - 0.5, y
	})
	p.chart(title, sentence+", and need "+fixed(h.Entropy(), 2)+" bits each.", c)
}

func (p *studyPage) estimates() {
	p.section("b", "B. Expected ratio", "One matrix quantizes Y and another the chroma. The expected size is the entropy at each position "+
		"of the block, added up over all positions and planes. To edit the matrices and watch the picture change, run jpegkit lab.")
	for _, m := range p.Images {
		p.plates(p.of(m, "The restored picture"), "With the same R, a larger block has coarser steps at its highest frequencies.", m.plates.estimates)
		p.table(p.of(m, "Ratio and PSNR"), "The ratio compares with 24 bits a pixel; the PSNR is that of red, green and blue.", estimateTable(m))
		for _, e := range m.Estimates {
			p.table(p.of(m, fmt.Sprintf("Matrices for blocks of %d", e.Block)), "Each cell is the step for Y, and then that for chroma; 0 drops the coefficient.", matrixTable(e.Matrices))
		}
	}
}

func matrixTable(m study.Matrices) Table {
	t := newTable("", "i \\ j")
	for i := range m.Block {
		row := []string{whole(i)}
		for j := range m.Block {
			row = append(row, fmt.Sprintf("%d/%d", m.Luma[i*m.Block+j], m.Chroma[i*m.Block+j]))
		}
		t.Header, t.Rows = append(t.Header, whole(i)), append(t.Rows, row)
	}
	return t
}

func (p *studyPage) masks() {
	p.section("c", "C. Masks on large blocks", "In place of quantizing, coefficients of Y are dropped: those under a threshold P, or those outside "+
		"the top left M×M zone. Machine vision measures along contours, so the error on edge pixels is given apart.")
	block := p.Images[0].ThresholdCurve[0].Block
	for i, curve := range []struct{ title, axis, sentence string }{
		{"Error against the threshold", "threshold P (coefficient magnitude)", "A threshold keeps strong coefficients wherever they are, so it follows the picture."},
		{"Error against the zone", "zone M (coefficients a side)", "A zone is a low-pass filter: it blurs edges, and they ring."},
	} {
		points := func(m Studied) []study.Masked { return [][]study.Masked{m.ThresholdCurve, m.ZoneCurve}[i] }
		p.chart(fmt.Sprintf("%s, on blocks of %d", curve.title, block), curve.sentence,
			p.pair(&chart{x: curve.axis, y: "RMS error (levels of 255)", fromZero: true}, [2]string{"all pixels", "edge pixels"},
				func(m Studied) int { return len(points(m)) },
				func(m Studied, onEdges, j int) (x, y float64) {
					r := points(m)[j]
					return r.Threshold + float64(r.Zone), []float64{r.RMS, r.Edges.RMS}[onEdges]
				}))
	}
	for _, m := range p.Images {
		for i, mask := range m.Masks {
			p.plates(p.of(m, maskName(mask.Mask)), "Each block's spectrum has its low frequencies at the top left; black is zero.", m.plates.masks[i])
		}
		p.table(p.of(m, "Errors of these masks, and of the curves"), "Errors are absolute, in levels of 255. The ratio is all coefficients to those that remain. "+
			strings.Join(m.Skipped, ". "), maskTable("", slices.Concat(m.Masks, m.ThresholdCurve, m.ZoneCurve)))
	}
	c := &chart{x: "block size N (samples a side, log scale)", y: "time a sample (ns, log scale)", logX: true, logY: true}
	for i, method := range []string{"double sum", "matrix", "FFT"} {
		timings := slices.DeleteFunc(slices.Clone(p.Timings), func(t study.Timing) bool { return t.Method != method })
		c.add(method, 1+i, 0, len(timings), func(j int) (x, y float64) {
			n := float64(timings[j].Block)
			return n, 1e9 * timings[j].Seconds / n / n
		})
	}
	p.chart("Three ways to compute the DCT", "For each sample, the double sum takes N² operations, matrix products 2N, and the FFT about log N.", c)
	p.table("Time to transform one block", "Measured when this page was made. The double sum is refused where a picture would take minutes.", timingTable(p.Timings))
}

func maskName(m study.Mask) string {
	name := fmt.Sprintf("Blocks of %d", m.Block)
	if m.Threshold > 0 {
		name += fmt.Sprintf(", threshold %v", m.Threshold)
	}
	if m.Zone > 0 {
		name += fmt.Sprintf(", zone %d", m.Zone)
	}
	return name
}

func (p *studyPage) coding() {
	p.section("d", "D. Colour, energy and coding", "Why the other stages are there: YCbCr and the DCT gather what matters in a few numbers, "+
		"and entropy coding gives the common ones short codes.")
	p.chart("Energy compaction", "The same energy is in both, but after the DCT the first few places hold nearly all of it.",
		p.pair(&chart{x: "places kept, in zigzag order (of 64)", y: "share of the energy (%)", fromZero: true}, [2]string{"coefficients", "samples"},
			func(Studied) int { return 64 },
			func(m Studied, curve, i int) (x, y float64) {
				return float64(i + 1), []float64{m.Compaction.CoefficientEnergy[i], m.Compaction.SampleEnergy[i]}[curve]
			}))
	for _, m := range p.Images {
		p.table(p.of(m, "Energy in the first places"), "The share of a block's energy that its first places in zigzag order hold, before and after the DCT.", compactionTable(m))
		c := m.Compaction
		p.add(figure{Title: p.of(m, "Before and after the DCT"), Wide: true,
			Sentence: "Samples are all of a size, but coefficients are large only at the top left. Stronger blue is a larger magnitude.",
			Grids: []numberGrid{
				gridOf(fmt.Sprintf("The block at (%d, %d)", c.X, c.Y), c.Samples), gridOf("Its coefficients", c.Coefficients),
				gridOf("The mean block", c.MeanSamples), gridOf("The mean magnitudes of coefficients", c.MeanCoefficients),
			}})
		p.plates(p.of(m, "Y, Cb and Cr"), "Nearly all the detail is in Y. That is why chroma can be kept smaller and coarser.", m.plates.planes)
		p.plates(p.of(m, "Studio range"), "Video keeps Y between 16 and 235. Read as JPEG's full range, black turns gray and white turns dull.", m.plates.studio)
		p.table(p.of(m, "Round trips through YCbCr"), "The studio range has fewer levels, so it costs a little; misreading it costs a lot.", studioTable(m))
		p.table(p.of(m, fmt.Sprintf("Two codes for %d bytes", m.Coding.Bytes)),
			"A Huffman code stays within a bit of the entropy. An arithmetic code spends fractions of bits, and all but reaches it.", codingTable(m))
	}
	if len(p.Swept) > 0 {
		sweepSections(&p.page, p.Swept)
	}
}
