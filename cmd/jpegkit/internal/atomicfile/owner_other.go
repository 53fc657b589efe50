//go:build !unix

package atomicfile

import (
	"io/fs"
	"path/filepath"
)

func ownershipOf(fs.FileInfo) ownership            { return ownership{} }
func foreseeOwnership(fs.FileInfo, string) Changes { return nil }

// mayWriteIn has to try, since a mode tells nothing here.
func mayWriteIn(folder string) error {
	f, err := createTemporary(folder+string(filepath.Separator), 0o600)
	if err == nil {
		discard(f.Name())
	}
	return err
}
