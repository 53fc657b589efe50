package jpeg

import (
	"bytes"

	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/huffman"
	"github.com/jpegkit/jpegkit/internal/machine/parallel"
	"github.com/jpegkit/jpegkit/jfif"
)

// A scanCoder is one worker's scratch memory for coding scans.
type scanCoder struct {
	tokenizer  entropy.Tokenizer
	tokens     []entropy.Token
	counts     huffman.Counter
	huffman    huffman.Writer
	arithmetic entropy.ArithmeticEncoder
	unstuffed  []byte
}

// acquireCoders returns a number of workers, each with a scanCoder.
func (e *encoder) acquireCoders(c *Coefficients, jobs int) int {
	workers := parallel.Acquire(min(e.options.Workers, jobs), min(c.blockCount()/workerBlocks, jobs))
	e.coders = grown(e.coders, workers)
	e.batches = grown(e.batches, parallel.Slots(workers))
	return workers
}

// writeCollected writes the headers and scans of a whole picture. With Tune, the
// scans are planned on about sample blocks of each component.
func (e *encoder) writeCollected(c *Coefficients, sample int) error {
	if err := e.writeHeaders(c); err != nil {
		return err
	}
	steps := e.script(c, sample)
	if len(steps) == 1 && !e.options.Arithmetic {
		return e.writeOnlyScan(c)
	}
	// Scans do not depend on one another, so each is a job.
	workers := e.acquireCoders(c, len(steps))
	defer parallel.Release(workers)
	return parallel.Ordered(workers, len(steps), func(worker, job, slot int) {
		b := e.batches[slot]
		b.coded.Reset()
		b.err = nil
		scan, header := e.scanFor(c, steps[job])
		if job > 0 && scan.RestartInterval != e.intervalFor(c, steps[job-1]) || job == 0 && scan.RestartInterval != e.options.RestartInterval {
			b.coded.Write(jfif.AppendRestartInterval(b.coded.AvailableBuffer(), uint16(scan.RestartInterval)))
		}
		if e.options.Arithmetic {
			e.coders[worker].codeArithmetic(&b.coded, &scan, header)
		} else {
			b.err = e.coders[worker].codeHuffman(&b.coded, &scan, header, e.optimizing())
		}
	}, func(slot int) error {
		b := e.batches[slot]
		if b.err != nil {
			return b.err
		}
		_, err := e.Write(b.coded.Bytes())
		return err
	})
}

// intervalFor returns a scan's restart interval. In a scan of one component,
// image/jpeg counts H x V blocks as an MCU where the standard counts one. Such
// scans go without restart markers, so that every decoder agrees.
func (e *encoder) intervalFor(c *Coefficients, s step) int {
	if p := &c.Components[s.components[0]]; len(s.components) == 1 && p.H*p.V > 1 {
		return 0
	}
	return e.options.RestartInterval
}

func (e *encoder) scanFor(c *Coefficients, s step) (entropy.Scan, jfif.Scan) {
	scan := c.scanOver(s.components, make([]entropy.Plane, 0, len(s.components)))
	scan.Progressive, scan.Band, scan.RestartInterval = e.options.Progressive, s.band, e.intervalFor(c, s)
	header := jfif.Scan{Band: s.band, Components: make([]jfif.ScanComponent, len(scan.Planes))}
	for i, p := range scan.Planes {
		header.Components[i] = jfif.ScanComponent{ID: c.componentID(s.components[i]), DCTable: p.DCTable, ACTable: p.ACTable}
	}
	return scan, header
}

// count tokenizes MCUs, and adds them to the histogram.
func (s *scanCoder) count(scan *entropy.Scan, from, to int) {
	s.tokens = s.tokenizer.Append(s.tokens[:0], scan, from, to)
	s.counts.Add(s.tokens)
}

func (s *scanCoder) codeHuffman(out *bytes.Buffer, scan *entropy.Scan, header jfif.Scan, optimize bool) error {
	s.counts = huffman.Counter{}
	s.count(scan, 0, scan.Cols*scan.Rows)
	tables := standardTables()
	if optimize {
		tables = s.counts.Tables()
	}
	_ = s.huffman.Begin(out, header, tables) // End repeats any error
	_ = s.huffman.Write(s.tokens)
	return s.huffman.End()
}

func (s *scanCoder) codeArithmetic(out *bytes.Buffer, scan *entropy.Scan, header jfif.Scan) {
	out.Write(jfif.AppendScan(out.AvailableBuffer(), header))
	mcus, interval := scan.Cols*scan.Rows, scan.RestartInterval
	if interval == 0 {
		interval = mcus
	}
	for from := 0; from < mcus; from += interval {
		if from > 0 {
			out.Write(jfif.AppendMarker(out.AvailableBuffer(), jfif.RST0+jfif.Marker((from/interval-1)%8)))
		}
		s.unstuffed = s.arithmetic.Append(s.unstuffed[:0], scan, from, min(from+interval, mcus))
		out.Write(jfif.AppendStuffed(out.AvailableBuffer(), s.unstuffed))
	}
}

// writeOnlyScan writes a sequential Huffman scan, in pieces that workers share.
// Tokenizing twice is faster than keeping a picture's tokens in memory.
func (e *encoder) writeOnlyScan(c *Coefficients) error {
	scan, header := e.scanFor(c, step{c.all(), wholeBlocks})
	mcus := scan.Cols * scan.Rows
	size := ceilDiv(jobBlocks, c.blockCount()/mcus)
	jobs := ceilDiv(mcus, size)
	workers := e.acquireCoders(c, jobs)
	defer parallel.Release(workers)

	tables := standardTables()
	if e.optimizing() {
		for _, s := range e.coders[:workers] {
			s.counts = huffman.Counter{}
		}
		parallel.Each(workers, jobs, func(worker, job int) { e.coders[worker].count(&scan, job*size, min((job+1)*size, mcus)) })
		for _, s := range e.coders[1:workers] {
			e.coders[0].counts.Merge(&s.counts)
		}
		tables = e.coders[0].counts.Tables()
	}
	if err := e.huffman.Begin(e, header, tables); err != nil {
		return err
	}
	err := parallel.Ordered(workers, jobs, func(worker, job, slot int) {
		b := e.batches[slot]
		b.tokens = e.coders[worker].tokenizer.Append(b.tokens[:0], &scan, job*size, min((job+1)*size, mcus))
	}, func(slot int) error { return e.huffman.Write(e.batches[slot].tokens) })
	if err != nil {
		return err
	}
	return e.huffman.End()
}
