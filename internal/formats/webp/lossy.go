package webp

import (
	"image"

	"github.com/jpegkit/jpegkit/colorspace"
	"github.com/jpegkit/jpegkit/internal/formats"
)

// fromStudio converts the planes of a lossy picture as libwebp does. They are at studio
// levels, and its "fancy" upsampling has libjpeg's weights: 9, 3, 3 and 1 sixteenths.
func fromStudio(s *formats.Source, m *image.YCbCr) (*image.RGBA, error) {
	width, height := m.Rect.Dx(), m.Rect.Dy()
	out := formats.NewRGBA(width, height)
	cbPlane, crPlane := chromaPlane(m, m.Cb), chromaPlane(m, m.Cr)
	cb, cr := make([]byte, width), make([]byte, width)
	for y := range height {
		if err := s.Stopped(); err != nil {
			return nil, err
		}
		colorspace.Upsample(cb, cbPlane, y, 2, 2)
		colorspace.Upsample(cr, crPlane, y, 2, 2)
		colorspace.StudioToRGBA(out.Pix[y*out.Stride:][:4*width], m.Y[y*m.YStride:][:width], cb, cr)
	}
	return out, nil
}

// chromaPlane pads a plane that is too narrow for Upsample to interpolate. Its rows hold whole macroblocks, so there is room.
func chromaPlane(m *image.YCbCr, pix []byte) colorspace.Plane {
	const leastWidth = 3
	width, height := (m.Rect.Dx()+1)/2, (m.Rect.Dy()+1)/2
	p := colorspace.Plane{Pix: pix, Stride: m.CStride, Width: max(width, leastWidth), Height: height}
	p.Pad(width, height)
	return p
}

// fromStudioWithAlpha is fromStudio for a picture with an ALPH chunk.
func fromStudioWithAlpha(s *formats.Source, m *image.NYCbCrA) (*image.NRGBA, error) {
	opaque, err := fromStudio(s, &m.YCbCr)
	if err != nil {
		return nil, err
	}
	return formats.WithAlpha(opaque, &image.Alpha{Pix: m.A, Stride: m.AStride, Rect: m.Rect}), nil
}
