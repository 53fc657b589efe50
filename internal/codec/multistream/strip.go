package multistream

import (
	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/codec/reader"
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

func newMCULayout(s *reader.ScanDecoder) mcuLayout {
	l := mcuLayout{planes: s.Planes, components: s.Components()}
	for i, p := range s.Planes {
		l.planeOf[l.components[i]], l.firstBlock[i] = i, l.blocks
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

// lastDC returns each plane's last DC coefficient in MCU x of a strip.
func (l *mcuLayout) lastDC(s frame.Strip, x int) (dc [4]int16) {
	for i, p := range l.planes {
		dc[i] = s[l.components[i]][(p.V-1)*p.Stride+(x+1)*p.H-1][0]
	}
	return dc
}

// A runList is one row of MCUs, in runs that lie wherever they were decoded. Between them the blocks are zero.
type runList struct {
	strip frame.Strip // for the MCUs that are in no job
	runs  []run
}

type run struct {
	from, to int      // columns
	inLane   Run      // empty if the MCUs are in the strip
	offsets  [4]int16 // to each plane's DC in the lane
}

// addFromStrip appends the strip's MCUs from..to-1.
func (r *runList) addFromStrip(from, to int) {
	if n := len(r.runs); n > 0 && r.runs[n-1].inLane.DC == nil && r.runs[n-1].to == from {
		r.runs[n-1].to = to
		return
	}
	r.runs = append(r.runs, run{from: from, to: to})
}

// dequantize fills dst with the blocks from a position on.
func (r *runList) dequantize(dst []dct.Block, f *frame.Frame, l *mcuLayout, at frame.Position, t *quant.Table) {
	plane := l.planeOf[at.Component]
	h, x, done := l.planes[plane].H, at.X, at.X
	for i := range r.runs {
		run := &r.runs[i]
		from, to := max(run.from*h, x), min(run.to*h, x+len(dst))
		if from >= to {
			continue
		}
		clear(dst[done-x : from-x])
		done = to
		if run.inLane.DC == nil {
			at.X = from
			f.Dequantize(dst[from-x:to-x], r.strip, at, t)
			continue
		}
		for first := from; first < min(from+h, to); first++ {
			run.inLane.Dequantize(dst[first-x:], Pick{
				Count: frame.CeilDiv(to-first, h), ToStep: h, FromStep: l.blocks, DCOffset: run.offsets[plane], OnlyDC: at.OnlyDC,
				From: (first/h-run.from)*l.blocks + l.firstBlock[plane] + at.Y*h + first%h,
			}, t)
		}
	}
	clear(dst[done-x:])
}
