// Package atomicfile writes a file whole or not at all: the content goes to a
// temporary file in the same folder, which then takes the name.
package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

// Create writes a new file with what fill gives. If path is taken, by then or
// in the meantime, the error matches fs.ErrExist.
func Create(path string, fill func(*os.File) error) error {
	if _, err := os.Lstat(path); err == nil {
		return &fs.PathError{Op: "create", Path: path, Err: fs.ErrExist}
	}
	return write(path, nil, fill, renameIfFree)
}

// Replace is like Create, but takes the place of a file that is there, with its
// permissions. It follows symbolic links. A device or a pipe cannot be renamed
// over and is written directly.
func Replace(path string, fill func(*os.File) error) error {
	old, err := os.Stat(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if old != nil && !old.Mode().IsRegular() {
		f, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		return fillAndClose(f, fill)
	}
	return write(followLinks(path), old, fill, os.Rename)
}

func write(path string, old fs.FileInfo, fill func(*os.File) error, rename func(from, to string) error) error {
	mode := fs.FileMode(0o666) // less the umask
	if old != nil {
		mode = old.Mode().Perm()
	}
	folder, _ := filepath.Split(path)
	f, err := createTemporary(folder, mode)
	if err != nil {
		return err
	}
	defer discard(f.Name())
	if old != nil {
		// Some file systems have neither owners nor permissions; that is no reason to fail.
		copyOwner(f, old)
		_ = f.Chmod(mode)
	}
	if err := fillAndClose(f, fill); err != nil {
		return err
	}
	return settle(f.Name(), path, rename)
}

func fillAndClose(f *os.File, fill func(*os.File) error) error {
	err := fill(f)
	if closeErr := f.Close(); err == nil {
		return closeErr
	}
	return err
}

// renameIfFree uses a hard link, which unlike a rename fails if the name is taken.
func renameIfFree(from, to string) error {
	err := os.Link(from, to)
	switch {
	case err == nil:
		return os.Remove(from)
	case errors.Is(err, fs.ErrExist):
		return err
	}
	return os.Rename(from, to) // a file system without hard links
}

// followLinks returns the name that path leads to, which need not exist. Names
// are not cleaned: "link/.." is not ".".
func followLinks(path string) string {
	const maxLinks = 255 // more than any system follows
	for range maxLinks {
		target, err := os.Readlink(path)
		if err != nil {
			break
		}
		if !filepath.IsAbs(target) {
			folder, _ := filepath.Split(path)
			target = folder + target
		}
		path = target
	}
	return path
}
