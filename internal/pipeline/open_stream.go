package pipeline

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"math"

	"github.com/jpegkit/jpegkit/internal/codec/fault"
	"github.com/jpegkit/jpegkit/internal/formats"
	"github.com/jpegkit/jpegkit/jfif"
	"github.com/jpegkit/jpegkit/jpeg"
)

// Open checks a file's header against the limits, and only then reads the rest, and holds it.
func Open(ctx context.Context, r io.Reader, o OpenOptions) (*Photo, error) {
	if r == nil {
		return nil, fault.Options("the reader is nil")
	}
	if err := o.check(ctx); err != nil {
		return nil, err
	}
	in := &recorder{ctx: ctx, from: r, check: o.checkFileSize}
	if err := in.readUpTo(formats.SignatureLen); err != nil {
		return nil, err
	}
	kind, format, err := o.identify(in.data)
	if err != nil {
		return nil, err
	}
	p := &Photo{Kind: kind, options: o}
	if p.IsJPEG() {
		err = p.readJPEGHeader(ctx, io.MultiReader(bytes.NewReader(in.data), in))
	} else {
		err = checkStart(in, format, o.MaxPixels)
	}
	if err == nil {
		err = in.readUpTo(math.MaxInt64)
	}
	p.hold(in.data)
	if err == nil && !p.IsJPEG() {
		err = p.readOtherHeader(format)
	}
	if err != nil {
		return nil, err
	}
	return p, nil
}

// checkStart refuses a picture whose first bytes claim too much. That they are no whole file says nothing.
func checkStart(in *recorder, format formats.Format, maxPixels int) error {
	if err := in.readUpTo(4 << 10); err != nil {
		return err
	}
	if _, err := format.Open(bytes.NewReader(in.data), int64(len(in.data)), int64(maxPixels)); errors.Is(err, jpeg.ErrLimit) {
		return err
	}
	return nil
}

// OpenStream reads a JPEG's header, for one encoding with the given options. That then
// decodes the file as it streams past, unless the options need to know all of it.
func OpenStream(ctx context.Context, r io.Reader, open OpenOptions, o *Options) (*Photo, error) {
	if err := cmp.Or(open.check(ctx), o.Check()); err != nil {
		return nil, err
	}
	const headerRoom = 1 << 20 // beside metadata: for tables and stray bytes
	limit := int64(cmp.Or(open.MaxMetadata, jpeg.DefaultMaxMetadata))
	in := &recorder{ctx: ctx, from: r}
	in.check = func(size int64) error {
		if size-headerRoom <= limit {
			return nil
		}
		if reachesScan(in.data) {
			limit = math.MaxInt64 // the decoder is looking for the height, within limits of its own
			return nil
		}
		return fault.Limit("the header is over the limit of %d bytes (MaxMetadata)", limit)
	}
	p := &Photo{Kind: jpegKind, options: open}
	if err := p.readJPEGHeader(ctx, in); err != nil {
		return nil, err
	}
	in.check = open.checkFileSize
	if err := in.readUpTo(p.bytesThatMatter(o)); err != nil {
		return nil, err
	}
	if in.ended {
		p.hold(in.data)
	} else {
		p.stream = io.MultiReader(bytes.NewReader(in.data), r)
	}
	return p, nil
}

func reachesScan(start []byte) bool {
	header := jfif.NewReader(bytes.NewReader(start))
	for {
		if s, err := header.Next(); err != nil || s.Marker == jfif.SOS {
			return err == nil
		}
	}
}

// A recorder keeps all that is read through it, while its context lasts.
type recorder struct {
	ctx   context.Context
	from  io.Reader
	check func(size int64) error
	data  []byte
	ended bool
}

func (r *recorder) Read(p []byte) (int, error) {
	n, err := r.read(p, len(r.data))
	r.data = append(r.data, p[:n]...)
	return n, err
}

// read follows so many bytes.
func (r *recorder) read(p []byte, before int) (n int, err error) {
	if r.ended {
		return 0, io.EOF
	}
	if err := r.ctx.Err(); err != nil {
		return 0, err
	}
	n, err = r.from.Read(p)
	if n < 0 || n > len(p) {
		return 0, errors.New("the reader returned an impossible count")
	}
	if refusal := r.check(int64(before) + int64(n)); refusal != nil {
		return 0, refusal
	}
	r.ended = err == io.EOF // a caller's error may wrap io.EOF
	return n, err
}

// readUpTo reads until so many bytes are held, or the file ends.
func (r *recorder) readUpTo(size int64) error {
	held := bytes.NewBuffer(r.data)
	rest := readerFunc(func(p []byte) (int, error) { return r.read(p, held.Len()) })
	if known, ok := r.from.(interface{ Len() int }); ok && r.check(int64(held.Len())+int64(known.Len())) == nil {
		held.Grow(int(min(int64(known.Len()), size)) + bytes.MinRead)
	}
	_, err := held.ReadFrom(io.LimitReader(rest, size-int64(held.Len())))
	r.data = held.Bytes()
	return err
}

type readerFunc func(p []byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }
