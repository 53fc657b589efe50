package pipeline

import (
	"context"
	"image"
	"io"
	"math"

	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/codec/multistream"
	"github.com/jpegkit/jpegkit/internal/codec/orient"
	"github.com/jpegkit/jpegkit/internal/codec/reader"
	"github.com/jpegkit/jpegkit/internal/formats"
	"github.com/jpegkit/jpegkit/internal/machine/parallel"
	"github.com/jpegkit/jpegkit/jfif"
)

const (
	blockBytes  = 128
	windowBytes = 128 << 10 // a scan's tables and its window on the data
)

// A coding is what a JPEG's header says of its scans.
type coding struct {
	blocks, stripBlocks int64 // in a lossless frame, of 64 samples each
	width, height       int64
	mcuHeight           int64
	components          int64
	plainChroma         bool // an image.YCbCr can hold it
	inOneScan, huffman  bool
	restartInterval     int64
	header              int64 // the bytes that are read before the first scan is decoded
}

// readCoding reads the header again. If it cannot, it assumes what costs most.
func (p *Photo) readCoding() coding {
	if !p.IsJPEG() {
		return coding{}
	}
	f := frame.Frame{Width: p.Header.Width, Components: []frame.Component{{H: 1, V: 1}, {H: 1, V: 1}, {H: 1, V: 1}, {H: 1, V: 1}}}
	var c coding
	if p.stream == nil {
		file := io.NewSectionReader(p.file, 0, p.size)
		r := reader.Open(&reader.Input{Source: file, Context: context.Background()}, reader.Options{Limits: reader.Limits{MaxPixels: p.options.MaxPixels}})
		defer r.Close()
		if r.ReadToScan() == nil {
			f.Components, c.inOneScan, c.huffman = r.Frame.Components, r.InOneScan(), !r.IsArithmetic()
		}
		c.header, _ = file.Seek(0, io.SeekCurrent) // which cannot fail
		c.restartInterval = restartInterval(io.NewSectionReader(p.file, 0, p.size))
	}
	f.Height = p.Header.Height
	_, mcuHeight := f.MCUSize()
	cols, rows := f.MCUs()
	for _, component := range f.Components {
		c.stripBlocks += int64(cols) * int64(component.H*component.V)
	}
	c.blocks, c.components = c.stripBlocks*int64(rows), int64(len(f.Components))
	c.width, c.height, c.mcuHeight = int64(f.Width), int64(f.Height), int64(mcuHeight)
	if all := f.Components; len(all) == 3 {
		c.plainChroma = all[1].H*all[1].V*all[2].H*all[2].V == 1 && all[0].H != 3 && all[0].V <= 2
	}
	return c
}

// restartInterval returns the one that holds for the first scan, or 0.
func restartInterval(file io.Reader) (mcus int64) {
	r := jfif.NewReader(file)
	for s, err := r.Next(); err == nil && s.Marker != jfif.SOS; s, err = r.Next() {
		if s.Marker == jfif.DRI {
			n, _ := jfif.ParseNumber(s.Payload) // the decoder reports a bad one
			mcus = int64(n)
		}
	}
	return mcus
}

// restartMemory is for a scan's list of the restart intervals in a window of some bytes.
func (c *coding) restartMemory(window int64) int64 {
	const windowPerInterval, perInterval = 32, 48 // as in package reader
	if c.restartInterval == 0 {
		return 0
	}
	return perInterval * min(c.blocks/c.restartInterval+1, window/windowPerInterval)
}

// decodingMemory follows decode. It returns the picture that comes out, its bytes, and what damage adds to them.
func (p *Photo) decodingMemory(j *job, c coding) (m pixels, bytes, ifDamaged int64) {
	switch {
	case p.IsJPEG():
		return p.jpegMemory(j, c)
	case p.other == nil:
		return pixelsOf(p.image), 0, 0
	}
	h, o := p.other, p.formatOptions(j)
	bytes = h.Memory(o)
	m = pixels{size: p.stored(), depth: depthOf(h.Gray, h.Precision > 8), inks: h.Inks, unknown: !h.Gray && !h.Inks}
	if o.Lazy {
		o.Lazy = false
		m.lazy = bytes < h.Memory(o)
	}
	if p.hasInkAlpha() {
		bytes += p.profileMemory() + m.bytes()
		m.inks, m.converted = false, true
	}
	if p.convertsAtOnce(j) {
		bytes += p.profileMemory() + p.conversionMemory(&m)
	} else if !j.SRGB {
		bytes += p.profileMemory() // to see whether it is for HDR
	}
	return m, bytes, 0
}

// jpegMemory follows decodeJPEG.
func (p *Photo) jpegMemory(j *job, c coding) (m pixels, bytes, ifDamaged int64) {
	// The header is read three times. Its segments are copied, and a profile's are joined.
	const decoderBytes, perHeaderByte = 384 << 10, 3
	segments := min(c.header, int64(len(p.Header.Metadata.ICC)+len(p.Header.Metadata.XMP))+otherBytes(p.Header.Metadata))
	bytes = decoderBytes + perHeaderByte*segments
	if ahead := c.header - segments; ahead > 64<<10 { // the first scan is held, to find the height after it
		bytes += 2 * lookAheadMemory(math.MaxInt64, ahead)
	}
	if p.hasTwoComponents() || j.planes {
		m = pixels{size: p.stored(), depth: 2, planes: j.planes}
		bytes += lookAheadMemory(8*c.blocks, p.size) + 2*windowBytes + c.restartMemory(windowBytes) + 2*pooled(blockBytes*c.blocks) // the samples, and their planes
		if !j.planes {
			bytes += 3 * area(m.size) // sideBySide and narrowed
		}
		return m, bytes, 0
	}

	var picture Picture
	o := p.decodeOptions(j, &picture)
	m = pixels{size: j.turn.Size(j.crop.Size()), depth: depthOf(p.gray, !o.RGBA && p.Precision > 8), converted: picture.Converted}
	m.inks = hasInks(p.space) && !o.RGBA
	if j.SRGB {
		bytes += p.profileMemory()
	}
	shrink := 1.0
	if o.Fit != (image.Point{}) {
		m.size, shrink = j.turn.Size(j.size), 1/j.scale()
	}
	isTurned, isResized := p.turnFor(&j.Request) != orient.Turn{}, o.Fit != image.Point{} && j.resamples()
	result := m.bytes()
	if p.space == frame.YCbCr && !o.RGBA && p.Precision == 8 && !isTurned && c.plainChroma {
		m.unknown, m.depth = true, 3
		result = m.bytes()
		if !isResized && o.Region.Min == (image.Point{}) {
			result = min(result, 64*c.blocks) // its chroma stays subsampled
		}
	}
	const leastInHugePages = 32 << 20
	switch {
	case isResized && !c.plainChroma && !o.RGBA && p.space == frame.YCbCr:
		result += pooled(result) // the decoder cannot use what it is given
	case isResized:
		result = pooled(result)
	case result >= leastInHugePages:
		result = formats.PagesMemory(result)
	}
	rendering := result
	if isTurned {
		rendering += pooled(m.bytes())
	}
	const workerPixels = 1 << 17 // as in package render
	workers := min(mostWorkers(j.Workers, 2+area(m.size)/workerPixels), c.blocks/c.stripBlocks)
	switch {
	case !isResized:
		rendering += p.rowsMemory(c, workers, 1, 2)
	case c.components == 4 || area(j.crop.Size()) <= 1<<19: // its pixels are made at full size, and then resized
		workers = min(mostWorkers(j.Workers, 2+area(j.crop.Size())/workerPixels), c.blocks/c.stripBlocks)
		rendering += p.rowsMemory(c, workers, 1, 2) + resizingMemory(j.crop.Size(), m.size, 3)
		rendering += 4 * c.width * min(int64(parallel.Slots(int(workers)))*(c.mcuHeight+2), c.height) // strips of RGBA
	default:
		// The inverse DCT shrinks by up to 8, as long as that leaves 3.5 samples for each pixel.
		byDCT := math.Exp2(min(max(math.Floor(math.Log2(shrink/3.5)), 0), 3))
		rendering += p.rowsMemory(c, workers, int64(byDCT), 2+int64(filterTaps*shrink)/c.mcuHeight)
		rendering += 2 * weightsMemory(j.crop.Size().Div(int(byDCT)), m.size) // for luma and for chroma
	}
	if m.depth == 2 && !j.Deep {
		m.depth = 1
		bytes += m.bytes() // narrowed
	}
	scans, held := p.scansMemory(c, p.size, workers)
	if held > 0 {
		held += rendering // the first attempt's picture is dropped
	}
	return m, bytes + scans + rendering, held
}

// rowsMemory is for the rings of samples between the inverse DCT and the picture, which look back over some strips.
func (p *Photo) rowsMemory(c coding, workers, shrink, history int64) int64 {
	const workerBytes = 48 << 10 // its blocks
	strips := min(history+int64(parallel.Slots(int(workers))), c.blocks/c.stripBlocks)
	samples := 64 * c.stripBlocks
	if shrink > 1 {
		samples = c.components * (c.width/shrink + 64) * c.mcuHeight / shrink // chroma shrinks less
	}
	ring := strips * samples * int64(p.Precision+7) / 8
	return c.components*pooled(ring/c.components) + ring/4 + workers*(workerBytes+4*c.components*c.width/shrink) + 16*c.height
}

// scansMemory is for reading the coefficients of a file of some length. It also returns what damage adds.
func (p *Photo) scansMemory(c coding, length, workers int64) (bytes, ifDamaged int64) {
	// As in package reader.
	const leastBlocksForWavefront, mostBytesPerBlock, mostScans = 8192, 64, 32
	scanBytes := windowBytes + c.restartMemory(windowBytes)
	all := pooled(blockBytes * c.blocks)
	switch {
	case c.inOneScan:
		return streamMemory(c, length, workers), 0
	case p.Header.Lossless():
		return lookAheadMemory(8*c.blocks, length) + all + scanBytes, 0
	case c.blocks < leastBlocksForWavefront:
		return all + scanBytes, 0
	}
	bytes = lookAheadMemory(mostBytesPerBlock*c.blocks, length) + pooled(min(length, mostBytesPerBlock*c.blocks)) + mostScans*scanBytes
	bytes += pooled(blockBytes * min(int64(parallel.Slots(int(workers)))*c.stripBlocks, c.blocks))
	if length > mostBytesPerBlock*c.blocks {
		return bytes + all, 0
	}
	return bytes, all
}

// streamMemory is for a picture in one scan, of which only a few strips are held.
func streamMemory(c coding, length, workers int64) int64 {
	const jobBytes, tableBytes = 1100 << 10, 256 << 10 // of package multistream
	const leastBlocksForJobs = 4096
	blocks, jobs := int64(parallel.Slots(int(workers)))*c.stripBlocks, int64(0)
	switch {
	case !c.huffman || c.blocks < leastBlocksForJobs:
	case workers > 1:
		blocks, jobs = workers*multistream.Lanes*multistream.TargetBlocks+2*c.stripBlocks, workers+2
	case multistream.FasterAlone():
		jobs = 2
	}
	bytes := lookAheadMemory(max(c.blocks/8, 192<<10), length) + pooled(blockBytes*min(blocks, c.blocks))
	wider := 2 * jobs * multistream.MaxData // the window, once it feeds jobs
	return bytes + tableBytes + c.restartMemory(windowBytes) + jobs*jobBytes + pooled(wider+1) + c.restartMemory(wider)
}

// lookAheadMemory follows the buffer of a jfif.Reader through the powers of four, as it looks up to a horizon in a file.
func lookAheadMemory(horizon, length int64) (bytes int64) {
	const chunk = 32 << 10
	for size := int64(2 * chunk); ; size *= 4 {
		if size > horizon/2 {
			return bytes + pooled(horizon+3*chunk)
		}
		bytes += pooled(size)
		if size >= length+chunk {
			return bytes
		}
	}
}
