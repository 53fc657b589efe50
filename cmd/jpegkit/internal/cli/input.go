package cli

import (
	"errors"
	"fmt"
	"image"
	"io"
	"io/fs"
	"math"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/jpegkit/jpegkit/internal/formats"
	"github.com/jpegkit/jpegkit/internal/formats/bmp"
	"github.com/jpegkit/jpegkit/internal/formats/gif"
	"github.com/jpegkit/jpegkit/internal/formats/png"
	"github.com/jpegkit/jpegkit/internal/formats/pnm"
	"github.com/jpegkit/jpegkit/internal/formats/tiff"
	"github.com/jpegkit/jpegkit/internal/formats/webp"
	"github.com/jpegkit/jpegkit/internal/pipeline"
	"github.com/jpegkit/jpegkit/internal/pipeline/remark"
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
type pictureFlags struct {
	maxPixels             int64
	maxScans, maxMetadata int
}

func (p *pictureFlags) register(cmd *cobra.Command) {
	*p = pictureFlags{jpeg.DefaultMaxPixels, jpeg.DefaultMaxScans, jpeg.DefaultMaxMetadata}
	flags := cmd.Flags()
	flags.Var(atLeast(&p.maxPixels, 1), "max-pixels", "refuse a picture of more than `N` pixels")
	flags.Var(atLeast(&p.maxScans, 1), "max-scans", "refuse a JPEG file of more than `N` scans")
	flags.Var(atLeast(&p.maxMetadata, 1), "max-metadata", "refuse a JPEG file with more than `N` bytes of metadata")
}

// openOptions take every format, and set no limit on memory or on a file's size.
func (p *pictureFlags) openOptions() pipeline.OpenOptions {
	return pipeline.OpenOptions{
		Formats: []formats.Format{png.Format, gif.Format, webp.Format, bmp.Format, tiff.Format, pnm.Format}, AnyJPEG: true,
		MaxPixels: int(min(p.maxPixels, math.MaxInt)), MaxScans: p.maxScans, MaxMetadata: p.maxMetadata,
	}
}

func (p *pictureFlags) decodeOptions() *jpeg.DecodeOptions {
	open := p.openOptions()
	return new(open.Limits())
}

// explainLimit names the flag that raises a limit.
func explainLimit(err error) error {
	for _, limit := range [][2]string{{"MaxPixels", "pixels"}, {"MaxScans", "scans"}, {"MaxMetadata", "metadata"}} {
		if errors.Is(err, jpeg.ErrLimit) && strings.Contains(err.Error(), limit[0]) {
			return fmt.Errorf("%w; --max-%s raises it", err, limit[1])
		}
	}
	return err
}

// openFile leaves the input open until done is called.
func (c *console) openFile(path string, p pictureFlags, checkStart func([]byte) error) (file *io.SectionReader, done func(), err error) {
	r, done, err := c.open(path)
	if err != nil {
		return nil, nil, err
	}
	file, err = p.gather(r, checkStart)
	if err != nil {
		done()
		return nil, nil, about(inputName(path), explainLimit(err))
	}
	return file, done, nil
}

func (c *console) openJPEG(path string, p pictureFlags) (file *io.SectionReader, done func(), err error) {
	return c.openFile(path, p, formats.CheckJPEG)
}

// An opened input has had its header read, and must be closed.
type opened struct {
	path  string
	photo *pipeline.Photo
	bytes int64
	close func()
}

func (c *console) openPhoto(path string, p pictureFlags) (opened, error) {
	file, done, err := c.openFile(path, p, checkPictureStart)
	if err != nil {
		return opened{}, err
	}
	photo, err := pipeline.OpenAt(c.context(), file, file.Size(), p.openOptions())
	if err != nil {
		done()
		return opened{}, about(inputName(path), explainLimit(err))
	}
	return opened{path, photo, file.Size(), done}, nil
}

// withPhoto opens an input for use, and names it in any error.
func (c *console) withPhoto(path string, p pictureFlags, use func(photo *pipeline.Photo, bytes int64) error) error {
	in, err := c.openPhoto(path, p)
	if err != nil {
		return err
	}
	defer in.close()
	return about(inputName(path), explainLimit(use(in.photo, in.bytes)))
}

// A measured picture has white behind its transparent pixels.
type measured struct {
	image     image.Image
	damage    error
	isNotSRGB bool
}

func (c *console) readOpaque(path string, p pictureFlags) (measured, error) {
	in, err := c.openPhoto(path, p)
	if err != nil {
		return measured{}, err
	}
	defer in.close()
	m, err := c.decodeOpaque(in, pipeline.Request{})
	if m.isNotSRGB {
		c.note(path, "its colour profile is not applied, so the samples are measured and shown as if they were sRGB")
	}
	return m, err
}

func (c *console) decodeOpaque(in opened, r pipeline.Request) (m measured, err error) {
	picture, err := in.photo.Picture(c.context(), r)
	if err == nil {
		c.noteAll(in.path, picture.Remarks)
		m.damage = damage(in.path, picture.Damage)
		_, m.isNotSRGB = in.photo.ProfileOf(picture)
		m.image, err = picture.OnWhite()
	}
	return m, about(inputName(in.path), explainLimit(err))
}

var remedies = map[remark.Remedy]string{
	remark.Rewrite:      "; transform keeps them",
	remark.KeepGainMap:  "; --keep-gain-map keeps the map",
	remark.Lossless:     "; --lossless keeps them",
	remark.FewerPixels:  "; with --resize, fewer pixels would look better in the same bytes",
	remark.FixedQuality: "; -q sets any quality",
	remark.LowerQuality: "; a -q below the input's avoids that",
}

// noteAll passes on the library's remarks, each with the flag that is its remedy.
func (c *console) noteAll(input string, remarks remark.List) {
	for _, r := range remarks {
		c.note(input, "%s%s", r.Text, remedies[r.Remedy])
	}
}
