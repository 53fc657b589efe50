package entropy

import "github.com/jpegkit/jpegkit/dct"

// A Plane is one component's quantized blocks, and its part in a scan.
type Plane struct {
	Blocks []dct.Block
	// Stride is the number of blocks from one row of them to the next.
	Stride int
	// H and V are the blocks across and down in one MCU, 1 to 4. Both are 1 in
	// a scan of one component (T.81 A.2.2).
	H, V int
	// DCTable and ACTable choose the coding tables, 0 to 3.
	DCTable, ACTable uint8
	// Differences takes the place of Blocks in a lossless scan, whose data units
	// are samples. Stride, H and V then count those, and only DCTable is used.
	Differences []int16
}

// A Band is the part of each block that a scan codes (T.81 G.1.1.1).
type Band struct {
	// Start and End are the first and last place in zigzag order: Ss and Se.
	Start uint8 `json:"start"`
	End   uint8 `json:"end"`
	// Low is the lowest bit that is coded, Al. High is 0 in the first scan of
	// these places, and Low + 1 in a scan that refines them by a bit: Ah.
	High uint8 `json:"high"`
	Low  uint8 `json:"low"`
}

// Valid reports whether a progressive scan of n components may have this band
// (T.81 G.1.1.1 and Table B.3).
func (b Band) Valid(n int) bool {
	dc := b.Start == 0 && b.End == 0
	ac := b.Start > 0 && b.Start <= b.End && b.End < 64 && n == 1
	firstScan, refinesOneBit := b.High == 0, b.High == b.Low+1
	return (dc || ac) && b.Low <= 13 && (firstScan || refinesOneBit)
}

// A Scan is one pass over the blocks of up to four components. It goes through
// a grid of minimum coded units (MCUs) row by row; an MCU holds H x V blocks of
// each plane in turn.
type Scan struct {
	Planes []Plane
	// Cols and Rows are the size of the grid.
	Cols, Rows int
	// Progressive scans code only a Band; others code whole blocks. A band is
	// either DC alone, or AC places of a single plane with 1x1 blocks an MCU.
	Progressive bool
	Band        Band
	// Lossless scans code the differences that package predict makes (T.81 H.1.2).
	Lossless bool
	// RestartInterval is the number of MCUs between restart markers, or 0.
	RestartInterval int
	// Offset is the number of MCUs before the grid, when the planes hold only
	// a strip of the picture. It places the restart markers.
	Offset int
	// Stop, unless nil, is asked before each row of MCUs is encoded. Once it
	// says true the rest is left out, and the output is of no use.
	Stop func() bool
}

func (s *Scan) stopped() bool { return s.Stop != nil && s.Stop() }

// restartBefore reports whether a restart marker precedes MCU i, and its number.
func (s *Scan) restartBefore(i int) (number int, ok bool) {
	i += s.Offset
	if s.RestartInterval <= 0 || i == 0 || i%s.RestartInterval != 0 {
		return 0, false
	}
	return (i/s.RestartInterval - 1) & 7, true
}

// intervalEnd returns the end of the restart interval that holds MCU i, or
// limit if that comes first.
func (s *Scan) intervalEnd(i, limit int) int {
	if s.RestartInterval <= 0 {
		return limit
	}
	return min(limit, i+s.RestartInterval-(i+s.Offset)%s.RestartInterval)
}

// dcBefore returns each plane's last DC coefficient before MCU i.
func (s *Scan) dcBefore(i int) (dc [4]int16) {
	if i == 0 {
		return dc
	}
	if i < 0 || s.Cols < 1 {
		panic("entropy: an MCU is out of range")
	}
	if len(s.Planes) > len(dc) {
		panic("entropy: a scan needs 1 to 4 planes")
	}
	row, col := (i-1)/s.Cols, (i-1)%s.Cols
	for c, p := range s.Planes {
		at := ((row+1)*p.V-1)*p.Stride + (col+1)*p.H - 1
		if uint(at) >= uint(len(p.Blocks)) {
			panic("entropy: a plane's Blocks are too few for the scan, or its H or V is unset")
		}
		dc[c] = p.Blocks[at][0]
	}
	return dc
}
