package cli

import (
	"io/fs"
	"os"
)

// A fileSet knows regular files by identity, so that neither a link nor another
// spelling of a name hides one. It keeps a label with each.
type fileSet map[fileKey][]labelledFile

// A fileKey narrows the search, as os.SameFile can only compare pairs.
type fileKey struct{ size, modified int64 }

type labelledFile struct {
	info  fs.FileInfo
	label string
}

func keyOf(info fs.FileInfo) fileKey { return fileKey{info.Size(), info.ModTime().UnixNano()} }

func (s fileSet) add(info fs.FileInfo, label string) {
	if info.Mode().IsRegular() {
		s[keyOf(info)] = append(s[keyOf(info)], labelledFile{info, label})
	}
}

func (s fileSet) find(info fs.FileInfo) (label string, found bool) {
	for _, f := range s[keyOf(info)] {
		if os.SameFile(f.info, info) {
			return f.label, true
		}
	}
	return "", false
}

func findInAny(info fs.FileInfo, sets ...fileSet) (label string, found bool) {
	for _, s := range sets {
		if label, found := s.find(info); found {
			return label, true
		}
	}
	return "", false
}
