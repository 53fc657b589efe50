package jpeg

import (
	"github.com/jpegkit/jpegkit/internal/codec/fault"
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
	ErrDataLost = fault.ErrDataLost
	// ErrLimit means that a file exceeds a limit of [DecodeOptions], or that no
	// file fits into [Options.MaxBytes].
	ErrLimit = fault.ErrLimit
	// ErrOptions means that options are out of range, or conflict.
	ErrOptions = fault.ErrOptions
	// ErrImage means that a picture cannot be encoded: it is empty, too large
	// for JPEG, or has less data than its bounds claim.
	ErrImage = fault.ErrImage
)

// public gives an error from the codec's inner packages its exported type.
func public(err error) error { return fault.Public[FormatError, UnsupportedError](err) }
