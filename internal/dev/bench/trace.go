package main

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"io"
	"maps"
	"os"
	"os/exec"
	"slices"
	"strings"
)

// counts are instructions by function.
type counts map[string]int

func (c counts) total() (n int) {
	for _, instructions := range c {
		n += instructions
	}
	return n
}

func (c counts) busiest(n int) []string {
	names := slices.SortedFunc(maps.Keys(c), func(a, b string) int { return cmp.Or(c[b]-c[a], strings.Compare(a, b)) })
	return names[:min(n, len(names))]
}

// trace runs an arm64 program as a Neoverse N1, and counts what it does between its two pairs of marks.
func trace(command []string) (sides [2]counts, err error) {
	log, end, err := os.Pipe()
	if err != nil {
		return sides, err
	}
	qemu := exec.Command("qemu-aarch64", append([]string{"-cpu", "neoverse-n1", "-d", "in_asm,exec,nochain", "-D", "/dev/fd/3"}, command...)...)
	qemu.Env = append(os.Environ(), "GOGC=off", "GOMAXPROCS=1", "GODEBUG=asyncpreemptoff=1")
	qemu.ExtraFiles, qemu.Stderr = []*os.File{end}, os.Stderr
	if err := errors.Join(qemu.Start(), end.Close()); err != nil {
		return sides, errors.Join(err, log.Close())
	}
	sides, err = readTrace(log)
	return sides, errors.Join(err, log.Close(), qemu.Wait())
}

// readTrace reads QEMU's log. That lists a block of instructions when it is translated, and has a line for each time that it runs:
//
//	IN: main.mark
//	0x004a1b20:  d65f03c0  ret
//	Trace 0: 0x7f3c4c000100 [00000000/00000000004a1b20/00000001/00000200] main.mark
//
// Only the thread that makes the marks is counted. The runtime's others wake by the clock, and so oftener under a tracer.
func readTrace(log io.Reader) (sides [2]counts, err error) {
	type block struct {
		function string
		length   int
		runs     [2]int
	}
	var listing *block
	var thread string
	blocks, marks := map[string]*block{}, 0
	lines := bufio.NewScanner(log)
	lines.Buffer(make([]byte, 1<<20), 1<<20)
	for lines.Scan() {
		line := lines.Bytes()
		switch {
		case bytes.HasPrefix(line, []byte("IN:")):
			listing = &block{function: string(bytes.TrimSpace(line[3:]))}
		case bytes.HasPrefix(line, []byte("0x")) && listing != nil:
			if listing.length == 0 {
				address, _, _ := bytes.Cut(bytes.TrimLeft(line, "0x"), []byte(":"))
				blocks[string(address)] = cmp.Or(blocks[string(address)], listing)
			}
			listing.length++
		case bytes.HasPrefix(line, []byte("Trace")):
			who, rest, _ := bytes.Cut(line, []byte(":"))
			_, rest, _ = bytes.Cut(rest, []byte("/"))
			address, _, _ := bytes.Cut(rest, []byte("/"))
			b := blocks[string(bytes.TrimLeft(address, "0"))]
			switch {
			case b == nil:
				return sides, errors.New("QEMU ran a block that it did not list")
			case b.function == "main.mark":
				marks, thread = marks+1, string(who)
			case marks%2 == 1 && thread == string(who):
				b.runs[marks/2%2]++
			}
		}
	}
	if marks != 4 {
		return sides, cmp.Or(lines.Err(), errors.New("the trace lacks its marks"))
	}
	for side := range sides {
		sides[side] = counts{}
		for _, b := range blocks {
			sides[side][b.function] += b.runs[side] * b.length
		}
	}
	return sides, lines.Err()
}
