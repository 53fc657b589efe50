package reader

import (
	"bytes"
	"io"
	"strings"

	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/jfif"
)

// This is the seam for whoever decodes a picture's scans side by side, from a copy of the file.
// The Reader is asked between SettleSize and BeginFirstScan, and stays where it is.

// LookAhead lets read see up to limit bytes of the file, from the first scan's data on.
func (r *Reader) LookAhead(limit int, read func(io.Reader)) {
	r.markers.file.LookAhead(limit, func() { read(&r.markers.file) })
}

// A SeparateScan is a decoder for one scan, with its own place in the copy.
type SeparateScan struct {
	ScanDecoder
	source   bytes.Reader
	file     jfif.Reader
	size     int64 // of the scan's data, by the segment after it
	found    damage
	maxSteps int64
}

// SeparateScans readies a decoder for each scan in a copy of the file from here through EOI, and gives
// f, a copy of the Frame, the quantization tables of all components. It reports whether all scans are
// in good order. next provides the decoders, or nil to give up.
func (r *Reader) SeparateScans(rest []byte, f *frame.Frame, next func() *SeparateScan) bool {
	// Another Reader goes through the copy, from the state that this one is in.
	source := io.MultiReader(strings.NewReader(soi), bytes.NewReader(rest))
	trial := Open(&Input{Source: source, Context: r.input.Context}, Options{Limits: r.options.Limits})
	defer trial.Close()
	trial.header, trial.progression, trial.work, trial.Frame = r.header, r.progression, r.work, *f
	trial.markers.tables.inherit(r.markers.tables)
	if _, err := trial.markers.next(); err != nil {
		return false
	}
	file := &trial.markers.file
	for {
		scan, start := next(), file.Offset()
		if scan == nil || !trial.beginSeparately(scan, rest[start-int64(len(soi)):]) {
			return false
		}
		s, err := trial.markers.next()
		scan.size = file.MarkerOffset() - start
		for err == nil && (IsMetadata(s.Marker) || definesTables(s.Marker)) {
			s, err = trial.markers.next()
		}
		if err == nil && s.Marker == jfif.EOI {
			return trial.progression.hasAllDC() && file.Offset() == int64(len(soi)+len(rest))
		}
		if err != nil || s.Marker != jfif.SOS || trial.readScanHeader(s) != nil {
			return false
		}
	}
}

// beginSeparately is beginScan for another decoder, and for a scan that gives no cause for doubt.
func (r *Reader) beginSeparately(s *SeparateScan, data []byte) bool {
	if r.work.countScan() != nil || r.describeScan() != nil {
		return false
	}
	described, tables := &r.scan.scan, r.markers.tables
	if r.progression.check(described.components, described.Band) != inOrder || r.work.charge(&described.Scan, 0) != nil {
		return false
	}
	r.progression.add(described.components, described.Band)

	s.source.Reset(data)
	s.file.Reset(&s.source)
	s.maxSteps = r.options.arithmeticSteps()
	_ = s.describe(&r.header, &r.Frame, tables.restartInterval) // as it did for the Reader
	return s.begin(&s.file, tables, &s.found, nil) == nil
}

// IsRegular reports whether the scan has met no damage, and keeps to one of so many shares of the work that a file may take.
func (s *SeparateScan) IsRegular(shares int64) bool {
	return s.found.first == nil && s.arithmetic.allZeros <= freeZeros/shares && s.arithmetic.unpaidSteps() <= s.maxSteps/shares
}

// EndsInPlace follows the last row, and reports whether the scan's data ends where the next segment was found.
func (s *SeparateScan) EndsInPlace() bool { return s.end() == nil && s.file.Offset() == s.size }

// Release lets go of the file, so that s can serve another.
func (s *SeparateScan) Release() {
	s.release()
	s.source.Reset(nil)
	s.found = damage{}
}

// SkipScans takes the place of Finish, for a picture whose scans have all been decoded separately.
func (r *Reader) SkipScans() error {
	err := r.scan.end()
	for err == nil && r.markers.last != jfif.EOI {
		_, err = r.markers.next()
	}
	return err
}
