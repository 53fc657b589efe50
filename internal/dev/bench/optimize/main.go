//go:build linux

// Optimize times the command against jpegoptim, as whole processes on one core,
// with both stripping the same photos in place. In internal/dev/bench:
//
//	go run ./optimize "$JPEGKIT_CORPUS"/camera/*.jpg
//
// The two take turns on fresh copies, so that a change in the machine's load hits
// both. In the round that warms up, djpeg checks the pixels of every output.
package main

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"time"
)

var (
	rounds = flag.Int("rounds", 9, "runs of each program, after one to warm up")
	core   = flag.Int("core", runtime.NumCPU()-1, "the core to run on")
)

func main() {
	flag.Parse()
	if flag.NArg() == 0 || *rounds < 1 {
		log.Fatal("usage: optimize [-rounds N] [-core N] PHOTO.jpg...")
	}
	folder, err := os.MkdirTemp("", "optimize")
	if err == nil {
		err = errors.Join(compare(folder, flag.Args()), os.RemoveAll(folder))
	}
	if err != nil {
		log.Fatal(err)
	}
}

func compare(folder string, photos []string) error {
	jpegkit := filepath.Join(folder, "jpegkit")
	// The main module, three folders up, has the go.sum that the command needs.
	if out, err := exec.Command("go", "build", "-C", "../../..", "-o", jpegkit, "./cmd/jpegkit").CombinedOutput(); err != nil {
		return fmt.Errorf("building the command: %w\n%s", err, out)
	}
	programs := []*program{
		{args: []string{jpegkit, "optimize", "--strip"}},
		{args: []string{"jpegoptim", "--all-progressive", "--strip-all"}},
	}
	for round := range 1 + *rounds {
		for _, p := range programs {
			if err := p.run(photos, folder, round == 0); err != nil {
				return fmt.Errorf("%s: %w", p.args[0], err)
			}
		}
	}
	fmt.Printf("%d photos, medians of %d runs on core %d\n\n", len(photos), *rounds, *core)
	fmt.Println("| Program | Bytes | CPU time (least to most) | Elapsed |")
	fmt.Println("| --- | --- | --- | --- |")
	for _, p := range programs {
		slices.Sort(p.cpu)
		slices.Sort(p.elapsed)
		fmt.Printf("| %s | %d | %d ms (%d to %d) | %d ms |\n", filepath.Base(p.args[0]), p.bytes,
			p.cpu[*rounds/2], p.cpu[0], p.cpu[*rounds-1], p.elapsed[*rounds/2])
	}
	return nil
}

// A program is a command line without the photos, and the figures of its runs.
type program struct {
	args         []string
	bytes        int     // of all outputs
	cpu, elapsed []int64 // in milliseconds
}

// run works on copies of the photos in folder.
func (p *program) run(photos []string, folder string, warmUp bool) error {
	copies := make([]string, len(photos))
	for i, photo := range photos {
		copies[i] = filepath.Join(folder, strconv.Itoa(i)+".jpg")
		data, err := os.ReadFile(photo)
		if err := errors.Join(err, os.WriteFile(copies[i], data, 0o600)); err != nil {
			return err
		}
	}
	cmd := exec.Command("taskset", slices.Concat([]string{"-c", strconv.Itoa(*core)}, p.args, copies)...)
	start := time.Now()
	if remarks, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("%w\n%s", err, remarks)
	}
	if warmUp {
		return p.check(photos, copies)
	}
	p.elapsed = append(p.elapsed, time.Since(start).Milliseconds())
	p.cpu = append(p.cpu, (cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()).Milliseconds())
	return nil
}

// check adds up the outputs' sizes, and fails unless each has its photo's pixels.
func (p *program) check(photos, outputs []string) error {
	for i, photo := range photos {
		want, wantErr := exec.Command("djpeg", photo).Output()
		got, gotErr := exec.Command("djpeg", outputs[i]).Output()
		data, err := os.ReadFile(outputs[i])
		if err := errors.Join(wantErr, gotErr, err); err != nil {
			return err
		}
		if !bytes.Equal(got, want) {
			return fmt.Errorf("the pixels of %s have changed", photo)
		}
		p.bytes += len(data)
	}
	return nil
}
