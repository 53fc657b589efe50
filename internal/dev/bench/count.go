package main

import (
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"

	"github.com/jpegkit/jpegkit/jpeg"
)

// With -count, this program builds itself for arm64, and counts that build's instructions under QEMU.
// Tracing is slow, so the inputs are made beforehand, and the traced build only has to read them.

// A countedCase is one row of the counts. It encodes if it has no source.
type countedCase struct {
	name    string
	camera  bool // it is for JPEG files
	options jpeg.Options
	source  fileSource
	scale   int
}

func countedCases() []countedCase {
	q75 := jpeg.Options{Quality: 75, Subsampling: jpeg.Subsample420, Workers: 1}
	progressive := q75
	progressive.Progressive = true
	return []countedCase{
		{name: "encode " + describe(q75), options: q75},
		{name: "encode " + describe(progressive), options: progressive},
		{name: "decode " + describe(q75), source: encodedByTurbo(q75), scale: 1},
		{name: "decode " + describe(progressive), source: encodedByTurbo(progressive), scale: 1},
		{name: "decode workers=1", camera: true, source: asItIs, scale: 1},
		{name: "decode 1/8 workers=1", camera: true, source: asItIs, scale: 8},
	}
}

func count(folders []string, filter *regexp.Regexp) (err error) {
	scratch, err := os.MkdirTemp("", "count")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(scratch)) }()
	program := filepath.Join(scratch, "bench")
	build := exec.Command("go", "build", "-ldflags", "-extldflags -static", "-o", program, ".")
	build.Env, build.Stderr = append(os.Environ(), "GOARCH=arm64", "CGO_ENABLED=1", "CC=aarch64-linux-gnu-gcc"), os.Stderr
	if err := build.Run(); err != nil {
		return fmt.Errorf("building for arm64: %w", err)
	}
	for _, folder := range folders {
		pictures, _, err := load(folder)
		if err != nil {
			return err
		}
		fmt.Printf("%-44s %9s %15s %12s\n", filepath.Base(folder)+", instructions a pixel", "jpegkit", "libjpeg-turbo", "ratio")
		for i, c := range countedCases() {
			if c.camera == (pictures[0].file != nil) && filter.MatchString(c.name) {
				err = errors.Join(err, c.report(pictures, scratch, program, "-traced", strconv.Itoa(i)))
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (c countedCase) report(pictures []*picture, scratch string, command ...string) error {
	pixels := 0.0
	for i, p := range pictures {
		data, size := p.pixels.Pix, p.pixels.Rect.Size()
		var err error
		if c.source != nil {
			data, err = c.source(p)
		}
		path, sizes := filepath.Join(scratch, strconv.Itoa(i)), binary.BigEndian.AppendUint32(nil, uint32(size.X<<16|size.Y))
		if err := errors.Join(err, os.WriteFile(path, slices.Concat(data, sizes), 0o600)); err != nil {
			return err
		}
		command, pixels = append(command, path), pixels+float64(size.X*size.Y)
	}
	sides, err := trace(command)
	if err != nil {
		return fmt.Errorf("%s: %w", c.name, err)
	}
	ours, turbo := float64(sides[0].total()), float64(sides[1].total())
	fmt.Printf("%-44s %9.2f %15.2f %12.2f\n", c.name, ours/pixels, turbo/pixels, turbo/ours)
	for _, name := range sides[0].busiest(*functions) {
		fmt.Printf("    %4.1f%%  %s\n", 100*float64(sides[0][name])/ours, filepath.Base(name))
	}
	return nil
}

// runTraced is the traced build's work. Both sides warm up on the first picture.
func (c countedCase) runTraced(paths []string) error {
	runtime.LockOSThread()
	var pictures []*picture
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			return err
		}
		data, size := data[:len(data)-4], int(binary.BigEndian.Uint32(data[len(data)-4:]))
		p := &picture{pixels: &image.RGBA{Pix: data, Stride: 4 * (size >> 16), Rect: image.Rect(0, 0, size>>16, size&0xFFFF)}, file: data}
		if c.source != nil {
			output := make([]byte, p.pixels.Stride*p.pixels.Rect.Dy())
			p.outputs = [2][]byte{output, output}
		}
		pictures = append(pictures, p)
	}
	prepare := encoders(c.options, c.options)
	if c.source != nil {
		prepare = decoders(asItIs, c.scale, 1)
	}
	sides, err := prepare(pictures)
	if err != nil {
		return err
	}
	defer sides.close()
	for _, side := range []contender{sides.ours, sides.turbo} {
		err = errors.Join(err, side(0))
		mark()
		for i := range pictures {
			err = errors.Join(err, side(i))
		}
		mark()
	}
	return err
}

// mark shows in the trace, where it starts and stops the counting.
//
//go:noinline
func mark() {}
