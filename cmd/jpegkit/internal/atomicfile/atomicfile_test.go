package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func text(s string) func(*os.File) error {
	return func(f *os.File) error {
		_, err := f.WriteString(s)
		return err
	}
}

func create(path string, fill func(*os.File) error) error {
	_, err := Write(path, Options{}, fill)
	return err
}

func replace(path string, fill func(*os.File) error) error {
	_, err := Write(path, Options{Replace: true}, fill)
	return err
}

// contents maps each name in a folder to what it holds.
func contents(t *testing.T, folder string) map[string]string {
	t.Helper()
	entries, err := os.ReadDir(folder)
	require.NoError(t, err)
	files := map[string]string{}
	for _, e := range entries {
		data, err := os.ReadFile(filepath.Join(folder, e.Name()))
		require.NoError(t, err)
		files[e.Name()] = string(data)
	}
	return files
}

func TestCreateThenReplace(t *testing.T) {
	t.Chdir(t.TempDir())
	name := strings.Repeat("n", 250) // no room for a suffix
	require.NoError(t, create(name, text("one")))
	assert.ErrorIs(t, create(name, text("two")), fs.ErrExist)
	assert.Equal(t, map[string]string{name: "one"}, contents(t, "."))
	require.NoError(t, replace(name, text("three")))
	assert.Equal(t, map[string]string{name: "three"}, contents(t, "."))
}

func TestCreateYieldsToAFileThatAppears(t *testing.T) {
	t.Chdir(t.TempDir())
	err := create("out", func(*os.File) error { return os.WriteFile("out", []byte("theirs"), 0o600) })
	assert.ErrorIs(t, err, fs.ErrExist)
	assert.Equal(t, map[string]string{"out": "theirs"}, contents(t, "."))
}

func TestFailureLeavesNoTrace(t *testing.T) {
	t.Chdir(t.TempDir())
	require.NoError(t, create("old", text("whole")))
	broken := errors.New("broken")
	half := func(f *os.File) error { return errors.Join(text("half")(f), broken) }
	assert.ErrorIs(t, replace("old", half), broken)
	assert.ErrorIs(t, create("new", half), broken)
	assert.Equal(t, map[string]string{"old": "whole"}, contents(t, "."))
}
