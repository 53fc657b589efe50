package report

import (
	"fmt"
	"slices"
	"time"

	"github.com/jpegkit/jpegkit/study"
)

// A Study is the experiments on some pictures, as "jpegkit study --json" prints it.
type Study struct {
	Images  []Studied      `json:"images"`
	Timings []study.Timing `json:"timings"`
	// Swept is real encodings, for the page.
	Swept []Swept `json:"-"`
}

// Studied is the experiments on one picture.
type Studied struct {
	Name string `json:"name"`
	*study.Result
	plates plates
}

// Lines returns all the tables as text.
func (s *Study) Lines() (lines []string) {
	for _, m := range s.Images {
		lines = append(lines, fmt.Sprintf("%s, %dx%d", m.Name, m.Width, m.Height), "")
		tables := []Table{dcTable(m)}
		for _, c := range m.Components {
			tables = append(tables, stepTable(c))
		}
		tables = append(tables, acShareTable(m), estimateTable(m), maskTable("C. Masks on Y", m.Masks),
			maskTable("C. Error against the threshold", m.ThresholdCurve), maskTable("C. Error against the zone", m.ZoneCurve),
			compactionTable(m), studioTable(m), codingTable(m))
		for _, t := range tables {
			lines = append(lines, t.Lines()...)
		}
		for _, reason := range m.Skipped {
			lines = append(lines, "Skipped: "+reason)
		}
	}
	return append(lines, timingTable(s.Timings).Lines()...)
}

func dcTable(m Studied) Table {
	t := newTable("A. Round trip, and the entropy of DC", "component", "round trip, dB", "DC values, bits", "DC differences, bits")
	for _, c := range m.Components {
		t.add(c.Name, fixed(c.RoundTripPSNR, 2), fixed(c.DCEntropy, 3), fixed(c.DCDifferenceEntropy, 3))
	}
	return t
}

func stepTable(c study.Component) Table {
	t := newTable("A. "+c.Name+" quantized by 1 + (i + j) R",
		"R", "PSNR, dB", "ratio", "DC category, %", "DC magnitude, %", "AC symbol, %", "AC magnitude, %")
	for _, s := range c.Steps {
		t.add(whole(s.R), fixed(s.PSNR, 2), fixed(s.Ratio, 2),
			fixed(s.Shares.DCCategory, 1), fixed(s.Shares.DCMagnitude, 1), fixed(s.Shares.ACSymbol, 1), fixed(s.Shares.ACMagnitude, 1))
	}
	return t
}

func acShareTable(m Studied) Table {
	t := newTable("A. The AC bits of Y", "R", "symbols, %", "magnitudes, %")
	for _, s := range m.ACShares {
		t.add(whole(s.R), fixed(s.Symbol, 1), fixed(s.Magnitude, 1))
	}
	return t
}

func estimateTable(m Studied) Table {
	t := newTable("B. Expected ratio", "block", "matrices", "ratio", "PSNR, dB")
	for _, e := range m.Estimates {
		t.add(whole(e.Block), matricesName(e.Matrices), fixed(e.Ratio, 2), fixed(e.PSNR, 2))
	}
	return t
}

func matricesName(m study.Matrices) string {
	linear, _ := study.Matrices{Block: m.Block, R: m.R, Delta: m.Delta}.Filled()
	if !slices.Equal(linear.Luma, m.Luma) || !slices.Equal(linear.Chroma, m.Chroma) {
		return "custom"
	}
	return fmt.Sprintf("R %d, delta %d", m.R, m.Delta)
}

func maskTable(title string, masks []study.Masked) Table {
	t := newTable(title+" (errors in levels)", "block", "threshold", "zone", "ratio", "mean", "RMS", "least", "largest",
		"edge mean", "edge RMS", "edge least", "edge largest")
	for _, m := range masks {
		zone := "all"
		if m.Zone > 0 {
			zone = whole(m.Zone)
		}
		t.add(whole(m.Block), fmt.Sprint(m.Threshold), zone, fixed(m.Ratio, 2), fixed(m.Mean, 2), fixed(m.RMS, 2), fixed(m.Min, 0), fixed(m.Max, 0),
			fixed(m.Edges.Mean, 2), fixed(m.Edges.RMS, 2), fixed(m.Edges.Min, 0), fixed(m.Edges.Max, 0))
	}
	return t
}

func compactionTable(m Studied) Table {
	t := newTable("D. Energy in the first places of a block", "places", "samples, %", "coefficients, %")
	for _, n := range []int{1, 3, 6, 10, 21, 36} {
		t.add(whole(n), fixed(m.Compaction.SampleEnergy[n-1], 2), fixed(m.Compaction.CoefficientEnergy[n-1], 2))
	}
	return t
}

func studioTable(m Studied) Table {
	s := m.Studio
	t := newTable(fmt.Sprintf("D. Studio range (Y from %d to %d here)", s.MinY, s.MaxY), "RGB, and back through", "PSNR, dB")
	t.add("full range", fixed(s.FullPSNR, 2))
	t.add("studio range", fixed(s.StudioPSNR, 2))
	t.add("studio range, stretched to full", fixed(s.StretchedPSNR, 2))
	t.add("studio range, misread as full", fixed(s.MisreadPSNR, 2))
	return t
}

func codingTable(m Studied) Table {
	c := m.Coding
	t := newTable(fmt.Sprintf("D. Coding %d bytes of %d kinds", c.Bytes, c.Symbols), "code", "bits a byte", "Kraft sum", "decoded back")
	back := map[bool]string{true: "yes", false: "no"}[c.DecodedBack]
	t.add("entropy", fixed(c.Entropy, 4), "", "")
	t.add("Huffman", fixed(c.Huffman, 4), fixed(c.KraftSum, 6), back)
	t.add("arithmetic", fixed(c.Arithmetic, 4), "", back)
	return t
}

func timingTable(timings []study.Timing) Table {
	t := newTable("C. Time to transform one block", "block", "double sum", "matrix", "FFT")
	for _, timing := range timings {
		if n := len(t.Rows); n == 0 || t.Rows[n-1][0] != whole(timing.Block) {
			t.add(whole(timing.Block), "-", "-", "-")
		}
		d, unit := time.Duration(timing.Seconds*1e9), time.Duration(1)
		for d/unit >= 1000 {
			unit *= 10
		}
		t.Rows[len(t.Rows)-1][slices.Index(t.Header, timing.Method)] = d.Round(unit).String()
	}
	return t
}
