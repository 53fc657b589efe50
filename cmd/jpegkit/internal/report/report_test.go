package report

import (
	"image"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/study"
)

const hostile = `</text><script>alert("^2$")</script>.png`

// requireSound checks what every page promises.
func requireSound(t *testing.T, page string) {
	assert.NotContains(t, page, "<script")
	assert.Contains(t, page, "&lt;script&gt;")
	assert.NotContains(t, page, "ZgotmplZ", "a value that the template refused")
	assert.Equal(t, strings.Count(page, "url("), strings.Count(page, "url(data:image/"))
	assert.NotContains(t, page, " src=")
	assert.Equal(t, strings.Count(page, "<figure"), strings.Count(page, "<figcaption>"))
	assert.NotContains(t, page, "<figcaption></figcaption>")
	for _, svg := range strings.Split(page, "<svg")[1:] {
		svg, _, _ = strings.Cut(svg, "</svg>")
		assert.NotContains(t, svg, "NaN")
		assert.Contains(t, svg, ")</text>", "an axis with its unit")
	}
}

func TestPagesForOrdinaryAndDegeneratePictures(t *testing.T) {
	scene, flat := testpic.Scene(130, 129), image.NewGray(image.Rect(0, 0, 8, 8))
	for _, c := range []struct {
		pictures []image.Image
		options  *study.Options
		charts   int
	}{
		{[]image.Image{scene}, nil, 21},
		{[]image.Image{flat}, &study.Options{R: []int{0}, Zones: []int{8}}, 21},
		{[]image.Image{scene, flat}, nil, 34},
	} {
		s := Study{Timings: []study.Timing{{Block: 8, Method: "FFT", Seconds: 1e-6}}}
		for _, m := range c.pictures {
			r, err := study.Run(m, c.options)
			require.NoError(t, err)
			s.Add(hostile, m, r, true)
			measurements, err := study.Sweep(m, []jpeg.Options{{Quality: 50, Subsampling: jpeg.Subsample420}, {Quality: 50, Subsampling: jpeg.Subsample444, Optimize: true}}, nil)
			require.NoError(t, err)
			s.Swept = append(s.Swept, Swept{Name: hostile, Measurements: measurements})
		}
		var page, sweep strings.Builder
		require.NoError(t, s.WriteHTML(&page))
		require.NoError(t, WriteSweepHTML(&sweep, s.Swept))
		requireSound(t, page.String())
		requireSound(t, sweep.String())
		assert.Equal(t, []int{c.charts, 5}, []int{strings.Count(page.String(), "<svg"), strings.Count(sweep.String(), "<svg")})
	}
}

func TestNamesStayTextInASpreadsheet(t *testing.T) {
	for _, name := range []string{"=A1.png", "+1.png", "-a.png", "@x.png", " =1", "1e5", "3-4", ""} {
		assert.Equal(t, "'"+name, asText(name))
	}
	assert.Equal(t, "1089930.png", asText("1089930.png"))
}
