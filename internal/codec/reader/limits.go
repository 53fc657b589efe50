package reader

import (
	"cmp"
	"math"

	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/internal/codec/fault"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
)

// The limits that hold where none is set.
const (
	DefaultMaxPixels = 1 << 28
	DefaultMaxScans  = 500
)

// Limits bound what a file may ask for. Zero stands for the default.
type Limits struct {
	MaxPixels, MaxScans int
	MaxBuffered         int64
}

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

// checkBuffered comes before a frame takes memory for all its blocks or samples.
func (l Limits) checkBuffered(f *frame.Frame) error {
	bytes := 2 * int64(f.BlockCount())
	if !f.Lossless {
		bytes *= 64
	}
	if l.MaxBuffered > 0 && bytes > l.MaxBuffered {
		return fault.Limit("holding the whole picture takes %d bytes, over the limit of %d (MaxBuffered)", bytes, l.MaxBuffered)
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

	pixelsPerCountedBlock = 32 // of MaxPixels; 4:2:0 has a block for 43
)

// A workMeter holds a file's scans in proportion to its picture and its size.
type workMeter struct {
	scans, maxScans int
	passes          int64 // allowed over the picture
	blocks, visits  int64
}

func newWorkMeter(l Limits, f *frame.Frame) workMeter {
	maxScans := cmp.Or(l.MaxScans, DefaultMaxScans)
	// A caller who allows more scans allows more work.
	passes := visitsPerBlock * int64(min(max(maxScans, DefaultMaxScans), 1<<20)) / DefaultMaxScans
	blocks := f.BlockCount()
	if !f.Lossless {
		// The largest picture gets no more for having three or four components at full size.
		counted := min(blocks, l.maxPixels()/pixelsPerCountedBlock+freeVisits/visitsPerBlock)
		passes = passes * int64(counted) / int64(blocks)
	}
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

// Huffman coding spends a bit on each symbol, so the file's size bounds its work. An arithmetic
// decoder's steps can be all but free: in a regular pattern, a byte pays for a hundred thousand.
// A step is one binary decision. Photos take under 25 for each byte.
const (
	stepsPerPixel = 4 // of MaxPixels
	stepsPerByte  = 64
	freeSteps     = 1 << 24
	stepsPerUnit  = 3  // what a visit to a block or a lossless sample costs beside its decisions
	stepsPerStart = 32 // of a restart interval
)

// arithmeticSteps returns what a file may take beyond those that its bytes pay for. Any pattern
// can be encoded, so there is no limit unless the caller has asked for small pictures.
func (l Limits) arithmeticSteps() int64 {
	if l.MaxPixels == 0 || l.MaxPixels >= DefaultMaxPixels {
		return math.MaxInt64 / 2
	}
	return stepsPerPixel*int64(l.MaxPixels) + freeSteps
}

// Stopped returns why no more rows should be decoded, if there is a reason.
func (r *Reader) Stopped() error {
	if allowed := r.options.arithmeticSteps(); r.scan.arithmetic.unpaidSteps() > allowed {
		return fault.Limit("the arithmetic coding takes more than the limit of %d steps, and %d for each byte (MaxPixels raises it)",
			allowed, stepsPerByte)
	}
	return r.input.Context.Err()
}

func blocksPerMCU(s *entropy.Scan) (n int) {
	for _, p := range s.Planes {
		n += p.H * p.V
	}
	return n
}
