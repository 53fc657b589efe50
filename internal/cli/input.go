package cli

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/spf13/cobra"

	"github.com/jpegkit/jpegkit/internal/imagefile"
)

// standardStream is the name of standard input or output.
const standardStream = "-"

func inputName(path string) string {
	if path == standardStream {
		return "standard input"
	}
	return path
}

// read passes an input to use, and names it in any error.
func (c *console) read(path string, use func(io.Reader) error) error {
	if path == standardStream {
		if f, ok := c.stdin.(*os.File); ok && isTerminal(f) {
			return errors.New("standard input is a terminal; name a file, or redirect one")
		}
		return about(inputName(path), use(c.stdin))
	}
	f, err := os.Open(path)
	if err != nil {
		return about(path, err)
	}
	defer f.Close()
	return about(path, use(f))
}

func (c *console) statInput(path string) (fs.FileInfo, error) {
	if f, ok := c.stdin.(*os.File); ok && path == standardStream {
		return f.Stat()
	}
	return os.Stat(path)
}

// pictureFlags are the flags of a subcommand that reads pictures.
type pictureFlags struct{ maxPixels int64 }

func (p *pictureFlags) register(cmd *cobra.Command) {
	p.maxPixels = imagefile.DefaultMaxPixels
	cmd.Flags().Var(atLeast(&p.maxPixels, 1), "max-pixels", "refuse a picture of more than `N` pixels")
}

func (c *console) readPicture(path string, p pictureFlags) (file *imagefile.File, err error) {
	err = c.read(path, func(r io.Reader) error {
		file, err = imagefile.Read(r, imagefile.Options{MaxPixels: p.maxPixels})
		if errors.Is(err, imagefile.ErrTooLarge) {
			return fmt.Errorf("%w; --max-pixels raises it", err)
		}
		return err
	})
	return file, err
}
