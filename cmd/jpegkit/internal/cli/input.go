package cli

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"io"
	"io/fs"
	"math"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/jpegkit/jpegkit/cmd/jpegkit/internal/imagefile"
	"github.com/jpegkit/jpegkit/jpeg"
)

// standardStream is the name of standard input or output.
const standardStream = "-"

func inputName(path string) string {
	if path == standardStream {
		return "standard input"
	}
	return path
}

// open returns an input, and a function that closes it and may be called twice.
func (c *console) open(path string) (r io.Reader, done func(), err error) {
	if path == standardStream {
		if f, ok := c.stdin.(*os.File); ok && isTerminal(f) {
			return nil, nil, errors.New("standard input is a terminal; name a file, or redirect one")
		}
		return c.stdin, func() {}, nil
	}
	f, err := os.Open(path)
	return f, func() { _ = f.Close() }, about(path, err)
}

// read passes an input to use, and names it in any error.
func (c *console) read(path string, use func(io.Reader) error) error {
	r, done, err := c.open(path)
	if err != nil {
		return err
	}
	defer done()
	return about(inputName(path), use(r))
}

func (c *console) statInput(path string) (fs.FileInfo, error) {
	if f, ok := c.stdin.(*os.File); ok && path == standardStream {
		return f.Stat()
	}
	return os.Stat(path)
}

// pictureFlags are the flags of a subcommand that reads pictures.
type pictureFlags struct{ options imagefile.Options }

func (p *pictureFlags) register(cmd *cobra.Command) {
	o, flags := &p.options, cmd.Flags()
	o.MaxPixels, o.JPEG.MaxScans, o.JPEG.MaxMetadata = cmp.Or(o.MaxPixels, imagefile.DefaultMaxPixels), jpeg.DefaultMaxScans, jpeg.DefaultMaxMetadata
	flags.Var(atLeast(&o.MaxPixels, 1), "max-pixels", "refuse a picture of more than `N` pixels")
	flags.Var(atLeast(&o.JPEG.MaxScans, 1), "max-scans", "refuse a JPEG file of more than `N` scans")
	flags.Var(atLeast(&o.JPEG.MaxMetadata, 1), "max-metadata", "refuse a JPEG file with more than `N` bytes of metadata")
}

func (p *pictureFlags) decodeOptions() *jpeg.DecodeOptions {
	o := p.options.JPEG
	o.MaxPixels = int(min(p.options.MaxPixels, math.MaxInt))
	return &o
}

// explainLimit names the flag that raises a limit.
func explainLimit(err error) error {
	if errors.Is(err, imagefile.ErrTooLarge) {
		return fmt.Errorf("%w; --max-pixels raises it", err)
	}
	for field, flag := range map[string]string{"MaxPixels": "pixels", "MaxScans": "scans", "MaxMetadata": "metadata"} {
		if errors.Is(err, jpeg.ErrLimit) && strings.Contains(err.Error(), field) {
			return fmt.Errorf("%w; --max-%s raises it", err, flag)
		}
	}
	return err
}

// openPicture leaves the input open until done is called, as a lazy picture needs.
func (c *console) openPicture(path string, p pictureFlags) (file *imagefile.File, done func(), err error) {
	r, done, err := c.open(path)
	if err != nil {
		return nil, nil, err
	}
	if c.canvas != nil {
		p.options.Canvas, p.options.JPEG.Workers = c.canvas, c.threads
	}
	file, err = imagefile.Read(r, p.options)
	if err != nil {
		done()
		return nil, nil, about(inputName(path), explainLimit(err))
	}
	for _, remark := range file.Remarks {
		c.note(path, "%s", remark)
	}
	return file, done, nil
}

func (c *console) readPicture(path string, p pictureFlags) (*imagefile.File, error) {
	file, done, err := c.openPicture(path, p)
	if err == nil {
		done()
	}
	return file, err
}

// readOpaque returns a picture for measuring, with white behind transparent pixels.
func (c *console) readOpaque(path string, p pictureFlags) (image.Image, *imagefile.File, error) {
	file, err := c.readPicture(path, p)
	if err != nil {
		return nil, nil, err
	}
	m, err := file.OnWhite()
	return m, file, about(inputName(path), err)
}

// openJPEG leaves the input open until done is called.
func (c *console) openJPEG(path string, p pictureFlags) (file *io.SectionReader, done func(), err error) {
	r, done, err := c.open(path)
	if err != nil {
		return nil, nil, err
	}
	file, err = imagefile.Gather(r, p.options, checkJPEGStart)
	if err != nil {
		done()
		return nil, nil, about(inputName(path), explainLimit(err))
	}
	return file, done, nil
}

func checkJPEGStart(start []byte) error {
	switch {
	case len(start) == 0:
		return imagefile.ErrEmpty
	case len(start) >= 2 && string(start[:2]) != "\xff\xd8":
		return errors.New("not a JPEG file")
	}
	return nil
}

// readAll returns a file's bytes, in memory of just their size.
func readAll(file *io.SectionReader) ([]byte, error) {
	if file.Size() > math.MaxInt/2 {
		return nil, errors.New("the file is too long to be held in memory")
	}
	data := make([]byte, file.Size())
	_, err := file.ReadAt(data, 0)
	return data, err
}
