package huffman

import (
	"cmp"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testpic"
)

// procedureCost returns the bits that the table of T.81 K.2 would spend, and
// those of a Huffman code with no limit on length.
func procedureCost(counts *[256]int) (limited, unlimited int) {
	type tree struct {
		weight int
		depths []int
	}
	forest, sorted := []tree{{0, []int{0}}}, []int(nil)
	for _, n := range counts {
		if n > 0 {
			forest, sorted = append(forest, tree{n, []int{0}}), append(sorted, n)
		}
	}
	for len(forest) > 1 {
		slices.SortFunc(forest, func(a, b tree) int { return cmp.Compare(a.weight, b.weight) })
		joined := tree{forest[0].weight + forest[1].weight, slices.Concat(forest[0].depths, forest[1].depths)}
		for i := range joined.depths {
			joined.depths[i]++
		}
		forest, unlimited = append(forest[2:], joined), unlimited+joined.weight
	}
	var ofLength [258]int
	for _, depth := range forest[0].depths {
		ofLength[depth]++
	}
	for long := 257; long > 16; long-- { // Figure K.3
		for ofLength[long] > 0 {
			short := long - 2
			for ofLength[short] == 0 {
				short--
			}
			ofLength[long] -= 2
			ofLength[long-1]++
			ofLength[short+1] += 2
			ofLength[short]--
		}
	}
	slices.Sort(sorted)
	length := 1
	for _, n := range slices.Backward(sorted) {
		for ofLength[length] == 0 {
			length++
		}
		ofLength[length]--
		limited += n * length
	}
	return limited, unlimited
}

func TestOptimalTablesAreLegalAndNeverLoseToAnnexK(t *testing.T) {
	r, wins := testpic.Random(1), 0
	for round := range 400 {
		var counts [256]int
		spread := 1 + r.IntN(18)
		for _, symbol := range r.Perm(256)[:1+round%256] {
			counts[symbol] = 1 + r.IntN(1<<r.IntN(spread))
		}
		codes, err := Optimal(&counts).Codes()
		require.NoError(t, err)
		cost, longest := 0, uint8(0)
		for symbol, c := range codes {
			if counts[symbol] > 0 != (c.Length > 0) || c.Length > 0 && int(c.Bits) == 1<<c.Length-1 {
				t.Fatalf("symbol %d, counted %d times, has the code %q", symbol, counts[symbol], c)
			}
			cost, longest = cost+counts[symbol]*int(c.Length), max(longest, c.Length)
		}
		limited, unlimited := procedureCost(&counts)
		require.LessOrEqual(t, cost, limited)
		if longest < 16 {
			require.Equal(t, unlimited, cost)
		}
		if cost < limited {
			wins++
		}
	}
	require.Positive(t, wins, "no round needed the length limit")
	require.Empty(t, Optimal(&[256]int{}).Symbols)
}

func TestStandardCodesAreThoseOfAnnexK(t *testing.T) {
	tables := Standard()
	for table, want := range map[*Table]map[byte]string{
		tables.DC[0]: {0: "00", 5: "110", 11: "111111110"},
		tables.DC[1]: {2: "10", 11: "11111111110"},
		tables.AC[0]: {0x00: "1010", 0xF0: "11111111001", 0x09: "1111111110000010", 0xFA: "1111111111111110"},
		tables.AC[1]: {0x00: "00", 0xF0: "1111111010", 0x17: "1111111110001000", 0xF1: "111111111000011"},
	} {
		codes, err := table.Codes()
		require.NoError(t, err)
		for symbol, code := range want {
			require.Equal(t, code, codes[symbol].String())
		}
	}
}

func TestInvalidTables(t *testing.T) {
	for _, table := range []Table{{[16]uint8{3}, []byte{1, 2, 3}}, {[16]uint8{1}, nil}} {
		_, err := table.Codes()
		require.Error(t, err)
	}
}

// Symbols 1 to 5 share the codes 010 to 110.
func TestFrequentSymbolsGetTheCodesWithFewestOnesAtTheirEnds(t *testing.T) {
	codes, err := Optimal(&[256]int{106, 105, 104, 103, 102, 101, 100}).Codes()
	require.NoError(t, err)
	require.Equal(t, []string{"010", "100", "101"}, []string{codes[1].String(), codes[2].String(), codes[3].String()})
	require.ElementsMatch(t, []string{"011", "110"}, []string{codes[4].String(), codes[5].String()})
}
