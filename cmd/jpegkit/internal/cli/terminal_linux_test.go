package cli

import (
	"fmt"
	"io"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"
)

// runOnTerminal runs a command line on a new pseudo-terminal, for whose name
// TTY stands, and returns what was shown as stderr.
func runOnTerminal(t *testing.T, line string) result {
	t.Helper()
	screen, err := os.OpenFile("/dev/ptmx", os.O_RDWR|unix.O_NOCTTY, 0)
	require.NoError(t, err)
	defer screen.Close()
	require.NoError(t, unix.IoctlSetPointerInt(int(screen.Fd()), unix.TIOCSPTLCK, 0))
	number, err := unix.IoctlGetUint32(int(screen.Fd()), unix.TIOCGPTN)
	require.NoError(t, err)
	tty, err := os.OpenFile(fmt.Sprint("/dev/pts/", number), os.O_RDWR|unix.O_NOCTTY, 0)
	require.NoError(t, err)

	shown := make(chan []byte)
	go func() {
		data, _ := io.ReadAll(screen) // ends with EIO once the other side is closed
		shown <- data
	}()
	status := Run(strings.Fields(strings.ReplaceAll(line, "TTY", tty.Name())), tty, tty, tty)
	require.NoError(t, tty.Close())
	return result{status: status, stderr: string(<-shown)}
}

func TestNoBinaryOnATerminal(t *testing.T) {
	workIn(t, "a.bmp")
	for _, line := range []string{"encode a.bmp -o -", "encode a.bmp -o TTY", "encode - -o a.jpg"} {
		assert.NotContains(t, runOnTerminal(t, line).require(t, 1, "is a terminal").stderr, "JFIF")
	}
}

func TestProgressBarOnATerminal(t *testing.T) {
	workIn(t, "a.bmp", "c.bmp")
	put(t, "b.bmp", "")
	runOnTerminal(t, "encode a.bmp b.bmp c.bmp").require(t, 1, "(0/3, ", "files/", "[0s:0s]", "\rjpegkit: b.bmp", "\rencoded 2 of 3")
}

func TestNamedStandardOutputIsAppendedTo(t *testing.T) {
	workIn(t, "a.bmp")
	put(t, "log", "before")
	stdout, err := os.OpenFile("log", os.O_WRONLY|os.O_APPEND, 0)
	require.NoError(t, err)
	defer stdout.Close()
	require.Zero(t, Run([]string{"encode", "a.bmp", "-o", fmt.Sprint("/dev/fd/", stdout.Fd())}, nil, stdout, io.Discard))
	assert.Equal(t, "before\xff\xd8", get(t, "log")[:8])
}
