package multistream

import (
	"iter"

	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/codec/fused"
	"github.com/jpegkit/jpegkit/internal/codec/reader"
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

// A runList is one row of MCUs, in runs that lie wherever they were decoded.
type runList struct {
	strip frame.Strip // for the MCUs that are in no job
	runs  []run
}

type run struct {
	from, to int       // columns
	inLane   fused.Run // empty if the MCUs are in the strip
	offsets  [4]int16  // to each plane's DC in the lane
}

// addFromStrip appends the strip's MCUs from..to-1.
func (r *runList) addFromStrip(from, to int) {
	if n := len(r.runs); n > 0 && r.runs[n-1].inLane.DC == nil && r.runs[n-1].to == from {
		r.runs[n-1].to = to
		return
	}
	r.runs = append(r.runs, run{from: from, to: to})
}

// A part is blocks of one run that lie side by side.
type part struct {
	fused.Pick
	inLane  *fused.Run // nil if they are in the strip
	at      frame.Position
	skipped int // blocks in the parts before it
}

// parts divides the n blocks from a position on.
func (r *runList) parts(l *mcuLayout, at frame.Position, n int) iter.Seq[part] {
	return func(yield func(part) bool) {
		plane := l.planeOf[at.Component]
		h, x := l.planes[plane].H, at.X
		for i := range r.runs {
			run := &r.runs[i]
			for end := min(run.to*h, at.X+n); x < end; {
				p := part{at: at, skipped: x - at.X, Pick: fused.Pick{
					From:  (x/h-run.from)*l.blocks + l.firstBlock[plane] + at.Y*h + x%h,
					Count: end - x, Across: h, MCUBlocks: l.blocks, DCOffset: run.offsets[plane],
				}}
				if x%h != 0 {
					p.Count = min(p.Count, h-x%h) // the rest of an MCU
				}
				if run.inLane.DC != nil {
					p.inLane = &run.inLane
				}
				p.at.X, x = x, x+p.Count
				if !yield(p) {
					return
				}
			}
		}
	}
}
