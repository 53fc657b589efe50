// Package tablefile turns text into quantization tables: 64 numbers in row
// order for all components, or 128 for luma and chroma, in turn or side by side.
package tablefile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"

	"github.com/jpegkit/jpegkit/quant"
	"github.com/jpegkit/jpegkit/study"
)

const (
	maxFileLen = 1 << 20
	maxStep    = 255 // baseline JPEG has 8-bit tables
)

// Read parses the text in r. White space, commas, semicolons, quotes and
// brackets separate the numbers, and # starts a comment.
func Read(r io.Reader) (luma, chroma quant.Table, err error) {
	s, err := readSheet(r, 1, maxStep)
	if err != nil {
		return luma, chroma, err
	}
	first, second, ok := s.tables(8)
	if !ok {
		return luma, chroma, s.wrongCount("64, or 128 for luma and chroma")
	}
	for i := range luma {
		luma[i], chroma[i] = uint16(first[i]), uint16(second[i])
	}
	return luma, chroma, nil
}

// ReadMatrices is like Read, for the textbook's matrices of 8x8 or 12x12.
func ReadMatrices(r io.Reader) (study.Matrices, error) {
	s, err := readSheet(r, 0, study.MaxStep)
	if err != nil {
		return study.Matrices{}, err
	}
	for _, block := range []int{8, 12} {
		if luma, chroma, ok := s.tables(block); ok {
			return study.Matrices{Block: block, Luma: luma, Chroma: chroma}, nil
		}
	}
	return study.Matrices{}, s.wrongCount("64 or 144, or twice that for luma and chroma")
}

func readSheet(r io.Reader, least, most float64) (*sheet, error) {
	data, err := io.ReadAll(io.LimitReader(r, maxFileLen+1))
	if err != nil {
		return nil, err
	}
	if len(data) > maxFileLen {
		return nil, errors.New("the file is too long to be a list of steps")
	}
	return parse(decodeText(data), least, most)
}

func parse(text string, least, most float64) (*sheet, error) {
	s := &sheet{}
	text = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)
	for i, line := range strings.Split(text, "\n") {
		line, _, _ = strings.Cut(line, "#")
		var steps []int
		for _, word := range split(line) {
			step, err := strconv.ParseFloat(word, 64) // numerical programs write 16 as 1.6e+01
			if err != nil || step < least || step > most || step != float64(uint16(step)) {
				return nil, fmt.Errorf("line %d: %.20q is not a whole number from %v to %v (a comment starts with #)",
					i+1, word, least, most)
			}
			steps = append(steps, int(step))
		}
		closes := strings.ContainsAny(line, "]}")
		s.hasBrackets = s.hasBrackets || closes
		if steps != nil {
			s.rows = append(s.rows, row{line: i + 1, steps: steps, closes: closes})
		}
	}
	return s, nil
}

func split(line string) []string {
	separators := `,;"'[]{}` + "\ufeff\x1a"
	if strings.Contains(line, ";") && !strings.Contains(line, ", ") {
		// Between semicolons a comma is a decimal mark: 16,5 must not pass for two numbers.
		line = strings.ReplaceAll(line, ",", ".")
	}
	return strings.FieldsFunc(line, func(r rune) bool {
		return unicode.IsSpace(r) || strings.ContainsRune(separators, r)
	})
}

// decodeText follows a UTF-16 byte-order mark, as Windows programs write it.
func decodeText(data []byte) string {
	var order binary.ByteOrder
	switch {
	case bytes.HasPrefix(data, []byte{0xff, 0xfe}):
		order = binary.LittleEndian
	case bytes.HasPrefix(data, []byte{0xfe, 0xff}):
		order = binary.BigEndian
	default:
		return string(data)
	}
	units := make([]uint16, len(data)/2)
	for i := range units {
		units[i] = order.Uint16(data[2*i:])
	}
	return string(utf16.Decode(units))
}
