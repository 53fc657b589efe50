package tune

import "github.com/jpegkit/jpegkit/dct"

// A block has a weight for each group of its frequencies.
const (
	groupDC = iota
	groupLow
	groupHigh
	groups
)

// The features that tell how well errors hide in a block. Energies are logarithms.
const (
	featureFine     = iota // its own high frequencies
	featureCalmest         // the least of that among its neighbours: a flat side shows ringing
	featureCoarse          // the variation of the neighbourhood's low frequencies
	featureLevel           // its brightness
	featureResponse        // how much the eye responds to this component, at its colour
	featureOwn             // for chroma, its own AC energy
	features
)

// energies returns the mean squares that a block's lowest AC frequencies, and all others, add to its samples.
func energies(b *dct.Block) (coarse, fine float32) {
	var all int64
	for _, c := range b[1:] {
		all += int64(c) * int64(c)
	}
	low := int64(b[1])*int64(b[1]) + int64(b[8])*int64(b[8]) + int64(b[9])*int64(b[9])
	const unit = 1.0 / (64 * dct.Gain * dct.Gain)
	return float32(float32(low) * unit), float32(float32(all-low) * unit)
}

// lumaFeatures returns the features of each block of luma, centred on those of a usual photograph.
func (p *Picture) lumaFeatures(c *channel) [][features]float32 {
	type summary struct{ mean, coarse, fine float32 }
	summaries, all := make([]summary, c.width*c.height), make([][features]float32, c.width*c.height)
	fineFloor, coarseFloor := exp2(p.Model.Floors[0]), exp2(p.Model.Floors[1])
	p.inParallel(c.height, 16, func() func(int) {
		return func(y int) {
			for x := range c.width {
				b, s := &c.exact[y*c.Cols+x], &summaries[y*c.width+x]
				s.coarse, s.fine = energies(b)
				s.mean, s.fine = float32(b[0])/(8*dct.Gain), log2(s.fine+fineFloor)-6
			}
		}
	})
	p.inParallel(c.height, 16, func() func(int) {
		return func(y int) {
			for x := range c.width {
				own := summaries[y*c.width+x]
				calmest, variation := own.fine, float32(2*own.coarse)
				for _, i := range [4]int{
					y*c.width + max(x-1, 0), y*c.width + min(x+1, c.width-1), max(y-1, 0)*c.width + x, min(y+1, c.height-1)*c.width + x,
				} {
					s := &summaries[i]
					calmest, variation = min(calmest, s.fine), variation+s.coarse+float32((s.mean-own.mean)*(s.mean-own.mean))
				}
				all[y*c.width+x] = [features]float32{
					featureFine: own.fine / 3, featureCalmest: (calmest - own.fine + 0.5) / 2, featureCoarse: (log2(variation/6+coarseFloor) - 7) / 3,
					featureLevel: own.mean / 64,
				}
			}
		}
	})
	return all
}

func dot(a, b *[features]float32) (sum float32) {
	for i := range a {
		sum += float32(a[i] * b[i])
	}
	return sum
}

// response returns the logarithm of how fast a component moves the eye's
// matching signal, at the colour of luma block (x, y), compared with mid-gray.
func (l *layout) response(component, x, y int, level float32) float32 {
	var chroma [2]float32
	for i, c := range l.channels[1:] {
		chroma[i] = float32(c.exact[y/l.v*c.Cols+x/l.h][0]) / (8 * dct.Gain)
	}
	return log2(min(max(signalSlope(component, 128+float32(64*level), chroma[0], chroma[1])/graySlopes[component], 0.125), 8))
}

var graySlopes = [3]float32{signalSlope(0, 128, 0, 0), signalSlope(1, 128, 0, 0), signalSlope(2, 128, 0, 0)}

// signalSlope differentiates the colour space XYB: brightness by Y, blue-yellow by
// Cb, and red-green by Cr. Light is taken as the square of a level, and a cone's
// signal as the root of its light.
func signalSlope(component int, y, cb, cr float32) float32 {
	directions := [3][3]float32{{1, 1, 1}, {0, -0.344, 1.772}, {1.402, -0.714, 0}}
	var rgb, slopes [3]float32
	for c := range rgb {
		rgb[c] = min(max(y+float32(cb*directions[1][c])+float32(cr*directions[2][c]), 0), 255) + 8
	}
	for cone, mix := range [3][3]float32{{0.30, 0.622, 0.078}, {0.23, 0.692, 0.078}, {0.243, 0.205, 0.552}} {
		light, change := float32(500), float32(0)
		for c, level := range rgb {
			light, change = light+float32(mix[c]*level*level), change+float32(mix[c]*level*directions[component][c])
		}
		slopes[cone] = change / sqrt(light)
	}
	return [3]float32{slopes[0] + slopes[1], slopes[2] + slopes[2] - slopes[0] - slopes[1], slopes[0] - slopes[1]}[component]
}

// weigh sets the weights of all channels.
func (p *Picture) weigh(l *layout) {
	m, luma := p.Model, l.channels[0]
	all, mean := p.lumaFeatures(luma), 0.0
	for i := range all {
		mean += float64(dot(&m.Masking[0][groupLow], &all[i]))
	}
	offset, floor := float32(m.Relative*float32(mean/float64(len(all)))), exp2(m.Floors[2])
	for n, c := range l.channels {
		c.weights = make([][groups]float32, len(c.exact))
		h, v, least := l.h/c.H, l.v/c.V, float32(-4)
		if n > 0 && h*v == 1 {
			least = 0 // full-size chroma is there for coloured text and lines, which hide nothing
		}
		p.inParallel(c.height, 16, func() func(int) {
			return func(y int) {
				for x := range c.width {
					var f [features]float32
					for i := range h * v {
						under := &all[min(y*v+i/h, luma.height-1)*luma.width+min(x*h+i%h, luma.width-1)]
						for k := range featureResponse {
							f[k] += under[k] / float32(h*v)
						}
					}
					f[featureResponse] = l.response(n, x*h, y*v, f[featureLevel])
					if n > 0 {
						coarse, fine := energies(&c.exact[y*c.Cols+x])
						f[featureOwn] = (log2(coarse+fine+floor) - 4) / 3
					}
					for g := range groups {
						c.weights[y*c.Cols+x][g] = exp2(max(dot(&m.Masking[min(n, 1)][g], &f)-offset, least))
					}
				}
			}
		})
	}
}

var unmasked = [groups]float32{1, 1, 1}

func (c *channel) weight(i int) *[groups]float32 {
	if c.weights == nil {
		return &unmasked
	}
	return &c.weights[i]
}
