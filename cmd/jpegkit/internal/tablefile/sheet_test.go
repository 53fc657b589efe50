package tablefile

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/study"
)

func sequence(first, n int) (numbers []int) {
	for i := range n {
		numbers = append(numbers, first+i)
	}
	return numbers
}

func joined(numbers []int, separator string) string {
	var words []string
	for _, n := range numbers {
		words = append(words, strconv.Itoa(n))
	}
	return strings.Join(words, separator)
}

// wrapped lists 64 numbers, so many to a line.
func wrapped(first, perLine int) (text string) {
	for line := range slices.Chunk(sequence(first, 64), perLine) {
		text += joined(line, ", ") + ",\n"
	}
	return text
}

func TestSideBySide(t *testing.T) {
	for _, side := range []int{8, 12} {
		for _, form := range []struct{ start, separator, between, end string }{
			{"", ",", ",", "\r\n"}, {"", ",", ",,", ",\n"}, {"", "\t", "\t\t", "\n"}, {";", ";", ";;", "\n"},
			{"", ",0;", ",0;;", ",0\n"}, {"", " ", "   ", "\n\n"}, {"[", " ", " ", "]\n"},
		} {
			text := "# luma, chroma\n"
			for y := range side {
				text += form.start + joined(sequence(1+y*side, side), form.separator) + form.between +
					joined(sequence(51+y*side, side), form.separator) + form.end
			}
			m, err := ReadMatrices(strings.NewReader(text))
			require.NoError(t, err, text)
			assert.Equal(t, study.Matrices{Block: side, Luma: sequence(1, side*side), Chroma: sequence(51, side*side)}, m, text)
			luma, chroma, err := Read(strings.NewReader(text))
			if assert.Equal(t, side == 8, err == nil, text) && err == nil {
				assert.Equal(t, []uint16{9, 51, 114}, []uint16{luma[8], chroma[0], chroma[63]}, text)
			}
		}
	}
}

func TestWrappedTablesAreReadInTurn(t *testing.T) {
	for perLine := 1; perLine <= 64; perLine++ {
		luma, chroma := wrapped(1, perLine), wrapped(65, perLine)
		for _, text := range []string{
			luma + "\n" + chroma, "# luma\n" + luma + "# chroma\n" + chroma,
			"{\n" + luma + chroma + "};", "{{" + strings.TrimSpace(luma) + "},\n{" + strings.TrimSpace(chroma) + "}}",
			joined(sequence(1, 128), ","),
		} {
			m, err := ReadMatrices(strings.NewReader(text))
			require.NoError(t, err, text)
			require.Equal(t, sequence(1, 128), slices.Concat(m.Luma, m.Chroma), text)
		}
	}
}

func TestAWrongCountNamesTheLine(t *testing.T) {
	for text, says := range map[string]string{
		"# luma\n" + strings.Replace(wrapped(1, 8), "20, ", "", 1):      "line 4 has 7 where most have 8: found 63 numbers",
		"5 " + wrapped(1, 16) + wrapped(65, 16):                         "line 1 has 17 where most have 16: found 129 numbers",
		wrapped(1, 8) + joined(sequence(1, 8), " ") + "\n\n# the end\n": "line 9 is the last with numbers: found 72 numbers",
		"1\n1 2\n1 2 3\n": "line 3 is the last with numbers: found 6 numbers",
	} {
		_, _, err := Read(strings.NewReader(text))
		assert.ErrorContains(t, err, says)
		_, err = ReadMatrices(strings.NewReader(text))
		assert.ErrorContains(t, err, says)
	}
}
