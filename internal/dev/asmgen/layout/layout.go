// Package layout holds the offsets in Go's structs that the kernels of all architectures
// share. The assembler checks none of them, but each package's twin tests do.
package layout

// Of multistream's Job.
const (
	Lanes      = 4
	laneLength = 1664 + 112 // blocks
	LaneEnds   = 128 * laneLength
	LaneFaulty = LaneEnds + 4*laneLength + 2*(laneLength+64)
	LaneSize   = (LaneFaulty+2*laneLength)/1024*1024 + 1024 + 256

	JobData      = Lanes * LaneSize
	JobPositions = JobData + 96<<10 + 1472
	JobPlaces    = JobPositions + 4*Lanes
)

// Of its Tables.
const (
	IndexBits        = 11
	EntryHead        = 0
	EntryMinusLength = 2
	EntryLast        = 4
	EntryEnd         = 5
	EntryLastBase    = 6

	Codes       = 8 * 9 << IndexBits
	CodeSize    = 384
	CodeOffsets = 64
	CodeSymbols = 128

	BlockDC    = Codes + 8*CodeSize
	BlockAC    = BlockDC + 2
	BlockShift = BlockDC + 4
)
