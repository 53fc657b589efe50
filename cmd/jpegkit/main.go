// Command jpegkit converts pictures to JPEG. See docs/command.md, or run
// "jpegkit help".
package main

import (
	"os"

	"github.com/jpegkit/jpegkit/internal/atomicfile"
	"github.com/jpegkit/jpegkit/internal/cli"
)

func main() {
	atomicfile.CleanUpOnSignal()
	os.Exit(cli.Run(os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}
