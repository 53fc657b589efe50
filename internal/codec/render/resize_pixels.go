package render

import (
	"context"
	"image"
	"image/color"
	"slices"

	"github.com/jpegkit/jpegkit/colorspace"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/codec/raster"
	"github.com/jpegkit/jpegkit/resize"
)

// Resizing the components is the same as resizing the pixels only while the colour
// conversion is linear. That of CMYK is not, and that of YCbCr clips at the edges
// of saturated colours. Those are common in drawings, which are mostly small.
const smallPicture = 1 << 19 // pixels

// mustResizePixels reports whether the picture is converted to RGB first, and resized after that.
func (p *Plan) mustResizePixels() bool {
	small := p.region.Dx()*p.region.Dy() <= smallPicture
	return p.resized && !p.isDeep() && p.Model == color.RGBAModel && (p.n == 4 || p.n == 3 && small)
}

// resizePixels renders the view at its full size, and resizes the strips as they come.
func (r *renderer) resizePixels(ctx context.Context, f *frame.Frame, src Source, o *Options) (image.Image, error) {
	p := &r.plan
	r.canvas = canvas{plan: p, into: o.Into}
	r.canvas.open(0, 1)
	r.canvas.strips = o.Strips // the result is handed over in one piece

	columns := sampling{pixels: 1, plain: 1, shrink: 1, first: p.region.Min.X, count: p.region.Dx()}
	rows := sampling{pixels: 1, plain: 1, shrink: 1, first: p.region.Min.Y, count: p.region.Dy()}
	across := columns.axis(p.region.Min.X, p.region.Max.X, p.window[0], p.width)
	down := rows.axis(p.region.Min.Y, p.region.Max.Y, p.window[1], p.height)
	var channels [3]*resize.Stream
	for c := range channels {
		channels[c] = resize.NewStream(across, down, func(y int, row []byte) {
			dst := r.canvas.whole.planes[0].Row(y)
			for x, v := range row {
				dst[4*x+c], dst[4*x+3] = v, 0xFF
			}
		})
	}
	rgb, pushed := colorspace.NewPlane(p.region.Dx(), 3), 0
	push := func() {
		for c, channel := range channels {
			channel.Push(raster.RowsOf(rgb, c, 1))
		}
		pushed++
	}
	whole := Options{RGBA: true, Scale: o.Scale, Region: p.region, PlainCMYK: o.PlainCMYK, Profile: o.Profile, Workers: o.Workers}
	whole.Accelerator, whole.Filter = o.Accelerator, p.filterFor(f, o)
	whole.Strips = func(strip image.Image) error {
		m := strip.(*image.RGBA)
		for row := range slices.Chunk(m.Pix, m.Stride) {
			red, green, blue := rgb.Row(0), rgb.Row(1), rgb.Row(2)
			for x := range red {
				red[x], green[x], blue[x] = row[4*x], row[4*x+1], row[4*x+2]
			}
			push()
		}
		return nil
	}
	if _, err := Render(ctx, f, src, &whole); err != nil {
		return nil, err
	}
	for pushed < p.region.Dy() { // the picture has ended early, and its last row repeats
		push()
	}
	return r.canvas.finish(ctx, p.rowsFor(0, src.Height()), 1)
}
