package cli

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/term"
)

// A console is the standard streams: results go to stdout and remarks to stderr.
type console struct {
	stdin          io.Reader
	stdout, stderr io.Writer
	progress       progress // on stderr now
	failure        error    // of printing a result

	// In a batch, each file has a console of its own, with these.
	record  *record         // takes the remarks
	threads int             // for the work; 0 chooses by picture size
	batch   context.Context // ends when the batch is interrupted
}

func (c *console) context() context.Context { return cmp.Or(c.batch, context.Background()) }

// printLines prints a result, which is safe for a terminal whatever it quotes.
func (c *console) printLines(lines []string) {
	var text strings.Builder
	for _, line := range lines {
		text.WriteString(printable(line) + "\n")
	}
	c.print(text.String())
}

// printJSON prints a result. Package json lets some control codes through in
// strings, so those are escaped here.
func (c *console) printJSON(v any) {
	data, err := json.MarshalIndent(v, "", "  ")
	var text strings.Builder
	for _, r := range string(data) {
		if r >= 0x7F && isUnsafe(r) {
			fmt.Fprintf(&text, `\u%04x`, r)
		} else {
			text.WriteRune(r)
		}
	}
	c.failure = cmp.Or(c.failure, err)
	if err == nil {
		c.print(text.String() + "\n")
	}
}

func (c *console) print(text string) {
	c.progress.clear()
	_, err := io.WriteString(c.stdout, text)
	c.failure = cmp.Or(c.failure, err)
}

// remark prints one line, which is safe for a terminal whatever it quotes.
func (c *console) remark(line string) {
	c.progress.clear()
	_, _ = fmt.Fprintln(c.stderr, printable(line)) // there is nowhere left to report a failure
}

// note remarks on an input that went well.
func (c *console) note(input, format string, args ...any) {
	if c.record != nil {
		c.record.Remarks = append(c.record.Remarks, fmt.Sprintf(format, args...))
		return
	}
	c.remark("jpegkit: " + inputName(input) + ": " + fmt.Sprintf(format, args...))
}

func (c *console) complain(err error) { c.remark("jpegkit: " + err.Error()) }

func (c *console) usageError(err error, command string) {
	// cobra's suggestions take several lines.
	c.remark("jpegkit: " + strings.Join(strings.Fields(err.Error()), " "))
	c.remark("Run '" + command + " --help' for usage.")
}

// printable spells out control codes, marks that reorder text, and bytes that are not UTF-8.
func printable(s string) string {
	var b strings.Builder
	for s != "" {
		r, n := utf8.DecodeRuneInString(s)
		if isUnsafe(r) || r == utf8.RuneError {
			b.WriteString(strings.Trim(strconv.Quote(s[:n]), `"`))
		} else {
			b.WriteString(s[:n])
		}
		s = s[n:]
	}
	return b.String()
}

func isUnsafe(r rune) bool {
	return unicode.IsControl(r) || unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp)
}

// about puts a file's name before an error, in place of the system call and the
// (perhaps temporary) path that package os put there.
func about(name string, err error) error {
	if err == nil {
		return nil
	}
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		err = e.Err
	} else if e, ok := errors.AsType[*os.LinkError](err); ok {
		err = e.Err
	}
	return fmt.Errorf("%s: %w", name, err)
}

func isTerminal(w io.Writer) bool {
	f, ok := w.(*os.File)
	return ok && term.IsTerminal(int(f.Fd()))
}
