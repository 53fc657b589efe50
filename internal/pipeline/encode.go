package pipeline

import (
	"cmp"
	"context"
	"image"
	"image/color"

	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/machine/spool"
	"github.com/jpegkit/jpegkit/internal/metadata/mpf"
	"github.com/jpegkit/jpegkit/internal/pipeline/remark"
	"github.com/jpegkit/jpegkit/jpeg"
)

// A Result is a file, and what the user must be told of it.
type Result struct {
	Data []byte
	// Size is the picture's, upright.
	Size image.Point
	// Quality is 0 if there is none to name.
	Quality float64
	Remarks remark.List
	// Damage is set if the file shows what remains of a damaged JPEG.
	Damage error
	// These say what became of the profile.
	Converted, ProfileKept bool
	ProfileError           error
	// GainMapKept says that a gain map follows the picture.
	GainMapKept bool
}

// Encode makes a file for each of the options, from as few decodes as it can.
func (p *Photo) Encode(ctx context.Context, all ...*Options) ([]Result, error) {
	if err := checkContext(ctx); err != nil {
		return nil, err
	}
	results, views := make([]Result, len(all)), make([]View, len(all))
	for i, o := range all {
		views[i] = o.View
	}
	gains, err := p.openGainMap(ctx, all)
	if err != nil {
		return nil, err
	}
	b := p.newBudget()
	err = p.withTrueHeight(ctx, b, views, func(p *Photo) (damage, err error) {
		jobs, err := p.jobsFor(all, gains)
		if err != nil {
			return nil, err
		}
		err = p.eachPicture(ctx, b, jobs, func(i int, picture *Picture) (err error) {
			damage = picture.Damage
			results[i], err = p.encodePicture(ctx, picture, all[i], jobs[i].gainMap)
			return err
		})
		return damage, err
	})
	if err != nil {
		return nil, err
	}
	return results, nil
}

func (p *Photo) jobsFor(all []*Options, gains *gainMap) ([]job, error) {
	jobs := make([]job, len(all))
	for i, o := range all {
		r, err := p.RequestFor(o)
		if err != nil {
			return nil, err
		}
		l, _ := p.layOut(&r) // as RequestFor has
		jobs[i] = job{Request: r, layout: l, options: o, lazy: o.isPlain()}
		if o.Keep.GainMap {
			jobs[i].gainMap = gains
		}
	}
	return jobs, nil
}

// An encoding is the work on one file.
type encoding struct {
	*Photo
	picture *Picture
	gainMap *gainMap // nil unless it is to be kept
	wishes  *Options
	layout  layout
	coding  jpeg.Options
	space   frame.ColorSpace
	end     int64 // of the photo's picture, where its trailer begins
	result  Result
}

// EncodePicture is the second half of Encode, for a caller who keeps the picture that RequestFor names.
func (p *Photo) EncodePicture(ctx context.Context, picture *Picture, o *Options) (Result, error) {
	return p.encodePicture(ctx, picture, o, nil)
}

func (p *Photo) encodePicture(ctx context.Context, picture *Picture, o *Options, gains *gainMap) (Result, error) {
	e := encoding{Photo: p, picture: picture, gainMap: gains, wishes: o, coding: o.Encoding}
	e.result = Result{
		Remarks: append(remark.List(nil), picture.Remarks...), Damage: picture.Damage,
		Converted: picture.Converted, ProfileError: picture.ProfileError,
	}
	var err error
	e.layout, err = p.layOut(&Request{View: o.View})
	if err != nil {
		return Result{}, err
	}
	if err := cmp.Or(e.chooseProcess(), e.noteTrailer()); err != nil {
		return Result{}, err
	}
	e.chooseSource()
	e.settleMetadata()
	if err := e.addGainMap(ctx); err != nil {
		return Result{}, err
	}
	if e.takeForFile(ctx) {
		err = e.write(ctx)
	}
	err = cmp.Or(picture.budget.err(), err)
	if picture.lateError != nil {
		err = cmp.Or(picture.lateError(), err)
	}
	if err != nil {
		return Result{}, err
	}
	if e.result.GainMapKept {
		mpf.Anchor(e.result.Data, len(e.coding.Metadata.Trailer))
	}
	NoteCompatibility(&e.result.Remarks, e.result.Size, e.coding.Lossless, e.coding.Precision)
	return e.result, nil
}

func (e *encoding) write(ctx context.Context) error {
	var file spool.File
	defer file.Release()
	var err error
	switch {
	case e.picture.planes != nil:
		err = jpeg.EncodeSamplesContext(ctx, &file, e.picture.planes, &e.coding)
	case e.wishes.Score != 0:
		return e.reachScore(ctx)
	case e.coding.MaxBytes > 0:
		return e.meetBudget(ctx)
	default:
		err = jpeg.EncodeContext(ctx, &file, e.picture.Image, &e.coding)
	}
	e.result.Data = file.Bytes()
	return err
}

// chooseProcess settles the colour space and the precision, and remarks on what the output loses unasked.
func (e *encoding) chooseProcess() error {
	o, picture, remarks := &e.coding, e.picture, &e.result.Remarks
	if picture.planes != nil {
		e.space, e.result.Size = frame.ColorSpace(picture.planes.ColorSpace), image.Pt(picture.planes.Width, picture.planes.Height)
		o.Background, o.Precision = nil, picture.Precision
		return checkPointTransform(o)
	}
	m := picture.Image
	e.space, e.result.Size = e.outputSpace(o, &e.layout), m.Bounds().Size()
	if o.Background == nil {
		o.Background = color.White
	}
	if e.space == frame.Gray && o.ColorSpace == 0 && !isGray(m) {
		o.Gray, o.Subsampling = true, jpeg.SubsampleAuto
	}
	if hasInks(e.space) && hasInks(e.Photo.space) && !isCMYK(m) && !picture.Converted {
		remarks.Add(remark.Color, "its inks are converted to RGB on the way, so they are not kept as they are")
	}
	if !o.Lossless {
		if bits := cmp.Or(o.Precision, 8); e.IsJPEG() && picture.Precision > bits {
			remarks.Advise(remark.Quality, remark.Lossless, "its %d-bit samples are cut to %d bits", picture.Precision, bits)
		}
		return nil
	}

	const leastPrecision = 2 // T.81 Table B.2
	o.Precision = cmp.Or(o.Precision, max(picture.Precision, leastPrecision))
	if o.Precision < picture.Precision {
		remarks.Add(remark.Quality, "its %d-bit samples are rounded to %d bits", picture.Precision, o.Precision)
	}
	if mayHaveAlpha(m) {
		remarks.Add(remark.Content, "JPEG has no transparency, so the picture is put on the background")
	}
	isConverted := e.hasOwnPlanes() && e.Header.ColorSpace != jpeg.CMYK && !e.hasTwoComponents()
	switch {
	case o.ColorSpace != 0 && (isConverted || isCMYK(m) != (e.space == frame.CMYK)):
		remarks.Add(remark.Quality, "the conversion to %v rounds the samples", o.ColorSpace)
	case o.ColorSpace != 0 || e.space == frame.Gray:
	case isConverted && !picture.Converted:
		remarks.Add(remark.Quality, "its %v samples are converted to be turned, cropped or resized, which rounds them", e.Header.ColorSpace)
	}
	if e.space == frame.CMYK && o.ColorSpace == 0 && !isCMYK(m) {
		e.space = frame.RGB
	}
	if e.space != frame.Gray {
		o.ColorSpace = jpeg.ColorSpace(e.space)
	}
	return checkPointTransform(o)
}

// chooseSource gives the encoder the photo's quality: to keep, or as the ceiling of a search.
func (e *encoding) chooseSource() {
	o := &e.coding
	if q := e.quantization; q != nil && o.Source == nil && (e.wishes.KeepQuality || e.wishes.searches()) {
		o.Source = q
		if e.turn.Then(e.layout.turn).Transpose {
			o.Source = q.Transposed()
		}
	}
	switch {
	case o.Source != nil:
		e.result.Quality = float64(o.Source.Quality()) // unless a search finds another
	case !o.Lossless && o.LumaTable == nil:
		e.result.Quality = float64(min(max(cmp.Or(o.Quality, jpeg.DefaultQuality), 1), 100))
	}
	if e.wishes.KeepQuality && !o.Gray {
		if s, exact := o.Source.Subsampling(); !exact {
			e.result.Remarks.Add(remark.Quality, "its chroma sampling cannot be written, so the result has %v", s)
		}
	}
}

// NoteCompatibility remarks on a result that only special programs read.
func NoteCompatibility(remarks *remark.List, size image.Point, lossless bool, precision int) {
	const libjpegMaxSide = 65500 // JPEG_MAX_DIMENSION
	if max(size.X, size.Y) > libjpegMaxSide {
		remarks.Add(remark.Compatibility, "the result is %dx%d; libjpeg and most viewers refuse a side over %d pixels", size.X, size.Y, libjpegMaxSide)
	}
	switch {
	case lossless:
		remarks.Add(remark.Compatibility, "the result is a lossless JPEG, which browsers and most viewers cannot open")
	case precision > 8:
		remarks.Add(remark.Compatibility, "the result is a %d-bit JPEG, which browsers and most viewers cannot open", precision)
	}
}
