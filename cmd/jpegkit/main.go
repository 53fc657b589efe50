// Command jpegkit converts pictures to JPEG. See docs/command.md, or run
// "jpegkit help".
package main

import (
	"os"
	"runtime"
	"runtime/debug"

	"github.com/jpegkit/jpegkit/cmd/jpegkit/internal/cli"
)

func main() {
	postponeFirstCollection()
	os.Exit(cli.Run(os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

// postponeFirstCollection lets the heap reach 64 MB, not 4, before the garbage
// collector first runs. Most runs end sooner, and would lose a tenth of their time.
func postponeFirstCollection() {
	if os.Getenv("GOGC") == "" {
		usual := debug.SetGCPercent(1600)
		runtime.AddCleanup(new([64]byte), func(percent int) { debug.SetGCPercent(percent) }, usual)
	}
}
