package main

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"os/exec"
	"regexp"

	"github.com/jpegkit/jpegkit/jpeg"
)

// spin keeps one core busy until its input ends, so it cannot outlive its parent.
func spin() {
	go func() {
		_, _ = io.Copy(io.Discard, os.Stdin)
		os.Exit(0)
	}()
	for { //nolint:staticcheck // spinning is the purpose
	}
}

func startNeighbour() (stop func(), err error) {
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	child := exec.Command(self, "-spin")
	input, err := child.StdinPipe()
	if err != nil {
		return nil, err
	}
	return func() { _, _ = input.Close(), child.Wait() }, child.Start()
}

// reportNeighbour compares default workers with one, while another process takes a core.
func reportNeighbour(title string, pictures []*picture, filter *regexp.Regexp) error {
	source := fileSource(asItIs)
	if pictures[0].file == nil {
		source = encodedByTurbo(jpeg.Options{Quality: 75})
	}
	files, err := source.files(pictures)
	if err != nil {
		return err
	}
	decode := func(scale, workers int) contender {
		return func(i int) error {
			o := jpeg.DecodeOptions{Into: pictures[i].output(workers, scale), Scale: scale, Workers: workers}
			_, err := jpeg.DecodeWith(bytes.NewReader(files[i]), &o)
			return err
		}
	}
	encode := func(workers int) contender {
		return func(i int) error {
			return jpeg.Encode(io.Discard, pictures[i].pixels, &jpeg.Options{Quality: 75, Workers: workers})
		}
	}
	stop, err := startNeighbour()
	if err != nil {
		return err
	}
	defer stop()
	fmt.Printf("%-44s %9s %15s\n", title+", beside a busy process", "Mpixel/s", "x Workers: 1")
	for _, c := range []struct {
		name       string
		usual, one contender
	}{
		{"decode", decode(1, 0), decode(1, 1)},
		{"decode 1/8", decode(8, 0), decode(8, 1)},
		{"encode q75", encode(0), encode(1)},
	} {
		if !filter.MatchString(c.name) {
			continue
		}
		times, err := race(c.usual, c.one, len(pictures), *rounds, true)
		if err != nil {
			return fmt.Errorf("%s: %w", c.name, err)
		}
		speed, ratio := times.medians(pictures, every)
		fmt.Printf("%-44s %9.0f %15.2f\n", c.name, speed, ratio)
	}
	return nil
}
