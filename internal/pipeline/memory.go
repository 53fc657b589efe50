package pipeline

import (
	"cmp"
	"image"
	"math/bits"
	"runtime"

	"github.com/jpegkit/jpegkit/internal/formats"
)

// The model of memory counts what a call allocates with empty pools, garbage included. It follows the
// steps: memory_decode.go, memory_shape.go and memory_encode.go. MaxPixels keeps every int64 far from overflow.

// A need is what some work allocates. The least follows from the header and the
// options. The most is for noise, for damage, and for a search that has to try everything.
type need struct{ least, most int64 }

func (n *need) add(more need) { n.least, n.most = n.least+more.least, n.most+more.most }

// admit judges some passes before they begin. If there is room for the most that they need, nothing is asked later.
func (p *Photo) admit(b *budget, jobs []job, passes []pass) error {
	if b == nil {
		return nil
	}
	n := p.need(jobs, passes)
	b.ample = b.taken + n.most
	b.tight = b.ample > b.limit
	if b.tight {
		b.take(n.least)
	} else {
		b.take(n.most)
	}
	return b.err()
}

// need returns that of some passes, and notes in each what damage would add to it.
func (p *Photo) need(jobs []job, passes []pass) (all need) {
	const small = 64 << 10 // plans, remarks and goroutines
	all.add(need{small, small})
	coded := p.readCoding()
	for i := range passes {
		pass := &passes[i]
		base, decoding, held := p.decodingMemory(&pass.job, coded)
		n := need{decoding, decoding + held}
		for _, k := range pass.jobs {
			j := &jobs[k]
			shaping := p.shapingMemory(base, j, p.whatRemains(&Picture{Image: image.Rectangle{Max: base.size}}, pass, j))
			n.add(need{shaping, shaping})
			if j.options != nil {
				n.add(p.encodingNeed(j, coded))
				n.add(p.gainMapNeed(j))
			}
		}
		pass.damage = damageCost{lower: decoding + int64(float64(n.most)*(p.growth(&pass.job)-1))}
		if held > 0 {
			pass.damage.held = decoding + held
		}
		all.add(n)
	}
	return all
}

// A damageCost is the bytes for decoding a JPEG once more.
type damageCost struct {
	held  int64 // with all coefficients held; 0 if that is never needed, or has been counted
	lower int64 // at its true height, if the header has overstated that
}

// growth returns how many times as wide a job's picture can be, as it is stored, if
// the photo is lower than its header says. It then shrinks less to fit the box.
func (p *Photo) growth(j *job) float64 {
	turn := p.turnFor(&j.Request).Then(j.turn)
	box, crop, size := turn.Size(j.View.box()).X, turn.Size(j.crop.Size()).X, turn.Size(j.size).X
	return max(float64(min(cmp.Or(box, crop), crop))/float64(size), 1)
}

func area(size image.Point) int64 { return int64(size.X) * int64(size.Y) }

// pooled returns what pages.Get allocates for n bytes. Its classes are 4, 5, 6 or 7 times a power of two.
func pooled(n int64) int64 {
	step := int64(1) << max(bits.Len64(uint64(max(n-1, 0)))-3, 0)
	return formats.PagesMemory((n + step - 1) / step * step)
}

// mostWorkers returns how many parallel.Acquire can give to work that is worth so many.
func mostWorkers(requested int, worth int64) int64 {
	const maxWorkers = 64
	return min(cmp.Or(int64(requested), max(min(worth, int64(runtime.GOMAXPROCS(0))), 1)), maxWorkers)
}
