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

// Of mcu.Unit.
const (
	UnitBlocks  = 0
	UnitStep    = 24
	UnitPlane   = 32
	UnitDCTable = 33
	UnitACTable = 34
	UnitSize    = 40
)

// Of huffman's codebook and bitBuffer.
const (
	BookLengths = 0
	BookCodes   = 4096
	BufferBits  = 0
	BufferCount = 8
)

// Of its decodeTable, shortcut, tableSet and cursor.
const (
	QuickBits     = 9
	TableQuick    = 0
	TableLimits   = 2 << QuickBits
	TableOffsets  = TableLimits + 4*18
	TableSymbols  = TableOffsets + 4*18
	TableShift    = TableSymbols + 256
	TableShortcut = TableShift + 8

	ShortcutLength  = TableShortcut
	ShortcutFirst   = TableShortcut + 1
	ShortcutSecond  = TableShortcut + 2
	ShortcutAdvance = TableShortcut + 3
	ShortcutValues  = TableShortcut + 4

	SetAC = 32

	CursorPosition = 0
	CursorEnd      = 8
	CursorPrevious = 16
	CursorSkip     = 24
	CursorFault    = 32
	CursorFaulted  = 40
	CursorLenient  = 41
)
