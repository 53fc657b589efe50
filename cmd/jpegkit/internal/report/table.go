// Package report turns the results of packages study and metrics into tables,
// for a terminal, a spreadsheet or a page.
package report

import (
	"fmt"
	"math"
	"strings"
	"unicode/utf8"

	"github.com/jpegkit/jpegkit/study"
)

// A Table has a title, a header and rows of text.
type Table struct {
	Title  string
	Header []string
	Rows   [][]string
}

func newTable(title string, header ...string) Table { return Table{Title: title, Header: header} }

func (t *Table) add(cells ...string) { t.Rows = append(t.Rows, cells) }

// Lines lays the table out in columns: the first to the left, the others to the right.
func (t Table) Lines() []string {
	rows, widths := append([][]string{t.Header}, t.Rows...), make([]int, len(t.Header))
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], utf8.RuneCountInString(cell))
		}
	}
	lines := []string{t.Title}
	for _, row := range rows {
		line := fmt.Sprintf("  %-*s", widths[0], row[0])
		for i, cell := range row[1:] {
			line += fmt.Sprintf("  %*s", widths[i+1], cell)
		}
		lines = append(lines, strings.TrimRight(line, " "))
	}
	return append(lines, "")
}

// fixed writes a figure with some decimals.
func fixed[T float64 | study.Number](v T, decimals int) string {
	switch {
	case math.IsInf(float64(v), 1):
		return "inf"
	case math.IsNaN(float64(v)):
		return ""
	}
	return fmt.Sprintf("%.*f", decimals, v)
}

func whole[T int | int64](v T) string { return fmt.Sprint(v) }
