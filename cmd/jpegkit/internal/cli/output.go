package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/jpegkit/jpegkit/cmd/jpegkit/internal/atomicfile"
)

// outputFlags are the flags of a subcommand that writes a file for each input.
type outputFlags struct {
	batchFlags
	path   string
	force  bool
	dryRun bool // no folder is made
}

func (f *outputFlags) register(cmd *cobra.Command) {
	cmd.Flags().VarP(pathValue(&f.path), "output", "o", "write to `OUT`: a file, - for standard output, or a folder")
	cmd.Flags().BoolVar(&f.force, "force", false, "replace a file whose name was derived, or the input itself")
	f.batchFlags.register(cmd)
}

// outputs names the output of each input and enforces the overwrite rules.
type outputs struct {
	console   *console
	force     bool
	asJSON    bool
	named     string // the one output that the user named, if any
	folder    string // where derived names go, with a final separator; empty for beside the input
	extension string
	inputs    fileSet
	written   fileSet // for the named inputs, and labelled with them

	otherFormat error // why the named output may not be replaced, if it is a picture
}

// planOutputs interprets -o. Of the output format's extensions, derived names get
// the first; if that is empty, they keep the input's.
func (c *console) planOutputs(inputs []string, f outputFlags, extensions ...string) (*outputs, error) {
	o := &outputs{console: c, force: f.force, asJSON: f.asJSON, extension: extensions[0], inputs: fileSet{}, written: fileSet{}}
	batch, fromStdin := f.hasSeveral(inputs), slices.Contains(inputs, standardStream)
	info, err := os.Stat(f.path)
	exists := err == nil
	toStdout, extension := f.path == standardStream, strings.ToLower(filepath.Ext(f.path))
	folderExists := exists && info.IsDir()
	toFolder := !toStdout && (folderExists || endsWithSeparator(f.path))
	hasOutputExtension := extension != "" && slices.Contains(extensions, extension)
	looksLikeFile := exists || toStdout || hasOutputExtension
	switch {
	case slices.Contains(inputs, ""):
		return nil, usagef("an input's name is empty")
	case fromStdin && batch:
		return nil, usagef("standard input cannot be one of several inputs")
	case fromStdin && toFolder:
		return nil, usagef("standard input has no name to use in the folder %s; give -o a file name", f.path)
	case fromStdin && f.path == "":
		o.named = standardStream
	case f.path == "":
	case batch && !toFolder && looksLikeFile:
		return nil, usagef("several inputs cannot share the output %s; give -o a folder", f.path)
	case batch || toFolder:
		o.folder = f.path
		if !endsWithSeparator(o.folder) {
			o.folder += string(filepath.Separator)
		}
	default:
		o.named = f.path
	}
	if f.asJSON && o.named == standardStream {
		return nil, usagef("%w", errJSONOnStdout)
	}
	if err := c.checkInputs(inputs, f); err != nil {
		return nil, err
	}
	if o.folder != "" && !f.dryRun {
		if err := os.MkdirAll(o.folder, 0o777); err != nil {
			return nil, about(f.path, err)
		}
	}
	o.otherFormat = f.checkOtherFormat(extensions...)
	for _, input := range inputs {
		o.protect(input)
	}
	return o, nil
}

// protect keeps outputs from replacing a file that is read.
func (o *outputs) protect(input string) {
	if info, err := o.console.statInput(input); err == nil {
		o.inputs.add(info, input)
	}
}

func endsWithSeparator(path string) bool { return path != "" && os.IsPathSeparator(path[len(path)-1]) }

func (o *outputs) pathFor(s source) string {
	if o.named != "" {
		return o.named
	}
	folder, name := filepath.Split(s.path)
	if o.folder != "" {
		folder = o.folder
		if s.below != "" {
			folder += s.below + string(filepath.Separator)
		}
	}
	if extension := filepath.Ext(name); extension != name && o.extension != "" {
		name = strings.TrimSuffix(name, extension)
	}
	return folder + name + o.extension
}

// An output is a place that one input's result may be written to.
type output struct {
	of          *outputs
	input, path string
	existing    fs.FileInfo // what was there when the input's turn came
	family      *family     // nil if the input was named
	record      *record
}

var (
	errTerminal     = errors.New("it is a terminal, which cannot show binary data; redirect it, or give -o a file name")
	errJSONOnStdout = errors.New("--json and the picture cannot share standard output; give -o a file name")
)

func (o *outputs) outputFor(s source, r *record) output {
	out := output{of: o, input: s.path, path: o.pathFor(s), family: s.family, record: r}
	out.existing, _ = os.Stat(out.path) // most often nothing is there
	return out
}

// claim checks that the rules allow writing the output. It comes before reading,
// so that no work is wasted.
func (out *output) claim() error {
	o := out.of
	if out.path != standardStream {
		entry, err := os.Lstat(out.path)
		if out.family != nil && err == nil && !entry.Mode().IsRegular() {
			return about(out.input, fmt.Errorf("%s is a link or not a file, and is left alone", out.path))
		}
		existing, err := os.Stat(out.path)
		if err != nil {
			return nil //nolint:nilerr // Nothing is there, or writing will say what is wrong.
		}
		if err := out.mayReplace(existing); err != nil {
			return about(inputName(out.input), err)
		}
		if o.named == "" || !o.isStdout(existing) {
			return nil
		}
		out.path = standardStream // as with /dev/stdout; a rename would undo the shell's >>
	}
	if o.asJSON {
		return errJSONOnStdout
	}
	if isTerminal(o.console.stdout) {
		return about("standard output", errTerminal)
	}
	return nil
}

// remember keeps later inputs from replacing the output, if it was written.
func (out *output) remember() {
	if out.of == nil || out.record.Output == "" {
		return
	}
	written := out.of.written
	if out.family != nil {
		written = out.family.written
	}
	if info, err := os.Stat(out.record.Output); err == nil {
		written.add(info, out.input)
	}
}

// wrote reports whether a file is the output of a named input. o may be nil.
func (o *outputs) wrote(info fs.FileInfo) (found bool) {
	if o != nil {
		_, found = o.written.find(info)
	}
	return found
}

func (o *outputs) isStdout(info fs.FileInfo) bool {
	f, ok := o.console.stdout.(*os.File)
	if !ok {
		return false
	}
	stdout, err := f.Stat()
	return err == nil && os.SameFile(stdout, info)
}

func (out *output) mayReplace(existing fs.FileInfo) error {
	o, input, path := out.of, out.input, out.path
	near := cmp.Or(out.family, &family{})
	if other, found := findInAny(existing, o.written, near.written); found {
		return fmt.Errorf("%s is already the output of %s", path, other)
	}
	if other, found := findInAny(existing, o.inputs, near.inputs); found {
		own, err := o.console.statInput(input)
		switch {
		case err != nil || !os.SameFile(own, existing):
			return fmt.Errorf("its output would replace the input %s", other)
		case !o.force:
			return fmt.Errorf("%s is the input itself; --force replaces it", path)
		}
	}
	if o.named == "" && !o.force {
		return errExists(path)
	}
	return o.otherFormat
}

func errExists(path string) error { return fmt.Errorf("%s exists; --force replaces it", path) }

// write stores the binary data that produce gives, whole or not at all.
func (out *output) write(produce func(io.Writer) error) error {
	o := out.of
	if out.path == standardStream {
		return out.blame("standard output", produce(o.console.stdout))
	}
	if err := out.makeFolder(); err != nil {
		return err
	}
	store := atomicfile.Create
	if o.named != "" || o.force {
		store = atomicfile.Replace
	}
	err := store(out.path, func(f *os.File) error {
		if isTerminal(f) {
			return &fs.PathError{Op: "write", Path: out.path, Err: errTerminal}
		}
		return produce(f)
	})
	if errors.Is(err, fs.ErrExist) {
		return about(inputName(out.input), errExists(out.path))
	}
	if err != nil {
		return out.blame(out.path, err)
	}
	if info, err := os.Stat(out.path); err == nil {
		out.record.BytesAfter = info.Size()
	}
	out.record.Output = out.path
	return nil
}

// makeFolder makes the output's folder, if that is part of a mirror.
func (out *output) makeFolder() error {
	if out.family == nil || out.of.folder == "" {
		return nil
	}
	folder, _ := filepath.Split(out.path)
	return about("cannot write "+out.path, os.MkdirAll(folder, 0o777))
}

// blame names the output for an error of the system in writing, and the input for any other.
func (out *output) blame(name string, err error) error {
	pathErr, isPath := errors.AsType[*fs.PathError](err)
	_, isLink := errors.AsType[*os.LinkError](err)
	inWriting := isPath && pathErr.Op != "read"
	if inWriting || isLink {
		return about("cannot write "+name, err)
	}
	return about(inputName(out.input), err)
}
