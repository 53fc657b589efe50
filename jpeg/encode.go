package jpeg

import (
	"image"
	"io"
	"sync"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/huffman"
	"github.com/jpegkit/jpegkit/internal/codec/raster"
	"github.com/jpegkit/jpegkit/internal/machine/pages"
	"github.com/jpegkit/jpegkit/internal/machine/parallel"
	"github.com/jpegkit/jpegkit/quant"
)

// Encode writes m to w as a JPEG file. Nil options give baseline JPEG at
// quality 75. Bad options or a bad image are reported before any byte is written.
func Encode(w io.Writer, m image.Image, o *Options) error {
	e, err := newEncoder(w, o)
	if err != nil {
		return err
	}
	if e.options.needsWholePicture() {
		err = encodePrepared(w, m, &e.options)
	} else {
		err = e.encode(m)
	}
	e.release()
	return err
}

func (e *encoder) encode(m image.Image) error {
	src, err := newSource(m, e.options.background())
	if err != nil {
		return err
	}
	if err := e.begin(src.Width, src.Height, src.Gray != nil); err != nil {
		return err
	}
	if err := e.encodeRows(&src); err != nil {
		return err
	}
	return e.finish()
}

// An encoder holds one picture's state. It is pooled without the memory that
// grows with the picture.
//
// With the standard Huffman tables, each strip goes straight through to the
// file. Other codings need the whole picture, so strips are collected as
// coefficients and coded at the end.
type encoder struct {
	out        io.Writer
	options    Options
	metadata   []byte // SOI and the segments after it
	trailer    []byte
	frame      Coefficients // with blocks only when they are collected
	quantizers [3]quant.Quantizer
	next       int      // row of MCUs
	previous   [3]int16 // each component's last DC coefficient

	*workspace             // nil until the picture's size is known
	blocks     []dct.Block // from pages.Get
	header     []byte
	huffman    huffman.Writer
}

var encoders = sync.Pool{New: func() any { return new(encoder) }}

var standardTables = sync.OnceValue(huffman.Standard)

func newEncoder(w io.Writer, o *Options) (*encoder, error) {
	options := orDefault(o)
	if w == nil {
		return nil, optionError("the writer is nil")
	}
	if err := options.validate(); err != nil {
		return nil, err
	}
	e := encoders.Get().(*encoder)
	e.out, e.options, e.next, e.previous = w, options, 0, [3]int16{}
	return e, nil
}

// keptHeader is the most memory that a pooled encoder keeps for metadata and headers.
const keptHeader = 256 << 10

// release gives the encoder's memory back. It is never deferred: an encoder that
// a panic has left halfway is not used again.
func (e *encoder) release() {
	if e.workspace != nil {
		e.pool.Put(e.workspace)
	}
	pages.Put(e.blocks)
	clear(e.frame.Components) // they point into the blocks
	if max(cap(e.metadata), cap(e.header)) > keptHeader {
		e.metadata, e.header = nil, nil
	}
	e.out, e.options, e.trailer, e.workspace, e.blocks = nil, Options{}, nil, nil, nil
	encoders.Put(e)
}

// Write passes on to the caller's writer. The pooled Huffman writer keeps a
// reference to the encoder, and so none to the caller's.
func (e *encoder) Write(p []byte) (int, error) {
	n, err := e.out.Write(p)
	if err == nil && n < len(p) {
		err = io.ErrShortWrite
	}
	return n, err
}

func (e *encoder) optimizing() bool {
	return e.options.Optimize || e.options.Progressive || e.options.needsWholePicture()
}
func (e *encoder) streaming() bool { return !e.optimizing() && !e.options.Arithmetic }

// begin lays the picture out, and when streaming writes the headers.
func (e *encoder) begin(width, height int, gray bool) error {
	e.frame = e.options.layOut(width, height, gray, e.frame.Components[:0])
	for i := range e.frame.Components {
		e.quantizers[i] = quant.NewQuantizer(&e.frame.Components[i].Table)
	}
	if err := e.prepareMetadata(e.frame.ColorSpace); err != nil {
		return err
	}
	e.workspace = workspaceFor(&e.frame)
	if !e.streaming() {
		e.blocks = pages.Get[dct.Block](e.frame.blockCount())
		e.frame.place(e.blocks)
		return nil
	}
	if err := e.writeHeaders(&e.frame); err != nil {
		return err
	}
	_, header := e.scanFor(&e.frame, step{e.frame.all(), wholeBlocks})
	return e.huffman.Begin(e, header, standardTables())
}

// Work is handed out in jobs of at least jobBlocks, and a worker is worth
// starting for workerBlocks.
const (
	jobBlocks    = 512
	workerBlocks = 1536
)

// A share divides a source's rows of MCUs into jobs.
type share struct {
	first, rows   int // of MCUs in the picture
	height        int // of each, in pixels
	jobRows, jobs int
	workers       int
}

// shareOut takes a source as the picture's next rows, and acquires workers with strips for it.
func (e *encoder) shareOut(src *raster.Source, c *Coefficients) share {
	_, mcuRows := c.grid()
	rowBlocks := c.blockCount() / mcuRows
	s := share{first: e.next, jobRows: ceilDiv(jobBlocks, rowBlocks)}
	_, s.height = c.MCUSize()
	s.rows = ceilDiv(src.Height, s.height)
	s.jobs, e.next = ceilDiv(s.rows, s.jobRows), e.next+s.rows

	requested := e.options.Workers
	if src.Foreign {
		requested = 1
	}
	s.workers = parallel.Acquire(min(requested, s.jobs), min(s.rows*rowBlocks/workerBlocks, s.jobs))
	e.strips, e.batches = grown(e.strips, s.workers), grown(e.batches, parallel.Slots(s.workers))
	for _, strip := range e.strips[:s.workers] {
		strip.prepare(c)
	}
	return s
}

// encodeRows takes the picture's next rows: whole rows of MCUs, or all that remain.
func (e *encoder) encodeRows(src *raster.Source) error {
	if e.streaming() {
		return e.stream(src)
	}
	e.collect(src, &e.frame, e.quantizers[:])
	return nil
}

// collect stores the rows' coefficients in c. With no quantizers they stay exact.
func (e *encoder) collect(src *raster.Source, c *Coefficients, quantizers []quant.Quantizer) {
	work := e.shareOut(src, c)
	defer parallel.Release(work.workers)
	parallel.Each(work.workers, work.jobs, func(worker, job int) {
		s := e.strips[worker]
		for row := job * work.jobRows; row < min((job+1)*work.jobRows, work.rows); row++ {
			s.load(src, row*work.height)
			for i := range c.Components {
				p := &c.Components[i]
				s.transform(p.Blocks[(work.first+row)*p.V*p.Cols:], i, 0, s.scan.Cols, quantizers)
			}
		}
	})
}

// stream takes the rows through all the layers, and into the file.
func (e *encoder) stream(src *raster.Source) error {
	work := e.shareOut(src, &e.frame)
	defer parallel.Release(work.workers)
	return parallel.Ordered(work.workers, work.jobs, func(worker, job, slot int) {
		s, b := e.strips[worker], e.batches[slot]
		b.reset()
		for row := job * work.jobRows; row < min((job+1)*work.jobRows, work.rows); row++ {
			s.load(src, row*work.height)
			s.scan.RestartInterval, s.scan.Offset = e.options.RestartInterval, (work.first+row)*s.scan.Cols
			b.add(s.tokenize(b.tokens, e.quantizers[:]), s, e.frame.Components)
		}
	}, func(slot int) error {
		b := e.batches[slot]
		link(b.tokens, e.previous, e.frame.Components)
		e.previous = b.last
		return e.huffman.Write(b.tokens)
	})
}

// finish writes what remains of the file.
func (e *encoder) finish() (err error) {
	if e.streaming() {
		err = e.huffman.End()
	} else {
		err = e.writeCollected(&e.frame, 0)
	}
	if err != nil {
		return err
	}
	return e.writeEnd()
}
