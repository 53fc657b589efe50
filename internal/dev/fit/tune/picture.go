package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"

	"github.com/jpegkit/jpegkit/internal/codec/raster"
	"github.com/jpegkit/jpegkit/internal/codec/tune"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/internal/machine/parallel"
	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/metrics"
)

// The measures of quality, and the ranges of them that people use.
const (
	byPSNR = iota
	byScore
	byButteraugli // less its logarithm, so that it rises with quality too
	measures
)

var usedRanges = [measures][2]float64{{30, 42}, {55, 85}, {-math.Log(2), -math.Log(0.6)}}

// A point is the outcome of one encoding.
type point struct {
	logSize float64
	scores  [measures]float64
	full    bool // chroma
}

// A curve is points in rising order of quality.
type curve []point

// logSizeAt interpolates the size at a score, and goes on straight beyond the ends.
func (c curve) logSizeAt(measure int, score float64) float64 {
	i := 1
	for i < len(c)-1 && c[i].scores[measure] < score {
		i++
	}
	a, b := c[i-1], c[i]
	return a.logSize + (b.logSize-a.logSize)*(score-a.scores[measure])/max(b.scores[measure]-a.scores[measure], 0.01)
}

// qualities are those of each picture's curves.
var qualities = []int{12, 25, 45, 65, 80, 90, 96}

type picture struct {
	rgba      *image.RGBA
	reference *metrics.Reference
	start     curve     // of the model that the descent starts from
	shifts    []float32 // of the scale, that keep each quality's score where it started
}

// must is for errors that only a fault in the codec could cause.
func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func each(n int, do func(i int)) { parallel.Each(runtime.GOMAXPROCS(0), n, func(_, i int) { do(i) }) }

func load(folder string) (pictures []*picture, err error) {
	paths, _ := filepath.Glob(filepath.Join(folder, "*.png"))
	if len(paths) == 0 {
		return nil, fmt.Errorf("%s holds no PNG file", folder)
	}
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		file, err := png.Decode(bytes.NewReader(data))
		if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		src := must(raster.New(file, color.RGBA{255, 255, 255, 255}))
		for _, part := range tiles(src.Copy()) {
			reference, err := metrics.NewReference(part)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", path, err)
			}
			pictures = append(pictures, &picture{rgba: part, reference: reference, shifts: make([]float32, len(qualities))})
		}
	}
	return pictures, nil
}

func (p *picture) measure(file *bytes.Buffer, err error) point {
	// A tile bears its part of a whole picture's headers.
	size := float64(must(file.Len(), err))
	if *tile > 0 {
		size -= 0.75 * float64(must(metrics.CountBits(file.Bytes(), nil)).Headers/8)
	}
	decoded := must(jpeg.DecodeWith(file, &jpeg.DecodeOptions{RGBA: true, Workers: 1}))
	psnr := min(must(metrics.PSNR(p.rgba, decoded)).RGB, 70)
	result := point{logSize: math.Log(size), scores: [measures]float64{byPSNR: psnr}}
	if *goalName != "psnr" {
		result.scores[byScore] = must(p.reference.SSIMULACRA2(decoded))
	}
	if *butteraugli > 0 {
		result.scores[byButteraugli] = -math.Log(max(must(distance(p.rgba, decoded)), 0.01))
	}
	return result
}

func tiles(m *image.RGBA) (parts []*image.RGBA) {
	if *tile <= 0 {
		return []*image.RGBA{m}
	}
	for y := 0; y+*tile <= m.Rect.Dy(); y += *tile {
		for x := 0; x+*tile <= m.Rect.Dx(); x += *tile {
			parts = append(parts, m.SubImage(image.Rect(x, y, x+*tile, y+*tile)).(*image.RGBA))
		}
	}
	return parts
}

// distance runs Butteraugli, and returns its 3-norm.
func distance(pictures ...image.Image) (float64, error) {
	folder, err := os.MkdirTemp("", "fit")
	if err != nil {
		return 0, err
	}
	defer func() { _ = os.RemoveAll(folder) }()
	cmd := exec.Command("butteraugli_main", "0.ppm", "1.ppm", "--pnorm", "3")
	for i, m := range pictures {
		err = errors.Join(err, os.WriteFile(filepath.Join(folder, cmd.Args[1+i]), testpic.PPM(testpic.RGBA(m)), 0o600))
	}
	cmd.Dir = folder
	out, runErr := cmd.Output()
	err = errors.Join(err, runErr)
	if err != nil {
		return 0, err
	}
	_, norm, _ := strings.Cut(string(out), "norm:")
	return strconv.ParseFloat(strings.TrimSpace(norm), 64)
}

func (p *picture) plain(o *jpeg.Options) point {
	file := new(bytes.Buffer)
	return p.measure(file, jpeg.Encode(file, p.rgba, o))
}

func (p *picture) tuned(model *tune.Model, scale float32, fullChroma bool) point {
	src, settings := must(raster.New(p.rgba, color.RGBA{})), tune.Settings{Model: model, Progressive: true, Workers: 1}
	if fullChroma {
		settings.H, settings.V = 1, 1
	}
	c := &jpeg.Coefficients{Width: src.Width, Height: src.Height, ColorSpace: jpeg.YCbCr}
	for _, component := range tune.New(context.Background(), &src, settings).Quantize(scale) {
		c.Components = append(c.Components, jpeg.Component(component))
	}
	file := new(bytes.Buffer)
	result := p.measure(file, jpeg.EncodeCoefficients(file, c, &jpeg.Options{Progressive: true, Tune: jpeg.TunePSNR, Workers: 1}))
	result.full = c.Components[0].H == 1
	return result
}
