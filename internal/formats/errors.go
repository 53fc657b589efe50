package formats

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"io"
	"math"
	"strings"

	"github.com/jpegkit/jpegkit/jpeg"
)

type worded struct {
	cause error
	text  string
}

func (e *worded) Error() string { return e.text }
func (e *worded) Unwrap() error { return e.cause }

// Worded returns an error that matches cause, and has a text of its own.
func Worded(cause error, format string, args ...any) error {
	return &worded{cause, fmt.Sprintf(format, args...)}
}

// ErrEmpty is the error for a file of no bytes. It matches [image.ErrFormat].
var ErrEmpty = Worded(image.ErrFormat, "the file is empty")

var errCutOff = errors.Join(jpeg.ErrDataLost, io.ErrUnexpectedEOF)

func cutOffAt(offset int64) error { return Worded(errCutOff, "the file is cut off at byte %d", offset) }

// A reader's errors get their class, and the format's name, when they leave this
// package. Those that have no mark then stand for an invalid file.
var (
	errUnsupported = errors.New("unsupported")
	errTooCostly   = errors.New("too costly")
)

// Unsupported returns a reader's error for a valid form that it does not read.
func Unsupported(format string, args ...any) error { return Worded(errUnsupported, format, args...) }

// TooCostly returns a reader's error for a file that costs far more than its pixels do.
func TooCostly(format string, args ...any) error { return Worded(errTooCostly, format, args...) }

// DefaultMaxPixels is the limit that 0 stands for.
const DefaultMaxPixels = 1 << 28

// CheckPixels checks the size that a header claims.
func CheckPixels(width, height, maxPixels int64) error {
	if width <= 0 || height <= 0 {
		text := fmt.Sprintf("the header claims %dx%d pixels", width, height)
		return Worded(jpeg.FormatError(text), "%s", text)
	}
	// At 8 bytes a pixel, offsets must still fit an int.
	if limit := min(cmp.Or(maxPixels, DefaultMaxPixels), math.MaxInt/8); width > limit/height {
		return Worded(jpeg.ErrLimit, "the picture is too large: the header claims %dx%d pixels, over the limit of %d (MaxPixels)", width, height, limit)
	}
	return nil
}

// guard runs a reader, and puts its failure or its panic into exactly one class of error.
func (s *Source) guard(read func() error) (err error) {
	defer func() {
		if p := recover(); p != nil {
			err = fmt.Errorf("the decoder gave up: %v", p)
		}
		err = s.classify(err)
	}()
	return read()
}

func (s *Source) classify(err error) error {
	switch {
	// The decoders of other packages reword I/O errors, and ours pass over what they can do without.
	case s.failure != nil:
		return s.failure
	case err == nil, errors.Is(err, jpeg.ErrLimit), errors.Is(err, errCutOff), errors.Is(err, image.ErrFormat):
		return err
	case s.exhausted:
		return s.CutOff()
	}
	text := strings.TrimPrefix(err.Error(), s.kind.Name+": ")
	var class error = jpeg.FormatError(text)
	switch {
	case errors.Is(err, errUnsupported):
		class = jpeg.UnsupportedError(text)
	case errors.Is(err, errTooCostly):
		class = jpeg.ErrLimit
	}
	return Worded(class, "damaged or unsupported %s: %s", s.kind.Title, text)
}
