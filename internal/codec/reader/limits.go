package reader

import (
	"cmp"
	"math"

	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/internal/codec/fault"
)

// The limits that hold where none is set.
const (
	DefaultMaxPixels = 1 << 28
	DefaultMaxScans  = 500
)

// Limits bound what a file may ask for. Zero stands for the default.
type Limits struct{ MaxPixels, MaxScans int }

func (l Limits) maxPixels() int {
	// A 32-bit machine cannot address all that an option may allow.
	return min(cmp.Or(l.MaxPixels, DefaultMaxPixels), math.MaxInt/16)
}

func (l Limits) checkPixels(width, height int) error {
	if int64(width)*int64(height) > int64(l.maxPixels()) {
		return fault.Limit("%dx%d is over the limit of %d pixels (MaxPixels)", width, height, l.maxPixels())
	}
	return nil
}

// Work is counted in visits to a block. A few bytes can ask for a visit to every
// block, and T.81 allows 896 scans of each component. Common encoders need under 40
// visits to a block, and a scan for each coefficient needs 64.
const (
	visitsPerBlock = 100
	visitsPerByte  = 8
	freeVisits     = 1 << 20 // so that a small picture may use any progression
)

// A workMeter holds a file's scans in proportion to its picture and its size.
type workMeter struct {
	scans, maxScans int
	passes          int64 // allowed over the picture
	blocks, visits  int64
}

func newWorkMeter(l Limits, blocks int) workMeter {
	maxScans := cmp.Or(l.MaxScans, DefaultMaxScans)
	// A caller who allows more scans allows more work.
	passes := visitsPerBlock * int64(min(max(maxScans, DefaultMaxScans), 1<<20)) / DefaultMaxScans
	return workMeter{maxScans: maxScans, passes: passes, blocks: int64(blocks)}
}

func (m *workMeter) countScan() error {
	m.scans++
	if m.scans > m.maxScans {
		return fault.Limit("the file has more than the limit of %d scans (MaxScans)", m.maxScans)
	}
	return nil
}

// charge adds the work of a scan that begins at an offset in the file.
func (m *workMeter) charge(s *entropy.Scan, offset int64) error {
	visits := int64(s.Cols) * int64(s.Rows) * int64(blocksPerMCU(s))
	if s.Band.High > 0 {
		// A refinement looks at every coefficient of its band (T.81 G.1.2.3).
		visits *= 1 + int64(s.Band.End-s.Band.Start)/8
	}
	m.visits += visits
	if m.visits > m.passes*m.blocks+visitsPerByte*offset+freeVisits {
		return fault.Limit("the scans up to byte %d take more than the limit of %d passes over the picture (MaxScans raises it)",
			offset, m.passes)
	}
	return nil
}

func blocksPerMCU(s *entropy.Scan) (n int) {
	for _, p := range s.Planes {
		n += p.H * p.V
	}
	return n
}
