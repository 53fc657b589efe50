// Package fault holds the causes of the codec's errors. Package jpeg exports
// them, and documents what each means to a user.
package fault

import (
	"errors"
	"fmt"
	"io"
)

// The causes that [errors.Is] tells apart.
var (
	ErrDataLost = errors.New("jpeg: data lost")
	ErrLimit    = errors.New("jpeg: over a limit")
	ErrOptions  = errors.New("jpeg: invalid options")
	ErrImage    = errors.New("jpeg: invalid image")
)

func because(cause error, format string, args ...any) error {
	return fmt.Errorf("%w: %s", cause, fmt.Sprintf(format, args...))
}

// DataLost returns an error that matches ErrDataLost.
func DataLost(format string, args ...any) error { return because(ErrDataLost, format, args...) }

// Limit returns an error that matches ErrLimit.
func Limit(format string, args ...any) error { return because(ErrLimit, format, args...) }

// Options returns an error that matches ErrOptions.
func Options(format string, args ...any) error { return because(ErrOptions, format, args...) }

// Image returns an error that matches ErrImage.
func Image(format string, args ...any) error { return because(ErrImage, format, args...) }

// CutOff returns the error for a file that ends too early.
func CutOff(offset int64) error {
	return fmt.Errorf("%w: the file is cut off at byte %d: %w", ErrDataLost, offset, io.ErrUnexpectedEOF)
}

// Format stands for jpeg.FormatError until [Public] converts it.
type Format string

func (e Format) Error() string { return string(e) }

// Unsupported stands for jpeg.UnsupportedError until [Public] converts it.
type Unsupported string

func (e Unsupported) Error() string { return string(e) }

// Both is an error that matches two others.
type Both [2]error

func (e Both) Error() string   { return e[0].Error() + ": " + e[1].Error() }
func (e Both) Unwrap() []error { return e[:] }

type textError interface {
	~string
	error
}

// Public replaces Format and Unsupported with F and U. The public types must be
// declared in package jpeg, which the packages that find faults cannot import.
func Public[F, U textError](err error) error {
	switch e := err.(type) { //nolint:errorlint // a caller's own error is never taken apart
	case Format:
		return F(e)
	case Unsupported:
		return U(e)
	case Both:
		return fmt.Errorf("%w: %w", Public[F, U](e[0]), Public[F, U](e[1]))
	}
	return err
}
