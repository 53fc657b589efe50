package optimize

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"

	"github.com/jpegkit/jpegkit/cmd/jpegkit/internal/atomicfile"
	"github.com/jpegkit/jpegkit/internal/formats"
)

// A Target says where a result goes. The zero value is the file itself.
type Target struct {
	// Path, unless empty, gets the result, or a copy of a file that has none.
	Path string
	// Replace lets Path take the place of a file with other content.
	Replace bool
	// DryRun writes nothing.
	DryRun bool
	// MakeFolder, unless nil, is called before Path is written.
	MakeFolder func() error
}

// An Outcome tells what became of a file.
type Outcome struct {
	Before, After int64 // in bytes
	Changed       bool  // the result differs from the file, and was not in its place already
	Copied        bool  // a mirror has got the result, or the file as it is
	Remarks       []string
}

// OutcomeOf describes what [Shrink] made of data.
func OutcomeOf(data, result []byte, remarks []string) Outcome {
	return Outcome{Before: int64(len(data)), After: int64(len(result)), Changed: !bytes.Equal(result, data), Remarks: remarks}
}

// File shrinks the file at path, or the one that a symbolic link there leads to.
// After an error that file is as it was.
func File(ctx context.Context, path string, to Target, o Options) (Outcome, error) {
	original, data, err := load(path)
	if err != nil {
		return Outcome{}, err
	}
	same := Outcome{Before: int64(len(data)), After: int64(len(data))}
	result, remarks, err := Shrink(ctx, data, o)
	if err != nil {
		// A mirror is whole, but never holds what was to be stripped.
		if to.Path != "" && !o.strips() && ctx.Err() == nil {
			if copyErr := to.mirror(&original, data, new(Outcome)); copyErr != nil {
				err = fmt.Errorf("%w; it was not copied either: %s", err, copyErr.Error())
			}
		}
		return same, err
	}
	outcome := OutcomeOf(data, result, remarks)
	switch {
	case to.Path != "":
		err = to.mirror(&original, result, &outcome)
	case outcome.Changed:
		_, err = to.write(original.Path, atomicfile.Options{Replace: true, Like: &original, KeepTime: true, Exactly: true}, result)
	}
	switch changes, cannotKeep := errors.AsType[atomicfile.Changes](err); {
	case cannotKeep && o.strips():
		return same, fmt.Errorf("not stripped, since %w", changes)
	case cannotKeep:
		same.Remarks = []string{"left as it is, since " + changes.Error()}
		return same, nil
	case err != nil:
		return same, err
	}
	return outcome, nil
}

func (t Target) write(path string, o atomicfile.Options, content []byte) (atomicfile.Changes, error) {
	if t.DryRun {
		return atomicfile.Foresee(path, o)
	}
	return atomicfile.Write(path, o, func(f *os.File) error {
		_, err := f.Write(content)
		return err
	})
}

// mirror writes content to t.Path, unless an earlier run has put it there.
func (t Target) mirror(original *atomicfile.Original, content []byte, outcome *Outcome) error {
	if there, err := os.Lstat(t.Path); err == nil {
		if !there.Mode().IsRegular() {
			return errors.New("its place in the mirror is taken by a link, a folder or a device")
		}
		if there.Size() == int64(len(content)) && holds(t.Path, content) {
			outcome.Changed = false
			return nil
		}
	}
	if t.MakeFolder != nil {
		if err := t.MakeFolder(); err != nil {
			return err
		}
	}
	changes, err := t.write(t.Path, atomicfile.Options{Replace: t.Replace, Like: original, KeepTime: true}, content)
	if changes != nil {
		outcome.Remarks = append(outcome.Remarks, "in the copy, "+changes.Error())
	}
	outcome.Copied = err == nil
	return err
}

func holds(path string, content []byte) bool {
	data, err := os.ReadFile(path)
	return err == nil && bytes.Equal(data, content)
}

// load reads a file, and notes its state from before that.
func load(path string) (o atomicfile.Original, data []byte, err error) {
	o.Path, err = filepath.EvalSymlinks(path)
	if err != nil {
		return o, nil, err
	}
	o.Info, err = os.Lstat(o.Path)
	if err != nil {
		return o, nil, err
	}
	if err := checkSize(o.Info); err != nil {
		return o, nil, err
	}
	f, err := os.Open(o.Path)
	if err != nil {
		return o, nil, err
	}
	defer f.Close()
	start := make([]byte, formats.SignatureLen)
	n, _ := f.ReadAt(start, 0) // reading it all will say what is wrong
	if err := formats.CheckJPEG(start[:n]); err != nil {
		return o, nil, err
	}
	data = make([]byte, o.Info.Size())
	_, err = io.ReadFull(f, data)
	return o, data, err
}

func checkSize(info fs.FileInfo) error {
	switch {
	case !info.Mode().IsRegular():
		return errors.New("not a regular file")
	case info.Size() > math.MaxInt32/2:
		return errors.New("the file is longer than 1 GiB")
	}
	return nil
}
