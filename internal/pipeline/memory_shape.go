package pipeline

import (
	"image"

	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/codec/orient"
)

// pixels stands for a picture that has not been made yet.
type pixels struct {
	size  image.Point
	depth int64 // bytes a pixel

	inks, lazy, planes, converted bool
	unknown                       bool // its type may be one that is made plain before it is turned or padded
}

func (m *pixels) bytes() int64 { return m.depth * area(m.size) }

// remake stands for a step that makes a picture of a plain type, and returns its bytes.
func (m *pixels) remake(size image.Point, gray, deep bool) int64 {
	m.size, m.depth, m.lazy, m.unknown = size, depthOf(gray, deep), false, false
	return m.bytes()
}

func (m *pixels) isGray() bool { return m.depth <= 2 }
func (m *pixels) isDeep() bool { return m.depth == 2 || m.depth == 8 }

func depthOf(gray, deep bool) int64 {
	depth := int64(4)
	if gray {
		depth = 1
	}
	if deep {
		depth *= 2
	}
	return depth
}

func pixelsOf(m image.Image) pixels {
	p := pixels{size: m.Bounds().Size(), depth: depthOf(isGray(m), isDeep(m)), inks: isCMYK(m)}
	switch m.(type) {
	case *image.RGBA, *image.NRGBA:
	default:
		p.unknown = p.depth == 4 && !p.inks
	}
	return p
}

// shapingMemory follows finish, and the copy that Image may make after it.
func (p *Photo) shapingMemory(m pixels, j *job, l layout) (bytes int64) {
	if m.planes {
		return 0
	}
	if !l.resamples() {
		l.crop = l.shown()
	}
	plain := func() int64 { return resizingMemory(m.size, m.size, 4) + m.remake(m.size, m.isGray(), false) }
	deep, converts := j.Deep && p.Precision > 8, j.SRGB && !m.converted && p.hasTransform()
	if converts {
		bytes += p.profileMemory()
	}
	isCropped := l.crop.Size() != l.whole
	if isCropped && m.lazy {
		bytes += plain()
	}
	m.size = l.turn.Size(l.crop.Size())
	if m.inks && (converts || !j.inks) {
		bytes += m.bytes()
		m.inks, converts = false, false
	}
	if l.turn != (orient.Turn{}) {
		if m.unknown && !m.isDeep() {
			bytes += plain()
		}
		bytes += m.remake(l.crop.Size(), m.isGray(), m.isDeep())
	}
	if l.resamples() {
		if deep && m.isDeep() {
			bytes += 2*area(m.size) + weightsMemory(m.size, l.size) // a channel at a time
			if !m.isGray() && !p.IsJPEG() {
				bytes += m.bytes() // premultiplied
			}
		}
		if m.depth == 3 {
			bytes += 2 * weightsMemory(m.size, l.size) // each plane has its own
		}
		bytes += resizingMemory(m.size, l.size, 4) + m.remake(l.size, m.isGray(), deep && m.isDeep())
	}
	if converts {
		bytes += p.conversionMemory(&m)
	}
	if l.pads() {
		if !m.isDeep() && (m.isGray() || m.unknown || !p.IsJPEG() && !l.resamples()) {
			bytes += plain()
		}
		bytes += m.remake(l.canvas, false, deep && m.isDeep())
	}
	if j.options == nil && (p.image != nil || isCropped && !l.resamples() && !l.pads()) {
		bytes += resizingMemory(m.size, m.size, 4) + m.bytes()
	}
	return bytes
}

// filterTaps is the samples that Lanczos 3 takes for each one that it leaves of a line.
const filterTaps = 6

// weightsMemory is for a resize.Axis across and one down: for each tap a total that is grown once, and a weight.
func weightsMemory(from, to image.Point) int64 {
	const perSample, perOutput = 16 * filterTaps, 96
	return perSample*int64(max(from.X+from.Y, to.X+to.Y)) + perOutput*int64(to.X+to.Y)
}

// resizingMemory is what resize.Image takes beside its result. Each channel keeps the rows under the filter.
func resizingMemory(from, to image.Point, channels int64) int64 {
	const mostRows, scratchRows = 512, 12
	shrink := max(from.X/to.X, from.Y/to.Y) + 1
	rows := int64(min(filterTaps*shrink, mostRows, from.Y) + scratchRows)
	return weightsMemory(from, to) + channels*rows*int64(max(from.X, from.Y))*9/8 // the allocator rounds up
}

func (p *Photo) hasTransform() bool { return p.transformFor(new(Picture)) != nil }

// profileMemory is for parsing the profile, and for the tables of its transform.
func (p *Photo) profileMemory() int64 {
	const tableBytes, perByte = 512 << 10, 8
	if !p.metadata().HasProfile() {
		return 0
	}
	return tableBytes + perByte*int64(len(p.Header.Metadata.ICC))
}

// conversionMemory follows convert.
func (p *Photo) conversionMemory(m *pixels) (bytes int64) {
	if m.lazy {
		bytes += m.remake(m.size, false, false)
	}
	// Package icc reads some types through At, which allocates each pixel, and may convert it to another.
	if m.unknown || m.isDeep() {
		bytes += m.bytes()
	}
	if m.depth == 8 || p.other != nil && p.other.Alpha && p.space != frame.RGB {
		bytes += m.bytes()
	}
	m.converted = true
	return bytes + m.remake(m.size, m.isGray(), m.isDeep())
}
