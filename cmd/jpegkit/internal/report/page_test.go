package report

import (
	"bytes"
	"encoding/base64"
	"html"
	"image"
	"image/color"
	"image/png"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/cmd/jpegkit/internal/glossary"
	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/study"
)

func pagesOf(t *testing.T, m image.Image) (studied, swept string) {
	r, err := study.Run(m, nil)
	require.NoError(t, err)
	measurements, err := study.Sweep(m, []jpeg.Options{{Quality: 50, Progressive: true}}, nil)
	require.NoError(t, err)
	s := Study{Swept: []Swept{{Name: "a.png", Measurements: measurements}}}
	s.Add("a.png", m, r, true)
	var page, sweep strings.Builder
	require.NoError(t, s.WriteHTML(&page))
	require.NoError(t, WriteSweepHTML(&sweep, s.Swept))
	return page.String(), sweep.String()
}

func TestTheBusiestKodakPhotoMakesASmallPage(t *testing.T) {
	m, err := png.Decode(bytes.NewReader(testenv.ReadFile(t, testenv.Corpus(t, filepath.Join("kodak", "kodim13.png"))[0])))
	require.NoError(t, err)
	page, _ := pagesOf(t, m)
	assert.Less(t, len(page), 3_800_000, "4 MB, less room for the command's longer sweep")
	seen := map[string]bool{}
	for _, rest := range strings.Split(page, "url(")[1:] {
		data, _, _ := strings.Cut(rest, ")")
		assert.False(t, seen[data], "a picture is stored twice")
		seen[data] = true
	}
	assert.Greater(t, len(seen), 40)
	assert.False(t, strings.Contains(page, "picture--1"), "a plate has no picture")
}

func TestDetailsAreExactAndOverviewsSayWhatTheyAre(t *testing.T) {
	for _, c := range []struct {
		size, overview image.Point
		note           string
	}{
		{image.Pt(384, 200), image.Pt(384, 200), "Overview: exact pixels"},
		{image.Pt(385, 201), image.Pt(193, 101), "Overview: half size, recompressed"},
		{image.Pt(800, 200), image.Pt(384, 100), "Overview of a part: half size, recompressed"},
	} {
		var scene image.Image = testpic.Scene(c.size.X, c.size.Y)
		p := plateOf("", scene.(croppable), image.Pt(80+detailWidth/2, 40+detailHeight/2))
		assert.Equal(t, c.overview, p.Overview.Size)
		assert.Equal(t, c.note, p.OverviewNote)
		_, data, _ := strings.Cut(string(p.Detail.Data), ",")
		detail, err := png.Decode(base64.NewDecoder(base64.StdEncoding, strings.NewReader(data)))
		require.NoError(t, err)
		for y := range detailHeight {
			for x := range detailWidth {
				require.Equal(t, color.RGBAModel.Convert(scene.At(80+x, 40+y)), color.RGBAModel.Convert(detail.At(x, y)))
			}
		}
	}
}

func TestHalvingAveragesAndKeepsAnOddEdge(t *testing.T) {
	half := halved(&image.Gray{Pix: []uint8{0, 10, 100, 20, 30, 200}, Stride: 3, Rect: image.Rect(8, 8, 11, 10)})
	assert.Equal(t, []uint8{15, 15, 15, 255, 150, 150, 150, 255}, half.(*image.RGBA).Pix)
}

func TestTermsAreExplainedOnceWhereTheyFirstAppear(t *testing.T) {
	sentence := func(name string) string {
		return glossary.Terms[slices.IndexFunc(glossary.Terms, func(term glossary.Term) bool { return term.Name == name })].Sentence
	}
	studied, swept := pagesOf(t, testpic.Scene(64, 64))
	for page, names := range map[string][]string{
		studied: {"Y", "Cb", "DCT", "DC", "AC", "R", "delta", "PSNR", "RMS", "FFT", "zigzag", "Huffman", "Kraft sum", "SSIMULACRA 2"},
		swept:   {"PSNR", "SSIMULACRA 2", "subsampling", "chroma", "Huffman", "progressive"},
	} {
		_, body, _ := strings.Cut(html.UnescapeString(page), "<body>")
		for _, name := range names {
			before, after, found := strings.Cut(body, sentence(name))
			require.True(t, found, name)
			assert.False(t, strings.Contains(after, sentence(name)), name)
			earlierFigures := before[:max(strings.LastIndex(before, "</figure>"), 0)]
			assert.False(t, slices.Contains(strings.FieldsFunc(earlierFigures, func(r rune) bool { return strings.ContainsRune(" <>,.:", r) }), name), name)
		}
	}
	assert.NotContains(t, swept, "R says", "the sweep has no R")
}

func TestOnlyALongTableScrollsAndSaysSo(t *testing.T) {
	for rows, scrolls := range map[int]bool{16: false, 17: true} {
		var p page
		p.section("a", "A", "")
		p.table("T", "", Table{Header: []string{"n"}, Rows: make([][]string, rows)})
		var text strings.Builder
		require.NoError(t, p.write(&text))
		assert.Equal(t, scrolls, strings.Contains(text.String(), `class="scroll long" tabindex="0"`))
		assert.Equal(t, scrolls, strings.Contains(text.String(), "see all 17 rows"))
	}
}
