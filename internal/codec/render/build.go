package render

import (
	"image"
	"image/color"
	"slices"

	"github.com/jpegkit/jpegkit/internal/codec/frame"
)

// This file chooses the stages for samples of 8 bits. A [Plan] goes in, and a [chain] comes out.

type stages struct {
	inverses    [4]inverseDCT
	upsamplers  [4]upsampler
	resizers    [4]resizer
	croppers    [4]cropper[uint8]
	grayProfile grayProfile
	converter   colorConverter
}

// buildChain chooses the stages.
func (r *renderer) buildChain(f *frame.Frame, o *Options) {
	p, s, c, profile := &r.plan, &r.stages, &r.chain, o.Profile
	planar := p.Model == color.YCbCrModel || p.Model == color.GrayModel
	for i := range p.n {
		s.inverses[i] = newInverseDCT(f, i, &p.components[i])
		scaler, buffer := r.scalerFor(i, planar)
		if p.space == frame.Gray && profile != nil {
			s.grayProfile = grayProfile{scaler, profile}
			scaler, profile = &s.grayProfile, nil
		}
		if f.Lossless {
			c.addComponent(newShallowSamples(f, i, &p.components[i]), scaler, buffer)
		} else {
			c.addComponent(&s.inverses[i], scaler, buffer)
		}
	}
	if planar {
		for i := range p.n {
			c.addOutput(i, 1, copier{})
		}
		return
	}
	s.converter = colorConverter{space: p.space, toRGBA: p.Model == color.RGBAModel, plainCMYK: o.PlainCMYK, profile: profile}
	c.addOutput(0, p.n, &s.converter)
}

// scalerFor returns the scaler of component i, and the size of the buffer that it needs.
func (r *renderer) scalerFor(i int, planar bool) (_ scaler[uint8], buffer int) {
	p, s := &r.plan, &r.stages
	g := &p.components[i]
	if p.resized {
		if same := slices.Index(p.components[:i], *g); same >= 0 {
			return &s.resizers[same], p.width
		}
		s.resizers[i] = newResizer(p, g)
		return &s.resizers[i], p.width
	}
	// A YCbCr image repeats its chroma, and so does a region of one.
	s.upsamplers[i] = upsampler{geometry: g, mcu: p.mcu, width: p.span, smooth: p.smooth && !planar}
	whole, factor := scaler[uint8](&s.upsamplers[i]), image.Pt(1, 1)
	if planar && p.planeFactor(i) == g.factor {
		whole, factor = asItIs[uint8]{}, g.factor
	}
	if p.region.Min == (image.Point{}) && p.width == p.span {
		return whole, s.upsamplers[i].bufferSize()
	}
	s.croppers[i] = cropper[uint8]{whole, (p.region.Min.X - p.left) / factor.X, p.region.Min.Y / factor.Y, frame.CeilDiv(p.width, factor.X)}
	return &s.croppers[i], s.upsamplers[i].bufferSize()
}
