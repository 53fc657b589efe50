package cli

import (
	"encoding/binary"
	"errors"
	"io/fs"
	"os"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/jpeg"
)

const accessList, defaultList = "system.posix_acl_access", "system.posix_acl_default"

// listFor returns an access list by which the owner and one more user have some rights, and nobody else any.
func listFor(id uint32, rights uint16) string {
	const owner, named, group, mask, others, noID = 1, 2, 4, 16, 32, 1<<32 - 1
	type entry struct {
		Tag, Rights uint16
		ID          uint32
	}
	entries := []entry{{owner, rights, noID}, {named, rights, id}, {group, 0, noID}, {mask, rights, noID}, {others, 0, noID}}
	list, _ := binary.Append([]byte{2, 0, 0, 0}, binary.LittleEndian, entries)
	return string(list)
}

func setAttribute(t *testing.T, path, name, value string) {
	err := syscall.Setxattr(path, name, []byte(value), 0)
	if errors.Is(err, syscall.ENOTSUP) {
		t.Skip("the file system has no", name)
	}
	require.NoError(t, err)
}

type access struct {
	user, group uint32
	mode        fs.FileMode
	list, tag   string
}

func accessOf(t *testing.T, path string) access {
	info, err := os.Stat(path)
	require.NoError(t, err)
	attribute := func(name string) string {
		value := make([]byte, 1000)
		n, _ := syscall.Getxattr(path, name, value)
		return string(value[:max(n, 0)])
	}
	stat := info.Sys().(*syscall.Stat_t)
	return access{stat.Uid, stat.Gid, info.Mode(), attribute(accessList), attribute("user.tag")}
}

func putOwned(t *testing.T, name string, user, group int, mode fs.FileMode) {
	putJPEG(t, name, picture(), jpeg.Metadata{Comments: []string{"private"}})
	require.NoError(t, errors.Join(os.Chown(name, user, group), os.Chmod(name, mode)))
}

var replacers = []string{"transform a.jpg --transpose --force", "encode a.jpg --resize 20 --force", "optimize a.jpg"}

func TestReplacingChangesTheContentAlone(t *testing.T) {
	for _, line := range replacers {
		for _, hasList := range []bool{true, false} {
			workIn(t)
			putOwned(t, "a.jpg", -1, -1, 0o640)
			setAttribute(t, "a.jpg", "user.tag", "holiday")
			if hasList {
				setAttribute(t, "a.jpg", accessList, listFor(otherUser, 6))
			}
			setAttribute(t, ".", defaultList, listFor(user, 7))
			content, before := get(t, "a.jpg"), accessOf(t, "a.jpg")
			assert.NotContains(t, run(line).require(t, 0).stderr, "cannot be kept")
			assert.NotEqual(t, content, get(t, "a.jpg"), line)
			assert.Equal(t, before, accessOf(t, "a.jpg"), line)
		}
	}
}

func TestAnOwnersReadOnlyFileKeepsItsAttributes(t *testing.T) {
	for _, line := range replacers {
		workAsRoot(t)
		putOwned(t, "a.jpg", user, user, 0o400)
		setAttribute(t, "a.jpg", "user.tag", "holiday")
		content, before := get(t, "a.jpg"), accessOf(t, "a.jpg")
		runAsUser(t, line).require(t, 0)
		assert.NotEqual(t, content, get(t, "a.jpg"), line)
		assert.Equal(t, before, accessOf(t, "a.jpg"), line)
	}
}

func TestWhatCannotBeKeptStopsOptimizeAndNarrowsTheOthers(t *testing.T) {
	for _, c := range []struct {
		user, group int
		mode, after fs.FileMode
		list, says  string
	}{
		{otherUser, user, 0o664, 0o664, "", "its owner"},
		{otherUser, user, 0o466, 0o444, "", "its owner"},
		{user, otherGroup, 0o664, 0o644, "", "its group"},
		{user, otherGroup, 0o604, 0o600, "", "its group"},
		{user, otherGroup, 0o660, 0o600, listFor(otherUser, 6), "its group"},
	} {
		workAsRoot(t)
		putOwned(t, "a.jpg", c.user, c.group, c.mode)
		if c.list != "" {
			setAttribute(t, "a.jpg", accessList, c.list)
		}
		content, before := get(t, "a.jpg"), accessOf(t, "a.jpg")
		runAsUser(t, "optimize a.jpg").require(t, 0, "left as it is", c.says)
		runAsUser(t, "optimize a.jpg --dry-run").require(t, 0, "left as it is", c.says)
		runAsUser(t, "optimize a.jpg --strip").require(t, 1, "not stripped", c.says)
		assert.Equal(t, before, accessOf(t, "a.jpg"))
		assert.Equal(t, content, get(t, "a.jpg"))

		runAsUser(t, "optimize a.jpg -o copy.jpg").require(t, 0, c.says, "cannot be kept")
		runAsUser(t, replacers[0]).require(t, 0, c.says, "cannot be kept")
		for _, name := range files(t) {
			assert.Equal(t, access{user: user, group: user, mode: c.after}, accessOf(t, name), "%s %+v", name, c)
		}
	}
}

func TestSplittingHardLinksIsSaid(t *testing.T) {
	workIn(t)
	putOwned(t, "a.jpg", -1, -1, 0o600)
	require.NoError(t, os.Link("a.jpg", "b.jpg"))
	run("optimize a.jpg").require(t, 0, "left as it is", "hard links")
	run(replacers[0]).require(t, 0, "hard links")
}

func TestAMirrorHasItsFoldersAccess(t *testing.T) {
	workAsRoot(t)
	defer syscall.Umask(syscall.Umask(0o022))
	putOwned(t, "in/closed/deep/a.jpg", user, user, 0o640)
	putOwned(t, "in/closed/b.jpg", user, user, 0o400)
	folders := map[string]fs.FileMode{"in": 0o750, "in/closed": 0o500, "in/closed/deep": 0o700}
	for folder, mode := range folders {
		require.NoError(t, errors.Join(os.Chown(folder, user, user), os.Chmod(folder, mode)))
	}
	runAsUser(t, "optimize in -o new/out").require(t, 0)
	for _, name := range []string{"in", "in/closed", "in/closed/deep", "in/closed/b.jpg", "in/closed/deep/a.jpg"} {
		assert.Equal(t, accessOf(t, name), accessOf(t, strings.Replace(name, "in", "new/out", 1)), name)
	}
	runAsUser(t, "encode -r in -o small").require(t, 0)
	assert.Equal(t, fs.ModeDir|0o755, accessOf(t, "small/closed").mode)
	assert.Equal(t, fs.FileMode(0o644), accessOf(t, "small/closed/b.jpg").mode)
}

func TestADryRunNoticesAFolderThatItCouldNotWriteTo(t *testing.T) {
	workAsRoot(t)
	putOwned(t, "in/a.jpg", user, user, 0o644)
	require.NoError(t, os.Chmod("in", 0o755))
	for _, line := range []string{"optimize in", "optimize in -o in/new/out", "transform -r in --transpose --force", "decode in/a.jpg", "encode -r in -o in/out"} {
		runAsUser(t, line+" --dry-run").require(t, 1, "permission denied")
	}
}
