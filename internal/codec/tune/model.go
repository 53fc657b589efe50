// Package tune spends time to make smaller files. A picture goes in, and
// quantized coefficients come out that any JPEG decoder reads.
//
// Every choice minimizes bits + weight * error^2. A [Model] says what errors
// weigh: by frequency, by component, and by how well the surroundings hide them.
// Its constants come from the program in the folder internal/dev/fit/tune.
//
// Results must be the same on every CPU. So products are wrapped in float32()
// before they are added, which keeps compilers from fusing the two, and
// logarithms come from this package rather than from package math.
package tune

// A Model is the constants of one goal. Most are base-2 logarithms. Those that
// come in pairs are for luma and for chroma.
type Model struct {
	// Steps are the ideal steps of Y, Cb and Cr at scale 0: for DC, and at the
	// frequencies in knots.
	Steps [3][6]float32
	// Tilt is how much faster than the scale they grow: for DC, and per doubling of frequency.
	Tilt [2][2]float32
	// Diagonal is added to the steps of diagonal frequencies.
	Diagonal float32
	// FullChroma is added to chroma's DC and AC steps when it is not subsampled.
	FullChroma [2]float32

	// Price is the bits that an error of one ideal step is worth: for DC, for low
	// and high frequencies, and per unit of scale.
	Price [2][4]float32
	// Erasure makes it dearer to drop a high frequency than to get it wrong.
	Erasure [2]float32

	// Masking weighs a block's features, for its DC, low and high frequencies.
	Masking [2][groups][features]float32
	// Floors are the energies below which nothing is masked: fine, coarse, and chroma's own.
	Floors [3]float32
	// Relative is how much of the picture's mean masking is taken out again.
	Relative float32
	// Follow is how far a step follows the weights of the blocks that use it.
	Follow [2]float32

	// Sharpen undoes the blur of chroma's downsampling and upsampling.
	Sharpen float32
	// Luma makes up for chroma's errors. It is the mean of what R, G and B each
	// need, weighted by the first number plus the second times the channel's level.
	Luma [3][2]float32
	// Overshoot pushes pure white and black out of range, in ideal steps.
	Overshoot float32
	// Chroma stays at full size if its fine detail is worth more than this.
	Detail [2]float32

	// Scales gives the scale at each of the Qualities: for automatic or reduced
	// chroma, and where 4:4:4 is asked for.
	Scales [2][len(Qualities)]float32
}

// Qualities are where [Model.Scales] is given.
var Qualities = [...]float32{1, 3, 5, 8, 12, 18, 28, 45, 65, 80, 90, 95, 98, 100}

// knots are frequencies, in half cycles over eight pixels.
var knots = [2][]float32{{1, 2, 3.5, 6, 10}, {0.5, 1, 2, 4, 10}}

// Scale returns the logarithm of the steps' size at a quality from 1 to 100.
func (m *Model) Scale(quality float64, fullChroma bool) float32 {
	scales := &m.Scales[0]
	if fullChroma {
		scales = &m.Scales[1]
	}
	return interpolate(Qualities[:], scales[:], float32(quality))
}

// A rule says how to quantize one component.
type rule struct {
	ideal [64]float32 // steps, in row order
	// By place in zigzag order: the bits that a squared error of 1 costs in a
	// block of weight 1, split between its low and its high weight; and the
	// factor on that for dropping the coefficient.
	low, high, erasure [64]float32
}

// frequency returns coefficient i's distance from DC, and how diagonal it is, from 0 to 1.
func frequency(i, h, v int) (f, diagonal float32) {
	x, y := float32(i%8)/float32(h), float32(i/8)/float32(v)
	squares := max(float32(x*x)+float32(y*y), 1e-6)
	return sqrt(squares), 2 * x * y / squares
}

// rule returns the rule for a component whose samples cover h x v pixels.
func (m *Model) rule(component, h, v int, scale float32) *rule {
	r, class := new(rule), min(component, 1)
	price, tilt := &m.Price[class], &m.Tilt[class]
	lean := min(max(scale, -1.5), 1.5) // trends hold only where they were fitted
	for place, i := range zigzag {
		f, diagonal := frequency(int(i), h, v)
		step, highPart := m.Steps[component][0]+float32(lean*tilt[0]), float32(0)
		bits := price[0]
		if i > 0 {
			step = interpolate(knots[class], m.Steps[component][1:], f) + float32(m.Diagonal*diagonal) + float32(lean*tilt[1]*log2(f/2))
			highPart = min(max(float32(log2(f*float32(1+class))*0.4), 0), 1)
			bits = price[1] + float32(highPart*(price[2]-price[1]))
		}
		if class == 1 {
			// A sample that covers n pixels counts n times.
			area := float32(log2(float32(h*v)) * 0.5)
			step += 1 - area + float32(max(1-area, 0)*m.FullChroma[min(i, 1)])
		}
		r.ideal[i] = min(max(exp2(step+scale), 0.25), 2048)
		cost := exp2(bits+float32(price[3]*lean)) / (r.ideal[i] * r.ideal[i])
		r.low[place], r.high[place], r.erasure[place] = cost*(1-highPart), cost*highPart, exp2(m.Erasure[class]*highPart)
	}
	return r
}
