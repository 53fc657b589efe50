// Package atomicfile writes a file whole or not at all: the content goes to a
// temporary file in the same folder, which then takes the name. A file that is
// replaced keeps its owner, group, mode, access list and extended attributes.
package atomicfile

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
	"time"
)

// Options say how to write a file.
type Options struct {
	// Replace lets it take the place of one that is there, through any symbolic links.
	// Without it, a name that is taken, by then or in the meantime, gives fs.ErrExist.
	Replace bool
	// Like, unless nil, gives the file its access, in place of the file that is replaced or the umask.
	// If that very file is replaced, it must not have changed, and the content is on the disk before it takes the name.
	Like *Original
	// KeepTime gives the file the modification time of Like.
	KeepTime bool
	// Exactly writes nothing unless all of the access can be kept. The error is then a [Changes].
	Exactly bool
}

// An Original is a file as it was before it was read.
type Original struct {
	Path string
	Info fs.FileInfo
}

// ErrChanged means that a file is no longer the one that was read.
var ErrChanged = errors.New("the file changed while it was being worked on")

// Write makes a file of what fill gives, and returns what it could not keep. Access is never widened for that.
// A device or a pipe cannot be renamed over, and is written directly.
func Write(path string, o Options, fill func(*os.File) error) (Changes, error) {
	old, err := o.occupant(path)
	switch {
	case err != nil:
		return nil, err
	case old != nil && !old.Info.Mode().IsRegular():
		f, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return nil, err
		}
		return nil, fillAndClose(f, fill)
	case o.Replace:
		path = followLinks(path)
	}
	like, mode := cmp.Or(o.Like, old), fs.FileMode(0o666) // less the umask
	if like != nil {
		mode = 0o600 // until it has its access; this also masks what a folder's default access list hands down
	}
	folder, _ := filepath.Split(path)
	f, err := createTemporary(folder, mode)
	if err != nil {
		return nil, err
	}
	defer discard(f.Name())
	changes := linksOf(old)
	err = fillAndClose(f, func(f *os.File) error {
		if err := fill(f); err != nil || like == nil {
			return err
		}
		if o.KeepTime {
			if err := os.Chtimes(f.Name(), time.Time{}, like.Info.ModTime()); err != nil {
				return err
			}
		}
		changes = append(giveAccess(f, like, 0), changes...)
		if o.Exactly && changes != nil {
			return changes
		}
		if o.Like == nil {
			return nil
		}
		return f.Sync()
	})
	if err != nil {
		return nil, cmp.Or(interruption(), err) // which closes the file
	}
	return changes, settle(f.Name(), path, o.rename)
}

// occupant returns the file that a path leads to, or nil if there is none.
func (o *Options) occupant(path string) (*Original, error) {
	if _, err := os.Lstat(path); err == nil && !o.Replace {
		return nil, &fs.PathError{Op: "create", Path: path, Err: fs.ErrExist}
	}
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, nil
	case err != nil:
		return nil, err
	}
	return &Original{path, info}, nil
}

func (o *Options) rename(from, to string) error {
	if !o.Replace {
		return renameIfFree(from, to)
	}
	if o.Like != nil && followLinks(o.Like.Path) == to {
		now, err := os.Lstat(to)
		if err != nil {
			return err
		}
		then := o.Like.Info
		sameContent := now.Size() == then.Size() && now.ModTime().Equal(then.ModTime())
		if !sameContent || !os.SameFile(now, then) || now.Mode() != then.Mode() || ownershipOf(now) != ownershipOf(then) {
			return ErrChanged
		}
	}
	return os.Rename(from, to)
}

// Foresee is [Write] for a dry run. It touches nothing, and so cannot tell whether attributes can be kept.
func Foresee(path string, o Options) (Changes, error) {
	old, err := o.occupant(path)
	if err != nil || old != nil && !old.Info.Mode().IsRegular() {
		return nil, err
	}
	folder, _ := filepath.Split(followLinks(path))
	if err := CheckFolder(folder); err != nil {
		return nil, err
	}
	changes := linksOf(old)
	if like := cmp.Or(o.Like, old); like != nil {
		changes = append(foreseeOwnership(like.Info, folder), changes...)
	}
	if o.Exactly && changes != nil {
		return nil, changes
	}
	return changes, nil
}

// CheckFolder fails unless files can be made in a folder, or that can be made.
func CheckFolder(folder string) error {
	for folder = filepath.Clean(folder); ; folder = filepath.Dir(folder) {
		info, err := os.Stat(folder)
		switch {
		case errors.Is(err, fs.ErrNotExist) && folder != filepath.Dir(folder):
		case err != nil:
			return err
		case !info.IsDir():
			return &fs.PathError{Op: "mkdir", Path: folder, Err: syscall.ENOTDIR}
		default:
			return mayWriteIn(folder)
		}
	}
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
