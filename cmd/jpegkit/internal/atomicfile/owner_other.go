//go:build !unix

package atomicfile

import (
	"io/fs"
	"os"
)

// copyOwner has nothing to copy where files have no numeric owner.
func copyOwner(*os.File, fs.FileInfo) {}

// Links returns 1, since a FileInfo does not count hard links here.
func Links(fs.FileInfo) int { return 1 }
