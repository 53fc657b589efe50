package report

import (
	_ "embed"
	"fmt"
	"html/template"
	"io"
	"math"
	"slices"
)

// A page is one self-contained HTML file.
type page struct {
	Title, Lead string
	Terms       []string // the sentences for the terms that first appear here
	Sections    []*section
	Pictures    []picture // each once, however many plates show it
}

type section struct {
	ID, Title, Lead string
	Terms           []string
	Figures         []figure
}

// A figure has a title, a sentence on what it shows, and one kind of content.
type figure struct {
	Title, Sentence string
	Terms           []string
	Chart           *chart
	Plates          []plate
	Table           *Table
	Grids           []numberGrid
	Wide            bool
}

// maxRows is the most rows that a table shows at once.
const maxRows = 16

// Scrolls reports whether the figure's table is too long to be shown whole.
func (f figure) Scrolls() bool { return len(f.Table.Rows) > maxRows }

// A numberGrid shows an 8x8 block, shaded by magnitude.
type numberGrid struct {
	Label string
	Cells []cell
}

type cell struct {
	Text  string
	Shade int // 0 to 100
}

func (p *page) section(id, title, lead string) {
	p.Sections = append(p.Sections, &section{ID: id, Title: title, Lead: lead})
}

func (p *page) add(f figure) {
	s := p.Sections[len(p.Sections)-1]
	s.Figures = append(s.Figures, f)
}

func (p *page) chart(title, sentence string, c *chart) {
	p.add(figure{Title: title, Sentence: sentence, Chart: c})
}

func (p *page) table(title, sentence string, t Table) {
	p.add(figure{Title: title, Sentence: sentence, Table: &t, Wide: len(t.Header) > 9 || t.Header[0] == "picture"})
}

func (p *page) plates(title, sentence string, plates []plate) {
	for _, plate := range plates {
		for _, m := range []picture{plate.Overview, plate.Detail} {
			if !slices.Contains(p.Pictures, m) {
				p.Pictures = append(p.Pictures, m)
			}
		}
	}
	if len(plates) > 0 {
		p.add(figure{Title: title, Sentence: sentence, Plates: plates, Wide: true})
	}
}

func gridOf(label string, values [64]float64) numberGrid {
	g := numberGrid{Label: label}
	for _, v := range values {
		g.Cells = append(g.Cells, cell{fmt.Sprint(int(math.Round(v))), int(100 * math.Log1p(math.Abs(v)) / math.Log1p(2040))})
	}
	return g
}

var (
	//go:embed page.html
	pageSource string
	//go:embed page.css
	pageStyle string
)

func (p *page) write(w io.Writer) error {
	p.explainTerms()
	t, err := template.New("page").Funcs(template.FuncMap{
		"style":  func() template.CSS { return template.CSS(pageStyle) },
		"svg":    (*chart).svg,
		"number": func(m picture) int { return slices.Index(p.Pictures, m) },
	}).Parse(pageSource)
	if err != nil {
		return err
	}
	return t.Execute(w, p)
}
