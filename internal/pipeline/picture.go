package pipeline

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"image"
	"image/color"
	"math"
	"slices"

	"github.com/jpegkit/jpegkit/internal/codec/fault"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/codec/orient"
	"github.com/jpegkit/jpegkit/internal/codec/raster"
	"github.com/jpegkit/jpegkit/internal/formats"
	"github.com/jpegkit/jpegkit/internal/machine/pages"
	"github.com/jpegkit/jpegkit/internal/metadata"
	"github.com/jpegkit/jpegkit/internal/pipeline/remark"
	"github.com/jpegkit/jpegkit/jfif"
	"github.com/jpegkit/jpegkit/jpeg"
)

// A Picture is a photo's pixels, as a request has asked for them.
type Picture struct {
	Image image.Image // its bounds need not start at the origin
	// Precision is the number of bits in the samples. Image has them at its own full range.
	Precision int
	// Damage is set if a JPEG has lost data, and Image is what remains.
	Damage error
	// Converted says that the pixels are in sRGB by the profile, and ProfileError why they are not, although that was asked for.
	Converted    bool
	ProfileError error
	Remarks      remark.List

	wasHDR    bool          // before it was converted
	planes    *jpeg.Samples // in place of Image
	end       int64         // the offset at which a JPEG's decoder has stopped
	lateError func() error  // of a lazy picture's rows, or nil
	pooled    []byte        // Image's memory, if that is from pages.Get
	budget    *budget       // of the call that encodes it
}

// Picture decodes the photo for one request.
func (p *Photo) Picture(ctx context.Context, r Request) (*Picture, error) {
	return p.picture(ctx, r, p.newBudget())
}

func (p *Photo) picture(ctx context.Context, r Request, b *budget) (picture *Picture, err error) {
	if err := checkContext(ctx); err != nil {
		return nil, err
	}
	err = p.withTrueHeight(ctx, b, []View{r.View}, func(p *Photo) (damage, err error) {
		l, err := p.layOut(&r)
		if err != nil {
			return nil, err
		}
		err = p.eachPicture(ctx, b, []job{{Request: r, layout: l}}, func(_ int, made *Picture) error {
			made.pooled, made.budget, picture, damage = nil, nil, made, made.Damage
			return nil
		})
		return damage, err
	})
	return picture, err
}

// Image returns a view in sRGB, at the origin, in memory of its own. It may come with jpeg.ErrDataLost.
func (p *Photo) Image(ctx context.Context, v View) (image.Image, error) {
	picture, err := p.Picture(ctx, Request{View: v, SRGB: true})
	if err != nil {
		return nil, err
	}
	m := picture.Image
	if p.image != nil || m.Bounds().Min != (image.Point{}) {
		m, err = turned(m, orient.Turn{})
	}
	return m, cmp.Or(err, picture.Damage)
}

// OnWhite returns the picture as it is encoded by default: gray as it is, and anything else as RGBA on white.
func (p *Picture) OnWhite() (image.Image, error) {
	src, err := raster.New(p.Image, color.RGBA{255, 255, 255, 255})
	switch {
	case err != nil:
		return nil, fault.Image("%v", err)
	case src.Gray != nil:
		return p.Image, nil
	}
	return src.Copy(), nil
}

// IsGray reports whether the picture has one channel.
func (p *Picture) IsGray() bool { return isGray(p.Image) }

// ProfileOf returns the photo's profile if it describes a picture in gray or RGB, and whether the colours are off without one.
func (p *Photo) ProfileOf(picture *Picture) (profile []byte, matters bool) {
	if picture.Converted || p.Header.Metadata.ICC == nil {
		return nil, false
	}
	space := frame.RGB
	if picture.IsGray() {
		space = frame.Gray
	}
	if metadata.ProfileSuits(p.Header.Metadata.ICC, space) {
		profile = p.Header.Metadata.ICC
	}
	transform, err := p.metadata().ToSRGB(p.space)
	return profile, transform != nil || err != nil
}

// DensityFor returns the resolution of a request's picture: the one that outlasts a strip. Shrinking leaves it as it is.
func (p *Photo) DensityFor(r Request) jfif.Density {
	kept, _ := metadata.Apply(*p.metadata(), metadata.Edit{Before: p.stored(), Turn: p.turnFor(&r).Then(r.View.turn()), Strip: true, DropTrailer: true})
	return kept.Density
}

// CommonRequest returns the request that gives two photos in one colour space. That is their own if they share it, since sRGB would clip.
func CommonRequest(a, b *Photo) (r Request, remarks remark.List) {
	first, second := a.decodedMetadata(), b.decodedMetadata()
	if first.ICC != nil && bytes.Equal(first.ICC, second.ICC) && hasInks(a.space) == hasInks(b.space) {
		return r, nil
	}
	fromA, errA := first.ToSRGB(a.space)
	fromB, errB := second.ToSRGB(b.space)
	if fromA != nil || fromB != nil {
		remarks.Add(remark.Color, "their colour spaces differ, so they are compared in sRGB")
	}
	// A profile that cannot be applied is tried too, so that its picture has the remark.
	return Request{SRGB: remarks != nil || errA != nil || errB != nil}, remarks
}

// decodedMetadata has no profile for a mere gamma or for inks with alpha, where decoding applies it unasked.
func (p *Photo) decodedMetadata() *metadata.Set {
	if p.other != nil && p.other.OnlyGamma || p.hasInkAlpha() {
		return &metadata.Set{}
	}
	return p.metadata()
}

// A job is a request that has been laid out.
type job struct {
	Request
	layout
	options *Options // nil unless the picture is to be encoded
	gainMap *gainMap // nil unless it is to be kept
	lazy    bool     // its rows are gone through once, and may be left in the file until then
}

// eachPicture decodes the photo as seldom as it can, and hands each job's picture to use. That may not keep one that is pooled.
func (p *Photo) eachPicture(ctx context.Context, b *budget, jobs []job, use func(job int, picture *Picture) error) error {
	passes := p.plan(jobs)
	err := p.admit(b, jobs, passes)
	for i := 0; i < len(passes) && err == nil; i++ {
		err = p.run(ctx, jobs, &passes[i], b, use)
	}
	return err
}

// A pass is one decode, and the jobs that are made from it.
type pass struct {
	job    // what is decoded: of a JPEG, it may be a part at a smaller size
	jobs   []int
	damage damageCost // set only if there is a budget
}

// plan lets jobs share a pass, unless they need other samples than the usual 8 bits.
func (p *Photo) plan(jobs []job) (passes []pass) {
	var sharing []int
	for i, j := range jobs {
		if j.Deep || j.inks || j.exact {
			passes = append(passes, pass{job: j, jobs: []int{i}})
		} else {
			sharing = append(sharing, i)
		}
	}
	switch len(sharing) {
	case 0:
		return passes
	case 1:
		return append(passes, pass{job: jobs[sharing[0]], jobs: sharing})
	}
	slices.SortStableFunc(sharing, func(a, b int) int { return cmp.Compare(jobs[b].scale(), jobs[a].scale()) })
	return append(passes, pass{job: p.common(jobs, sharing), jobs: sharing})
}

// A copy of a copy is softer than one from the photo, unless the first is clearly the larger.
const leastStep = 1.5

// common returns the least that several jobs can all be made from. That is the first and largest, if it holds the others.
func (p *Photo) common(jobs []job, sharing []int) job {
	largest := &jobs[sharing[0]]
	r, region, scale := Request{SRGB: true, ycbcr: true, Workers: largest.Workers}, image.Rectangle{}, largest.scale()
	for _, i := range sharing {
		j := &jobs[i]
		r.SRGB, r.ycbcr = r.SRGB && j.SRGB, r.ycbcr && j.ycbcr && j.crop == largest.crop
		region = region.Union(j.region())
	}
	r.View.Crop = region
	size := largest.uprightSize(region)
	servesAll := !slices.ContainsFunc(sharing, func(i int) bool {
		return size == image.Point{} || jobs[i].uprightSize(region) != size && leastStep*jobs[i].scale() > scale
	})
	if !servesAll {
		size = image.Pt(int(math.Ceil(leastStep*scale*float64(region.Dx()))), int(math.Ceil(leastStep*scale*float64(region.Dy()))))
	}
	r.View.Width, r.View.Height = size.X, size.Y
	l, _ := r.View.layOut(p.Size()) // it lies between the jobs and the photo
	return job{Request: r, layout: l}
}

// uprightSize returns the size of a job's picture before its turn, if that shows a region and nothing less.
func (j *job) uprightSize(region image.Rectangle) image.Point {
	if j.region() != region || j.window.Width != float64(j.crop.Dx()) || j.window.Height != float64(j.crop.Dy()) {
		return image.Point{}
	}
	return j.turn.Size(j.size)
}

// run decodes a pass, and finishes its jobs.
func (p *Photo) run(ctx context.Context, jobs []job, pass *pass, b *budget, use func(int, *Picture) error) error {
	base, err := p.decode(ctx, pass, b)
	if err != nil {
		return err
	}
	base.budget = b
	defer func() { pages.Put(base.pooled) }()
	var copies []reduction // from large to small
	for _, i := range pass.jobs {
		picture, j, l := base, &jobs[i], p.whatRemains(base, pass, &jobs[i])
		if len(pass.jobs) > 1 {
			own := *base
			picture, own.Remarks = &own, slices.Clone(base.Remarks)
		}
		for _, c := range copies {
			if c.scale >= leastStep*j.scale() {
				picture.Image, l = c.Image, j.within(pass.crop, c.Bounds().Size())
			}
		}
		if err := p.finish(ctx, picture, j, l); err != nil {
			return err
		}
		if picture != base && p.onlyReduces(pass, j, base, picture) {
			copies = append(copies, reduction{picture.Image, j.scale()})
		}
		if err := use(i, picture); err != nil {
			return err
		}
	}
	return nil
}

// A reduction is a pass's picture at a smaller size, from which a still smaller one is quicker to make.
type reduction struct {
	image.Image
	scale float64
}

// onlyReduces reports whether a job has changed nothing but the size of a picture that the decoder had shaped.
func (p *Photo) onlyReduces(pass *pass, j *job, base, made *Picture) bool {
	return p.decoderShapes() && base.Image.Bounds().Size() == pass.size && j.scale() < pass.scale() &&
		j.turn == orient.Turn{} && made.Image.Bounds().Size() == j.uprightSize(pass.crop) &&
		made.Converted == base.Converted && !isCMYK(base.Image)
}

// whatRemains returns the layout that takes a pass's picture to a job's.
func (p *Photo) whatRemains(base *Picture, pass *pass, j *job) layout {
	if base.planes != nil {
		return j.layout
	}
	size := base.Image.Bounds().Size()
	if !p.decoderShapes() {
		l := j.layout
		l.turn = p.turnFor(&j.Request).Then(l.turn)
		if size == p.stored() {
			return l
		}
		size = p.turnFor(&j.Request).Size(size)
	} else if len(pass.jobs) > 1 && size == pass.size {
		return j.within(pass.crop, size)
	}
	// The decoder has cropped, and knows best what is there: a header may overstate the height.
	rest := j.View
	rest.Crop, rest.Focus = image.Rectangle{}, Focus{}
	l, _ := rest.layOut(size) // the job's own layout has passed the checks
	if !p.decoderShapes() {
		l.turn = p.turnFor(&j.Request).Then(l.turn)
	}
	return l
}

// decoderShapes reports whether decoding also turns the picture upright, crops it and shrinks it.
func (p *Photo) decoderShapes() bool { return p.IsJPEG() && !p.hasTwoComponents() }

func (p *Photo) decode(ctx context.Context, pass *pass, b *budget) (*Picture, error) {
	j := &pass.job
	switch {
	case p.IsJPEG():
		return p.decodeWithin(ctx, pass, b)
	case p.other == nil:
		return &Picture{Image: p.image, Precision: p.Precision}, nil
	}
	h := p.other
	decoded, err := h.Decode(ctx, p.formatOptions(j))
	if err != nil {
		return nil, err
	}
	picture := &Picture{Image: decoded.Image, Precision: p.Precision, lateError: decoded.LateError}
	picture.Remarks.AddAll(remark.Quality, decoded.Remarks)
	picture.Remarks.AddAll(remark.Color, h.ColorRemarks)
	picture.Remarks.AddAll(remark.Metadata, h.MetadataRemarks)
	if h.Animated {
		picture.Remarks.Add(remark.Content, "it is an animation, and only its first frame is used")
	}
	if h.MorePages {
		picture.Remarks.Add(remark.Content, "it has several pages, and only the first is read")
	}
	if p.hasInkAlpha() {
		return picture, p.joinInkAlpha(picture, decoded.InkAlpha)
	}
	if p.convertsAtOnce(j) {
		err = p.convert(picture)
		if picture.Converted && h.OnlyGamma {
			picture.Remarks.Add(remark.Color, "its samples are converted from the gamma that it states to sRGB")
		}
	}
	return picture, err
}

// convertsAtOnce reports whether a picture of another format is converted before it is cut to 8 bits, in which
// linear light would lose its shadows, and HDR show bands. Where only the curve differs no colour is lost, so that is done unasked.
func (p *Photo) convertsAtOnce(j *job) bool {
	return p.other.OnlyGamma && !j.exact || j.SRGB && p.isOtherHDR()
}

func (p *Photo) formatOptions(j *job) formats.Options {
	return formats.Options{Workers: j.Workers, Deep: j.Deep || p.convertsAtOnce(j), Exact: j.exact, Lazy: j.lazy}
}

// nothingShown words the error of a JPEG that has lost too much.
func nothingShown(err error) error {
	if errors.Is(err, jpeg.ErrDataLost) {
		return formats.Worded(err, "nothing can be shown: %v", err)
	}
	return err
}
