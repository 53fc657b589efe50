//go:build linux

// Lossless times the decoding of lossless files against ffmpeg, on one core. In internal/dev/bench:
//
//	go run ./lossless "$JPEGKIT_CORPUS"/deep/real/{scan-16-bit,dng1,scan-12-bit}.jpg
//
// Both decode a stream of copies of the file, in turns, and are charged their CPU
// time. ffmpeg's time for a single copy is taken off, so that its start does not count.
package main

import (
	"bytes"
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"syscall"
	"time"

	"github.com/jpegkit/jpegkit/jpeg"
)

var (
	rounds = flag.Int("rounds", 7, "runs of each decoder on each file")
	copies = flag.Int("copies", 100, "copies of the file in a run")
)

func main() {
	flag.Parse()
	if flag.NArg() == 0 || *rounds < 1 || *copies < 1 {
		log.Fatal("usage: lossless [-rounds N] [-copies N] FILE.jpg...")
	}
	fmt.Println("| File | jpegkit | ffmpeg | Ratio |\n| --- | --- | --- | --- |")
	for _, path := range flag.Args() {
		if err := compare(path); err != nil {
			log.Fatalf("%s: %v", path, err)
		}
	}
}

func compare(path string) error {
	file, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	var ours, theirs []float64
	for range *rounds {
		own, ownErr := timeJpegkit(file)
		many, manyErr := timeFFmpeg(bytes.Repeat(file, *copies+1))
		one, oneErr := timeFFmpeg(file)
		if err := errors.Join(ownErr, manyErr, oneErr); err != nil {
			return err
		}
		ours, theirs = append(ours, milliseconds(own)), append(theirs, milliseconds(many-one))
	}
	a, b := median(ours), median(theirs)
	fmt.Printf("| %s | %.2f ms | %.2f ms | %.1f |\n", filepath.Base(path), a, b, b/a)
	return nil
}

func milliseconds(run time.Duration) float64 { return 1000 * run.Seconds() / float64(*copies) }

func median(v []float64) float64 { return slices.Sorted(slices.Values(v))[len(v)/2] }

// timeJpegkit decodes to an image, or to samples where two components make none.
func timeJpegkit(file []byte) (time.Duration, error) {
	o := jpeg.DecodeOptions{Workers: 1}
	m, err := jpeg.DecodeWith(bytes.NewReader(file), &o)
	o.Into = m
	isImage := err == nil
	decoder := jpeg.NewDecoder(bytes.NewReader(bytes.Repeat(file, *copies)), &o)
	start := cpuTime()
	for range *copies {
		if isImage {
			_, err = jpeg.DecodeWith(bytes.NewReader(file), &o)
		} else {
			_, err = decoder.DecodeSamples(context.Background())
		}
		if err != nil {
			return 0, err
		}
	}
	return cpuTime() - start, nil
}

func cpuTime() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // fails only for bad arguments
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

func timeFFmpeg(stream []byte) (time.Duration, error) {
	file, err := os.CreateTemp("", "lossless")
	if err != nil {
		return 0, err
	}
	defer func() { _ = os.Remove(file.Name()) }()
	_, err = file.Write(stream)
	if err := errors.Join(err, file.Close()); err != nil {
		return 0, err
	}
	ffmpeg := exec.Command("ffmpeg", "-nostdin", "-v", "error", "-threads", "1", "-f", "mjpeg", "-i", file.Name(), "-f", "null", "-")
	ffmpeg.Stderr = os.Stderr
	if err := ffmpeg.Run(); err != nil {
		return 0, err
	}
	return ffmpeg.ProcessState.UserTime() + ffmpeg.ProcessState.SystemTime(), nil
}
