package reader

import (
	"bytes"
	"errors"
	"io"
	"sync"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/machine/pages"
	"github.com/jpegkit/jpegkit/internal/machine/parallel"
	"github.com/jpegkit/jpegkit/jfif"
	"github.com/jpegkit/jpegkit/quant"
)

// ErrIrregular ends a [Wavefront] that has met damage. The picture must then be collected in the ordinary way.
var ErrIrregular = errors.New("the scans cannot be decoded side by side")

// A Wavefront decodes all scans of a picture side by side. It is a source for package render.
//
// A scan needs earlier ones only for the blocks that it is at. So each scan is a stage
// with a decoder of its own, and a strip passes through them all while it is in cache.
// The file is then held in memory in place of its coefficients, which are many times larger.
//
// It is only for files in good order, and leaves the Reader as it was until Finish.
type Wavefront struct {
	// Frame has the quantization tables of all components.
	Frame frame.Frame

	reader     *Reader
	components [4]frame.Component
	data       []byte // from the first scan's data to EOI
	scans      []*wavefrontScan
	strips     int

	clear    parallel.Stage
	consumer *parallel.Stage
	slots    int
	memory   []dct.Block
}

type wavefrontScan struct {
	decoder scanDecoder
	source  bytes.Reader
	file    jfif.Reader
	size    int64 // of the scan's data, by the segment after it
	damage  damage
	stage   parallel.Stage
}

var wavefrontScans = sync.Pool{New: func() any { return new(wavefrontScan) }}

const (
	leastBlocksForWavefront = 8192 // the coefficients of fewer stay in cache anyway
	mostScansForWavefront   = 32
	mostBytesPerBlock       = 64 // half of what its coefficients take
)

// planWavefront looks ahead through the file, and readies a Wavefront if the file suits one. The error is the reader's own.
func (r *Reader) planWavefront() error {
	if r.InOneScan() || r.Frame.Lossless || r.IsDamaged() || r.Frame.BlockCount() < leastBlocksForWavefront {
		return nil
	}
	size, err := r.findEnd()
	if size > 0 && !r.tryWavefront(size) {
		r.wavefront.release()
	}
	return err
}

// findEnd returns the bytes from here through the next EOI or SOI marker, or 0 if they are not worth holding.
func (r *Reader) findEnd() (size int, err error) {
	file, blocks := &r.markers.file, r.Frame.BlockCount()
	chunk := pages.Get[byte](32 << 10)
	defer pages.Put(chunk)
	file.LookAhead(blocks*mostBytesPerBlock, func() {
		// A flat picture's scan repeats a byte, at two bits a block or so. A longer run is junk.
		for read, run, last := 0, 0, byte(0); run <= blocks/2+len(chunk) && size == 0; {
			var n int
			n, err = file.Read(chunk)
			if err != nil {
				return
			}
			data := chunk[:n]
			run += n
			if !bytes.Equal(data[1:], data[:n-1]) {
				run = 0
			}
			if end := afterPictureMarker(data, last); end > 0 {
				size = read + end
			}
			read, last = read+n, data[n-1]
		}
	})
	if isEOF(err) {
		return 0, nil
	}
	return size, err
}

// afterPictureMarker returns where the first EOI or SOI marker in data ends, or 0. The byte before data is given.
func afterPictureMarker(data []byte, before byte) int {
	for at := 0; at < len(data); {
		if m := jfif.Marker(data[at]); before == 0xFF && (m == jfif.EOI || m == jfif.SOI) {
			return at + 1
		}
		i := bytes.IndexByte(data[at:], 0xFF)
		if i < 0 {
			break
		}
		at, before = at+i+1, 0xFF
	}
	return 0
}

// tryWavefront copies so many bytes of the file, and reports whether their scans are in good order.
func (r *Reader) tryWavefront(size int) bool {
	var err error
	w := &r.wavefront
	w.reader, w.data = r, pages.Get[byte](len(soi)+size)
	copy(w.data, soi)
	r.markers.file.LookAhead(size, func() { _, err = io.ReadFull(&r.markers.file, w.data[len(soi):]) })

	// Another Reader goes through the copy, from the state that this one is in.
	trial := Open(&Input{Source: bytes.NewReader(w.data), Context: r.input.Context}, Options{Limits: r.options.Limits})
	defer trial.Close()
	trial.header, trial.progression, trial.work, trial.Frame = r.header, r.progression, r.work, r.Frame
	trial.Frame.Components = append(w.components[:0], r.Frame.Components...)
	trial.markers.tables.inherit(r.markers.tables)
	_, soiErr := trial.markers.next()
	w.Frame = trial.Frame
	_, w.strips = w.Frame.MCUs()
	return err == nil && soiErr == nil && w.addScans(trial)
}

// addScans reads on from the first scan header to EOI, and reports whether all is in good order.
func (w *Wavefront) addScans(trial *Reader) bool {
	file := &trial.markers.file
	for len(w.scans) < mostScansForWavefront && w.addScan(trial) {
		start := file.Offset()
		s, err := trial.markers.next()
		w.scans[len(w.scans)-1].size = file.MarkerOffset() - start
		for err == nil && (IsMetadata(s.Marker) || definesTables(s.Marker)) {
			s, err = trial.markers.next()
		}
		if err == nil && s.Marker == jfif.EOI {
			return trial.progression.hasAllDC() && file.Offset() == int64(len(w.data))
		}
		if err != nil || s.Marker != jfif.SOS || trial.readScanHeader(s) != nil {
			return false
		}
	}
	return false
}

// addScan readies a decoder for the scan whose header has been read.
func (w *Wavefront) addScan(trial *Reader) bool {
	if trial.work.countScan() != nil || trial.describeScan() != nil {
		return false
	}
	described, tables := &trial.scan.scan, trial.markers.tables
	if trial.progression.check(described.components, described.Band) != inOrder || trial.work.charge(&described.Scan, 0) != nil {
		return false
	}
	trial.progression.add(described.components, described.Band)

	s := wavefrontScans.Get().(*wavefrontScan)
	w.scans = append(w.scans, s)
	s.source.Reset(w.data[trial.markers.file.Offset():])
	s.file.Reset(&s.source)
	_ = s.decoder.describe(&trial.header, &w.Frame, tables.restartInterval) // as it did for the trial
	return s.decoder.begin(&s.file, tables, &s.damage, nil) == nil
}

// Wavefront returns the picture's strips, or nil if Begin has not found that the file suits one.
func (r *Reader) Wavefront() *Wavefront {
	if r.wavefront.reader == nil {
		return nil
	}
	return &r.wavefront
}

// Stages appends the stages that bring strips in, for a consumer that uses one up in each of its items.
func (w *Wavefront) Stages(stages []*parallel.Stage, consumer *parallel.Stage, workers int) []*parallel.Stage {
	w.consumer, w.slots = consumer, min(parallel.Slots(workers), w.strips)
	w.memory = pages.Get[dct.Block](w.slots * w.Frame.StripBlocks())
	w.clear = parallel.Stage{
		Ready: func(strip int) bool { return strip < w.strips && strip < consumer.Done()+w.slots },
		Do:    func(_, strip int) error { clear(w.slot(strip)); return nil },
	}
	before := &w.clear
	stages = append(stages, before)
	for _, s := range w.scans {
		previous := before
		s.stage = parallel.Stage{
			Ready: func(strip int) bool { return strip == s.stage.Done() && strip < previous.Done() },
			Do:    func(_, strip int) error { return w.decodeStrip(s, strip) },
		}
		stages, before = append(stages, &s.stage), &s.stage
	}
	return stages
}

func (w *Wavefront) slot(strip int) []dct.Block {
	n := w.Frame.StripBlocks()
	return w.memory[strip%w.slots*n:][:n]
}

func (w *Wavefront) decodeStrip(s *wavefrontScan, strip int) error {
	d, rows := &s.decoder, 1
	if len(d.components) == 1 {
		rows = w.Frame.Components[d.components[0]].V // its MCUs are single blocks, T.81 A.2.2
	}
	d.outputToStrip(w.Frame.StripIn(w.slot(strip)))
	for range min(rows, d.rowsLeft()) {
		d.decodeRow()
	}
	endsInPlace := true
	if strip == w.strips-1 {
		endsInPlace = d.end() == nil && s.file.Offset() == s.size
	}
	// Each scan keeps to its share of what the file may take.
	tooManyZeros := d.arithmetic.allZeros > freeZeros/mostScansForWavefront
	tooManySteps := d.arithmetic.unpaidSteps() > w.reader.options.arithmeticSteps()/mostScansForWavefront
	if s.damage.first != nil || !endsInPlace || tooManyZeros || tooManySteps {
		return ErrIrregular
	}
	return nil
}

// Has reports whether a strip has come in.
func (w *Wavefront) Has(strip int) bool { return strip < w.scans[len(w.scans)-1].stage.Done() }

// Dequantize is as for a [Stream].
func (w *Wavefront) Dequantize(dst []dct.Block, at frame.Position, t *quant.Table) {
	w.Frame.Dequantize(dst, w.Frame.StripIn(w.slot(at.Strip)), at, t)
}

// Height returns the picture's height.
func (w *Wavefront) Height() int { return w.Frame.Height }

// Finish moves the Reader on to the end of the picture, once all strips have come in.
func (w *Wavefront) Finish() error {
	r := w.reader
	if err := r.scan.end(); err != nil {
		return err
	}
	for r.markers.last != jfif.EOI {
		if _, err := r.markers.next(); err != nil {
			return err
		}
	}
	return nil
}

func (w *Wavefront) release() {
	for _, s := range w.scans {
		s.decoder.release()
		s.source.Reset(nil)
		s.damage, s.stage = damage{}, parallel.Stage{}
		wavefrontScans.Put(s)
	}
	pages.Put(w.data)
	pages.Put(w.memory)
	clear(w.scans)
	*w = Wavefront{scans: w.scans[:0]}
}
