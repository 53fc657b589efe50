//go:build linux

// Thumbnails times the command against vipsthumbnail, as whole processes on one
// core, turning the same batch of photos into smaller ones. In internal/dev/bench:
//
//	go run ./thumbnails "$JPEGKIT_CORPUS"/camera/*.jpg
//
// The two take turns, so that a change in the machine's load hits both. Every
// output is checked for its size.
package main

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"image/jpeg"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"syscall"
	"time"
)

var (
	rounds = flag.Int("rounds", 15, "runs of each program at each size, after one to warm up")
	core   = flag.Int("core", runtime.NumCPU()-1, "the core to run on")
	srgb   = flag.Bool("srgb", false, "have vipsthumbnail convert to sRGB too, as jpegkit does")
)

func main() {
	flag.Parse()
	if flag.NArg() == 0 || *rounds < 1 {
		log.Fatal("usage: thumbnails [-rounds N] [-core N] [-srgb] PHOTO.jpg...")
	}
	folder, err := os.MkdirTemp("", "thumbnails")
	if err == nil {
		err = errors.Join(compare(folder, flag.Args()), os.RemoveAll(folder))
	}
	if err != nil {
		log.Fatal(err)
	}
}

func compare(folder string, photos []string) error {
	jpegkit := filepath.Join(folder, "jpegkit")
	if err := build(jpegkit); err != nil {
		return err
	}
	fmt.Printf("%d photos, medians of %d runs on core %d\n\n", len(photos), *rounds, *core)
	fmt.Println("| Size | jpegkit | vipsthumbnail | Ratio (least to most) | Peak memory, jpegkit | vipsthumbnail |")
	fmt.Println("| --- | --- | --- | --- | --- | --- |")
	for _, size := range []int{1600, 400} {
		out := filepath.Join(folder, "out")
		ours := &program{args: []string{jpegkit, "encode", "--resize", strconv.Itoa(size), "--strip", "-q", "75", "-o", out}}
		theirs := &program{args: []string{"vipsthumbnail", "-s", strconv.Itoa(size), "-o", filepath.Join(out, "%s.jpg[Q=75,strip]")}}
		if *srgb {
			theirs.args = append(theirs.args, "--export-profile", "srgb")
		}
		for range 1 + *rounds {
			for _, p := range []*program{ours, theirs} {
				if err := p.run(photos, out, size); err != nil {
					return err
				}
			}
		}
		var ratios []float64
		for round := 1; round <= *rounds; round++ {
			ratios = append(ratios, theirs.milliseconds[round]/ours.milliseconds[round])
		}
		fmt.Printf("| %d | %.0f ms | %.0f ms | %.2f (%.2f to %.2f) | %.0f MB | %.0f MB |\n", size,
			median(ours.milliseconds[1:]), median(theirs.milliseconds[1:]), median(ratios), slices.Min(ratios), slices.Max(ratios),
			slices.Max(ours.megabytes), slices.Max(theirs.megabytes))
	}
	return nil
}

// build compiles the command in the main module, whose go.sum has what it needs.
func build(binary string) error {
	root, err := exec.Command("go", "list", "-m", "-f", "{{.Dir}}", "github.com/jpegkit/jpegkit").Output()
	if err != nil {
		return fmt.Errorf("finding the main module: %w", err)
	}
	cmd := exec.Command("go", "build", "-o", binary, "./cmd/jpegkit")
	cmd.Dir, cmd.Stderr = string(bytes.TrimSpace(root)), os.Stderr
	return cmd.Run()
}

// A program is a command line without the photos, and the figures of its runs.
type program struct {
	args                    []string
	milliseconds, megabytes []float64
}

// run makes the thumbnails in the folder out, which it creates and removes.
func (p *program) run(photos []string, out string, size int) error {
	if err := os.Mkdir(out, 0o700); err != nil {
		return err
	}
	cmd := exec.Command("taskset", slices.Concat([]string{"-c", strconv.Itoa(*core)}, p.args, photos)...)
	start := time.Now()
	remarks, err := cmd.CombinedOutput()
	elapsed := time.Since(start)
	if err != nil {
		return fmt.Errorf("%s: %w\n%s", p.args[0], err, remarks)
	}
	usage := cmd.ProcessState.SysUsage().(*syscall.Rusage)
	p.milliseconds = append(p.milliseconds, elapsed.Seconds()*1000)
	p.megabytes = append(p.megabytes, float64(usage.Maxrss)*1024/1e6)
	if err := check(out, len(photos), size); err != nil {
		return fmt.Errorf("%s: %w", p.args[0], err)
	}
	return os.RemoveAll(out)
}

// check fails unless a folder has count JPEG files whose longer side is size.
func check(folder string, count, size int) error {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return err
	}
	if len(entries) != count {
		return fmt.Errorf("it wrote %d files for %d photos", len(entries), count)
	}
	for _, entry := range entries {
		file, err := os.Open(filepath.Join(folder, entry.Name()))
		if err != nil {
			return err
		}
		config, err := jpeg.DecodeConfig(file)
		if err := errors.Join(err, file.Close()); err != nil {
			return err
		}
		if max(config.Width, config.Height) != size {
			return fmt.Errorf("%s is %dx%d; give photos of at least %d pixels", entry.Name(), config.Width, config.Height, size)
		}
	}
	return nil
}

func median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}
