package report

import (
	"fmt"
	"html/template"
	"math"
)

// A chart is some named series over two labelled axes.
type chart struct {
	x, y       string
	logX, logY bool
	fromZero   bool // the y axis
	// With categories, the series are bars, and a point's x is its category's index.
	categories []string
	stacked    bool
	series     []series
}

type series struct {
	name   string
	colour int // the number of a series colour in page.css
	dashes int // 0 is a solid line
	points []point
}

type point struct{ x, y float64 }

// add appends a series of n points.
func (c *chart) add(name string, colour, dashes, n int, at func(i int) (x, y float64)) {
	s := series{name: name, colour: colour, dashes: dashes}
	for i := range n {
		// An infinite PSNR or ratio has no place on an axis.
		x, y := at(i)
		finite := !math.IsInf(x+y, 0) && !math.IsNaN(x+y)
		fitsAxes := (x > 0 || !c.logX) && (y > 0 || !c.logY)
		if finite && fitsAxes {
			s.points = append(s.points, point{x, y})
		}
	}
	c.series = append(c.series, s)
}

const (
	chartWidth, chartHeight = 360, 215
	fontSize, legendRow     = 9, 13
	gridColour, axisColour  = "var(--line)", "var(--axis)"
)

// svg draws the chart, with its legend below it.
func (c *chart) svg() template.HTML {
	var d drawing
	x, y := c.axes()
	c.drawAxes(&d, x, y)
	if c.categories != nil {
		c.drawBars(&d, x, y)
	} else {
		c.drawLines(&d, x, y)
	}
	height := chartHeight + c.drawLegend(&d)
	return template.HTML(fmt.Sprintf(`<svg viewBox="0 0 %d %d" font-size="%d">%s</svg>`, // a drawing escapes its text
		chartWidth, height, fontSize, d.String()))
}

// axes hold every point, and leave room for their labels.
func (c *chart) axes() (x, y axis) {
	x, y = emptyAxis(c.logX), emptyAxis(c.logY)
	stacks := map[float64]float64{}
	for _, s := range c.series {
		for _, p := range s.points {
			if c.stacked {
				stacks[p.x] += p.y
				p.y = stacks[p.x]
			}
			x.include(p.x)
			y.include(p.y)
		}
	}
	if c.categories != nil {
		x.lo, x.hi = -0.5, float64(len(c.categories))-0.5
	}
	needsZero := c.fromZero || c.categories != nil
	if needsZero && !c.logY {
		y.include(0)
	}
	x.widen()
	y.widen()
	labels := 0.0
	for _, v := range y.ticks() {
		labels = max(labels, textWidth(tickLabel(v)))
	}
	x.from, x.to = labels+26, chartWidth-14
	y.from, y.to = chartHeight-36, 8
	return x, y
}

func (c *chart) drawAxes(d *drawing, x, y axis) {
	left, bottom := x.from-4, y.from+4
	for _, v := range y.ticks() {
		at := y.place(v)
		d.rule(point{left, at}, point{x.to, at}, gridColour)
		d.rule(point{left - 4, at}, point{left, at}, axisColour)
		d.text(point{left - 6, at + 3}, "end", tickLabel(v))
	}
	for i, name := range c.categories {
		d.text(point{x.place(float64(i)), bottom + 11}, "middle", name)
	}
	if c.categories == nil {
		for _, v := range x.ticks() {
			at := x.place(v)
			d.rule(point{at, bottom}, point{at, bottom + 4}, axisColour)
			d.text(point{at, bottom + 13}, "middle", tickLabel(v))
		}
		d.rule(point{x.from, bottom}, point{x.to, bottom}, axisColour)
	}
	d.rule(point{left, y.from}, point{left, y.to}, axisColour)
	d.printf(`<g font-size="%d">`, fontSize+1)
	d.text(point{(x.from + x.to) / 2, chartHeight - 4}, "middle", c.x)
	d.printf(`<g transform="rotate(-90)">`)
	d.text(point{-(y.from + y.to) / 2, 10}, "middle", c.y)
	d.printf(`</g></g>`)
}

func (c *chart) drawLines(d *drawing, x, y axis) {
	for _, s := range c.series {
		var placed []point
		for _, p := range s.points {
			placed = append(placed, point{x.place(p.x), y.place(p.y)})
		}
		d.line(&s, placed...)
		d.mark(&s, placed...)
	}
}

func (c *chart) drawBars(d *drawing, x, y axis) {
	group := min(0.62*chartWidth/float64(len(c.categories)), 60)
	stacks := map[float64]float64{}
	for i, s := range c.series {
		for _, p := range s.points {
			left, width, base := x.place(p.x)-group/2, group, stacks[p.x]
			if c.stacked {
				stacks[p.x] += p.y
			} else {
				width /= float64(len(c.series))
				left += width * float64(i)
			}
			d.box(&s, point{left, y.place(max(base, y.lo))}, point{left + width, y.place(base + p.y)})
		}
	}
}

// drawLegend returns the height that it takes.
func (c *chart) drawLegend(d *drawing) int {
	const indent, key = 36, 18
	column := 1.0
	for _, s := range c.series {
		column = max(column, textWidth(shortened(s.name))+key+12)
	}
	columns := max(int((chartWidth-indent)/column), 1)
	for i, s := range c.series {
		x, y := indent+float64(i%columns)*column, float64(chartHeight+11+i/columns*legendRow)
		if c.categories != nil {
			d.box(&s, point{x, y - 4}, point{x + key, y + 4})
		} else {
			d.line(&s, point{x, y}, point{x + key, y})
			d.mark(&s, point{x + key/2, y})
		}
		d.text(point{x + key + 4, y + 3}, "start", shortened(s.name))
	}
	return (len(c.series)+columns-1)/columns*legendRow + 6
}

func shortened(name string) string {
	if r := []rune(name); len(r) > 44 {
		return string(r[:14]) + "…" + string(r[len(r)-29:])
	}
	return name
}
