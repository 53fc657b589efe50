package writer

import (
	"bytes"
	"cmp"

	"github.com/jpegkit/jpegkit/huffman"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/machine/parallel"
	"github.com/jpegkit/jpegkit/jfif"
)

// A workspace is the workers' scratch memory. How many tokens and coded bytes it
// must hold is known only afterwards, so it grows by appending.
type workspace struct {
	coders  []*scanCoder // one for each worker
	results []*result    // one for each slot of parallel.Ordered
}

// A result is what one job makes: a coded scan, or part of one.
type result struct {
	coded bytes.Buffer
	err   error
	part  huffman.Part
}

var workspaces parallel.ScratchPool[workspace]

func (s *workspace) growFor(workers int) {
	s.coders = parallel.Grow(s.coders, workers)
	s.results = parallel.Grow(s.results, parallel.Slots(workers))
}

func (w *Writer) acquireWorkers(jobs int) int {
	return parallel.Acquire(min(w.options.Workers, jobs), min(w.frame.BlockCount()/frame.WorkerBlocks, jobs))
}

func (w *Writer) writeScans(script []scanSpec) (err error) {
	space := workspaces.Get(w.frame.BlockCount())
	if len(script) == 1 && !w.options.Arithmetic {
		err = w.writeScanInParts(script[0], space)
	} else {
		err = w.writeEachScan(script, space)
	}
	workspaces.Put(w.frame.BlockCount(), space) // not deferred: what a panic has left halfway is not used again
	return err
}

// writeEachScan makes a job of each scan, since none depends on another's coding.
func (w *Writer) writeEachScan(script []scanSpec, space *workspace) error {
	workers := w.acquireWorkers(len(script))
	defer parallel.Release(workers)
	space.growFor(workers)
	return parallel.Ordered(workers, len(script), func(worker, job, slot int) {
		coder, r := space.coders[worker], space.results[slot]
		r.coded.Reset()
		scan, header := w.describe(script[job])
		scan.Stop = func() bool { return w.ctx.Err() != nil }
		// A restart interval holds until the next DRI segment (T.81 B.2.4.4).
		inForce := w.options.RestartInterval
		if job > 0 {
			inForce = w.restartInterval(script[job-1])
		}
		if scan.RestartInterval != inForce {
			r.coded.Write(jfif.AppendRestartInterval(r.coded.AvailableBuffer(), uint16(scan.RestartInterval)))
		}
		if w.options.Arithmetic {
			r.err = coder.codeArithmetic(w.ctx, &r.coded, &scan, header)
		} else {
			coder.huffman.OmitTables = w.options.OmitTables
			r.err = coder.codeHuffman(w.ctx, &r.coded, &scan, header, w.options.optimizing())
		}
	}, func(slot int) error {
		r := space.results[slot]
		if r.err != nil {
			return r.err
		}
		_, err := w.out.Write(r.coded.Bytes())
		return err
	})
}

// writeScanInParts divides a sequential Huffman scan among the workers.
// Tokenizing twice is faster than keeping a picture's tokens in memory.
func (w *Writer) writeScanInParts(spec scanSpec, space *workspace) error {
	scan, header := w.describe(spec)
	mcus := scan.Cols * scan.Rows
	size := frame.CeilDiv(frame.JobBlocks, w.frame.BlockCount()/mcus)
	if scan.Lossless {
		size *= 64 // samples in place of each block
	}
	jobs := frame.CeilDiv(mcus, size)
	workers := w.acquireWorkers(jobs)
	defer parallel.Release(workers)
	space.growFor(workers)
	coders := space.coders[:workers]

	tables := standardTables()
	if w.options.optimizing() {
		for _, c := range coders {
			c.counts = huffman.Counter{}
		}
		parallel.Each(workers, jobs, func(worker, job int) {
			if w.ctx.Err() == nil {
				coders[worker].count(&scan, job*size, min((job+1)*size, mcus))
			}
		})
		if err := w.ctx.Err(); err != nil {
			return err
		}
		for _, c := range coders[1:] {
			coders[0].counts.Merge(&c.counts)
		}
		tables = coders[0].counts.Tables()
	}
	if err := w.huffman.Begin(&w.out, header, tables); err != nil {
		return err
	}
	err := parallel.Ordered(workers, jobs, func(worker, job, slot int) {
		c, part := coders[worker], &space.results[slot].part
		c.tokens = c.tokenizer.Append(c.tokens[:0], &scan, job*size, min((job+1)*size, mcus))
		part.Reset()
		w.huffman.Code(part, c.tokens)
	}, func(slot int) error {
		return cmp.Or(w.huffman.WritePart(&space.results[slot].part), w.ctx.Err())
	})
	if err != nil {
		return err
	}
	return w.huffman.End()
}
