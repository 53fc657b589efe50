package cli

import (
	"os"
	"path/filepath"
	"slices"
	"sync"

	"github.com/jpegkit/jpegkit/cmd/jpegkit/internal/atomicfile"
)

// A folderMaker makes the folders of a mirror, for all of a batch's jobs. It leaves those that are there as they are.
type folderMaker struct {
	mirrorsAccess bool // if not, they follow the umask

	mutex sync.Mutex
	seals []func()
}

// make makes a folder, whose last so many levels mirror those of like.
func (m *folderMaker) make(folder, like string, levels int) error {
	if !m.mirrorsAccess {
		levels = 0
	}
	m.mutex.Lock()
	defer m.mutex.Unlock()
	return m.makeLocked(folder, like, levels)
}

func (m *folderMaker) makeLocked(folder, like string, levels int) error {
	if _, err := os.Stat(folder); err == nil || levels == 0 {
		return os.MkdirAll(folder, 0o777)
	}
	folder, like = filepath.Clean(folder), realPath(like)
	if err := m.makeLocked(filepath.Dir(folder), filepath.Dir(like), levels-1); err != nil {
		return err
	}
	seal, err := atomicfile.MakeFolderLike(folder, like)
	if err == nil {
		m.seals = append(m.seals, seal)
	}
	return err
}

// finish makes those folders read-only whose originals are.
func (m *folderMaker) finish() {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	for _, seal := range slices.Backward(m.seals) {
		seal()
	}
}
