package jpeg

import (
	"errors"
	"image"
	"io"
	"slices"
	"sync"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/huffman"
	"github.com/jpegkit/jpegkit/internal/exif"
	"github.com/jpegkit/jpegkit/internal/parallel"
	"github.com/jpegkit/jpegkit/jfif"
)

func init() { image.RegisterFormat("jpeg", "\xff\xd8", Decode, DecodeConfig) }

// Reader is here for programs that name image/jpeg's type of this name.
//
// Deprecated: nothing needs it; any [io.Reader] will do.
type Reader interface {
	io.ByteReader
	io.Reader
}

// Decode reads a JPEG file. The result is an *image.Gray, *image.YCbCr or
// *image.CMYK, as from image/jpeg; or an *image.RGBA, for RGB files and for
// chroma layouts that [image.YCbCr] cannot express.
//
// If data is lost, Decode returns what it has of the picture, with gray for the
// rest, together with an error that matches [ErrDataLost].
func Decode(r io.Reader) (image.Image, error) { return DecodeWith(r, nil) }

// DecodeWith is [Decode] with options.
func DecodeWith(r io.Reader, o *DecodeOptions) (image.Image, error) {
	d, err := newDecoder(r, o, false)
	if err != nil {
		return nil, err
	}
	defer d.release()
	if err := d.readToData(); err != nil {
		return nil, err
	}
	var turn exif.Turn
	into := d.options.Into
	if d.options.Orient && d.orientation > 1 {
		turn, into = exif.TurnFor(d.orientation), nil
	}
	d.canvas.layOut(&d.frame, d.options.Scale, d.options.RGBA, turn != exif.Turn{})

	// A sequential scan of all components goes straight to pixels, a row of
	// MCUs at a time. Otherwise the coefficients are collected first.
	direct := !d.scan.Progressive && len(d.scan.Planes) == len(d.frame.Components)
	if direct {
		d.decodeDirect(into)
	} else {
		d.startCollecting()
	}
	if err = d.readRest(); errors.Is(err, ErrLimit) {
		return nil, err
	}
	if !direct {
		d.renderCollected(into)
	}
	if turn != (exif.Turn{}) {
		return d.canvas.turned(turn, d.options.Into), err
	}
	return d.canvas.image, err
}

// DecodeConfig returns a file's size and colour model. It reads only the
// header, unless that leaves the height to a DNL segment after the first scan.
// No limit applies.
func DecodeConfig(r io.Reader) (image.Config, error) {
	d, err := newDecoder(r, nil, false)
	if err != nil {
		return image.Config{}, err
	}
	defer d.release()
	if err := d.readHeader(true); err != nil {
		return image.Config{}, err
	}
	d.canvas.layOut(&d.frame, 1, false, false)
	return image.Config{ColorModel: d.canvas.model, Width: d.frame.Width, Height: d.frame.Height}, nil
}

// A Header is what a file says before its first scan.
type Header struct {
	Width, Height int
	ColorSpace    ColorSpace
	Metadata      *Metadata
}

// DecodeHeader returns a file's metadata without decoding pixels. Of the
// options, only MaxMetadata applies.
func DecodeHeader(r io.Reader, o *DecodeOptions) (Header, error) {
	d, err := newDecoder(r, o, true)
	if err != nil {
		return Header{}, err
	}
	defer d.release()
	if err := d.readHeader(false); err != nil {
		return Header{}, err
	}
	return Header{d.frame.Width, d.frame.Height, d.frame.ColorSpace, d.metadata.assemble()}, nil
}

// DecodeCoefficients returns a file's quantized coefficients and all its
// metadata. It reads r to its end. Of the options, only the limits apply. As
// with [Decode], an error can come together with a result.
func DecodeCoefficients(r io.Reader, o *DecodeOptions) (*Coefficients, *Metadata, error) {
	d, err := newDecoder(r, o, true)
	if err != nil {
		return nil, nil, err
	}
	defer d.release()
	if err := d.readToData(); err != nil {
		return nil, nil, err
	}
	d.frame.place(make([]dct.Block, d.frame.blockCount()))
	d.decodeScan()
	if err = d.readRest(); err == nil {
		err = d.metadata.readTrailer(&d.reader, d.last)
	}
	if errors.Is(err, ErrLimit) {
		return nil, nil, err
	}
	c := d.frame
	c.Components = slices.Clone(c.Components)
	return &c, d.metadata.assemble(), err
}

// A decoder holds one file's state, and memory that serves many.
type decoder struct {
	fileState

	reader     jfif.Reader
	data       jfif.ScanData
	huffman    huffman.Decoder
	arithmetic entropy.ArithmeticDecoder
	tableStore [2][4]huffman.Table
	components [4]Component
	planes     [4]entropy.Plane
	blocks     []dct.Block
	renderers  []*renderer // one for each worker
}

var decoders = sync.Pool{New: func() any { return new(decoder) }}

func newDecoder(r io.Reader, o *DecodeOptions, keepMetadata bool) (*decoder, error) {
	options := orDefault(o)
	if r == nil {
		return nil, optionError("the reader is nil")
	}
	if err := options.complete(); err != nil {
		return nil, err
	}
	d := decoders.Get().(*decoder)
	// Webcams leave the standard Huffman tables out of their frames.
	d.options, d.tables, d.conditioning = options, *standardTables(), entropy.DefaultConditioning()
	if keepMetadata {
		d.metadata = &collector{limit: options.MaxMetadata}
	}
	d.reader.Reset(r)
	return d, nil
}

func (d *decoder) release() {
	d.fileState, d.components, d.planes = fileState{}, [4]Component{}, [4]entropy.Plane{}
	d.reader.Reset(nil)
	d.huffman.Observe = nil
	decoders.Put(d)
}

// startCollecting decodes the first scan into scratch memory for the whole frame.
func (d *decoder) startCollecting() {
	d.blocks = resize(d.blocks, d.frame.blockCount())
	clear(d.blocks)
	d.frame.place(d.blocks)
	d.decodeScan()
}

// acquire returns a number of workers, each with a renderer.
func (d *decoder) acquire(most int) int {
	workers := parallel.Acquire(min(d.options.Workers, most), min(d.frame.blockCount()/workerBlocks, most))
	d.renderers = grown(d.renderers, workers)
	return workers
}

// decodeDirect turns the current scan into pixels. Entropy decoding is serial by
// nature, so the workers take turns at it, a row of MCUs each. Each then renders
// its own row, and no coefficient moves from one core's cache to another's.
func (d *decoder) decodeDirect(into image.Image) {
	cols, rows := d.frame.grid()
	workers := d.acquire(min(2, rows))
	defer parallel.Release(workers)
	rowBlocks := d.frame.blockCount() / rows
	d.blocks = resize(d.blocks, workers*rowBlocks)
	for _, r := range d.renderers[:workers] {
		r.prepare(&d.canvas)
	}
	var decoding, joining parallel.Turns
	shared := &d.renderers[0].seam
	parallel.Each(workers, rows, func(worker, row int) {
		r, free := d.renderers[worker], d.blocks[worker*rowBlocks:][:rowBlocks]
		clear(free)
		var strip [4][]dct.Block
		for i := range d.frame.Components {
			n := d.frame.Components[i].Cols * d.frame.Components[i].V
			strip[i], free = free[:n], free[n:]
		}
		decoding.Take(row, func() {
			d.scan.Offset = row * cols
			d.decodeMCUs(strip, cols)
		})
		r.transform(&d.canvas, &d.frame, strip)
		joining.Take(row, func() {
			if row == 0 {
				d.canvas.allocate(into)
			}
			r.join(shared, d.canvas.n)
		})
		r.paint(&d.canvas, row)
	})
}

// renderCollected turns the frame's coefficients into pixels, in bands.
func (d *decoder) renderCollected(into image.Image) {
	_, rows := d.frame.grid()
	workers := d.acquire(rows)
	defer parallel.Release(workers)
	d.canvas.allocate(into)
	band := ceilDiv(rows, 2*workers-1)
	parallel.Each(workers, ceilDiv(rows, band), func(worker, job int) {
		r, first := d.renderers[worker], job*band
		r.prepare(&d.canvas)
		// The row before a band gives context for upsampling.
		for row := max(first-1, 0); row < min(first+band, rows); row++ {
			var strip [4][]dct.Block
			for i := range d.frame.Components {
				c := &d.frame.Components[i]
				strip[i] = c.Blocks[row*c.V*c.Cols:]
			}
			r.transform(&d.canvas, &d.frame, strip)
			r.join(&r.seam, d.canvas.n)
			if row >= first {
				r.paint(&d.canvas, row)
			}
		}
	})
}
