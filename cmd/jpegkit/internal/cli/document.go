package cli

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/jpegkit/jpegkit/cmd/jpegkit/internal/atomicfile"
)

// registerDocument adds the flags of a subcommand that writes one text for all its inputs.
func (f *outputFlags) registerDocument(cmd *cobra.Command, usage string) {
	cmd.Flags().VarP(pathValue(&f.path), "output", "o", usage)
	cmd.Flags().BoolVar(&f.force, "force", false, "replace OUT even if it is an input")
	registerRecursive(cmd, &f.recursive)
}

func (f outputFlags) endsIn(extensions ...string) bool {
	return slices.Contains(extensions, strings.ToLower(filepath.Ext(f.path)))
}

func (f outputFlags) toStdout() bool { return f.path == "" || f.path == standardStream }

// checkDocument finds a wrong output before long work is wasted.
func (c *console) checkDocument(f outputFlags, inputs []string) error {
	if f.toStdout() {
		return nil
	}
	existing, err := os.Stat(f.path)
	switch {
	case err != nil:
		_, err = os.Stat(filepath.Dir(f.path))
		return about("cannot write "+f.path, err)
	case existing.IsDir():
		return usagef("%s is a folder; give -o a file name", f.path)
	}
	for _, input := range inputs {
		info, err := c.statInput(input)
		isOutput := err == nil && os.SameFile(info, existing)
		if isOutput && !f.force {
			return fmt.Errorf("%s is an input; --force replaces it", f.path)
		}
	}
	return f.checkOtherFormat()
}

// writeDocument runs produce on a console whose results go to the output.
func (c *console) writeDocument(f outputFlags, produce func(*console) error) error {
	if f.toStdout() {
		return produce(c)
	}
	changes, err := atomicfile.Write(f.path, atomicfile.Options{Replace: true}, func(file *os.File) error {
		into := &console{stdout: file, stderr: c.stderr}
		err := produce(into)
		return cmp.Or(err, into.failure)
	})
	if changes != nil {
		c.note(f.path, "it is replaced, but %v", changes)
	}
	return about("cannot write "+f.path, err)
}
