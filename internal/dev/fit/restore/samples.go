package main

import (
	"bytes"
	"context"
	"fmt"
	"image"
	"image/draw"
	"image/png"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"

	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/codec/render"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/jpeg"
)

// Each picture is saved in a third of the ways for a kind of file.
var (
	standardWays = []jpeg.Options{
		{Quality: 20}, {Quality: 50}, {Quality: 10, Subsampling: jpeg.Subsample444},
		{Quality: 90}, {Quality: 75}, {Quality: 85, Subsampling: jpeg.Subsample444},
		{Quality: 35}, {Quality: 96}, {Quality: 90},
	}
	otherWays = []jpeg.Options{
		{Quality: 30, Tune: jpeg.TunePSNR}, {Quality: 70, Tune: jpeg.TunePSNR}, {Quality: 92, Tune: jpeg.TunePSNR},
		{Quality: 95, Tune: jpeg.TunePerceptual}, {Quality: 30, Tune: jpeg.TunePerceptual}, {Quality: 75, Tune: jpeg.TunePerceptual},
		{Quality: 15, Tune: jpeg.TunePerceptual}, {Quality: 50, Tune: jpeg.TunePerceptual}, {Quality: 20, Tune: jpeg.TunePerceptual},
	}
)

// A sample is a picture, and one file of it.
type sample struct {
	original, decoded *image.RGBA
	frame             frame.Frame
	plainError        float64
}

func readSamples(folder string, ways []jpeg.Options) (samples []*sample, err error) {
	names, _ := filepath.Glob(filepath.Join(folder, "*.png"))
	if len(names) == 0 {
		return nil, fmt.Errorf("%q has no PNG files", folder)
	}
	for i, name := range names {
		whole, err := readPicture(name)
		if err != nil {
			return nil, err
		}
		for _, original := range []*image.RGBA{whole, grainyPart(whole, i)} {
			decoded := image.NewRGBA(original.Rect)
			for way := i % 3; way < len(ways); way += 3 {
				s := &sample{original: original, decoded: decoded}
				if s.frame, err = save(original, &ways[way]); err != nil {
					return nil, err
				}
				s.plainError = s.squaredError(nil)
				samples = append(samples, s)
			}
		}
	}
	return samples, nil
}

// grainyPart returns a picture's corner, paler, under faint to overwhelming grain, in gray or in colour. The folder has few such pictures.
func grainyPart(m *image.RGBA, seed int) *image.RGBA {
	r, part := rand.New(rand.NewPCG(uint64(seed), 0)), image.NewRGBA(image.Rect(0, 0, 192, 192))
	draw.Draw(part, part.Rect, m, image.Point{}, draw.Src)
	deviation, grain := []float64{4, 8, 16, 32, 64, 400, 12}[seed%7], 0.0
	for i, v := range part.Pix {
		if i%4 == 0 || seed%4 == 0 {
			grain = deviation * r.NormFloat64()
		}
		if i%4 < 3 {
			part.Pix[i] = uint8(min(max(128+(float64(v)-128)/float64(1+seed%5)+grain+0.5, 0), 255))
		}
	}
	return part
}

func readPicture(name string) (*image.RGBA, error) {
	file, err := os.ReadFile(name)
	if err != nil {
		return nil, err
	}
	m, err := png.Decode(bytes.NewReader(file))
	if err != nil {
		return nil, err
	}
	return testpic.RGBA(m), nil
}

func save(m image.Image, o *jpeg.Options) (f frame.Frame, err error) {
	var file bytes.Buffer
	if err := jpeg.Encode(&file, m, o); err != nil {
		return f, err
	}
	c, _, err := jpeg.DecodeCoefficients(&file, nil)
	if err != nil {
		return f, err
	}
	f = frame.Frame{Width: c.Width, Height: c.Height, ColorSpace: frame.ColorSpace(c.ColorSpace)}
	for _, component := range c.Components {
		f.Components = append(f.Components, frame.Component(component))
	}
	return f, nil
}

func (s *sample) squaredError(filter render.Filter) float64 {
	o := render.Options{RGBA: true, Scale: 1, Workers: 1, Into: s.decoded, Filter: filter}
	if _, err := render.Render(context.Background(), &s.frame, render.Whole(&s.frame), &o); err != nil {
		panic(err) // a whole frame that we wrote
	}
	var sum int
	decoded := s.decoded.Pix[:len(s.original.Pix)]
	for i, v := range s.original.Pix {
		d := int(v) - int(decoded[i])
		sum += d * d
	}
	return float64(sum + 1)
}

// gain returns the decibels that a filter adds.
func (s *sample) gain(filter render.Filter) float64 {
	return 10 * math.Log10(s.plainError/s.squaredError(filter))
}
