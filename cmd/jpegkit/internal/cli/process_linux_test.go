package cli

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/jpeg"
)

const commandVariable = "JPEGKIT_TEST_IS_COMMAND"

// TestMain doubles as the command, for tests that need a process of its own.
func TestMain(m *testing.M) {
	if os.Getenv(commandVariable) != "" {
		os.Exit(Run(os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
	}
	os.Exit(m.Run())
}

func process(t *testing.T, line string) *exec.Cmd {
	// By this name, another user can run it too.
	child := exec.CommandContext(t.Context(), "/proc/self/exe", strings.Fields(line)...)
	child.Env = append(os.Environ(), commandVariable+"=1")
	return child
}

const user, otherUser, otherGroup = 60001, 60002, 60003

// workAsRoot moves to a new folder that all users can write in.
func workAsRoot(t *testing.T) {
	if os.Geteuid() != 0 {
		t.Skip("it needs root")
	}
	workIn(t)
	here, err := os.Getwd()
	require.NoError(t, err)
	require.NoError(t, os.Chmod(here, 0o777))
	require.NoError(t, os.Chmod(filepath.Dir(here), 0o755))
}

func runAsUser(t *testing.T, line string) result {
	var stdout, stderr strings.Builder
	child := process(t, line)
	child.Stdout, child.Stderr = &stdout, &stderr
	child.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: user, Gid: user}}
	if err := child.Start(); err != nil {
		t.Skip("no other user can be taken on here:", err)
	}
	_ = child.Wait() // the status tells
	return result{child.ProcessState.ExitCode(), stdout.String(), stderr.String()}
}

func TestCtrlCGivesAnAccountOfWhatWasDone(t *testing.T) {
	workIn(t)
	// A background job ignores SIGINT, and so would its child, unless we handle it.
	handled := make(chan os.Signal, 1)
	signal.Notify(handled, syscall.SIGINT)
	defer signal.Stop(handled)
	putJPEG(t, "a.jpg", picture(), jpeg.Metadata{})
	original := get(t, "a.jpg")
	const count = 2000 // whose records are more than a pipe holds, so that the run cannot end first
	for i := range count {
		put(t, fmt.Sprintf("in/%04d.jpg", i), original)
	}
	var stderr strings.Builder
	child := process(t, "transform -r in --transpose --force --json")
	child.Stderr = &stderr
	pipe, err := child.StdoutPipe()
	require.NoError(t, err)
	require.NoError(t, child.Start())
	stdout := bufio.NewReader(pipe)
	_, err = stdout.Peek(1000)
	require.NoError(t, err)
	require.NoError(t, child.Process.Signal(syscall.SIGINT))
	text, err := io.ReadAll(stdout)
	require.NoError(t, err)
	require.Error(t, child.Wait())
	assert.Equal(t, syscall.SIGINT, child.ProcessState.Sys().(syscall.WaitStatus).Signal())

	var records []record
	require.NoError(t, json.Unmarshal(text, &records))
	var reported, turned []string
	for _, r := range records {
		assert.Equal(t, fileWritten, r.Status)
		assert.Contains(t, stderr.String(), "done: "+r.Input+"\n")
		reported = append(reported, r.Input)
	}
	all := files(t)
	for _, name := range all {
		if get(t, name) != original {
			turned = append(turned, name)
		}
	}
	assert.Equal(t, turned, reported)
	assert.Len(t, all, count+1)
	assert.Less(t, len(turned), count)
	assert.Equal(t, len(turned), strings.Count(stderr.String(), "done: "))
	assert.Contains(t, stderr.String(), fmt.Sprintf("transformed %d of", len(turned)))
}
