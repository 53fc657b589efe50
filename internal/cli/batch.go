package cli

import (
	"fmt"
	"time"

	"github.com/schollz/progressbar/v3"
)

// A tally counts the inputs of a batch that went wrong.
type tally struct{ failed, damaged int }

// note counts an input's outcome, and reports it if it was bad.
func (t *tally) note(c *console, err error) {
	switch {
	case err == nil:
		return
	case isDamage(err):
		t.damaged++
	default:
		t.failed++
	}
	c.complain(err)
}

func (t *tally) outcome() error {
	switch {
	case t.failed > 0:
		return errReported
	case t.damaged > 0:
		return statusError{errReported, statusDamaged}
	}
	return nil
}

// survey does work that prints its own results for each input, and goes on past a failure.
func (c *console) survey(inputs []string, work func(input string) error) error {
	var t tally
	for _, input := range inputs {
		t.note(c, work(input))
	}
	return t.outcome()
}

// batch does work for each input. With several, it goes on past a failure, shows
// progress on a terminal and ends with a summary in which done is the verb.
func (c *console) batch(inputs []string, done string, work func(input string) error) error {
	if len(inputs) == 1 {
		return work(inputs[0])
	}
	var t tally
	c.progress = c.startProgress(len(inputs))
	for _, input := range inputs {
		t.note(c, work(input))
		c.progress.step()
	}
	summary := fmt.Sprintf("%s %d of %d files", done, len(inputs)-t.failed, len(inputs))
	if t.damaged > 0 {
		summary += fmt.Sprintf(", %d from damaged input", t.damaged)
	}
	if t.failed > 0 {
		summary += fmt.Sprintf("; %d failed", t.failed)
	}
	c.remark(summary)
	c.progress = progress{}
	return t.outcome()
}

// convert is a batch that writes a file for each input.
func (c *console) convert(outputs *outputs, inputs []string, done string, work func(input string, out output) error) error {
	return c.batch(inputs, done, func(input string) error {
		out, err := outputs.claim(input)
		if err != nil {
			return err
		}
		return work(input, out)
	})
}

// A progress is a bar on standard error, if that is a terminal. Failing to draw
// it is no reason to stop the work.
type progress struct{ bar *progressbar.ProgressBar }

func (c *console) startProgress(steps int) progress {
	if !isTerminal(c.stderr) {
		return progress{}
	}
	return progress{progressbar.NewOptions(steps,
		progressbar.OptionSetWriter(c.stderr),
		progressbar.OptionShowCount(),
		progressbar.OptionSetWidth(30),
		progressbar.OptionThrottle(50*time.Millisecond),
		progressbar.OptionSetRenderBlankState(true),
	)}
}

func (p progress) step() {
	if p.bar != nil {
		_ = p.bar.Add(1)
	}
}

// clear wipes the bar's line for a message; a later step draws it again.
func (p progress) clear() {
	if p.bar != nil {
		_ = p.bar.Clear()
	}
}
