//go:build !unix

package atomicfile

import (
	"io/fs"
	"os"
)

// copyOwner has nothing to copy where files have no numeric owner.
func copyOwner(*os.File, fs.FileInfo) {}
