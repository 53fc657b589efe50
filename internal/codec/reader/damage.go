package reader

import (
	"errors"

	"github.com/jpegkit/jpegkit/internal/codec/fault"
)

// damage remembers the first loss in a file. Decoding goes on after it.
type damage struct {
	first error
	audit *audit // or nil
}

func (d *damage) note(err error) {
	if d.first == nil {
		d.first = err
	}
	if d.audit.isOn() {
		d.audit.finding = err
	}
}

// IsFailure reports whether an error is not the file's damage, but comes from a limit, the context or the caller's reader.
func IsFailure(err error) bool {
	_, malformed := errors.AsType[fault.Format](err)
	return err != nil && !malformed && !errors.Is(err, fault.ErrDataLost)
}

// verdict judges a picture whose reading stopped for a reason: nil at EOI, which
// lies at offset. Once the picture is complete, nothing later in the file can spoil it.
func (d *damage) verdict(reason error, p *progression, offset int64) error {
	_, malformed := errors.AsType[fault.Format](reason)
	switch {
	case IsFailure(reason):
		return reason
	case d.first != nil:
		return d.first
	case p.complete():
		return nil
	case reason == nil && p.hasAllDC():
		return nil // a progressive file need not send every bit, T.81 G.1.1.1
	case reason == nil:
		return fault.DataLost("the file ends at byte %d without a scan for each component", offset)
	case malformed:
		return fault.Both{fault.ErrDataLost, reason}
	}
	return reason
}

// IsDamaged reports whether data has been found to be lost so far.
func (r *Reader) IsDamaged() bool { return r.damage.first != nil }
