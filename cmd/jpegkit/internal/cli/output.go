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
	path                        string
	force, skipExisting, dryRun bool
	// mirrorsAccess gives the folders that are made the access of those that they mirror.
	mirrorsAccess bool
}

func (f *outputFlags) register(cmd *cobra.Command) {
	cmd.Flags().VarP(pathValue(&f.path), "output", "o", "write to `OUT`: a file, - for standard output, or a folder")
	cmd.Flags().BoolVar(&f.force, "force", false, "replace a file whose name was derived, or the input itself")
	cmd.Flags().BoolVar(&f.skipExisting, "skip-existing", false, "pass over an input whose output is there already, as after an interrupted run")
	cmd.Flags().BoolVar(&f.dryRun, "dry-run", false, "say what would be done, and write nothing")
	f.batchFlags.register(cmd)
}

// outputs names the output of each input and enforces the overwrite rules.
type outputs struct {
	console                             *console
	force, skipExisting, dryRun, asJSON bool
	folders                             *folderMaker
	named                               string // the one output that the user named, if any
	folder                              string // where derived names go, with a final separator; empty for beside the input
	extension                           string
	inputs                              fileSet
	written                             fileSet           // for the named inputs, and labelled with them
	foreseen                            map[string]string // in a dry run, the inputs by the paths of their outputs

	otherFormat error // why the named output may not be replaced, if it is a picture
}

// planOutputs interprets -o. Of the output format's extensions, derived names get
// the first; if that is empty, they keep the input's.
func (c *console) planOutputs(inputs []string, f outputFlags, extensions ...string) (*outputs, error) {
	o := &outputs{
		console: c, force: f.force, skipExisting: f.skipExisting, dryRun: f.dryRun, asJSON: f.asJSON, extension: extensions[0],
		folders: &folderMaker{mirrorsAccess: f.mirrorsAccess}, inputs: fileSet{}, written: fileSet{}, foreseen: map[string]string{},
	}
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
	case f.skipExisting && f.force:
		return nil, usagef("--skip-existing and --force cannot be used together")
	case f.skipExisting && f.path == "" && o.extension == "":
		return nil, usagef("--skip-existing needs -o, since each output is otherwise its input")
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
	if err := o.makeRoot(inputs, f.recursive); err != nil {
		return nil, about(f.path, err)
	}
	o.otherFormat = f.checkOtherFormat(extensions...)
	for _, input := range inputs {
		o.protect(input)
	}
	return o, nil
}

// makeRoot makes the folder of -o, which mirrors the input if that is a single folder.
func (o *outputs) makeRoot(inputs []string, recursive bool) error {
	switch {
	case o.folder == "":
		return nil
	case o.dryRun:
		return atomicfile.CheckFolder(o.folder)
	case recursive && len(inputs) == 1 && isFolder(inputs[0]):
		return o.folders.make(o.folder, inputs[0], 1)
	}
	return os.MkdirAll(o.folder, 0o777)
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
	source      fs.FileInfo // the input, at that time; nil if unknown
	family      *family     // nil if the input was named
	depth       int         // the folders of path that mirror the input's
	record      *record
}

var (
	errSkipped      = errors.New("its output is there already")
	errTerminal     = errors.New("it is a terminal, which cannot show binary data; redirect it, or give -o a file name")
	errJSONOnStdout = errors.New("--json and the picture cannot share standard output; give -o a file name")
)

func (o *outputs) outputFor(s source, r *record) output {
	out := output{of: o, input: s.path, path: o.pathFor(s), source: s.info, family: s.family, record: r}
	out.depth = len(strings.FieldsFunc(s.below, func(r rune) bool { return r == filepath.Separator }))
	out.existing, _ = os.Stat(out.path) // most often nothing is there
	return out
}

// claim checks that the rules allow writing the output. It comes before reading,
// so that no work is wasted.
func (out *output) claim() error {
	o := out.of
	if out.path != standardStream {
		if other, found := o.foreseen[out.path]; found {
			return about(inputName(out.input), errTaken(out.path, other))
		}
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

// remember keeps later inputs from replacing the output, if it was written or would have been.
func (out *output) remember() {
	if out.of == nil {
		return
	}
	path, written := cmp.Or(out.record.Output, out.record.holds), out.of.written
	if out.family != nil {
		written = out.family.written
	}
	if info, err := os.Stat(path); err == nil {
		written.add(info, out.input)
	} else if path != "" && out.of.dryRun {
		out.of.foreseen[path] = out.input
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
		return errTaken(path, other)
	}
	if o.skipExisting && existing.Mode().IsRegular() {
		return errSkipped
	}
	if other, found := findInAny(existing, o.inputs, near.inputs); found {
		own, err := o.console.statInput(input)
		switch {
		case err != nil || !os.SameFile(own, existing):
			return fmt.Errorf("its output would replace the input %s", other)
		case !o.force:
			return fmt.Errorf("%s is the input itself; -o puts the result elsewhere, or --force replaces it", path)
		}
	}
	if o.named == "" && !o.force {
		return errExists(path)
	}
	return o.otherFormat
}

func errTaken(path, other string) error {
	return fmt.Errorf("%s is already the output of %s", path, other)
}

func errExists(path string) error { return fmt.Errorf("%s exists; --force replaces it", path) }

// write stores the binary data that produce gives, whole or not at all.
func (out *output) write(produce func(io.Writer) error) error {
	o := out.of
	options := atomicfile.Options{Replace: o.named != "" || o.force}
	if sameFile(out.source, out.existing) {
		options.Like = &atomicfile.Original{Path: out.path, Info: out.existing}
	}
	var changes atomicfile.Changes
	var size byteCounter
	var err error
	switch {
	case o.dryRun && out.path == standardStream:
		return out.blame("standard output", produce(io.Discard))
	case out.path == standardStream:
		return out.blame("standard output", produce(o.console.stdout))
	case o.dryRun:
		changes, err = atomicfile.Foresee(out.path, options)
		if err == nil {
			err = produce(&size)
		}
	default:
		if err := out.makeFolder(); err != nil {
			return out.blame(out.path, err)
		}
		changes, err = atomicfile.Write(out.path, options, func(f *os.File) error {
			if isTerminal(f) {
				return &fs.PathError{Op: "write", Path: out.path, Err: errTerminal}
			}
			return produce(io.MultiWriter(f, &size))
		})
	}
	if errors.Is(err, fs.ErrExist) {
		return about(inputName(out.input), errExists(out.path))
	}
	if err != nil {
		return out.blame(out.path, err)
	}
	if changes != nil {
		out.record.Remarks = append(out.record.Remarks, fmt.Sprintf("the output replaces a file, and %v", changes))
	}
	out.record.Output, out.record.BytesAfter = out.path, int64(size)
	return nil
}

// writeBytes is write for data that is at hand.
func (out *output) writeBytes(data []byte) error {
	return out.write(func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

type byteCounter int64

func (n *byteCounter) Write(p []byte) (int, error) {
	*n += byteCounter(len(p))
	return len(p), nil
}

// makeFolder makes the output's folder, if that is part of a mirror.
func (out *output) makeFolder() error {
	if out.family == nil || out.of.folder == "" || out.of.dryRun {
		return nil
	}
	folder, _ := filepath.Split(out.path)
	like, _ := filepath.Split(out.input)
	return out.of.folders.make(folder, cmp.Or(like, "."), out.depth)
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
