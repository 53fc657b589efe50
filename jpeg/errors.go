package jpeg

import (
	"errors"
	"fmt"
)

// The causes of errors, for [errors.Is]. An error of the caller's own reader or
// writer is returned as it is.
var (
	// ErrOptions means that options are out of range, or conflict.
	ErrOptions = errors.New("jpeg: invalid options")
	// ErrImage means that a picture cannot be encoded: it is empty, too large
	// for JPEG, or has less data than its bounds claim.
	ErrImage = errors.New("jpeg: invalid image")
)

func optionError(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrOptions, fmt.Sprintf(format, args...))
}

func imageError(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrImage, fmt.Sprintf(format, args...))
}
