package report

import (
	"encoding/csv"
	"io"
	"strconv"
	"strings"
	"unicode"

	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/study"
)

// Swept is the measurements of one picture.
type Swept struct {
	Name          string
	Width, Height int
	Measurements  []study.Measurement
}

// Coders are the entropy coders by name.
var Coders = map[string]jpeg.Options{
	"standard": {}, "optimal": {Optimize: true}, "progressive": {Progressive: true}, "arithmetic": {Arithmetic: true},
}

func coderName(o jpeg.Options) string {
	for name, coder := range Coders {
		if coder == (jpeg.Options{Optimize: o.Optimize, Progressive: o.Progressive, Arithmetic: o.Arithmetic}) {
			return name
		}
	}
	return "other"
}

// asText keeps a spreadsheet from taking a name for a formula, a number or a date.
func asText(name string) string {
	start := strings.TrimLeftFunc(name, unicode.IsSpace)
	_, err := strconv.ParseFloat(start, 64)
	likeNumber := err == nil || !strings.ContainsFunc(name, unicode.IsLetter)
	likeFormula := strings.IndexAny(name, "=+-@＝＋－＠") == 0
	if likeNumber || likeFormula || start != name {
		return "'" + name
	}
	return name
}

// WriteCSV writes a row for each measurement. clean makes a name safe to print.
func WriteCSV(w io.Writer, pictures []Swept, clean func(string) string) error {
	rows := [][]string{{
		"image", "width", "height", "quality", "subsampling", "coder", "bytes", "ratio", "bits_per_pixel",
		"seconds", "bytes_saved_per_second", "psnr", "ssimulacra2", "tune",
	}}
	for _, p := range pictures {
		for _, m := range p.Measurements {
			rows = append(rows, []string{
				asText(clean(p.Name)), whole(p.Width), whole(p.Height), whole(m.Options.Quality),
				strings.ReplaceAll(m.Options.Subsampling.String(), ":", ""), // with colons it would be a time of day
				coderName(m.Options), whole(m.Bytes), fixed(m.Ratio, 3), fixed(m.BitsPerPixel, 4),
				fixed(m.Seconds, 6), fixed(m.SavedPerSecond, 0), fixed(m.PSNR, 3), fixed(m.SSIMULACRA2, 3), m.Options.Tune.String(),
			})
		}
	}
	return csv.NewWriter(w).WriteAll(rows)
}
