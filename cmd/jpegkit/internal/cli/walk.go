package cli

import (
	"cmp"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

var (
	jpegExtensions    = []string{".jpg", ".jpeg", ".jpe", ".jfif", ".mpo"}
	pictureExtensions = append([]string{".png", ".bmp", ".gif", ".tif", ".tiff", ".webp", ".ppm", ".pgm", ".pbm", ".pnm"}, jpegExtensions...)

	errFolder     = errors.New("it is a directory; -r takes the pictures in it")
	errNoPictures = errors.New("the folder holds no pictures")
)

// A source is an input that was named, or found in a folder.
type source struct {
	path   string
	info   fs.FileInfo // nil if unknown
	below  string      // the folder for its output, below that of -o
	family *family     // nil if it was named
	err    error
}

// A family is the files of a folder whose names differ only in extension or case.
// Only they can want the same output, so nothing is remembered beyond it.
type family struct{ inputs, written fileSet }

// A walk goes through inputs in a fixed order. It holds only the names in the
// folders that it is in, and lists a folder before anything is written there.
// It follows a link only if that is named as an input.
type walk struct {
	inputs     []string
	recursive  bool
	extensions []string
	exclude    globs
	outputs    *outputs // or nil
	visit      func(source)
	settle     func() // waits until the files visited so far are done

	named         map[string]bool // the inputs' real paths
	roots         []string        // those of folders
	realOutput    string          // that of -o, if it is a folder
	sharedWritten fileSet         // for all families, if two trees have one mirror
	found         int
	passedOver    passedOver
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return path != standardStream && err == nil && info.IsDir()
}

// realPath returns a path from the root, without links if it exists.
func realPath(path string) string {
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		path = resolved
	}
	if filepath.IsAbs(path) {
		return path
	}
	here, _ := os.Getwd() // without it, paths are compared as they are
	here, _ = filepath.EvalSymlinks(here)
	return filepath.Join(here, path)
}

func isWithin(path, folder string) bool {
	relative, err := filepath.Rel(folder, path)
	return err == nil && filepath.IsLocal(relative)
}

// count returns the number of visits that a run would make.
func (w *walk) count() (n int) {
	trial := *w
	trial.visit, trial.settle = func(source) { n++ }, func() {}
	trial.run()
	return n
}

func (w *walk) run() {
	if w.recursive {
		w.survey()
	}
	walked := map[string]bool{}
	for _, input := range w.inputs {
		s := source{path: input}
		if input != standardStream {
			s.info, _ = os.Stat(input) // the work will say what is wrong
		}
		switch {
		case input != standardStream && w.exclude.match(input):
			w.passedOver.excluded++
		case s.info == nil || !s.info.IsDir():
			w.visit(s)
		case !w.recursive:
			w.fail(input, errFolder)
		case !walked[realPath(input)]:
			walked[realPath(input)] = true
			w.tree(input)
		}
	}
}

// survey finds out how the inputs and the output lie to each other.
func (w *walk) survey() {
	w.named = map[string]bool{}
	if w.outputs != nil && w.outputs.folder != "" {
		w.realOutput = realPath(w.outputs.folder)
	}
	mirrors := map[string]bool{}
	for _, input := range w.inputs {
		w.named[realPath(input)] = true
		if !isFolder(input) {
			continue
		}
		w.roots = append(w.roots, realPath(input))
		mirror := strings.ToLower(w.mirrorOf(input))
		if mirrors[mirror] && w.realOutput != "" {
			w.sharedWritten = fileSet{}
		}
		mirrors[mirror] = true
	}
}

// mirrorOf returns where a named folder goes below -o. One of several keeps its name.
func (w *walk) mirrorOf(folder string) string {
	if len(w.inputs) == 1 {
		return ""
	}
	absolute, _ := filepath.Abs(folder) // for the name of "." or ".."
	return filepath.Base(absolute)
}

func (w *walk) fail(path string, err error) {
	w.found++
	w.visit(source{path: path, err: about(path, err)})
}

func (w *walk) tree(root string) {
	w.settle() // a named file's output may be in this tree
	before := w.found
	w.folder(root, realPath(root), w.mirrorOf(root))
	if w.found == before && len(w.inputs) == 1 && w.passedOver.excluded == 0 {
		w.fail(root, errNoPictures)
	}
}

// landsAmongInputs reports whether a folder's mirror is another folder that is walked.
func (w *walk) landsAmongInputs(resolved, below string) bool {
	mirror := filepath.Join(w.realOutput, below)
	return w.realOutput != "" && mirror != resolved && slices.ContainsFunc(w.roots, func(root string) bool {
		outputIsLeftOut := w.realOutput != root && isWithin(w.realOutput, root)
		return isWithin(mirror, root) && !outputIsLeftOut
	})
}

func (w *walk) folder(path, resolved, below string) {
	if w.landsAmongInputs(resolved, below) {
		w.fail(path, errors.New("its mirror would lie among the inputs; give -o another folder"))
		return
	}
	files, folders, err := w.list(path)
	if err != nil {
		w.fail(path, err)
	}
	for len(files) > 0 {
		n := 1
		for n < len(files) && compareStems(files[0], files[n]) == 0 {
			n++
		}
		w.family(path, resolved, below, files[:n])
		files = files[n:]
	}
	for _, name := range folders {
		inner := filepath.Join(resolved, name)
		if inner != w.realOutput && !w.named[inner] {
			w.folder(inFolder(path, name), inner, filepath.Join(below, name))
		}
	}
}

// inFolder is filepath.Join without the cleaning, which would misread "link/..".
func inFolder(folder, name string) string {
	switch {
	case folder == ".":
		return name
	case endsWithSeparator(folder):
		return folder + name
	}
	return folder + string(filepath.Separator) + name
}

// list returns the sorted names of a folder's pictures and of its folders.
func (w *walk) list(path string) (files, folders []string, err error) {
	err = eachEntry(path, func(entry fs.DirEntry) {
		name := entry.Name()
		wanted := slices.Contains(w.extensions, strings.ToLower(filepath.Ext(name)))
		switch kind := entry.Type(); {
		case strings.HasPrefix(name, "."):
			if wanted || kind.IsDir() {
				w.passedOver.hidden++
			}
		case w.exclude.match(inFolder(path, name)):
			w.passedOver.excluded++
		case kind&fs.ModeSymlink != 0:
			w.passedOver.links++
		case kind.IsDir():
			folders = append(folders, name)
		case kind.IsRegular() && wanted:
			files = append(files, name)
		default:
			w.passedOver.add(name)
		}
	})
	slices.SortFunc(files, func(a, b string) int { return cmp.Or(compareStems(a, b), strings.Compare(a, b)) })
	slices.Sort(folders)
	return files, folders, err
}

func compareStems(a, b string) int {
	stem := func(name string) string { return strings.ToLower(strings.TrimSuffix(name, filepath.Ext(name))) }
	return strings.Compare(stem(a), stem(b))
}

func (w *walk) family(folder, resolved, below string, names []string) {
	f := &family{inputs: fileSet{}, written: w.sharedWritten}
	if f.written == nil {
		f.written = fileSet{}
	}
	var members []source
	for _, name := range names {
		path := inFolder(folder, name)
		info, err := os.Lstat(path)
		switch {
		case err != nil:
			w.fail(path, err)
		case w.named[filepath.Join(resolved, name)], w.outputs.wrote(info), !info.Mode().IsRegular():
		default:
			f.inputs.add(info, path)
			members = append(members, source{path: path, info: info, below: below, family: f})
		}
	}
	for _, s := range members {
		w.found++
		w.visit(s)
	}
}

// eachEntry reads a folder piece by piece.
func eachEntry(path string, use func(fs.DirEntry)) error {
	f, err := os.Open(path)
	if err != nil {
		return err
	}
	defer f.Close()
	for {
		entries, err := f.ReadDir(256)
		for _, entry := range entries {
			use(entry)
		}
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
	}
}
