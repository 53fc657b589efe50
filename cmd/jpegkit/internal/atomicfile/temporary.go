package atomicfile

import (
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"sync"
)

// pending holds the temporary files that exist now, for a signal to remove.
var pending = struct {
	sync.Mutex
	files       map[string]*os.File
	interrupted bool   // no file may be begun or settled any more
	lastWords   func() // see OnInterrupt
}{files: map[string]*os.File{}}

// createTemporary differs from os.CreateTemp in that the umask decides the
// permissions. folder is empty or ends with a separator.
func createTemporary(folder string, mode fs.FileMode) (*os.File, error) {
	watchSignals()
	pending.Lock()
	defer pending.Unlock()
	if pending.interrupted {
		return nil, ErrInterrupted
	}
	name := fmt.Sprintf("%s.jpegkit-%016x.tmp", folder, rand.Uint64())
	f, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err == nil {
		pending.files[name] = f
	}
	return f, err
}

func settle(name, path string, rename func(from, to string) error) error {
	pending.Lock()
	defer pending.Unlock()
	if pending.interrupted {
		return ErrInterrupted
	}
	err := rename(name, path)
	if err == nil {
		delete(pending.files, name)
	}
	return err
}

// discard removes a temporary file unless it has been settled.
func discard(name string) {
	pending.Lock()
	defer pending.Unlock()
	removeLocked(name)
}

func removeLocked(name string) {
	if f := pending.files[name]; f != nil {
		_ = f.Close() // Windows does not remove an open file
		_ = os.Remove(name)
		delete(pending.files, name)
	}
}

func interruption() error {
	pending.Lock()
	defer pending.Unlock()
	if pending.interrupted {
		return ErrInterrupted
	}
	return nil
}
