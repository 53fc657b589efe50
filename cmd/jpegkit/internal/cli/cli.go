// Package cli is the jpegkit command: arguments and standard streams go in;
// files, messages and an exit status come out.
//
// Each subcommand has a file of its name. The other files are what they share:
// status.go (exit statuses), console.go (messages), input.go, output.go (names
// and overwrite rules), mistakes.go and spelling.go (mistakes that would cost a
// file), batch.go (many files at once, with walk.go, budget.go, record.go,
// summary.go and progress.go), shape.go (crop, box and sRGB) and flags.go.
package cli

import (
	"errors"
	"io"

	"github.com/spf13/cobra"
)

// Run carries out one command line, given without the program's name, and
// returns the exit status.
func Run(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	c := &console{stdin: stdin, stdout: stdout, stderr: stderr}
	root := &cobra.Command{
		Use:           "jpegkit",
		Short:         "A fast JPEG toolkit",
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
		RunE:          func(*cobra.Command, []string) error { return errors.New("name a command, such as encode") },
	}
	root.AddCommand(encodeCommand(c), decodeCommand(c), infoCommand(c), transformCommand(c), optimizeCommand(c),
		compareCommand(c), studyCommand(c), sweepCommand(c), labCommand(c))
	root.Flags().Bool("version", false, "print the version, and the kernels in use")
	root.SetArgs(append([]string{}, args...)) // for nil, cobra would use os.Args
	root.SetOut(stdout)
	root.SetErr(stderr)

	cmd, _, _ := root.Find(args) // ExecuteC reports an unknown command
	err := checkDashes(cmd, args)
	if err == nil {
		cmd, err = root.ExecuteC()
	}
	if err == nil && c.failure != nil {
		err = statusError{about("cannot write standard output", c.failure), statusFailed}
	}
	status := statusOf(err)
	switch {
	case status == statusUsage:
		c.usageError(err, cmd.CommandPath())
	case err != nil && !errors.Is(err, errReported):
		c.complain(err)
	}
	return int(status)
}
