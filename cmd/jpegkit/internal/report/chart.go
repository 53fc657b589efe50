package report

import (
	"fmt"
	"html/template"
	"image/color"
	"math"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"
)

// A chart is some named series over two labelled axes.
type chart struct {
	x, y       string
	logX, logY bool
	fromZero   bool // the y axis
	// With categories, the series are bars, and a point's X is its category's index.
	categories []string
	stacked    bool
	series     []series
}

type series struct {
	name   string
	colour int // index into the palette
	dashes int // 0 is a solid line
	points plotter.XYs
}

// add appends a series of n points.
func (c *chart) add(name string, colour, dashes, n int, point func(i int) (x, y float64)) {
	s := series{name: name, colour: colour, dashes: dashes}
	for i := range n {
		// An infinite PSNR or ratio has no place on an axis.
		x, y := point(i)
		finite := !math.IsInf(x+y, 0) && !math.IsNaN(x+y)
		fitsAxes := (x > 0 || !c.logX) && (y > 0 || !c.logY)
		if finite && fitsAxes {
			s.points = append(s.points, plotter.XY{X: x, Y: y})
		}
	}
	c.series = append(c.series, s)
}

// palette is Okabe and Ito's, which colour-blind readers can tell apart.
var palette = []color.Color{
	color.RGBA{0x22, 0x2B, 0x36, 255}, color.RGBA{0x00, 0x72, 0xB2, 255}, color.RGBA{0xD5, 0x5E, 0x00, 255},
	color.RGBA{0x00, 0x9E, 0x73, 255}, color.RGBA{0xE6, 0x9F, 0x00, 255}, color.RGBA{0xCC, 0x79, 0xA7, 255},
	color.RGBA{0x56, 0xB4, 0xE9, 255},
}

var (
	glyphs = []draw.GlyphDrawer{draw.CircleGlyph{}, draw.BoxGlyph{}, draw.PyramidGlyph{}, draw.CrossGlyph{}}
	dashes = [][]vg.Length{nil, {5, 3}, {1.5, 2.5}, {7, 2, 1.5, 2}}
)

func sans(size vg.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}

const chartWidth, chartHeight, legendRow = 360, 215, 13

// svg draws the chart, with its legend below it.
func (c *chart) svg() (template.HTML, error) {
	p := plot.New()
	p.X.Label.Text, p.Y.Label.Text = c.x, c.y
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = nil, color.Gray{0xE6}
	p.Add(grid)
	add := c.addLines
	if c.categories != nil {
		add = c.addBars
	}
	keys, err := add(p)
	if err != nil {
		return "", err
	}
	styleAxis(&p.X, c.logX, c.categories == nil)
	if styleAxis(&p.Y, c.logY, true); c.fromZero {
		p.Y.Min = 0
	}

	legend := plot.NewLegend()
	legend.TextStyle.Font, legend.Left, legend.Top, legend.ThumbnailWidth = sans(9), true, true, 18
	column := vg.Length(0)
	for _, s := range c.series {
		column = max(column, legend.TextStyle.Width(shortened(s.name))+36)
	}
	columns := max(int((chartWidth-36)/max(column, 1)), 1)
	below := vg.Length((len(c.series)+columns-1)/columns*legendRow + 6)
	canvas := vgsvg.New(chartWidth, chartHeight+below)
	p.Draw(draw.Crop(draw.New(canvas), 0, -8, below, -4))
	for i, s := range c.series {
		entry := legend
		entry.Add(shortened(s.name), keys[i]...)
		entry.Draw(draw.Crop(draw.New(canvas), 36+vg.Length(i%columns)*column, 0, 0, -chartHeight-vg.Length(6+i/columns*legendRow)))
	}
	var text strings.Builder
	if _, err := canvas.WriteTo(&text); err != nil {
		return "", err
	}
	_, element, _ := strings.Cut(text.String(), "<svg")
	return template.HTML("<svg" + element), nil // the canvas escapes its text
}

func shortened(name string) string {
	if r := []rune(name); len(r) > 44 {
		return string(r[:14]) + "…" + string(r[len(r)-29:])
	}
	return name
}

func (c *chart) addLines(p *plot.Plot) (keys [][]plot.Thumbnailer, err error) {
	for _, s := range c.series {
		line, marks, err := plotter.NewLinePoints(s.points)
		if err != nil {
			return nil, err
		}
		line.Color, line.Width, line.Dashes = palette[s.colour%len(palette)], 1.4, dashes[s.dashes%len(dashes)]
		marks.Color, marks.Radius, marks.Shape = line.Color, 2, glyphs[s.colour/len(palette)%len(glyphs)]
		key := []plot.Thumbnailer{line}
		if p.Add(line); len(s.points) <= 24 {
			p.Add(marks)
			key = append(key, marks)
		}
		keys = append(keys, key)
	}
	return keys, nil
}

func (c *chart) addBars(p *plot.Plot) (keys [][]plot.Thumbnailer, err error) {
	var under *plotter.BarChart
	for i, s := range c.series {
		heights := make(plotter.Values, len(c.categories))
		for _, point := range s.points {
			heights[int(point.X)] = point.Y
		}
		width := min(0.62*chartWidth/vg.Length(len(heights)), 60)
		if !c.stacked {
			width /= vg.Length(len(c.series))
		}
		bars, err := plotter.NewBarChart(heights, width)
		if err != nil {
			return nil, err
		}
		bars.Color, bars.LineStyle.Width = palette[s.colour%len(palette)], 0
		if !c.stacked {
			bars.Offset = width * (vg.Length(i) - vg.Length(len(c.series)-1)/2)
		} else if under != nil {
			bars.StackOn(under)
		}
		p.Add(bars)
		keys, under = append(keys, []plot.Thumbnailer{bars}), bars
	}
	p.NominalX(c.categories...)
	p.X.Min, p.X.Max = -0.5, float64(len(c.categories))-0.5
	return keys, nil
}

func styleAxis(a *plot.Axis, logarithmic, numeric bool) {
	a.Label.TextStyle.Font, a.Tick.Label.Font, a.Label.Padding, a.Padding = sans(10), sans(9), 4, 2
	a.Color, a.Tick.Color, a.Tick.Length = color.Gray{0x90}, color.Gray{0x90}, 4
	if !numeric {
		return
	}
	if a.Min > a.Max { // no points
		a.Min, a.Max = 1, 10
	}
	if a.Max-a.Min < 1e-9*math.Abs(a.Max) || a.Max == a.Min {
		a.Min, a.Max = a.Min-math.Abs(a.Min)/10, a.Max+math.Abs(a.Max)/10+1e-3
	}
	a.Tick.Marker = plot.TickerFunc(roundTicks)
	if logarithmic {
		a.Scale, a.Tick.Marker = plot.LogScale{}, plot.TickerFunc(logTicks)
	}
}

func tick(v float64) plot.Tick {
	if v != 0 && math.Abs(v) < 0.001 {
		return plot.Tick{Value: v, Label: fmt.Sprintf("%.0e", v)}
	}
	return plot.Tick{Value: v, Label: strings.TrimSuffix(strings.TrimRight(fmt.Sprintf("%.4f", v+0), "0"), ".")}
}

// roundTicks gives up to eight, in steps of 1, 2 or 5 times a power of ten.
func roundTicks(lo, hi float64) (ticks []plot.Tick) {
	step := math.Pow(10, math.Floor(math.Log10((hi-lo)/7)))
	for _, factor := range []float64{2, 2.5, 2} {
		if (hi-lo)/step > 7 {
			step *= factor
		}
	}
	for i := math.Ceil(lo/step-1e-9) + 0; i*step <= hi+step*1e-9; i++ {
		ticks = append(ticks, tick(i*step))
	}
	return ticks
}

func logTicks(lo, hi float64) (ticks []plot.Tick) {
	if hi < 5*lo {
		return roundTicks(lo, hi)
	}
	for power := math.Floor(math.Log10(lo)); math.Pow(10, power) <= hi; power++ {
		for _, factor := range []float64{1, 2, 5} {
			v := factor * math.Pow(10, power)
			hasRoom := factor == 1 || hi < 1000*lo
			if v >= lo && v <= hi && hasRoom {
				ticks = append(ticks, tick(v))
			}
		}
	}
	return ticks
}
