package entropy

// Conditioning tunes the contexts of arithmetic coding, for each table number
// (T.81 F.1.4.4). A file states it in a DAC segment.
type Conditioning struct {
	// A DC difference counts as zero up to 2^Lower/2, and as large above 2^Upper.
	Lower, Upper [4]uint8
	// Split is the last place whose magnitudes count as low frequency: Kx.
	Split [4]uint8
}

// DefaultConditioning returns what holds without a DAC segment.
func DefaultConditioning() Conditioning {
	return Conditioning{Upper: [4]uint8{1, 1, 1, 1}, Split: [4]uint8{5, 5, 5, 5}}
}

// A model is the statistics that an arithmetic coder gathers within a restart
// interval. A coefficient is coded as a series of decisions, each with a bin.
type model struct {
	conditioning Conditioning
	dc           [4]dcBins
	ac           [4]acBins
	lossless     [4]losslessBins
	previous     [4]int16 // each plane's last DC coefficient
	class        [4]uint8 // and the class of its last difference
}

// dcBins is T.81 Table F.4.
type dcBins struct {
	byClass    [5]differenceBins
	magnitudes magnitudeBins
}

// differenceBins are the first decisions about a difference: S0, SS, SP and SN.
type differenceBins struct {
	nonzero, negative bin
	aboveOne          [2]bin // by sign
}

// acBins is T.81 Table F.5.
type acBins struct {
	byPlace [64]struct {
		end, nonzero bin
		magnitude    bin // above one, above two, or a correction bit
	}
	magnitudes [2]magnitudeBins // up to Split, and beyond
}

// magnitudeBins code a magnitude less one: its length in unary, and then its
// bits after the first. Both are indexed by length.
type magnitudeBins struct{ longer, bit [16]bin }

// classOf returns the class of a difference: zero, small and positive, small and
// negative, and large with either sign (T.81 F.1.4.4.1.2).
func (m *model) classOf(table uint8, difference int16) uint8 {
	switch c, magnitude := &m.conditioning, magnitudeOf(difference); {
	case magnitude <= 1<<c.Lower[table]>>1:
		return 0
	case magnitude <= 1<<c.Upper[table]:
		return 1 + index(difference < 0)
	}
	return firstLargeClass + index(difference < 0)
}

const firstLargeClass = 3

func magnitudeOf(v int16) int { return max(int(v), -int(v)) }

func (m *model) acMagnitudes(table, place uint8) *magnitudeBins {
	return &m.ac[table].magnitudes[index(place > m.conditioning.Split[table])]
}

func index(b bool) uint8 {
	if b {
		return 1
	}
	return 0
}

// bands returns the parts of a block that a scan codes. For one that it does
// not, End is below Start.
func (s *Scan) bands() (dc bool, ac Band) {
	switch {
	case !s.Progressive:
		return true, Band{Start: 1, End: 63}
	case !s.Band.Valid(len(s.Planes)):
		panic("entropy: the scan's band is invalid")
	case s.Band.Start == 0:
		return true, Band{Start: 1, High: s.Band.High, Low: s.Band.Low}
	}
	return false, s.Band
}
