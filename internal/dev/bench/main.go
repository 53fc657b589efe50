// Command bench prints jpegkit's speed as ratios to libjpeg-turbo's and to
// image/jpeg's, on the PNG pictures in the folders that it is given.
//
// Machines drift, so the codecs take turns picture by picture, and each figure
// is the median over the rounds.
package main

import (
	"flag"
	"fmt"
	"image"
	"image/draw"
	"image/png"
	"log"
	"os"
	"path/filepath"
	"regexp"
	"runtime/pprof"
	"slices"
	"time"
)

var (
	rounds  = flag.Int("rounds", 15, "rounds over the pictures")
	only    = flag.String("only", "", "run the cases that match this regular expression")
	crop    = flag.Int("crop", 0, "use a square of this size from the middle of each picture")
	profile = flag.String("profile", "", "write a CPU profile to this file")
)

func main() {
	flag.Parse()
	if err := run(flag.Args()); err != nil {
		log.Fatal(err)
	}
}

func run(folders []string) error {
	filter, err := regexp.Compile(*only)
	if err != nil || len(folders) == 0 {
		return fmt.Errorf("usage: bench [flags] FOLDER...; see -help")
	}
	if *profile != "" {
		f, err := os.Create(*profile)
		if err != nil {
			return err
		}
		if err := pprof.StartCPUProfile(f); err != nil {
			return err
		}
		defer pprof.StopCPUProfile()
	}
	for _, folder := range folders {
		pictures, err := load(folder)
		if err != nil {
			return err
		}
		fmt.Printf("%-44s %9s %15s %12s\n", filepath.Base(folder), "Mpixel/s", "x libjpeg-turbo", "x image/jpeg")
		for _, c := range cases() {
			if !filter.MatchString(c.name()) {
				continue
			}
			if err := report(c, pictures); err != nil {
				return fmt.Errorf("%s: %w", c.name(), err)
			}
		}
	}
	return nil
}

func load(folder string) (pictures []*image.RGBA, err error) {
	paths, _ := filepath.Glob(filepath.Join(folder, "*.png"))
	if len(paths) == 0 {
		return nil, fmt.Errorf("%s holds no PNG file", folder)
	}
	for _, path := range paths {
		f, err := os.Open(path)
		if err != nil {
			return nil, err
		}
		m, err := png.Decode(f)
		_ = f.Close()
		if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		size := m.Bounds().Size()
		if *crop > 0 {
			size = image.Pt(*crop, *crop)
		}
		rgba := image.NewRGBA(image.Rectangle{Max: size})
		draw.Draw(rgba, rgba.Rect, m, m.Bounds().Size().Sub(size).Div(2), draw.Src)
		pictures = append(pictures, rgba)
	}
	return pictures, nil
}

// A contender does the work of a case on picture i.
type contender func(i int) error

// race returns, for each round, the seconds that ours and the peer took.
func race(ours, peer contender, pictures, rounds int) (times [][2]float64, err error) {
	for round := -1; round < rounds; round++ { // the first only warms up
		var total [2]float64
		for i := range pictures {
			// Whoever goes second finds the picture in cache, so they swap.
			for turn := range 2 {
				side := (turn + i + round + 1) % 2
				start := time.Now()
				if err := [2]contender{ours, peer}[side](i); err != nil {
					return nil, err
				}
				total[side] += time.Since(start).Seconds()
			}
		}
		times = append(times, total)
	}
	return times[1:], nil
}

func median(times [][2]float64, figure func(ours, peer float64) float64) float64 {
	var figures []float64
	for _, t := range times {
		figures = append(figures, figure(t[0], t[1]))
	}
	slices.Sort(figures)
	return figures[len(figures)/2]
}

func report(c testCase, pictures []*image.RGBA) error {
	sides, err := c.contenders(pictures)
	if err != nil {
		return err
	}
	defer sides.close()
	pixels := 0
	for _, m := range pictures {
		pixels += m.Rect.Dx() * m.Rect.Dy()
	}
	ratio := func(ours, peer float64) float64 { return peer / ours }
	times, err := race(sides.ours, sides.turbo, len(pictures), max(*rounds, 1))
	if err != nil {
		return err
	}
	speed := median(times, func(ours, _ float64) float64 { return float64(pixels) / ours / 1e6 })
	fmt.Printf("%-44s %9.0f %15.2f", c.name(), speed, median(times, ratio))
	if sides.standard != nil && *profile == "" {
		times, err = race(sides.ours, sides.standard, len(pictures), 3)
		if err != nil {
			return err
		}
		fmt.Printf(" %12.2f", median(times, ratio))
	}
	fmt.Println()
	return nil
}
