package main

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/jpegkit/jpegkit/internal/codec/tune"
	"github.com/jpegkit/jpegkit/jpeg"
)

// A goal is a model, and what it is to be good at.
type goal struct {
	model  *tune.Model
	main   int // the measure that qualities are matched by
	shares [measures]float64
	frozen []string // fields of the model that stay as they are
}

// loss is the logarithm of a file's size over that of the starting model's with
// the same scores. Against untuned files, whose curve has another slope, anything
// that merely changed the quality would look like a gain. drift is how far the
// file lies from the starting model's at this quality.
func (g *goal) loss(p *picture, model *tune.Model, quality int) (loss, drift float64) {
	got := p.tuned(model, model.Scale(float64(qualities[quality]), false)+p.shifts[quality], false)
	loss = got.logSize
	for measure, share := range g.shares {
		if share > 0 {
			loss -= share * p.start.logSizeAt(measure, got.scores[measure])
		}
	}
	return loss, p.start.logSizeAt(g.main, got.scores[g.main]) - p.start[quality].logSize
}

// A trial moves some constants at random, both ways, on one picture.
type trial struct {
	picture *picture
	quality int
	moves   []float64 // 1, -1 or 0 for each constant
	change  float64   // of the loss
}

// spread is the size of a trial's moves, and batch the trials in a round.
const spread, batch = 0.2, 16

func (g *goal) try(t *trial) {
	shift := 0.0
	for _, way := range []float64{1, -1} {
		model := *g.model
		for k, c := range constantsOf(&model, g.frozen) {
			*c.value += float32(way * t.moves[k] * spread * c.unit)
		}
		loss, drift := g.loss(t.picture, &model, t.quality)
		t.change, shift = t.change+way*loss, shift+drift/2
	}
	t.picture.shifts[t.quality] += float32(min(max(shift, -0.5), 0.5))
}

// descend is stochastic gradient descent with Adam's step sizes. The gradient
// comes from simultaneous perturbation (Spall, 1992). Luma's and chroma's
// constants take turns, since the first would drown the second. The result is
// the mean of the second half of the way.
func (g *goal) descend(pictures []*picture, rounds int, rate float64) {
	random, constants := rand.New(rand.NewPCG(uint64(rounds), 1)), constantsOf(g.model, g.frozen)
	power, means := make([]float64, len(constants)), make([]float64, len(constants))
	for i := 0; i < len(pictures) && rounds > 0; i++ {
		p := pictures[i]
		p.start = make(curve, len(qualities))
		each(len(qualities), func(q int) { p.start[q] = p.tuned(g.model, g.model.Scale(float64(qualities[q]), false), false) })
	}
	for round := range rounds {
		var trials []trial
		chroma := round%2 == 1
		for _, p := range draw(pictures, random) {
			t := trial{picture: p, quality: g.usedQuality(p, random), moves: make([]float64, len(constants))}
			for k, c := range constants {
				if c.chroma == chroma && random.IntN(2) == 0 {
					t.moves[k] = float64(2*random.IntN(2) - 1)
				}
			}
			trials = append(trials, t)
		}
		each(len(trials), func(i int) { g.try(&trials[i]) })
		for k, c := range constants {
			if gradient := 0.0; c.chroma == chroma {
				for _, t := range trials {
					gradient += min(max(t.change, -0.06), 0.06) * t.moves[k] // one odd picture must not steer
				}
				power[k] = 0.95*power[k] + 0.05*gradient*gradient
				*c.value -= float32(rate * c.unit * gradient / math.Sqrt(power[k]/(1-math.Pow(0.95, float64(round/2+1)))+1e-12))
			}
			if round >= rounds/2 {
				means[k] += float64(*c.value) / float64(rounds-rounds/2)
			}
		}
	}
	for k := 0; k < len(constants) && rounds > 0; k++ {
		*constants[k].value = float32(means[k])
	}
}

// draw picks a batch. A picture's chance grows with its file, since busy ones have the bytes to save.
func draw(pictures []*picture, random *rand.Rand) []*picture {
	keys := map[*picture]float64{}
	for _, p := range pictures {
		keys[p] = random.ExpFloat64() / math.Exp(1.5*p.start[len(qualities)/2].logSize)
	}
	return slices.SortedFunc(slices.Values(pictures), func(a, b *picture) int { return cmp.Compare(keys[a], keys[b]) })[:min(batch, len(pictures))]
}

// usedQuality draws a quality whose score lies in or next to the used range.
func (g *goal) usedQuality(p *picture, random *rand.Rand) int {
	reach := func(score float64) int {
		i, _ := slices.BinarySearchFunc(p.start, score, func(a point, score float64) int { return int(math.Copysign(1, a.scores[g.main]-score)) })
		return i
	}
	first, last := max(reach(usedRanges[g.main][0])-1, 0), min(reach(usedRanges[g.main][1]), len(qualities)-1)
	return first + random.IntN(last-first+1)
}

// report gives the mean change in size at equal score, over the used ranges.
func (g *goal) report(pictures []*picture) string {
	curves, plain := make([]curve, len(pictures)), make([]curve, len(pictures))
	each(len(pictures), func(i int) {
		for _, quality := range qualities[1:] {
			curves[i] = append(curves[i], pictures[i].tuned(g.model, g.model.Scale(float64(quality), false), false))
			plain[i] = append(plain[i], pictures[i].plain(&jpeg.Options{Quality: quality}))
		}
	})
	var changes [measures]float64
	for measure := range changes {
		n := 0.0
		for i, c := range curves {
			untuned := plain[i]
			low := max(c[0].scores[measure], untuned[0].scores[measure], usedRanges[measure][0])
			high := min(c[len(c)-1].scores[measure], untuned[len(untuned)-1].scores[measure], usedRanges[measure][1])
			for k := 0.5; k < 20 && low < high; k++ {
				score := low + (high-low)*k/20
				changes[measure], n = changes[measure]+c.logSizeAt(measure, score)-untuned.logSizeAt(measure, score), n+1
			}
		}
		changes[measure] = 100 * math.Expm1(changes[measure]/n)
	}
	full := 0
	for _, point := range slices.Concat(curves...) {
		if point.full {
			full++
		}
	}
	return fmt.Sprintf("size at equal PSNR %+.2f%%, at equal SSIMULACRA 2 %+.2f%%, at equal Butteraugli %+.2f%%; %d%% in 4:4:4",
		changes[byPSNR], changes[byScore], changes[byButteraugli], 100*full/len(curves)/len(curves[0]))
}

// calibrate finds, by bisection, the scales at which the mean score is the untuned one.
func (g *goal) calibrate(pictures []*picture) {
	mean := func(encode func(*picture) point) (sum float64) {
		scores := make([]float64, len(pictures))
		each(len(pictures), func(i int) { scores[i] = encode(pictures[i]).scores[g.main] })
		for _, score := range scores {
			sum += score / float64(len(scores))
		}
		return sum
	}
	untuned := func(quality float32, s jpeg.Subsampling) float64 {
		return mean(func(p *picture) point { return p.plain(&jpeg.Options{Quality: int(quality), Subsampling: s}) })
	}
	for full := range 2 {
		coarsest := float32(7)
		for i, quality := range tune.Qualities {
			// Untuned 4:2:0 levels off at high qualities, where a tuned file may turn
			// to 4:4:4. So it aims a part of the way there.
			want := untuned(quality, jpeg.Subsample444)
			if full == 0 {
				want += (untuned(quality, jpeg.Subsample420) - want) * (1 - 0.5*math.Pow(float64(quality)/100, 8))
			}
			if g.main == byScore && quality > 8 {
				want += min(0.03*(100-want), 1.5) // switching tuning on should err towards better
			}
			low, high := coarsest-2.5*float32(1+full), coarsest
			for range 7 {
				if middle := (low + high) / 2; mean(func(p *picture) point { return p.tuned(g.model, middle, full == 1) }) < want {
					high = middle
				} else {
					low = middle
				}
			}
			g.model.Scales[full][i], coarsest = (low+high)/2, low-0.05
		}
	}
}
