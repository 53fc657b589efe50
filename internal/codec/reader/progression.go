package reader

import (
	"context"
	"slices"

	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/codec/smooth"
)

// A progression knows which bits of which coefficients the scans so far have
// covered (T.81 G.1.1.1). A sequential scan covers them all at once.
type progression struct {
	components int
	missing    [4]smooth.Missing

	// The latest scan of each component may have stopped part-way.
	latest   [4]partialScan
	lastScan [4]bool // marks the components of the very last scan
}

type partialScan struct {
	stopped     bool
	reached     int // MCUs
	interleaved bool
	before      smooth.Missing
}

var nothingSent = smooth.Missing(slices.Repeat([]uint8{smooth.Unsent}, 64))

func (p *progression) reset(components int) {
	*p = progression{components: components}
	for i := range components {
		p.missing[i] = nothingSent
	}
}

// An order says how a scan relates to those before it.
type order int

const (
	inOrder     order = iota
	skipsBits         // it refines coefficients whose higher bits have not all come
	repeatsBits       // it sends bits that have come
)

// check applies the rule of T.81 G.1.1.1.2: a coefficient has one first scan,
// and each later one adds the next bit.
func (p *progression) check(components []int, band entropy.Band) order {
	expected := band.High
	if band.High == 0 {
		expected = smooth.Unsent
	}
	result := inOrder
	for _, i := range components {
		for _, missing := range p.missing[i][band.Start : band.End+1] {
			if missing < expected {
				return repeatsBits
			}
			if missing > expected {
				result = skipsBits
			}
		}
	}
	return result
}

// add notes the bits that a scan gives.
func (p *progression) add(components []int, band entropy.Band) {
	p.lastScan = [4]bool{}
	for _, i := range components {
		p.lastScan[i], p.latest[i] = true, partialScan{before: p.missing[i], interleaved: len(components) > 1}
		for place := band.Start; place <= band.End; place++ {
			p.missing[i][place] = band.Low
		}
	}
}

// reach notes how many of its MCUs the last scan had data for.
func (p *progression) reach(reached, mcus int) {
	for i, inScan := range p.lastScan {
		if inScan {
			p.latest[i].stopped, p.latest[i].reached = reached < mcus, reached
		}
	}
}

// hasAny reports whether component i has had a scan.
func (p *progression) hasAny(i int) bool { return p.missing[i] != nothingSent }

// hasAllDC reports whether every component has had a scan of its DC coefficients.
func (p *progression) hasAllDC() bool {
	return !slices.ContainsFunc(p.missing[:p.components], func(m smooth.Missing) bool { return m[0] == smooth.Unsent })
}

// complete reports whether every bit of every coefficient has had its scan.
func (p *progression) complete() bool { return p.missing == [4]smooth.Missing{} }

// estimate fills in what component i lacks.
func (p *progression) estimate(ctx context.Context, f *frame.Frame, i int) {
	c, latest := &f.Components[i], &p.latest[i]
	if p.missing[i] == (smooth.Missing{}) && !latest.stopped {
		return
	}
	plane := smooth.Plane{Blocks: c.Blocks, Stride: c.Cols, Table: &c.Table, After: p.missing[i], Before: p.missing[i]}
	plane.Cols, plane.Rows = f.BlocksInside(i)
	if latest.stopped {
		plane.Before, plane.Reached = latest.before, latest.reached
	}
	if latest.interleaved {
		plane.H, plane.V = c.H, c.V
	}
	smooth.Estimate(ctx, &plane)
}

// Estimating a block takes ten times as long as decoding it. So a larger picture is only
// smoothed if it is seen in detail, and its file has some bits for each block.
const alwaysSmoothedBlocks, leastBitsPerSmoothedBlock = 1 << 19, 4

// Smooth estimates the coefficients that a damaged progressive file lacks, which
// hides the edges of its blocks (T.81 K.8). The frame is then only good for rendering.
func (r *Reader) Smooth(seenInDetail bool) {
	blocks, bits := int64(r.Frame.BlockCount()), 8*(r.markers.file.Offset()-r.firstScanAt)
	pays := blocks <= alwaysSmoothedBlocks || seenInDetail && bits >= leastBitsPerSmoothedBlock*blocks
	if r.header.progressive() && pays {
		for i := range r.Frame.Components {
			r.progression.estimate(r.input.Context, &r.Frame, i)
		}
	}
}
