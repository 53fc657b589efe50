package reader

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestRestartsMatchSegmentsWithIntervals(t *testing.T) {
	// A digit stands for that restart marker, and a dash for an interval without data.
	for data, want := range map[string]string{
		"a0b1c2d3e":   "abcde",
		"a0b2d3e":     "ab-de",
		"a3e":         "a---e",
		"a0b6c2d3e":   "abcde", // one wrong number
		"a0b0c0d0e":   "abcde", // all wrong, but as many as there should be
		"a0b11c2d3e":  "abcde", // doubled
		"a0b5x1c2d3e": "abcde", // made by damage
		"a0b1c2":      "abc--",
	} {
		var coded strings.Builder
		for _, c := range []byte(data) {
			if c <= '7' {
				coded.WriteByte(0xFF)
				c += 0xD0 - '0'
			}
			coded.WriteByte(c)
		}
		w := windowOn(t, coded.String()+"\xFF\xD9", dataLayout{intervals: 5})
		r := restarts{data: w, intervals: 5, horizon: 100}
		got := string(readSegment(w))
		for interval := 1; interval < 5; interval++ {
			if r.find(interval) {
				got += string(readSegment(w))
			} else {
				got += "-"
			}
		}
		require.Equal(t, want, got, data)
	}
}
