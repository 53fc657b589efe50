package entropy

import (
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
)

func TestZigzagWalksTheDiagonals(t *testing.T) {
	var indexes dct.Block
	for i := range indexes {
		indexes[i] = int16(i)
	}
	row, col := 0, 0
	for _, index := range Zigzag(indexes) {
		require.Equal(t, 8*row+col, int(index))
		switch up := (row+col)%2 == 0; {
		case up && col == 7, !up && col == 0 && row < 7:
			row++
		case up && row == 0, !up && row == 7:
			col++
		case up:
			row, col = row-1, col+1
		default:
			row, col = row+1, col-1
		}
	}
	require.Equal(t, indexes, Unzigzag(Zigzag(indexes)))
}

func TestCategoriesAndMagnitudes(t *testing.T) {
	for v := -32767; v <= 32767; v++ {
		category, magnitude := int(math.Ceil(math.Log2(math.Abs(float64(v))+1)-1e-12)), v
		if v < 0 {
			magnitude += 1<<category - 1
		}
		if Category(int16(v)) != category || int(Magnitude(int16(v))) != magnitude || int(Extend(category, uint16(magnitude))) != v {
			t.Fatalf("wrong for %d", v)
		}
	}
}

func TestRunsAtTheirLimits(t *testing.T) {
	for want, sequence := range map[string]dct.Block{
		"[(0)(0) EOB]":                         {},
		"[(0)(0) (15,1)(1) EOB]":               {16: 1},
		"[(0)(0) ZRL (0,1)(-1) EOB]":           {17: -1},
		"[(0)(0) ZRL ZRL ZRL (14,10)(1023)]":   {63: 1023},
		"[(0)(0) ZRL ZRL ZRL (13,2)(2) EOB]":   {62: 2},
		"[(11)(-1024) (0,3)(-4) (1,1)(1) EOB]": {-1024, -4, 0, 1},
	} {
		testenv.EachPath(t, func(t *testing.T) {
			scan := Scan{Planes: []Plane{{Blocks: []dct.Block{Unzigzag(sequence)}, Stride: 1, H: 1, V: 1}}, Cols: 1, Rows: 1}
			require.Equal(t, want, fmt.Sprint(new(Tokenizer).Append(nil, &scan, 0, 1)))
		})
	}
}

func TestReadBlockInvertsAppendBlock(t *testing.T) {
	r := testpic.Random(1)
	for range 2000 {
		want, previous := dct.Block(testpic.Block(r, 1023)), int16(r.IntN(2048)-1024)
		tokens := AppendBlock(nil, &want, previous, 0, 1)
		var got dct.Block
		rest, err := ReadBlock(&got, append(tokens, DCToken(0, 5)), previous)
		require.NoError(t, err)
		require.Equal(t, want, got)
		require.Len(t, rest, 1)
		_, err = ReadBlock(&got, tokens[:len(tokens)-1], previous)
		require.Error(t, err)
	}
}
