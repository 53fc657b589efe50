//go:build unix

package atomicfile

import (
	"bufio"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func modeOf(t *testing.T, path string) fs.FileMode {
	t.Helper()
	info, err := os.Lstat(path)
	require.NoError(t, err)
	return info.Mode()
}

func TestPermissions(t *testing.T) {
	t.Chdir(t.TempDir())
	defer syscall.Umask(syscall.Umask(0o027))
	require.NoError(t, create("out", text("one")))
	assert.Equal(t, fs.FileMode(0o640), modeOf(t, "out"))
	for _, mode := range []fs.FileMode{0o600, 0o666} {
		require.NoError(t, os.Chmod("out", mode))
		require.NoError(t, replace("out", text("two")))
		assert.Equal(t, mode, modeOf(t, "out"))
	}
}

func TestLinksAreFollowed(t *testing.T) {
	t.Chdir(t.TempDir())
	require.NoError(t, os.MkdirAll("real/deep", 0o700))
	require.NoError(t, os.Symlink("real/deep", "short"))
	require.NoError(t, os.Symlink("../target", "real/deep/link"))
	assert.ErrorIs(t, create("short/link", text("no")), fs.ErrExist)
	for _, content := range []string{"while dangling", "once there"} {
		require.NoError(t, replace("short/link", text(content)))
		data, err := os.ReadFile("real/target")
		require.NoError(t, err)
		assert.Equal(t, content, string(data))
		assert.Equal(t, fs.ModeSymlink, modeOf(t, "short/link").Type())
	}
	require.NoError(t, os.Symlink("loop", "loop"))
	assert.ErrorIs(t, replace("loop", text("no")), syscall.ELOOP)
}

func TestPipeIsWrittenInPlace(t *testing.T) {
	t.Chdir(t.TempDir())
	require.NoError(t, syscall.Mkfifo("pipe", 0o600))
	r, err := os.OpenFile("pipe", os.O_RDONLY|syscall.O_NONBLOCK, 0)
	require.NoError(t, err)
	defer r.Close()
	require.NoError(t, replace("pipe", text("through")))
	data, err := io.ReadAll(r)
	require.NoError(t, err)
	assert.Equal(t, "through", string(data))
	assert.Equal(t, fs.ModeNamedPipe, modeOf(t, "pipe").Type())
}

const stallVariable = "ATOMICFILE_TEST_STALL"

// TestMain doubles as a process that stalls in the middle of a file.
func TestMain(m *testing.M) {
	path := os.Getenv(stallVariable)
	if path == "" {
		os.Exit(m.Run())
	}
	fmt.Println(replace(path, func(*os.File) error {
		fmt.Println("stalled")
		_, err := io.ReadAll(os.Stdin)
		return err
	}))
}

func TestSignalLeavesTheOldFile(t *testing.T) {
	// A background job ignores SIGINT, and so would its child, unless we handle it.
	handled := make(chan os.Signal, 1)
	signal.Notify(handled, syscall.SIGINT)
	defer signal.Stop(handled)

	for _, s := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM} {
		folder := t.TempDir()
		path := filepath.Join(folder, "out")
		require.NoError(t, create(path, text("whole")))
		child := exec.CommandContext(t.Context(), os.Args[0])
		child.Env = append(os.Environ(), stallVariable+"="+path)
		_, err := child.StdinPipe()
		require.NoError(t, err)
		stdout, err := child.StdoutPipe()
		require.NoError(t, err)
		require.NoError(t, child.Start())
		_, err = bufio.NewReader(stdout).ReadString('\n')
		require.NoError(t, err)
		require.Len(t, contents(t, folder), 2)

		require.NoError(t, child.Process.Signal(s))
		require.Error(t, child.Wait())
		assert.Equal(t, s, child.ProcessState.Sys().(syscall.WaitStatus).Signal())
		assert.Equal(t, map[string]string{"out": "whole"}, contents(t, folder))
	}
}
