package reader

import (
	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/codec/mcu"
	"github.com/jpegkit/jpegkit/internal/codec/multistream"
	"github.com/jpegkit/jpegkit/quant"
)

// An mcuLayout says where each plane's blocks lie in an MCU (T.81 A.2.3).
type mcuLayout struct {
	planes                []entropy.Plane
	components            []int // of each plane
	planeOf               [4]int
	firstBlock, lastBlock [4]int
	blocks                int
}

func newMCULayout(s *scan) mcuLayout {
	l := mcuLayout{planes: s.Planes, components: s.components}
	for i, p := range s.Planes {
		l.planeOf[s.components[i]], l.firstBlock[i] = i, l.blocks
		l.blocks += p.H * p.V
		l.lastBlock[i] = l.blocks - 1
	}
	return l
}

// clear zeroes the MCUs from..to-1 of a strip.
func (l *mcuLayout) clear(s frame.Strip, from, to int) {
	for i, p := range l.planes {
		for v := range p.V {
			clear(s[l.components[i]][v*p.Stride:][from*p.H : to*p.H])
		}
	}
}

// A runList is one row of MCUs, in runs that lie wherever they were decoded. Between them the blocks are zero.
type runList struct {
	layout *mcuLayout
	runs   []placedRun
	next   int             // the column that the next run gets
	own    multistream.Run // the MCUs that are in no job
}

type placedRun struct {
	multistream.Run
	from, to int      // columns
	offsets  [4]int16 // to each plane's DC
}

func (r *runList) reset(l *mcuLayout) {
	clear(r.runs)
	*r = runList{layout: l, runs: r.runs[:0], own: multistream.Run{Blocks: r.own.Blocks[:0], DC: r.own.DC[:0]}}
}

// add appends a run at column r.next.
func (r *runList) add(run multistream.Run, offsets [4]int16) {
	from := r.next
	r.next += len(run.DC) / r.layout.blocks
	if n := len(r.runs); n > 0 {
		// Short restart intervals come one by one, but lie together.
		last := &r.runs[n-1]
		size := len(last.DC) + len(run.DC)
		adjoins := cap(last.DC) >= size && &last.DC[:size][len(last.DC)] == &run.DC[0] && cap(last.Blocks) >= size && &last.Blocks[:size][len(last.DC)] == &run.Blocks[0]
		if adjoins && last.to == from && last.offsets == offsets {
			last.Blocks, last.DC, last.to = last.Blocks[:size], last.DC[:size], r.next
			return
		}
	}
	r.runs = append(r.runs, placedRun{run, from, r.next, offsets})
}

// addFromStrip appends a copy of the MCUs from..to-1 of a strip.
func (r *runList) addFromStrip(s frame.Strip, from, to int) {
	start := len(r.own.DC)
	for x := from; x < to; x++ {
		for i, p := range r.layout.planes {
			for k := range p.H * p.V {
				b := &s[r.layout.components[i]][k/p.H*p.Stride+x*p.H+k%p.H]
				var z mcu.ZigzagBlock
				z.Load(b)
				r.own.Blocks, r.own.DC = append(r.own.Blocks, z.Values), append(r.own.DC, b[0])
			}
		}
	}
	r.next = from
	r.add(multistream.Run{Blocks: r.own.Blocks[start:], DC: r.own.DC[start:]}, [4]int16{})
}

// lastDC returns each plane's last DC coefficient in the MCUs from addFromStrip.
func (r *runList) lastDC() (dc [4]int16) {
	mcu := r.own.DC[len(r.own.DC)-r.layout.blocks:]
	for i := range r.layout.planes {
		dc[i] = mcu[r.layout.lastBlock[i]]
	}
	return dc
}

// dequantize fills dst with the blocks from a position on.
func (r *runList) dequantize(dst []dct.Block, at frame.Position, t *quant.Table) {
	plane, x, y := r.layout.planeOf[at.Component], at.X, at.Y
	h, end := r.layout.planes[plane].H, x+len(dst)
	done := x
	for i := range r.runs {
		run := &r.runs[i]
		from, to := max(run.from*h, x), min(run.to*h, end)
		if from >= to {
			continue
		}
		clear(dst[done-x : from-x])
		for first := from; first < min(from+h, to); first++ {
			run.Dequantize(dst[first-x:], multistream.Pick{
				Count: frame.CeilDiv(to-first, h), ToStep: h, FromStep: r.layout.blocks, DCOffset: run.offsets[plane], OnlyDC: at.OnlyDC,
				From: (first/h-run.from)*r.layout.blocks + r.layout.firstBlock[plane] + y*h + first%h,
			}, t)
		}
		done = to
	}
	clear(dst[done-x:])
}
