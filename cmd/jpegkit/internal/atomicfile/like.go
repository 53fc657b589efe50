package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"time"
)

// ErrChanged means that a file is no longer the one that was read.
var ErrChanged = errors.New("the file changed while it was being worked on")

// An Original is a file as it was before it was read.
type Original struct {
	Path string // which is no symbolic link
	Info fs.FileInfo
}

// Update gives the file new content. Its permissions, modification time and, as far as
// the user may, its owner and extended attributes stay. The content is on the disk
// before it takes the name. If the file has changed meanwhile, the error is ErrChanged.
func (o Original) Update(content []byte) error {
	return write(o.Path, o.Info, o.filler(content), func(from, to string) error {
		now, err := os.Lstat(to)
		if err != nil {
			return err
		}
		sameContent := now.Size() == o.Info.Size() && now.ModTime().Equal(o.Info.ModTime())
		sameEntry := os.SameFile(now, o.Info) && now.Mode() == o.Info.Mode() && Links(now) == Links(o.Info)
		if !sameContent || !sameEntry {
			return ErrChanged
		}
		return os.Rename(from, to)
	})
}

// Mirror writes content to another path, with all that Update keeps. What is there
// is replaced if replace is set, and is otherwise an error that matches fs.ErrExist.
func (o Original) Mirror(path string, content []byte, replace bool) error {
	if replace {
		return write(path, o.Info, o.filler(content), os.Rename)
	}
	if _, err := os.Lstat(path); err == nil {
		return &fs.PathError{Op: "create", Path: path, Err: fs.ErrExist}
	}
	return write(path, o.Info, o.filler(content), renameIfFree)
}

func (o Original) filler(content []byte) func(*os.File) error {
	return func(f *os.File) error {
		if _, err := f.Write(content); err != nil {
			return err
		}
		copyAttributes(f.Name(), o.Path)
		if err := os.Chtimes(f.Name(), time.Time{}, o.Info.ModTime()); err != nil {
			return err
		}
		return f.Sync()
	}
}
