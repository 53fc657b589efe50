package tablefile

import (
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// counting lists 1 to n, eight to a line.
func counting(n int, separator, lineEnd string) string {
	var b strings.Builder
	for i := 1; i <= n; i++ {
		b.WriteString(strconv.Itoa(i))
		if i%8 == 0 {
			b.WriteString(lineEnd)
		} else {
			b.WriteString(separator)
		}
	}
	return b.String()
}

func TestSpellings(t *testing.T) {
	plain := counting(128, " ", "\n")
	wide := strings.Join(strings.Split(plain, ""), "\x00")
	for name, text := range map[string]string{
		"plain":          plain,
		"comments":       "# luma 1 2\r" + counting(128, "\t", " # row 9\r"),
		"spreadsheet":    "\ufeff" + counting(128, ",", "\r\n"),
		"decimal commas": counting(128, ",0;", ",0\n"),
		"floats":         counting(128, ".0e+00 ", "\n"),
		"nested lists":   "[[" + counting(128, ", ", "],\n[") + "]]",
		"UTF-16LE":       "\xff\xfe" + wide + "\x00",
		"UTF-16BE":       "\xfe\xff\x00" + wide,
	} {
		luma, chroma, err := Read(strings.NewReader(text))
		require.NoError(t, err, name)
		for i := range uint16(64) {
			require.Equal(t, [2]uint16{i + 1, i + 65}, [2]uint16{luma[i], chroma[i]}, name)
		}
	}
}

func TestOneTableServesBoth(t *testing.T) {
	luma, chroma, err := Read(strings.NewReader(counting(64, " ", "\n")))
	require.NoError(t, err)
	assert.EqualValues(t, 64, luma[63])
	assert.Equal(t, luma, chroma)
}

func TestRefusals(t *testing.T) {
	for text, says := range map[string]string{
		"":                               "found 0 numbers",
		counting(65, " ", "\n"):          "found 65 numbers",
		"1\r\n2\r\n0":                    `line 3: "0"`,
		"256":                            `"256"`,
		"NaN":                            `"NaN"`,
		"luma":                           `"luma"`,
		counting(64, ",5;", ",5\n"):      `"1.5"`,
		strings.Repeat("1 ", maxFileLen): "too long",
	} {
		_, _, err := Read(strings.NewReader(text))
		assert.ErrorContains(t, err, says)
	}
}

func FuzzRead(f *testing.F) {
	f.Add(counting(64, " ", "\n"))
	f.Add("# comment\n" + counting(144, ",0;", "\r\n"))
	f.Add("\xff\xfe1\x00")
	f.Fuzz(func(t *testing.T, text string) {
		if luma, chroma, err := Read(strings.NewReader(text)); err == nil {
			for _, step := range append(luma[:], chroma[:]...) {
				require.True(t, 1 <= step && step <= maxStep)
			}
		}
		if m, err := ReadMatrices(strings.NewReader(text)); err == nil {
			require.Len(t, m.Luma, m.Block*m.Block)
			require.Len(t, m.Chroma, m.Block*m.Block)
		}
	})
}
