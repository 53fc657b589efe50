package reader

import (
	"errors"
	"fmt"
	"slices"

	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/jfif"
	"github.com/jpegkit/jpegkit/predict"
)

// A scan is what a scan header asks for, worked out for the frame (T.81 B.2.3).
type scan struct {
	entropy.Scan
	components []int // the frame's component for each plane
	arithmetic bool

	// These are for a lossless scan (T.81 H.1.2.1 and A.4).
	predictor            predict.Predictor
	pointTransform, bits int // that are dropped from each sample, and that remain

	componentStore [4]int
	planeStore     [4]entropy.Plane
}

// describe checks the latest scan header, and lays the scan out.
func (s *scan) describe(h *header, f *frame.Frame, restartInterval int) error {
	s.components = s.componentStore[:0]
	for _, c := range h.scan.Components {
		i := s.findComponent(h.Components, c.ID)
		if i < 0 {
			return fmt.Errorf("the scan names component %d, which the frame lacks", c.ID)
		}
		s.components = append(s.components, i)
	}
	s.Scan, s.arithmetic = f.Scan(s.components, s.planeStore[:0]), h.arithmetic()
	s.Progressive, s.RestartInterval = h.progressive(), restartInterval

	// A sequential scan has whole blocks, whatever its header says: some cameras write Se = 0.
	s.Band = entropy.Band{End: 63}
	if s.Progressive {
		s.Band = h.scan.Band
		if b := s.Band; !b.Valid(len(s.components)) {
			return fmt.Errorf("places %d to %d with bits %d to %d are no progressive band", b.Start, b.End, b.High, b.Low)
		}
	}
	if s.Lossless {
		s.predictor, s.pointTransform = predict.Predictor(h.scan.Band.Start), int(h.scan.Band.Low)
		s.bits = f.Bits() - s.pointTransform
		if !s.predictor.Valid() || s.bits < 1 {
			return fmt.Errorf("predictor %d or point transform %d is out of range", s.predictor, s.pointTransform)
		}
	}
	usesDC, usesAC := s.codesDC(), s.Band.End > 0 && !s.Lossless
	for i, c := range h.scan.Components {
		if usesDC && c.DCTable > 3 || usesAC && c.ACTable > 3 {
			return errors.New("the scan names a table over 3")
		}
		s.Planes[i].DCTable, s.Planes[i].ACTable = c.DCTable&3, c.ACTable&3
	}
	return nil
}

// findComponent returns the first component with an ID that the scan does not
// have yet, or -1. Some encoders give all components one ID, and mean them in order.
func (s *scan) findComponent(all []jfif.FrameComponent, id uint8) int {
	for i, c := range all {
		if c.ID == id && !slices.Contains(s.components, i) {
			return i
		}
	}
	return -1
}

// codesDC reports whether the scan has DC differences, and so spends bits on every block.
func (s *scan) codesDC() bool { return s.Band.Start == 0 && s.Band.High == 0 }

func (s *scan) mcus() int { return s.Cols * s.Rows }

// intervals returns the number of restart intervals (T.81 B.2.4.4).
func (s *scan) intervals() int {
	if s.RestartInterval == 0 {
		return 1
	}
	return frame.CeilDiv(s.mcus(), s.RestartInterval)
}
