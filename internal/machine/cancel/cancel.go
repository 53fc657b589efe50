// Package cancel binds a context to a picture or a writer. That carries it from
// one public package through the functions of another, so that not each of them
// needs a twin that takes a context.
//
// Long loops ask a [Signal] once for each row. A loop that cannot return an error
// just ends early, and its caller asks again: a context that has ended stays so.
package cancel

import (
	"context"
	"image"
	"io"
)

// A Signal tells work when to stop. The zero value never does.
type Signal struct{ ctx context.Context }

// On returns the signal that stops work once ctx has ended.
func On(ctx context.Context) Signal { return Signal{ctx} }

// Err returns the context's error. Any goroutine may call it.
func (s Signal) Err() error {
	if s.ctx == nil {
		return nil
	}
	return s.ctx.Err()
}

// Stopped reports whether Err is not nil.
func (s Signal) Stopped() bool { return s.Err() != nil }

// An Image is a picture, and the signal for the work on it. Package raster takes it apart.
type Image struct {
	image.Image
	Signal Signal
}

// A Writer is a writer, and the signal for the work of filling it.
type Writer struct {
	io.Writer
	Signal Signal
}
