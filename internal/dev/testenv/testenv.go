// Package testenv gives tests what lies outside the repository: the picture
// corpus and peer programs. Without them a test skips, or fails when CI is set.
package testenv

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// CorpusVariable is the environment variable that names the corpus folder.
const CorpusVariable = "JPEGKIT_CORPUS"

func missing(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("CI") != "" {
		t.Fatalf("CI needs %s", what)
	}
	t.Skipf("needs %s", what)
}

// Slow skips a test under -short, which is for emulators.
func Slow(t testing.TB) {
	t.Helper()
	if testing.Short() {
		t.Skip("too slow for -short")
	}
}

// Corpus returns the corpus files that match a pattern such as "kodak/*.png".
// With -short it skips the sets of photographs, which take most of the time.
func Corpus(t testing.TB, pattern string) []string {
	t.Helper()
	if set, _, _ := strings.Cut(pattern, "/"); slices.Contains([]string{"kodak", "large", "tuning", "wild"}, set) {
		Slow(t)
	}
	root := os.Getenv(CorpusVariable)
	if root == "" {
		missing(t, "the corpus; name its folder in "+CorpusVariable)
	}
	paths, err := filepath.Glob(filepath.Join(root, filepath.FromSlash(pattern)))
	if err != nil || len(paths) == 0 {
		missing(t, pattern+" in the corpus")
	}
	return paths
}

// Program returns the path of a peer program.
func Program(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		missing(t, "the program "+name)
	}
	return path
}

// Try runs a peer program on input and returns whatever came of it.
func Try(t testing.TB, input []byte, name string, args ...string) (stdout []byte, stderr string, err error) {
	t.Helper()
	var out, remarks bytes.Buffer
	cmd := exec.Command(Program(t, name), args...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = bytes.NewReader(input), &out, &remarks
	err = cmd.Run()
	return out.Bytes(), remarks.String(), err
}

// Run is like Try, but a failure or a warning fails the test.
func Run(t testing.TB, input []byte, name string, args ...string) []byte {
	t.Helper()
	out, remarks, err := Try(t, input, name, args...)
	if err != nil || remarks != "" {
		t.Fatalf("%s %v: %v: %s", name, args, err, remarks)
	}
	return out
}

// ReadFile returns a file's content.
func ReadFile(t testing.TB, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// Installed returns the files of a system package that match a pattern.
func Installed(t testing.TB, pattern string) []string {
	t.Helper()
	paths, err := filepath.Glob(pattern)
	if err != nil || len(paths) == 0 {
		missing(t, "the files "+pattern)
	}
	return paths
}
