package jpeg

import (
	"errors"
	"fmt"
	"io"
)

// A FormatError reports that the input is not a valid JPEG file.
type FormatError string

func (e FormatError) Error() string { return "invalid JPEG format: " + string(e) }

// An UnsupportedError reports a valid file that uses a feature this package lacks.
type UnsupportedError string

func (e UnsupportedError) Error() string { return "unsupported JPEG feature: " + string(e) }

// The other causes of errors, for [errors.Is]. An error of the caller's own
// reader or writer is returned as it is.
var (
	// ErrDataLost means that a file is cut off or damaged. It comes together
	// with what could be decoded, if anything. If the file ends early, the
	// error also matches [io.ErrUnexpectedEOF].
	ErrDataLost = errors.New("jpeg: data lost")
	// ErrLimit means that a file exceeds a limit of [DecodeOptions], or that no
	// file fits into [Options.MaxBytes].
	ErrLimit = errors.New("jpeg: over a limit")
	// ErrOptions means that options are out of range, or conflict.
	ErrOptions = errors.New("jpeg: invalid options")
	// ErrImage means that a picture cannot be encoded: it is empty, too large
	// for JPEG, or has less data than its bounds claim.
	ErrImage = errors.New("jpeg: invalid image")
)

func because(cause error, format string, args ...any) error {
	return fmt.Errorf("%w: %s", cause, fmt.Sprintf(format, args...))
}

func optionError(format string, args ...any) error { return because(ErrOptions, format, args...) }
func imageError(format string, args ...any) error  { return because(ErrImage, format, args...) }

func cutError(offset int64) error {
	return fmt.Errorf("%w: the file is cut off at byte %d: %w", ErrDataLost, offset, io.ErrUnexpectedEOF)
}
