package pipeline

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"image"
	"io"
	"slices"

	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/metadata"
	"github.com/jpegkit/jpegkit/internal/metadata/gainmap"
	"github.com/jpegkit/jpegkit/internal/pipeline/remark"
	"github.com/jpegkit/jpegkit/internal/pipeline/rewrite"
	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/resize"
)

// This file decides whether a gain map can go with a new picture, and codes it. gainmap_shape.go fits it to that picture.

// A gainMap is a photo's, of which the header has been read.
type gainMap struct {
	photo *Photo
	gainmap.Parameters
	err error // why it cannot be used
}

// openGainMap returns nil if the photo has none, or none of the options keeps it.
func (p *Photo) openGainMap(ctx context.Context, all []*Options) (*gainMap, error) {
	isWanted := slices.ContainsFunc(all, func(o *Options) bool { return o.Keep.GainMap })
	if !isWanted || !p.IsJPEG() || p.stream != nil {
		return nil, nil
	}
	offset := rewrite.FindGainMap(p.metadata(), p.file, p.size)
	if offset == 0 {
		return nil, nil
	}
	m := new(gainMap)
	m.photo, m.err = OpenAt(ctx, io.NewSectionReader(p.file, offset, p.size-offset), p.size-offset, p.options)
	// A map may be somewhat larger than its picture, and must not make a small one costly.
	const pixelsAnyway, perPixel = 1 << 22, 2
	switch {
	case m.err != nil:
		return m, unlessOfTheFile(m.err)
	case area(m.photo.stored()) > pixelsAnyway+perPixel*area(p.stored()):
		m.err = errors.New("it is out of proportion to the picture")
	case m.photo.Precision != 8 || m.photo.hasTwoComponents() || hasInks(m.photo.space):
		m.err = errors.New("it is not an 8-bit picture in gray or RGB")
	default:
		m.Parameters, m.err = m.photo.metadata().GainMapParameters(p.metadata())
	}
	return m, nil
}

// unlessOfTheFile returns an error that is the caller's own, which ends the call. A fault of the map's only drops it.
func unlessOfTheFile(err error) error {
	_, isBroken := errors.AsType[jpeg.FormatError](err)
	_, isUnsupported := errors.AsType[jpeg.UnsupportedError](err)
	if isBroken || isUnsupported || errors.Is(err, jpeg.ErrLimit) || errors.Is(err, jpeg.ErrDataLost) || errors.Is(err, io.ErrUnexpectedEOF) {
		return nil
	}
	return err
}

// addGainMap attaches the map to the output's metadata, or remarks on why it cannot.
func (e *encoding) addGainMap(ctx context.Context) error {
	m := e.gainMap
	if m == nil {
		return nil
	}
	drop := func(reason error) error {
		e.result.Remarks.Add(remark.Content, "the gain map is dropped, so HDR displays show the ordinary picture: %v", reason)
		return nil
	}
	if reason := cmp.Or(m.err, e.whyNoGainMap()); reason != nil {
		return drop(reason)
	}
	fit := m.fitTo(e.turn, &e.layout)
	decoded, err := m.photo.decodeJPEG(ctx, m.decoding(&fit, e.coding.Workers), m.photo.reader(), 0)
	if err == nil {
		err = decoded.Damage
	}
	if err != nil {
		return cmp.Or(unlessOfTheFile(err), drop(err))
	}
	gains := m.asStandard(decoded.Image)
	if e.isRecoloured() && !m.suitsOtherColours(gains) {
		return drop(errors.New("it is for the picture's own colours, which are converted to sRGB"))
	}
	gains, err = fit.apply(ctx, gains, m.Neutral())
	if err != nil {
		return err
	}
	file, err := m.encode(ctx, gains, e.gainMapCoding(e.wishes))
	if err != nil {
		return err
	}
	e.result.Remarks.AddAll(remark.Metadata, (*metadata.Set)(e.coding.Metadata).AttachGainMap(file))
	e.result.GainMapKept = true
	return nil
}

func (e *encoding) whyNoGainMap() error {
	switch o := &e.coding; {
	case o.Lossless || o.Precision > 8 || hasInks(e.space):
		return errors.New("viewers use none with this kind of JPEG")
	case e.space == frame.Gray && !e.gray:
		return errors.New("the picture loses its colour")
	case e.picture.Damage != nil:
		return errors.New("it would not match what is left of the picture")
	}
	return nil
}

// isRecoloured reports whether the picture's samples have changed on their way to sRGB.
func (e *encoding) isRecoloured() bool {
	if !e.picture.Converted {
		return false
	}
	transform, _ := e.metadata().ToSRGB(e.Photo.space)
	return transform != nil
}

// suitsOtherColours reports whether the map stays true of a base in other primaries. A gain that
// is the same for all channels does. Converting mixes about a fifth of one channel into another, so
// with the most tint that is allowed, the error is a twentieth of a stop.
func (m *gainMap) suitsOtherColours(gains image.Image) bool {
	const mostTint = 0.25 // stops
	return !m.BaseIsHDR() && (m.OwnSpace || isGray(gains) && m.Tint() <= mostTint)
}

// gainMapCoding follows the picture's quality. A search does not know that yet, and lets the map have a share of its budget.
func (p *Photo) gainMapCoding(o *Options) jpeg.Options {
	const share = 6
	quality := o.Encoding.Quality
	if o.KeepQuality {
		quality = p.quantization.Quality()
	}
	return jpeg.Options{Quality: quality, Optimize: true, MaxBytes: frame.CeilDiv(o.Encoding.MaxBytes, share), Workers: o.Encoding.Workers}
}

func (m *gainMap) encode(ctx context.Context, gains image.Image, o jpeg.Options) ([]byte, error) {
	kept := m.photo.metadata().ForNewGainMap(&m.Parameters)
	o.Metadata, o.Quality = (*jpeg.Metadata)(&kept), cmp.Or(o.Quality, jpeg.DefaultQuality)
	if !isGray(gains) {
		o.Subsampling = jpeg.Subsample444 // its channels are gains, of which none shows less than another
	}
	if o.MaxBytes > 0 {
		o.MaxBytes = min(o.MaxBytes, 1<<30) + len(kept.AppendSegments(nil, frame.Gray))
	}
	// Blocks would show as patches of light, so a map over its budget gets fewer samples before it gets a very low quality.
	for size := gains.Bounds().Size(); o.MaxBytes > 0 && max(size.X, size.Y) > 8; size = gains.Bounds().Size() {
		var file bytes.Buffer
		quality := 0.0
		prepared, err := jpeg.PrepareContext(ctx, gains, &o)
		if err == nil {
			quality, err = prepared.EncodeWithinBudget(&file)
		}
		if !errors.Is(err, jpeg.ErrLimit) && (err != nil || quality >= float64(min(veryLowQuality, o.Quality/2))) {
			return file.Bytes(), err
		}
		if gains, err = resized(gains, resize.Window{}, size.Add(image.Pt(1, 1)).Div(2)); err != nil {
			return nil, err
		}
	}
	var file bytes.Buffer
	o.MaxBytes = 0
	err := jpeg.EncodeContext(ctx, &file, gains, &o)
	return file.Bytes(), err
}

// gainMapNeed returns what the map adds to the memory of a job.
func (p *Photo) gainMapNeed(j *job) need {
	m := j.gainMap
	if m == nil || m.err != nil {
		return need{}
	}
	fit, coded := m.fitTo(p.turn, &j.layout), m.photo.readCoding()
	source, decoding, held := m.photo.decodingMemory(m.decoding(&fit, j.Workers), coded)
	pixel := int64(4)
	if m.photo.gray {
		pixel = 1
	}
	o := &Options{Encoding: p.gainMapCoding(j.options), Keep: Keep{Profile: true}}
	o.Encoding.Subsampling = jpeg.Subsample444
	all := m.photo.encodingNeed(&job{layout: layout{size: fit.result, canvas: fit.result}, options: o}, coded)
	// The map's file is then copied along with the picture's.
	bytes := decoding + held + area(source.size) + fit.memory(pixel) + 2*all.most
	return need{bytes, bytes}
}
