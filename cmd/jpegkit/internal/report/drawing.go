package report

import (
	"fmt"
	"html"
	"strings"
)

// A drawing is the elements of an SVG picture. Its y runs downwards.
type drawing struct{ strings.Builder }

// colours is the number of series colours that page.css defines for each theme.
const colours = 7

var (
	dashes = []string{"none", "5 3", "1.5 2.5", "7 2 1.5 2"}
	// marks are paths from a point: a disc, a square, a triangle and a diamond.
	marks = []string{"m-2 0a2 2 0 1 0 4 0a2 2 0 1 0-4 0", "m-2-2h4v4h-4z", "m0-2.6 2.5 4.4h-5z", "m0-2.8 2.8 2.8-2.8 2.8-2.8-2.8z"}
)

func (s *series) paint() string { return fmt.Sprintf("var(--series-%d)", s.colour%colours) }

func (d *drawing) printf(format string, args ...any) { _, _ = fmt.Fprintf(d, format, args...) }

// text puts its start, middle or end at a point on the baseline.
func (d *drawing) text(at point, anchor, text string) {
	d.printf(`<text x="%.1f" y="%.1f" text-anchor="%s">%s</text>`, at.x, at.y, anchor, html.EscapeString(text))
}

// textWidth is an estimate, since the browser chooses the font.
func textWidth(text string) float64 { return 0.6 * fontSize * float64(len([]rune(text))) }

func (d *drawing) rule(from, to point, colour string) {
	d.printf(`<path d="M%.1f %.1fL%.1f %.1f" style="stroke:%s" stroke-width="0.5"/>`, from.x, from.y, to.x, to.y, colour)
}

func (d *drawing) box(s *series, a, b point) {
	d.printf(`<path d="M%.1f %.1fH%.1fV%.1fH%.1fz" style="fill:%s"/>`, a.x, a.y, b.x, b.y, a.x, s.paint())
}

func (d *drawing) line(s *series, points ...point) {
	d.printf(`<polyline fill="none" style="stroke:%s" stroke-width="1.4" stroke-dasharray="%s" points="`, s.paint(), dashes[s.dashes%len(dashes)])
	for _, p := range points {
		d.printf("%.1f,%.1f ", p.x, p.y)
	}
	d.printf(`"/>`)
}

// mark shows points, unless the series has so many that they would hide its line.
// The shape changes once the colours are used up.
func (d *drawing) mark(s *series, points ...point) {
	if len(s.points) > 24 {
		return
	}
	for _, p := range points {
		d.printf(`<path d="M%.1f %.1f%s" style="fill:%s"/>`, p.x, p.y, marks[s.colour/colours%len(marks)], s.paint())
	}
}
