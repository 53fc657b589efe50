package cli

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/jpegkit/jpegkit/jpeg"
)

// A status is an exit status.
type status int

const (
	statusDone    status = 0
	statusFailed  status = 1
	statusUsage   status = 2
	statusDamaged status = 3 // a result was written from damaged input
)

// A statusError is an error that says how the command ends.
type statusError struct {
	error
	status status
}

func (e statusError) Unwrap() error { return e.error }

// errReported is a failure whose causes have been printed already.
var errReported = errors.New("some files failed")

func usagef(format string, args ...any) error {
	return statusError{fmt.Errorf(format, args...), statusUsage}
}

// damage is the outcome for an input that gave a result in spite of err.
func damage(input string, err error) error {
	if !errors.Is(err, jpeg.ErrDataLost) {
		return nil
	}
	return statusError{about(inputName(input), err), statusDamaged}
}

// isDamage reports whether err came from damage.
func isDamage(err error) bool { return err != nil && statusOf(err) == statusDamaged }

// action makes a subcommand's work into its RunE. An error is a failure unless it says otherwise.
func action(work func(args []string) error) func(*cobra.Command, []string) error {
	return func(_ *cobra.Command, args []string) error {
		err := work(args)
		if _, ok := errors.AsType[statusError](err); ok || err == nil {
			return err
		}
		return statusError{err, statusFailed}
	}
}

func statusOf(err error) status {
	if err == nil {
		return statusDone
	}
	if e, ok := errors.AsType[statusError](err); ok {
		return e.status
	}
	return statusUsage // cobra refused the command line before any action ran
}
