//go:build unix

package atomicfile

import (
	"cmp"
	"io/fs"
	"os"
	"slices"
	"syscall"
)

func ownershipOf(info fs.FileInfo) ownership {
	if stat, ok := info.Sys().(*syscall.Stat_t); ok {
		return ownership{int(stat.Uid), int(stat.Gid), int(stat.Nlink)}
	}
	return ownership{}
}

// foreseeOwnership returns what a new file in a folder could not keep of another's.
func foreseeOwnership(like fs.FileInfo, folder string) (changes Changes) {
	if os.Geteuid() == 0 {
		return nil
	}
	want := ownershipOf(like)
	groups, _ := os.Getgroups() // without them, there is only the next one
	groups = append(groups, os.Getegid())
	if info, err := os.Stat(cmp.Or(folder, ".")); err == nil && info.Mode()&fs.ModeSetgid != 0 {
		groups = append(groups, ownershipOf(info).group)
	}
	if want.user != os.Geteuid() {
		changes = append(changes, ownerChange)
	}
	if !slices.Contains(groups, want.group) {
		changes = append(changes, groupChange)
	}
	return changes
}

func mayWriteIn(folder string) error {
	const write, search = 2, 1 // W_OK and X_OK of access(2)
	if err := syscall.Access(folder, write|search); err != nil {
		return &fs.PathError{Op: "access", Path: folder, Err: err}
	}
	return nil
}
