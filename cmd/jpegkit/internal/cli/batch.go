package cli

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"runtime"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/jpegkit/jpegkit/cmd/jpegkit/internal/atomicfile"
)

// batchFlags are the flags of a subcommand that takes many files.
type batchFlags struct {
	recursive, asJSON bool
	exclude           globs
}

func (f *batchFlags) register(cmd *cobra.Command) {
	registerRecursive(cmd, &f.recursive)
	cmd.Flags().Var(&f.exclude, "exclude", "pass over the files and folders that match `GLOB`, by name or by the end of their path; may be repeated")
	cmd.Flags().BoolVar(&f.asJSON, "json", false, "print a JSON array with an object for each file")
}

func registerRecursive(cmd *cobra.Command, recursive *bool) {
	cmd.Flags().BoolVarP(recursive, "recursive", "r", false, "take the pictures in folders, and in the folders below")
}

// A batch is the same work on many files. They run in parallel, and are reported
// in order, so that the number of cores shows in nothing but the time.
type batch struct {
	batchFlags
	inputs        []string
	extensions    []string // of the files that are taken from a folder, in lower case
	outputs       *outputs // nil if the work writes nothing, or works in place
	verb          string   // of the summary; empty for work that prints its own results, in JSON too
	dryRun        bool
	alwaysSums    bool  // a single file gets a summary too
	strips        bool  // the user wants files to be rid of something private
	workers       int   // threads in all; 0 is one for each core
	bytesPerPixel int64 // the memory that the work needs; 0 is usualBytesPerPixel

	// work does one file, with a console of its own, in whose record it may say
	// more than out.write does. Without outputs, out has no path.
	work func(c *console, input string, out output) error
}

func (b *batch) summaryVerb() string {
	if b.dryRun {
		return "would " + map[string]string{"encoded": "encode", "decoded": "decode", "transformed": "transform", "optimized": "optimize"}[b.verb]
	}
	return b.verb
}

// A job is one file of a batch, from its start until it is reported.
type job struct {
	source
	console  *console
	printed  strings.Builder
	out      output
	memory   int64
	finished bool
}

// A runner is a batch under way. Only the work itself leaves its goroutine.
type runner struct {
	batch
	console *console
	several bool // there may be more than one file
	slots   int  // for files that run at once

	window   []*job // not yet reported, in order
	finished chan *job
	running  int
	memory   int64 // of the running jobs

	files   walk
	summary summary
	array   jsonArray
	interruption
}

// jobsPerSlot bounds how far the work runs ahead of a slow file.
const jobsPerSlot = 16

// The command puts off its first collection, which pays only in a short run.
// After longRun files, garbage would just pile up.
const longRun = 100

// run does a batch, and goes on past a file that fails.
func (c *console) run(b batch) error {
	r := &runner{batch: b, console: c, several: b.hasSeveral(b.inputs), finished: make(chan *job)}
	r.slots = min(cmp.Or(b.workers, runtime.GOMAXPROCS(0)), maxSlots)
	r.files = walk{inputs: b.inputs, recursive: b.recursive, extensions: b.extensions, exclude: b.exclude, outputs: b.outputs}
	showsProgress := r.several && b.verb != "" && isTerminal(c.stderr)
	if showsProgress {
		c.progress = c.startProgress(r.files.count(), 1)
		defer c.endProgress()
	}
	defer r.watch()()
	r.files.visit = r.start
	r.files.settle = func() { r.waitUntil(func() bool { return len(r.window) == 0 }) }
	r.files.run()
	r.files.settle()
	r.conclude()
	return r.summary.outcome()
}

// conclude ends a batch, be it whole or not.
func (r *runner) conclude() {
	c := r.console
	if r.outputs != nil {
		r.outputs.folders.finish()
	}
	if r.asJSON {
		r.array.end(c)
	}
	r.summary.sayRemarks(c)
	r.files.passedOver.say(c, r.strips)
	if r.verb != "" && (r.several || (r.alwaysSums || r.dryRun) && r.summary.failed == 0 || r.summary.skipped > 0) {
		c.remark(r.summary.line(r.summaryVerb()))
	}
}

func (f batchFlags) hasSeveral(inputs []string) bool {
	return len(inputs) > 1 || f.recursive && slices.ContainsFunc(inputs, isFolder)
}

// start begins a file's work as soon as there is room for it.
func (r *runner) start(s source) {
	j := &job{source: s, out: output{input: s.path}}
	record := &record{Input: s.path, DryRun: r.dryRun}
	j.console = &console{stdin: r.console.stdin, stdout: &j.printed, stderr: r.console.stderr, record: record, threads: r.workers, batch: r.ctx}
	if s.info != nil && s.info.Mode().IsRegular() {
		record.BytesBefore = s.info.Size()
	}
	if r.outputs != nil && j.err == nil {
		j.out = r.outputs.outputFor(s, record)
	}
	r.waitUntil(func() bool { return len(r.window) < jobsPerSlot*r.slots && !slices.ContainsFunc(r.window, j.meets) })
	if r.outputs != nil && j.err == nil {
		j.err = j.out.claim()
	}
	if j.err != nil {
		j.finished = true
		r.window = append(r.window, j)
		r.reportFinished()
		return
	}
	if r.several && r.slots > 1 {
		j.memory = memoryFor(s, cmp.Or(r.bytesPerPixel, usualBytesPerPixel))
		if j.memory < memoryBudget {
			j.console.threads = min(r.workers, 1)
		}
	}
	r.waitUntil(func() bool { return r.running == 0 || r.running < r.slots && r.memory+j.memory <= memoryBudget })
	r.window = append(r.window, j)
	r.running, r.memory = r.running+1, r.memory+j.memory
	go func() {
		j.err = r.work(j.console, j.path, j.out)
		r.finished <- j
	}()
}

// meets reports whether two jobs may touch the same file, so that their order
// matters. Some file systems ignore the case of a name.
func (j *job) meets(other *job) bool {
	sameInput := j.path == other.path || sameFile(j.info, other.info)
	sameName := j.out.path != "" && strings.EqualFold(j.out.path, other.out.path)
	return sameInput || sameName || sameFile(j.out.existing, other.out.existing)
}

func sameFile(a, b fs.FileInfo) bool { return a != nil && b != nil && os.SameFile(a, b) }

// waitUntil lets jobs finish until ready holds, as it must once none is left.
func (r *runner) waitUntil(ready func() bool) {
	for r.ctx.Err() == nil && !ready() {
		select {
		case j := <-r.finished:
			r.collect(j)
		case <-r.ctx.Done():
		}
		if r.ctx.Err() == nil {
			r.reportFinished()
		}
	}
	if r.ctx.Err() != nil {
		r.stop()
	}
}

func (r *runner) collect(j *job) {
	j.finished = true
	r.running, r.memory = r.running-1, r.memory-j.memory
}

func (r *runner) reportFinished() {
	for len(r.window) > 0 && r.window[0].finished {
		if errors.Is(r.window[0].err, atomicfile.ErrInterrupted) {
			<-r.ctx.Done() // the signal is on its way here
			return
		}
		r.report(r.window[0])
		r.window = slices.Delete(r.window, 0, 1)
	}
}

func (r *runner) report(j *job) {
	c, record := r.console, j.console.record
	record.conclude(j.err)
	j.out.remember()
	r.noteDone(record)
	if record.Status == fileSkipped {
		j.err = nil
	}
	if r.dryRun { // nothing was written
		record.WouldWrite, record.Output = record.Output, ""
	}
	if r.asJSON && r.verb != "" {
		j.console.printJSON(record)
	}
	c.failure = cmp.Or(c.failure, j.console.failure)
	switch text := j.printed.String(); {
	case text == "":
	case r.asJSON:
		r.array.add(c, text)
	default:
		c.print(text)
	}
	for _, remark := range record.Remarks {
		held := r.several && r.summary.hold(j.path, remark)
		if !held {
			c.note(j.path, "%s", remark)
		}
	}
	if record.WouldWrite != "" && !r.asJSON {
		c.printLines([]string{inputName(j.path) + " -> " + record.WouldWrite})
	}
	r.summary.add(c, record, j.err)
	if r.summary.files == longRun {
		runtime.GC()
	}
	c.progress.step()
}

// longBatch is a batch whose work is timed, so that it takes one file at a time.
// It shows progress within an input, even the only one.
func (c *console) longBatch(inputs []string, verb string, work func(input string) error) error {
	c.progress = c.startProgress(len(inputs), 1000)
	defer c.endProgress()
	var s summary
	for _, input := range inputs {
		c.record = &record{}
		err := work(input)
		record := c.record
		c.record = nil
		for _, remark := range record.Remarks {
			if held := s.hold(input, remark); !held {
				c.note(input, "%s", remark)
			}
		}
		s.add(c, record, err)
		c.progress.step()
	}
	s.sayRemarks(c)
	if len(inputs) > 1 {
		c.remark(s.line(verb))
	}
	return s.outcome()
}
