package report

import (
	"bytes"
	_ "embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"image"
	"image/png"
	"io"
	"math"
)

// A page is one self-contained HTML file.
type page struct {
	Title, Lead string
	Sections    []*section
}

type section struct {
	ID, Title, Lead string
	Figures         []figure
}

// A figure has a title, a sentence on what it shows, and one kind of content.
type figure struct {
	Title, Sentence string
	Chart           template.HTML
	Plates          []plate
	Table           *Table
	Grids           []numberGrid
	Wide            bool
}

// A plate is a picture, with an enlarged detail.
type plate struct {
	Label         string
	Whole, Detail template.URL
}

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
	p.add(figure{Title: title, Sentence: sentence, Chart: c.svg()})
}

func (p *page) table(title, sentence string, t Table) {
	p.add(figure{Title: title, Sentence: sentence, Table: &t, Wide: len(t.Header) > 9 || t.Header[0] == "picture"})
}

func (p *page) plates(title, sentence string, plates []plate) {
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

// maxPlate bounds the side of a picture in a page. Scaling would hide the very
// errors that it is there to show, so a larger one is cropped.
const maxPlate, detailWidth, detailHeight = 768, 72, 48

type croppable interface {
	image.Image
	SubImage(image.Rectangle) image.Image
}

// plateOf shows the part of m round a point, and a detail at it.
func plateOf(label string, m croppable, at image.Point) plate {
	window := func(size image.Point, grid int) template.URL {
		limit := m.Bounds().Max.Sub(size)
		corner := image.Pt(max(min(at.X-size.X/2, limit.X), 0), max(min(at.Y-size.Y/2, limit.Y), 0)).Div(grid).Mul(grid)
		var file bytes.Buffer
		_ = (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&file, m.SubImage(image.Rectangle{corner, corner.Add(size)})) // not empty, and in memory
		return template.URL("data:image/png;base64," + base64.StdEncoding.EncodeToString(file.Bytes()))
	}
	return plate{label, window(image.Pt(maxPlate, maxPlate), 8), window(image.Pt(detailWidth, detailHeight), 8)}
}

var (
	//go:embed page.html
	pageSource string
	//go:embed page.css
	pageStyle string
)

func (p *page) write(w io.Writer) error {
	t, err := template.New("page").Funcs(template.FuncMap{"style": func() template.CSS { return template.CSS(pageStyle) }}).Parse(pageSource)
	if err != nil {
		return err
	}
	return t.Execute(w, p)
}
