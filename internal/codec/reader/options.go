package reader

import (
	"context"

	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/jfif"
)

// Options say how far to trust a file, and who hears of its parts.
type Options struct {
	Limits
	// HeightMatters says that the caller will lay the picture out by its height, so that a short
	// look for a DNL segment pays, and StartOver is allowed.
	HeightMatters bool
	// ColorSpace, unless 0, overrides what the file says.
	ColorSpace frame.ColorSpace
	// Tables, unless nil, holds the tables of earlier pictures, and takes this one's.
	Tables *Tables
	// Metadata, unless nil, is given every APPn and COM segment.
	Metadata MetadataSink
	// Observer, unless nil, hears of every part of the file. Reading is slower then.
	Observer Observer
	// MaxUnread, unless 0, is for a caller who will write the picture again. Bytes that belong to nothing
	// then count as damage, or as the trailer if they follow the last MCU. Only so many are held.
	MaxUnread int
	// Accelerator, unless nil, is offered the first scan that Collect reads, and may fill the Frame from it.
	// Workers is passed on to it.
	Accelerator func(ctx context.Context, r *Reader, workers int) (done bool, err error)
	Workers     int
}

// A MetadataSink takes segments whose payload is valid during the call only.
type MetadataSink interface{ Add(jfif.Segment) error }
