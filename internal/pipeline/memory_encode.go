package pipeline

import (
	"cmp"
	"context"
	"image"
	"math"
	"runtime"

	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/codec/orient"
	"github.com/jpegkit/jpegkit/internal/formats"
	"github.com/jpegkit/jpegkit/internal/machine/parallel"
	"github.com/jpegkit/jpegkit/internal/machine/spool"
	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/quant"
)

// An output is a file that has not been written yet.
type output struct {
	*Options
	size   image.Point
	space  frame.ColorSpace
	bits   int                // in a sample
	source *jpeg.Quantization // the photo's quality, if that is kept or is a ceiling
	// The chroma that is tried first, and the most that tuning or a score may choose.
	first, fullest jpeg.Subsampling
}

func (p *Photo) outputFor(o *Options, l *layout) output {
	e := &o.Encoding
	out := output{Options: o, size: l.canvas, space: p.outputSpace(e, l), bits: cmp.Or(e.Precision, 8), source: e.Source}
	if o.KeepQuality || o.searches() {
		out.source = cmp.Or(out.source, p.quantization)
	}
	own := jpeg.Subsample444
	if out.source != nil {
		own, _ = out.source.Subsampling()
	}
	out.first, out.fullest = e.Subsampling, e.Subsampling
	switch {
	case e.Lossless:
		out.first, out.fullest, out.bits = jpeg.Subsample444, jpeg.Subsample444, cmp.Or(e.Precision, max(p.Precision, 8))
	case e.Subsampling != jpeg.SubsampleAuto:
	case out.source != nil && !o.searches():
		out.first, out.fullest = own, own
	case o.Score != 0 || e.Tune != jpeg.TuneNone && own == jpeg.Subsample444:
		out.fullest = own
	}
	return out
}

// coding returns that of the file, with some chroma.
func (o *output) coding(s jpeg.Subsampling) coding {
	h, v := 2, 2
	switch {
	case o.space != frame.YCbCr && o.space != frame.YCCK || s == jpeg.Subsample444:
		h, v = 1, 1
	case s == jpeg.Subsample422 || s == jpeg.Subsample440: // a turn may swap them
		h, v = 2, 1
	case s == jpeg.Subsample411:
		h, v = 4, 1
	}
	c := coding{width: int64(o.size.X), height: int64(o.size.Y), mcuHeight: int64(8 * v), components: int64(o.space.Components())}
	chroma := min(c.components-1, 2)
	c.stripBlocks = int64(frame.CeilDiv(o.size.X, 8*h)) * ((c.components-chroma)*int64(h*v) + chroma)
	c.blocks = c.stripBlocks * int64(frame.CeilDiv(o.size.Y, 8*v))
	c.inOneScan, c.huffman = !o.Encoding.Progressive, !o.Encoding.Arithmetic
	c.restartInterval = int64(o.Encoding.RestartInterval)
	return c
}

// quality returns the highest that is used.
func (o *output) quality() int {
	switch e := &o.Encoding; {
	case o.source != nil && o.searches():
		return min(cmp.Or(e.Quality, 100), o.source.Quality())
	case o.source != nil || o.searches():
		return cmp.Or(e.Quality, 100)
	}
	return cmp.Or(o.Encoding.Quality, jpeg.DefaultQuality)
}

// isPlanar reports whether the encoder holds the picture as planes of 16 bits.
func (o *output) isPlanar() bool {
	return o.Encoding.Lossless || o.bits > 8 || o.space != frame.YCbCr && o.space != frame.Gray
}

// longest returns the coded data of the worst picture, which is noise of black and white.
func (o *output) longest() int64 {
	e, blocks := &o.Encoding, o.coding(o.fullest).blocks
	const restartBytes = 4 // a marker, its padding, and the predictions that are lost
	if e.Lossless {
		return blocks*64*int64(o.bits+2)/8 + restartBytes*int64(o.size.Y)
	}
	table, bits := quant.Luma(min(max(o.quality(), 1), 100)), 0.0
	for i, step := range table {
		if e.LumaTable != nil {
			step = min(e.LumaTable[i], cmp.Or(e.ChromaTable, e.LumaTable)[i])
		}
		// Its coefficients are of about 160 steps of 1. A standard code has as many bits again as the value after it.
		size := math.Log2(1 + float64(int(160)<<(o.bits-8))/float64(max(step, 1)))
		if e.Optimize || o.searches() || o.bits > 8 {
			bits += size + 3
		} else {
			bits += 2*size + 1
		}
	}
	return blocks * (int64(bits/8) + restartBytes*int64(min(e.RestartInterval, 1)))
}

// encodingNeed follows EncodePicture.
func (p *Photo) encodingNeed(j *job, coded coding) (n need) {
	o := p.outputFor(j.options, &j.layout)
	n.least = p.metadataMemory(j.options) + p.encoderMemory(&o)
	n.most = n.least + p.fileMemory(&o, o.longest())
	if o.searches() && p.mayCarryOver(&o.Encoding, &j.layout) {
		e := &o.Encoding
		recoding := p.recodingMemory(coded, e, e.Progressive) + p.recodingMemory(coded, e, true)
		if p.turn != (orient.Turn{}) {
			recoding *= 2 // turned, and as stored
		}
		n.most += p.carryingMemory(coded, e) + recoding
	}
	return n
}

// metadataMemory follows noteTrailer and settleMetadata.
func (p *Photo) metadataMemory(o *Options) (bytes int64) {
	m := p.Header.Metadata
	if p.IsJPEG() && p.data == nil {
		bytes += 2 * min(p.size, trailerStart)
	}
	// What is kept is copied as it is edited, into the encoder's head, which grows, and into each file.
	const perKeptByte, perProfileByte = 24, 10
	// XMP is parsed into a tree several times, also to name a trailer's parts.
	const perXMPByte = 96
	kept := otherBytes(&jpeg.Metadata{Comments: o.Comments})
	if o.Keep.Metadata {
		kept += otherBytes(m)
	}
	if o.Keep.Profile {
		bytes += perProfileByte * int64(len(m.ICC))
	}
	return bytes + perKeptByte*kept + perXMPByte*int64(len(m.XMP))
}

// otherBytes returns the length of metadata beside the profile and XMP's main packet.
func otherBytes(m *jpeg.Metadata) int64 {
	n := int64(len(m.EXIF))
	for _, comment := range m.Comments {
		n += int64(len(comment))
	}
	for _, s := range m.Other {
		n += int64(len(s.Payload))
	}
	return n
}

// encoderMemory is what write takes whatever the picture shows.
func (p *Photo) encoderMemory(o *output) (bytes int64) {
	e, first, fullest := &o.Encoding, o.coding(o.first), o.coding(o.fullest)
	workers := mostWorkers(e.Workers, fullest.blocks/frame.WorkerBlocks)
	bytes = 2*spool.Chunk + workersMemory(fullest, workers)
	all := blockBytes * first.blocks
	switch {
	case o.isPlanar():
		return bytes + 2*all + 64*first.width // planes, and their blocks or differences; a row of wide pixels
	case o.Score == 0 && e.MaxBytes == 0 && e.Tune == jpeg.TuneNone:
		if e.Optimize || e.Progressive || e.Arithmetic {
			bytes += pooled(all)
		}
		return bytes
	}
	bytes += o.preparedMemory(first, workers)
	if o.Score == 0 {
		return bytes
	}
	// The picture as RGBA and each trial's decode; 16 bytes of floats for each, in whole bands of rows.
	pixels, padded := area(o.size), area(o.size.Add(image.Pt(16, 256)))
	bytes += 2*formats.PagesMemory(4*pixels) + 2*16*padded
	if o.space == frame.Gray {
		bytes += pixels
	}
	if fullest != first {
		bytes += o.preparedMemory(fullest, workers)
	}
	return bytes
}

// workersMemory is for the encoder's strips, and the tokens and coded parts of its jobs.
func workersMemory(c coding, workers int64) int64 {
	const workerBytes, perBlock, perSlotBlock = 128 << 10, 384, 64
	job := min(max(c.stripBlocks, 2*frame.JobBlocks), c.blocks)
	workers = min(workers, c.blocks/frame.JobBlocks+1)
	slots := min(int64(parallel.Slots(int(workers))), c.blocks/frame.JobBlocks+1)
	return workerBytes + workers*(workerBytes+perBlock*job) + slots*perSlotBlock*job
}

// mostTrials is for a search. It takes 13 to halve the range of qualities, and interpolation needs fewer.
const mostTrials = 16

// preparedMemory is for jpeg.Prepare, and for quantizing its picture as often as is asked.
func (o *output) preparedMemory(c coding, workers int64) int64 {
	if o.Encoding.Tune == jpeg.TuneNone {
		const trialBytes = 32 << 10 // tables, and what a pool has lost of a worker's scratch memory
		return 2*formats.PagesMemory(blockBytes*c.blocks) + mostTrials*workers*trialBytes
	}
	// Each component's tables are learnt on a sample of its blocks, and each worker has rows of its own.
	const sampleBytes, perColumn = 384 << 10, 160
	trial := c.components*sampleBytes + workers*perColumn*c.width
	if o.searches() {
		trial *= mostTrials
	}
	return o.tunedMemory(c) + trial
}

// tunedMemory is for a layout of package tune.
func (o *output) tunedMemory(c coding) int64 {
	const weightBytes, featureBytes = 12, 64 // for each block, and for each of luma
	luma := min(area(o.size.Add(image.Pt(15, 15)))/64, c.blocks)
	chroma := (c.blocks - area(o.size)/64) / 2
	bytes := pooled(blockBytes*luma) + pooled(weightBytes*c.blocks) + pooled(featureBytes*luma)
	return bytes + 4*pooled(blockBytes*chroma) + 2*pooled(64*chroma) // quantized, exact, and as samples
}

// fileMemory is what write takes beside encoderMemory, if the coded data has at most some length.
func (p *Photo) fileMemory(o *output, length int64) int64 {
	e, c := &o.Encoding, o.coding(o.fullest)
	bytes := scanMemory(c, e, length)
	if o.searches() {
		// Trials share it through a pool, which misses more often the more cores the search can move to.
		bytes *= int64(1 + min(runtime.GOMAXPROCS(0)/4, 3))
	}
	if e.Tune != jpeg.TuneNone && o.first != o.fullest && o.searches() {
		bytes += o.tunedMemory(c) // a search can use both layouts
	} else if e.Tune != jpeg.TuneNone {
		bytes += o.tunedMemory(c) - o.tunedMemory(o.coding(o.first))
	}
	switch {
	case o.Score != 0:
		// A trial, the best of two searches, and the result. The decoder's scratch memory is pooled, and a pool can miss.
		workers := mostWorkers(e.Workers, c.blocks/frame.WorkerBlocks)
		scans, _ := p.scansMemory(c, length, workers)
		return bytes + 4*length + 2*(scans+p.rowsMemory(c, workers, 1, 2))
	case e.MaxBytes > 0:
		return bytes + 3*min(length, int64(e.MaxBytes)) // a trial, the best, and the result
	}
	return bytes + 2*length // in chunks, and in one piece
}

// scanMemory is what package writer takes for coded data of some length.
func scanMemory(c coding, o *jpeg.Options, length int64) int64 {
	const grown = 6 // append allocates up to so many times the length that a large slice reaches
	workers := mostWorkers(o.Workers, c.blocks/frame.WorkerBlocks)
	job := min(max(c.stripBlocks, 2*frame.JobBlocks), c.blocks)
	tokens := min(64*c.blocks, 2*length) // photos have under two for each byte, and noise fewer
	bytes := grown * (4*tokens*workers + length*int64(parallel.Slots(int(workers)))) / max(c.blocks/job, 1) / 2
	switch {
	case o.Arithmetic:
		return bytes + 2*grown*length // a scan is held whole, before and after stuffing
	case !o.Progressive:
		return bytes
	}
	// Each worker holds the tokens of a scan, of which luma's are the longest. The coded scans are in buffers that double.
	longest := min(tokens, c.width*c.height) + c.blocks
	return bytes + 4*grown*min(workers*longest, tokens*5/4+2*c.blocks) + 3*length
}

// carryingMemory follows carryOver, apart from its recodes. It may end with a copy of the file.
func (p *Photo) carryingMemory(c coding, o *jpeg.Options) int64 {
	all := 2 * formats.PagesMemory(blockBytes*c.blocks) // as decoded, and as rewrite.Turn copies them
	return all + p.readingMemory(c, o) + p.size - int64(len(p.data))
}

// readingMemory is for decoding the photo's coefficients, beside their own memory.
func (p *Photo) readingMemory(c coding, o *jpeg.Options) int64 {
	return streamMemory(c, p.size, mostWorkers(o.Workers, c.blocks/frame.WorkerBlocks))
}

// recodingMemory follows rewrite.Recode, for the photo's coefficients. The file's buffer doubles, and the file is decoded again.
func (p *Photo) recodingMemory(c coding, o *jpeg.Options, progressive bool) int64 {
	coding, length := *o, p.size*5/4
	if !c.huffman {
		length = p.size*3/2 + c.blocks // Huffman codes are longer, and take bits even for a flat block
	}
	coding.Progressive = progressive
	bytes := workersMemory(c, mostWorkers(o.Workers, c.blocks/frame.WorkerBlocks)) + scanMemory(c, &coding, length)
	return bytes + 4*length + p.readingMemory(c, o) + pooled(blockBytes*c.blocks)
}

// takeForFile asks a tight budget for fileMemory. The files of a flat picture and of noise are
// too far apart to guess at, so it measures this one by a plain encode, which with one worker takes hardly any memory.
func (e *encoding) takeForFile(ctx context.Context) bool {
	return e.picture.budget.takeMore(func() int64 {
		o := e.outputFor(e.wishes, &e.layout)
		if o.isPlanar() {
			return e.fileMemory(&o, o.longest())
		}
		plain := jpeg.Options{
			Subsampling: o.fullest, Gray: o.space == frame.Gray, Background: e.coding.Background,
			RestartInterval: e.coding.RestartInterval, Workers: 1,
		}
		if plain.Gray {
			plain.Subsampling = jpeg.SubsampleAuto
		}
		switch {
		case e.coding.LumaTable != nil:
			plain.LumaTable, plain.ChromaTable = e.coding.LumaTable, e.coding.ChromaTable
		case o.source != nil && !o.searches():
			plain.Source = e.coding.Source
		default:
			plain.Quality = o.quality()
		}
		var length counter
		if jpeg.EncodeContext(ctx, &length, e.picture.Image, &plain) != nil { // write will report it
			return e.fileMemory(&o, o.longest())
		}
		if e.coding.Tune != jpeg.TuneNone {
			length += length / 2 // its tables are its own
		}
		return e.fileMemory(&o, min(int64(length), o.longest()))
	})
}

// A counter is a file of which only the length is kept.
type counter int64

func (c *counter) Write(p []byte) (int, error) {
	*c += counter(len(p))
	return len(p), nil
}
