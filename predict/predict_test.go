package predict_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/predict"
)

func TestTableH1(t *testing.T) {
	// a = 100, b = 31 and c = 40, so that b - c is odd and negative.
	for p, guess := range []int16{1: 100, 31, 40, 91, 95, 61, 65} {
		if p > 0 {
			differences := make([]int16, 2)
			predict.Predictor(p).Differences(differences, []uint16{100, 200}, []uint16{40, 31}, 8)
			require.Equal(t, []int16{60, 200 - guess}, differences, p)
		}
	}
	require.Panics(t, func() { predict.Predictor(8).Differences(make([]int16, 1), []uint16{1}, nil, 8) })
}

func TestReconstructInvertsDifferences(t *testing.T) {
	r := testpic.Random(1)
	random := func() []uint16 { return []uint16{uint16(r.Uint32()), uint16(r.Uint32()), -uint16(r.IntN(2)), 0} }
	for i := range 700 {
		p, row, above := predict.Predictor(1+i%7), random(), [][]uint16{nil, random()}[i%2]
		differences, got := make([]int16, len(row)), make([]uint16, len(row))
		p.Differences(differences, row, above, 16)
		p.Reconstruct(got, differences, above, 16)
		require.Equal(t, row, got)
	}
}

func TestRowsOfAnyLengthStayInsideTheirMemory(t *testing.T) {
	r, fence := testpic.Random(2), testenv.NewFence(t, 4096)
	testenv.EachPath(t, func(t *testing.T) {
		for n := 1; n <= 70; n++ {
			row, differences := make([]uint16, n), make([]int16, n)
			for x := range row {
				row[x] = uint16(r.Uint32())
			}
			predict.Left.Differences(differences, row, nil, 16)
			got := testenv.Against(fence, n%2 == 0, make([]uint16, n))
			predict.Left.Reconstruct(got, differences, nil, 16)
			require.Equal(t, row, got)
		}
	})
}

func TestDifferencesMayWrapAroundAtThePrecision(t *testing.T) {
	testenv.EachPath(t, func(t *testing.T) {
		r := testpic.Random(3)
		for i := range 7 * 15 * 2 {
			p, bits, signed := predict.Predictor(1+i%7), 2+i%15, i%2 == 0
			row, above, differences := make([]uint16, 37), make([]uint16, 37), make([]int16, 37)
			for x := range row {
				row[x], above[x] = uint16(r.IntN(1<<bits)), uint16(r.IntN(1<<bits))
			}
			p.Differences(differences, row, above, bits)
			for x, d := range differences {
				differences[x] = int16(uint16(d) << (16 - bits) >> (16 - bits))
				if signed {
					differences[x] = d << (16 - bits) >> (16 - bits)
				}
			}
			got := make([]uint16, len(row))
			p.Reconstruct(got, differences, above, bits)
			require.Equal(t, row, got, "predictor %d, %d bits", p, bits)
		}
	})
}

func TestShortSlicesAreNamed(t *testing.T) {
	row, differences := make([]uint16, 3), make([]int16, 3)
	for name, calls := range map[string][]func(){
		"dst":         {func() { predict.Left.Differences(differences[:2], row, nil, 8) }},
		"differences": {func() { predict.Left.Reconstruct(row, differences[:2], nil, 8) }},
		"above": {
			func() { predict.Above.Differences(differences, row, row[:2], 8) },
			func() { predict.Above.Reconstruct(row, differences, row[:2], 8) },
		},
	} {
		for _, call := range calls {
			require.PanicsWithError(t, "predict: "+name+" has 2 values, and row has 3", call)
		}
	}
	require.PanicsWithValue(t, "predict: above is empty; for a first row it must be nil", func() {
		predict.Left.Differences(differences, row, row[:0], 8)
	})
}
