package report

import (
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/study"
)

// WriteSweepHTML writes a page of charts for pictures that were measured with the same settings.
func WriteSweepHTML(w io.Writer, pictures []Swept) error {
	p := &page{Title: "What each JPEG setting costs", Lead: "Real encodings of " + subject(pictures) + "."}
	sweepSections(p, pictures)
	p.section("all", "All measurements", "A row for each picture and setting.")
	t := newTable("", "picture", "quality", "subsampling", "coder", "bytes", "ratio", "time, ms", "PSNR, dB", "SSIMULACRA 2")
	for _, picture := range pictures {
		for _, m := range picture.Measurements {
			t.add(picture.Name, whole(m.Options.Quality), m.Options.Subsampling.String(), coderName(m.Options), whole(m.Bytes),
				fixed(m.Ratio, 2), fixed(1000*m.Seconds, 2), fixed(m.PSNR, 2), fixed(m.SSIMULACRA2, 2))
		}
	}
	p.table("By picture", "The ratio compares with a byte for each channel of each pixel.", t)
	return p.write(w)
}

func subject(pictures []Swept) string {
	if len(pictures) == 1 {
		return pictures[0].Name
	}
	return fmt.Sprintf("%d pictures; the charts show means", len(pictures))
}

// means averages each setting's figures over the pictures, leaving out those that are not finite.
func means(pictures []Swept) (all []study.Measurement) {
	fields := func(m *study.Measurement) []*float64 {
		return []*float64{&m.Ratio, &m.BitsPerPixel, &m.Seconds, &m.SavedPerSecond, &m.PSNR, &m.SSIMULACRA2}
	}
	for i, first := range pictures[0].Measurements {
		mean := study.Measurement{Options: first.Options}
		for k, sum := range fields(&mean) {
			n := 0.0
			for _, p := range pictures {
				if v := *fields(&p.Measurements[i])[k]; !math.IsInf(v, 0) && !math.IsNaN(v) {
					*sum, n = *sum+v, n+1
				}
			}
			*sum /= n
		}
		all = append(all, mean)
	}
	slices.SortStableFunc(all, func(a, b study.Measurement) int { return a.Options.Quality - b.Options.Quality })
	return all
}

func distinct[T string | jpeg.Subsampling](all []study.Measurement, key func(jpeg.Options) T) (values []T) {
	for _, m := range all {
		if !slices.Contains(values, key(m.Options)) {
			values = append(values, key(m.Options))
		}
	}
	return values
}

func sweepSections(p *page, pictures []Swept) {
	all := means(pictures)
	coders, layouts := distinct(all, coderName), distinct(all, func(o jpeg.Options) jpeg.Subsampling { return o.Subsampling })
	curves := func(c chart, point func(study.Measurement) (x, y float64)) *chart {
		for i, coder := range coders {
			for j, layout := range layouts {
				line := slices.DeleteFunc(slices.Clone(all), func(m study.Measurement) bool {
					return coderName(m.Options) != coder || m.Options.Subsampling != layout
				})
				c.add(fmt.Sprintf("%s, %v", coder, layout), 1+i, j, len(line), func(k int) (x, y float64) { return point(line[k]) })
			}
		}
		return &c
	}
	const quality, size = "quality setting (1 to 100)", "size (bits a pixel)"
	p.section("files", "Real files", "Size, time and quality of "+subject(pictures)+". Huffman and arithmetic coders give the same pixels; only size and time differ.")
	p.chart("Size", "Size climbs steeply at high qualities, and is larger without subsampling of the chroma.",
		curves(chart{x: quality, y: size, fromZero: true}, func(m study.Measurement) (x, y float64) { return float64(m.Options.Quality), m.BitsPerPixel }))
	p.chart("Time to encode", "More coefficients survive at high qualities, so there is more to code.",
		curves(chart{x: quality, y: "time (ms a picture)", fromZero: true}, func(m study.Measurement) (x, y float64) { return float64(m.Options.Quality), 1000 * m.Seconds }))
	p.chart("PSNR against size", "Higher and further left is better. PSNR counts every error alike.",
		curves(chart{x: size, y: "PSNR of red, green and blue (dB)"}, func(m study.Measurement) (x, y float64) { return m.BitsPerPixel, m.PSNR }))
	p.chart("Perceived quality against size", "SSIMULACRA 2 models the eye: 70 is high quality, and 90 cannot be told from the original.",
		curves(chart{x: size, y: "SSIMULACRA 2 (points of 100)"}, func(m study.Measurement) (x, y float64) { return m.BitsPerPixel, m.SSIMULACRA2 }))

	saved := &chart{x: "coder", y: "bytes saved a second (MB/s)", categories: coders}
	for j, layout := range layouts {
		saved.add(layout.String(), 1+j, 0, len(coders), func(i int) (x, y float64) {
			for _, m := range all {
				if coderName(m.Options) == coders[i] && m.Options.Subsampling == layout {
					y += m.SavedPerSecond / 1e6 * float64(len(coders)*len(layouts)) / float64(len(all))
				}
			}
			return float64(i), y
		})
	}
	p.chart("Bytes saved a second, by coder", "Raw size less file size, over the time to encode, as a mean over the qualities. A few percent more take much more time.", saved)
	t := newTable("", "quality", "subsampling", "coder", "ratio", "time, ms", "PSNR, dB", "SSIMULACRA 2")
	for _, m := range all {
		t.add(whole(m.Options.Quality), m.Options.Subsampling.String(), coderName(m.Options), fixed(m.Ratio, 2), fixed(1000*m.Seconds, 2), fixed(m.PSNR, 2), fixed(m.SSIMULACRA2, 2))
	}
	p.table("By setting", "The figures behind these charts.", t)
}
