package atomicfile

import (
	"bytes"
	"io/fs"
	"maps"
	"os"
	"slices"
	"strings"
)

// Changes name what a file could not keep, as in "its owner".
type Changes []string

const (
	ownerChange      = "its owner"
	groupChange      = "its group"
	modeChange       = "its permissions"
	listChange       = "its access list"
	attributesChange = "its extended attributes"
	linksChange      = "its other hard links"
)

func (c Changes) Error() string { return strings.Join(c, " and ") + " cannot be kept" }

// ownership is all zero where files have no numeric owner.
type ownership struct{ user, group, links int }

// linksOf returns the change to a file that is replaced, if it has further names. Those keep the old content.
func linksOf(old *Original) Changes {
	if old != nil && ownershipOf(old.Info).links > 1 {
		return Changes{linksChange}
	}
	return nil
}

// Linux keeps a file's access control list in this extended attribute.
const accessList = "system.posix_acl_access"

// giveAccess makes an open file or folder like another, and gives its owner some more rights. It goes by what the
// file has afterwards, and not by errors: a file system that has no owners or modes refuses, and loses nothing.
func giveAccess(f *os.File, like *Original, ownerAlso fs.FileMode) (changes Changes) {
	want, mode := ownershipOf(like.Info), like.Info.Mode()&^fs.ModeType
	// Attributes come first, while the file is still the caller's own and can be written.
	attributes, err := attributesOf(like.Path)
	list, hasList := attributes[accessList]
	delete(attributes, accessList)
	if !setAttributes(f.Name(), attributes) || err != nil {
		changes = append(changes, attributesChange)
	}
	if f.Chown(want.user, want.group) != nil {
		_ = f.Chown(-1, want.group)
	}
	info, err := f.Stat()
	if err != nil {
		return append(changes, modeChange)
	}
	got := ownershipOf(info)
	if got.user != want.user {
		changes, mode = append(changes, ownerChange), forOtherOwner(mode)
	}
	if got.group != want.group {
		changes, mode = append(changes, groupChange), forOtherGroup(mode)
	}
	// A list's entry for the file's group must not go to another group.
	if hasList && (got.group != want.group || setAttribute(f.Name(), accessList, list) != nil) {
		changes, mode = append(changes, listChange), mode&^0o077 // its group bits are the list's mask, and the list may shut users out
	}
	_ = f.Chmod(mode | ownerAlso)
	if info, err := f.Stat(); err != nil || info.Mode()&^fs.ModeType != like.Info.Mode()&^fs.ModeType|ownerAlso {
		changes = append(changes, modeChange)
	}
	return changes
}

// forOtherOwner gives nobody more than the old owner had, who is now one of the group or of the others.
func forOtherOwner(mode fs.FileMode) fs.FileMode {
	owner := mode.Perm() >> 6
	return mode&^(fs.ModeSetuid|0o077) | mode&(owner<<3|owner)
}

// forOtherGroup leaves the group and the others what both had, since users move between the two.
func forOtherGroup(mode fs.FileMode) fs.FileMode {
	both := mode.Perm() >> 3 & mode.Perm() & 0o7
	return mode&^(fs.ModeSetgid|0o077) | both<<3 | both
}

// setAttributes leaves a file with just the given attributes, and reports whether it could.
func setAttributes(path string, want map[string][]byte) (ok bool) {
	has, err := attributesOf(path)
	ok = err == nil
	for name := range has {
		if _, isWanted := want[name]; !isWanted && !strings.HasPrefix(name, "security.") { // a label is the system's to give
			ok = removeAttribute(path, name) == nil && ok
		}
	}
	for _, name := range slices.Sorted(maps.Keys(want)) {
		if value, isThere := has[name]; !isThere || !bytes.Equal(value, want[name]) {
			ok = setAttribute(path, name, want[name]) == nil && ok
		}
	}
	return ok
}

// MakeFolderLike makes a folder with the access of another. Its owner can write in it until seal is called.
func MakeFolderLike(path, like string) (seal func(), err error) {
	info, err := os.Stat(like)
	if err != nil {
		return nil, err
	}
	if err := os.Mkdir(path, 0o700); err != nil {
		return nil, err
	}
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	_ = giveAccess(f, &Original{like, info}, 0o700) // what it cannot keep, its files cannot either, and they say so
	return func() {
		if now, err := os.Stat(path); err == nil {
			_ = os.Chmod(path, now.Mode()&^(0o700&^info.Mode())) // only its owner is left with more
		}
	}, nil
}
