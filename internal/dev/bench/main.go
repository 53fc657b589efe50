// Command bench prints jpegkit's speed as ratios to libjpeg-turbo's and to
// image/jpeg's, on the folders that it is given: of PNG pictures, or of JPEG
// files as cameras wrote them.
//
// Machines drift, so the codecs take turns picture by picture, and each figure
// is the median over the rounds.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"runtime/pprof"
	"slices"
)

var (
	rounds  = flag.Int("rounds", 15, "rounds over the pictures; slow cases run a third of them")
	only    = flag.String("only", "", "run the cases that match this regular expression")
	crop    = flag.Int("crop", 0, "use a square of this size from the middle of each PNG picture")
	profile = flag.String("profile", "", "write a CPU profile to this file")

	neighbour = flag.Bool("neighbour", false, "compare default workers with one, while another process takes a core")
	spinning  = flag.Bool("spin", false, "be that other process")

	counting  = flag.Bool("count", false, "count arm64 instructions under QEMU, in place of timing")
	functions = flag.Int("functions", 0, "with -count, list so many of jpegkit's busiest functions")
	traced    = flag.Int("traced", -1, "be the program that -count traces, for this case")
)

func main() {
	flag.Parse()
	if *spinning {
		spin()
	}
	if err := run(flag.Args()); err != nil {
		log.Fatal(err)
	}
}

func run(folders []string) error {
	if *traced >= 0 {
		return countedCases()[*traced].runTraced(folders)
	}
	filter, err := regexp.Compile(*only)
	if err != nil || len(folders) == 0 {
		return fmt.Errorf("usage: bench [flags] FOLDER...; see -help")
	}
	if *counting {
		return count(folders, filter)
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
	fmt.Println(machine())
	for _, folder := range folders {
		if err := reportFolder(folder, filter); err != nil {
			return err
		}
	}
	return nil
}

func reportFolder(folder string, filter *regexp.Regexp) error {
	pictures, cases, err := load(folder)
	if err != nil {
		return err
	}
	if *neighbour {
		return reportNeighbour(filepath.Base(folder), pictures, filter)
	}
	fmt.Printf("%-44s %9s %15s %12s\n", filepath.Base(folder), "Mpixel/s", "x libjpeg-turbo", "x image/jpeg")
	for _, c := range cases {
		if !filter.MatchString(c.name) {
			continue
		}
		if err := report(c, pictures); err != nil {
			return fmt.Errorf("%s: %w", c.name, err)
		}
	}
	return nil
}

func report(c testCase, pictures []*picture) error {
	sides, err := c.prepare(pictures)
	if err != nil {
		return err
	}
	defer sides.close()
	runtime.GC() // so that no side pays for the preparation
	var turbo, standard timings
	if sides.turbo != nil {
		n := *rounds
		if c.slow {
			n /= 3
		}
		turbo, err = race(sides.ours, sides.turbo, len(pictures), n, !c.slow)
		if err != nil {
			return err
		}
	}
	if sides.standard != nil && (*profile == "" || turbo == nil) {
		standard, err = race(sides.ours, sides.standard, len(pictures), *rounds/3, false)
		if err != nil {
			return err
		}
	}
	printRow := func(name string, chosen func(int) bool) {
		var speed, ratio float64
		var ratios [2]string
		for column, times := range slices.Backward([]timings{turbo, standard}) {
			if times != nil {
				speed, ratio = times.medians(pictures, chosen)
				ratios[column] = fmt.Sprintf("%.2f", ratio)
			}
		}
		fmt.Printf("%-44s %9.0f %15s %12s\n", name, speed, ratios[0], ratios[1])
	}
	printRow(c.name, every)
	if slices.Contains(sides.restarts, true) && slices.Contains(sides.restarts, false) {
		printRow("  files with restart markers", func(i int) bool { return sides.restarts[i] })
		printRow("  files without", func(i int) bool { return !sides.restarts[i] })
	}
	return nil
}
