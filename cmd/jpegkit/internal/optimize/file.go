package optimize

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"

	"github.com/jpegkit/jpegkit/cmd/jpegkit/internal/atomicfile"
)

// A Target says where a result goes. The zero value is the file itself.
type Target struct {
	// Path, unless empty, gets the result, or a copy of a file that has none.
	Path string
	// Replace lets Path take the place of a file with other content.
	Replace bool
	// DryRun writes nothing.
	DryRun bool
}

// An Outcome tells what became of a file.
type Outcome struct {
	Before, After int64 // in bytes
	Changed       bool
	Remarks       []string
}

// OutcomeOf describes what [Shrink] made of data.
func OutcomeOf(data, result []byte, remarks []string) Outcome {
	return Outcome{int64(len(data)), int64(len(result)), !bytes.Equal(result, data), remarks}
}

// File shrinks the file at path, or the one that a symbolic link there leads to.
// After an error that file is as it was.
func File(path string, to Target, o Options) (Outcome, error) {
	original, data, err := load(path)
	if err != nil {
		return Outcome{}, err
	}
	same := Outcome{Before: int64(len(data)), After: int64(len(data))}
	result, remarks, err := Shrink(data, o)
	if err != nil {
		// A mirror is whole, but never holds what was to be stripped.
		if to.Path != "" && !to.DryRun && !o.strips() {
			if copyErr := to.mirror(original, data); copyErr != nil {
				err = fmt.Errorf("%w; it was not copied either: %s", err, copyErr.Error())
			}
		}
		return same, err
	}
	outcome := OutcomeOf(data, result, remarks)
	splitsLinks := to.Path == "" && outcome.Changed && atomicfile.Links(original.Info) > 1
	switch {
	case splitsLinks && o.strips():
		return same, errors.New("not stripped, since it has several hard links")
	case splitsLinks:
		same.Remarks = []string{"left as it is, since it has several hard links"}
		return same, nil
	case to.DryRun:
	case to.Path != "":
		err = to.mirror(original, result)
	case outcome.Changed:
		err = original.Update(result)
	}
	if err != nil {
		return same, err
	}
	return outcome, nil
}

// mirror writes content to t.Path, unless an earlier run has put it there.
func (t Target) mirror(original atomicfile.Original, content []byte) error {
	if there, err := os.Lstat(t.Path); err == nil {
		if !there.Mode().IsRegular() {
			return errors.New("its place in the mirror is taken by a link, a folder or a device")
		}
		if there.Size() == int64(len(content)) && holds(t.Path, content) {
			return nil
		}
	}
	if err := os.MkdirAll(filepath.Dir(t.Path), 0o777); err != nil {
		return err
	}
	return original.Mirror(t.Path, content, t.Replace)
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
	var start [2]byte
	if n, _ := f.ReadAt(start[:], 0); string(start[:n]) != "\xff\xd8" {
		return o, nil, errors.New("not a JPEG file")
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
