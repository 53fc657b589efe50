// Package tablefile turns text into quantization tables: 64 numbers in row
// order for all components, or 128 for luma and then chroma.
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
)

const (
	maxFileLen = 1 << 20
	maxStep    = 255 // baseline JPEG has 8-bit tables
)

// Read parses the text in r. White space, commas, semicolons, quotes and
// brackets separate the numbers, and # starts a comment.
func Read(r io.Reader) (luma, chroma quant.Table, err error) {
	data, err := io.ReadAll(io.LimitReader(r, maxFileLen+1))
	if err != nil {
		return luma, chroma, err
	}
	if len(data) > maxFileLen {
		return luma, chroma, errors.New("the file is too long to be a list of 64 or 128 numbers")
	}
	steps, err := parse(decodeText(data))
	if err != nil {
		return luma, chroma, err
	}
	if n := len(luma); len(steps) != n && len(steps) != 2*n {
		return luma, chroma, fmt.Errorf("found %d numbers; need 64, or 128 for luma and chroma", len(steps))
	}
	return quant.Table(steps), quant.Table(steps[len(steps)-len(chroma):]), nil
}

func parse(text string) ([]uint16, error) {
	var steps []uint16
	text = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)
	for i, line := range strings.Split(text, "\n") {
		line, _, _ = strings.Cut(line, "#")
		for _, word := range split(line) {
			step, err := strconv.ParseFloat(word, 64) // numerical programs write 16 as 1.6e+01
			if err != nil || step < 1 || step > maxStep || step != float64(uint16(step)) {
				return nil, fmt.Errorf("line %d: %.20q is not a whole number from 1 to %d (a comment starts with #)",
					i+1, word, maxStep)
			}
			steps = append(steps, uint16(step))
		}
	}
	return steps, nil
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
