package tune

const batchBlocks = 64

// A batch is blocks side by side, as a vector kernel wants them. The kernel knows its layout.
type batch struct {
	features [features][batchBlocks]float32 // the weigher sets featureResponse
	chroma   [2][batchBlocks]float32        // the mean Cb and Cr, less 128
	weights  [groups][batchBlocks]float32
}

// A weigher turns one component's features into weights. The kernel knows its layout.
type weigher struct {
	masking       [groups][features]float32
	direction     [3]float32 // what the component adds to R, G and B
	signal        [3]float32 // how the eye's matching signal is made of those of the cones
	graySlope     float32
	offset, least float32 // logarithms
}

// directions is what Y, Cb and Cr add to R, G and B.
var directions = [3][3]float32{{1, 1, 1}, {0, -0.344, 1.772}, {1.402, -0.714, 0}}

func newWeigher(component int, masking *[groups][features]float32, offset float32) *weigher {
	signals := [3][3]float32{{1, 1, 0}, {-1, -1, 2}, {1, -1, 0}}
	w := &weigher{masking: *masking, direction: directions[component], signal: signals[component], offset: offset, least: -4}
	w.graySlope = w.signalSlope(128, 0, 0)
	return w
}

// weigh sets the weights of a batch's first n blocks.
func (w *weigher) weigh(b *batch, n int) {
	for i := weighVector(b, n, w); i < n; i++ {
		// How fast the component moves the eye's signal at this colour, compared with mid-gray.
		slope := w.signalSlope(128+float32(64*b.features[featureLevel][i]), b.chroma[0][i], b.chroma[1][i])
		b.features[featureResponse][i] = log2(min(max(slope/w.graySlope, 0.125), 8))
		for g := range groups {
			sum := float32(0)
			for k := range features {
				sum += float32(w.masking[g][k] * b.features[k][i])
			}
			b.weights[g][i] = exp2(max(sum-w.offset, w.least))
		}
	}
}

// signalSlope differentiates the colour space XYB: brightness by Y, blue-yellow by
// Cb, and red-green by Cr. Light is taken as the square of a level, and a cone's
// signal as the root of its light.
func (w *weigher) signalSlope(y, cb, cr float32) float32 {
	var rgb, slopes [3]float32
	for c := range rgb {
		rgb[c] = min(max(y+float32(cb*directions[1][c])+float32(cr*directions[2][c]), 0), 255) + 8
	}
	for cone, mix := range [3][3]float32{{0.30, 0.622, 0.078}, {0.23, 0.692, 0.078}, {0.243, 0.205, 0.552}} {
		light, change := float32(500), float32(0)
		for c, level := range rgb {
			light, change = light+float32(mix[c]*level*level), change+float32(mix[c]*level*w.direction[c])
		}
		slopes[cone] = float32(change / sqrt(light) * w.signal[cone])
	}
	return slopes[2] + slopes[0] + slopes[1]
}
