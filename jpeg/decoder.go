package jpeg

import (
	"context"
	"errors"
	"image"
	"io"

	"github.com/jpegkit/jpegkit/internal/codec/fault"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/codec/multistream"
	"github.com/jpegkit/jpegkit/internal/codec/reader"
	"github.com/jpegkit/jpegkit/internal/metadata"
)

// A Decoder reads one picture after another from a stream, such as Motion JPEG.
// Bytes between pictures are skipped. After a picture that is damaged or refused,
// it goes on with the next. Tables stay defined from one picture to the next, and
// data that holds only tables is read in passing (T.81 B.4 and B.5).
// It is not safe for concurrent use.
type Decoder struct {
	options DecodeOptions
	err     error // in the options
	input   reader.Input
	tables  *reader.Tables // nil if there is to be only one picture
	begun   bool           // a picture has been looked for
	// maxUnread is set for a picture that may be written again.
	maxUnread int

	// These are of the picture whose header has been read. file is nil if there is none.
	file        *reader.Reader
	accelerator *multistream.Stream // gives what file does, sooner
	metadata    metadata.Rendering
	header      Header
	profileErr  error
}

// NewDecoder returns a Decoder for the pictures in r. The options apply to each. Errors in them come from its methods.
func NewDecoder(r io.Reader, o *DecodeOptions) *Decoder {
	d := newDecoder(r, o)
	d.input.Keep, d.tables = true, new(reader.Tables)
	return d
}

// newDecoder returns a Decoder for a single picture.
func newDecoder(r io.Reader, o *DecodeOptions) *Decoder {
	d := &Decoder{input: reader.Input{Source: r}}
	d.options, d.err = checkDecodeOptions(r, o)
	return d
}

// Reset turns to another reader, and keeps the tables that have been seen. TIFF stores
// its tiles so: read the tables, which ends in [io.EOF], and then Reset for each tile.
func (d *Decoder) Reset(r io.Reader) {
	d.closePicture()
	d.input, d.begun = reader.Input{Source: r, Keep: true}, false
	if d.tables == nil || errors.Is(d.err, ErrOptions) {
		d.options, d.err = checkDecodeOptions(r, &d.options)
		d.tables = new(reader.Tables)
	}
}

// Header returns the header of the picture that is decoded next, or [io.EOF] if
// there is none. The bytes that it reads are not read again.
func (d *Decoder) Header() (Header, error) { return d.HeaderContext(context.Background()) }

// HeaderContext is [Decoder.Header], but returns the context's error soon after the context ends.
func (d *Decoder) HeaderContext(ctx context.Context) (Header, error) {
	if d.file == nil {
		if err := d.readToScan(ctx, true); err != nil {
			return Header{}, err
		}
		d.header = d.takeHeader()
	}
	return d.header, nil
}

// Decode returns the next picture as [DecodeWith] does, or [io.EOF] after the last.
func (d *Decoder) Decode() (image.Image, error) { return d.DecodeContext(context.Background()) }

// DecodeContext is [Decoder.Decode], but returns the context's error soon after the context ends.
func (d *Decoder) DecodeContext(ctx context.Context) (image.Image, error) { return d.next(ctx, nil) }

// DecodeStrips hands the next picture to yield in strips, from the top and on the
// calling goroutine. A strip's bounds say where it lies, and its memory is reused
// once yield returns. An error from yield ends the picture, and is returned.
//
// A baseline file then needs memory for only a few strips. A picture that is turned or resized may come as one strip.
func (d *Decoder) DecodeStrips(ctx context.Context, yield func(strip image.Image) error) error {
	if yield == nil {
		return fault.Options("the function that takes the strips is nil")
	}
	_, err := d.next(ctx, yield)
	return err
}

// ProfileError returns why [DecodeOptions.SRGB] could not apply the last picture's
// colour profile. It is nil if the profile was applied, or there was none.
func (d *Decoder) ProfileError() error { return d.profileErr }

// resume makes sure that the next picture's header has been read.
func (d *Decoder) resume(ctx context.Context) error {
	d.input.Context, d.profileErr = ctx, nil
	if d.file == nil || ctx == nil {
		return d.readToScan(ctx, false)
	}
	return nil
}

func (d *Decoder) next(ctx context.Context, strips func(image.Image) error) (image.Image, error) {
	defer d.closePicture()
	if err := d.resume(ctx); err != nil {
		return nil, err
	}
	m, err := d.decode(ctx, strips)
	if err != nil && ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return m, public(err)
}

// readToScan reads the next picture up to its coded data.
func (d *Decoder) readToScan(ctx context.Context, allMetadata bool) error {
	for {
		err := d.openPicture(ctx, allMetadata)
		if err == nil {
			err = d.file.ReadToScan()
		}
		if err != nil {
			d.closePicture()
		}
		if !errors.Is(err, reader.ErrOnlyTables) {
			return public(err)
		}
	}
}

func (d *Decoder) openPicture(ctx context.Context, allMetadata bool) error {
	switch {
	case d.err != nil:
		return d.err
	case ctx == nil || d.input.Source == nil:
		return fault.Options("the context is nil, or the Decoder was not made by NewDecoder")
	}
	d.input.Context, d.metadata = ctx, metadata.Rendering{WantProfile: d.options.SRGB}
	if allMetadata {
		d.metadata.All = &metadata.Collector{Limit: d.options.MaxMetadata}
	}
	hasView := d.options.Fit != image.Point{} || !d.options.Region.Empty()
	d.file = reader.Open(&d.input, reader.Options{
		Limits: d.options.limits(), ColorSpace: frame.ColorSpace(d.options.ColorSpace), Tables: d.tables,
		HeightMatters: hasView, Metadata: &d.metadata, MaxUnread: d.maxUnread,
		Accelerator: multistream.Collect, Workers: d.options.Workers,
	})
	d.accelerator = multistream.For(d.file)
	if !d.input.Keep {
		return nil
	}
	err := d.file.FindPicture(d.begun)
	d.begun = d.begun || err == nil
	return err
}

func (d *Decoder) closePicture() {
	if d.file != nil {
		d.accelerator.Close()
		d.file.Close()
	}
	d.file, d.accelerator, d.metadata, d.header = nil, nil, metadata.Rendering{}, Header{}
}
