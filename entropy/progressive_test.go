package entropy

import (
	"runtime"
	"testing"
	"weak"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/dct"
)

func emptyACScan(blocks int) *Scan {
	plane := Plane{Blocks: make([]dct.Block, blocks), Stride: blocks, H: 1, V: 1}
	return &Scan{Planes: []Plane{plane}, Cols: blocks, Rows: 1, Progressive: true, Band: Band{Start: 1, End: 63}}
}

// EOB14 with all its bits set is the longest run (T.81 Table G.1).
func TestAnEOBRunEndsAt32767Blocks(t *testing.T) {
	got := new(Tokenizer).Append(nil, emptyACScan(32768), 0, 32768)
	require.Equal(t, []Token{token(AC, 0, 0xE0, 1<<14-1), token(AC, 0, EOB, 0)}, got)
}

func TestCodersLetGoOfTheBlocks(t *testing.T) {
	tokenizer, arithmetic, scan := new(Tokenizer), new(ArithmeticEncoder), emptyACScan(8)
	watched := weak.Make(&scan.Planes[0].Blocks[0])
	tokenizer.Append(nil, scan, 0, 8)
	arithmetic.Append(nil, scan, 0, 8)
	scan.Planes[0].Blocks = nil
	runtime.GC()
	require.Nil(t, watched.Value())
	runtime.KeepAlive(tokenizer)
	runtime.KeepAlive(arithmetic)
}
