package lab

import (
	"bytes"
	"errors"
	"image"

	"github.com/jpegkit/jpegkit/colorspace"
	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/huffman"
	"github.com/jpegkit/jpegkit/internal/codec/raster"
	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/quant"
)

// realTrip takes the quantized block from the file itself, and works out the
// stages before and after it with the codec's layers.
func (p *picture) realTrip(s *settings) (*trip, error) {
	file, err := p.encode(s)
	if err != nil {
		return nil, err
	}
	c, _, err := jpeg.DecodeCoefficients(bytes.NewReader(file), &unlimited)
	if err != nil {
		return nil, err
	}
	if s.Component >= len(c.Components) {
		return nil, errors.New("a gray picture has only Y")
	}
	component := &c.Components[s.Component]
	width, height := c.MCUSize()
	size := image.Pt(width/component.H, height/component.V)
	x, y := s.X/size.X, s.Y/size.Y
	corner := image.Pt(x*size.X, y*size.Y)

	o, _ := s.options()      // encode has checked them
	source, _ := p.decode(o) // and decoded the picture
	samples, err := blockSamples(source.Image, image.Rectangle{corner, corner.Add(size)}, s.Component)
	if err != nil {
		return nil, err
	}
	var spectrum [1]dct.Block
	dct.Forward(spectrum[:], samples.Pix, 8)
	block := component.Row(y)[x]
	sequence := entropy.Zigzag(block)
	t := &trip{Size: 8, Area: [4]int{corner.X, corner.Y, size.X, size.Y}, Quantized: block[:], Zigzag: sequence[:], PreviousDC: previousDC(component, x, y)}
	for i, v := range samples.Pix {
		t.Samples, t.DCT, t.Steps = append(t.Samples, float64(v)), append(t.DCT, float64(spectrum[0][i])/dct.Gain), append(t.Steps, int(component.Table[i]))
	}

	t.LevelShift = 128
	t.restoreReal(block, &component.Table)
	tuned := o.Tune != jpeg.TuneNone
	if tuned {
		quantizer := quant.NewQuantizer(&component.Table)
		quantizer.Quantize(spectrum[:], spectrum[:])
		t.Rounded = spectrum[0][:]
	}

	tables := huffman.Standard()
	t.Note = "These are the very bits in the file."
	if s.Coder != "standard" || tuned { // tuning implies optimal tables
		tables = optimalTables(c)
	}
	if o.Progressive || o.Arithmetic {
		t.Note = "This coder writes the block in another way. These are the bits that optimal Huffman coding would write."
	}
	id := uint8(min(s.Component, 1))
	return t, t.spell(entropy.AppendBlock(nil, &block, t.PreviousDC, id, id), tables)
}

// blockSamples returns the 8x8 samples that the encoder makes of an area.
func blockSamples(m image.Image, area image.Rectangle, component int) (colorspace.Plane, error) {
	block, visible := colorspace.NewPlane(8, 8), area.Intersect(image.Rectangle{Max: m.Bounds().Size()}).Size()
	src, err := raster.New(m, white)
	if err != nil {
		return block, err
	}
	h, v := area.Dx()/8, area.Dy()/8
	planes := [3]colorspace.Plane{}
	for i := range planes {
		planes[i] = colorspace.NewPlane(visible.X, visible.Y)
	}
	pixels, rgba := src.Pixels(), colorspace.NewPlane(4*visible.X, visible.Y)
	for y := range visible.Y {
		if src.YCbCr != nil {
			copy(planes[0].Row(y), raster.LumaPlane(src.YCbCr).Row(area.Min.Y + y)[area.Min.X:])
			raster.FullChroma(planes[1].Row(y), planes[2].Row(y), src.YCbCr, area.Min.X, area.Min.Y+y)
			continue
		}
		copy(rgba.Row(y), pixels(area.Min.Y + y)[4*area.Min.X:])
		colorspace.RGBAToYCbCr(planes[0].Row(y), planes[1].Row(y), planes[2].Row(y), rgba.Row(y))
	}
	colorspace.Downsample(block, planes[component], h, v)
	// For 4:2:0 the encoder averages before it rounds.
	rgbTo420 := h == 2 && v == 2 && src.YCbCr == nil
	for y := 0; rgbTo420 && y < visible.Y; y += 2 {
		rows := [3][]byte{1: planes[1].Row(0), 2: planes[2].Row(0)}
		rows[component] = block.Row(y / 2)
		colorspace.RGBAToYCbCr420(planes[0].Row(0), planes[0].Row(0), rows[1], rows[2], rgba.Row(y), rgba.Row(min(y+1, visible.Y-1)))
	}
	block.Pad((visible.X+h-1)/h, (visible.Y+v-1)/v)
	return block, nil
}

// previousDC returns the DC of the block that an interleaved scan codes before (x, y).
func previousDC(c *jpeg.Component, x, y int) int16 {
	switch {
	case x%c.H > 0:
		x--
	case y%c.V > 0:
		x, y = x+c.H-1, y-1
	case x > 0:
		x, y = x-1, y+c.V-1
	case y > 0:
		x, y = c.Cols-1, y-1
	default:
		return 0
	}
	return c.Row(y)[x][0]
}

func optimalTables(c *jpeg.Coefficients) *huffman.Tables {
	scan := entropy.Scan{Cols: c.Components[0].Cols / c.Components[0].H, Rows: c.Components[0].Rows / c.Components[0].V}
	for i, p := range c.Components {
		id := uint8(min(i, 1))
		scan.Planes = append(scan.Planes, entropy.Plane{Blocks: p.Blocks, Stride: p.Cols, H: p.H, V: p.V, DCTable: id, ACTable: id})
	}
	var counts huffman.Counter
	counts.Add(new(entropy.Tokenizer).Append(nil, &scan, 0, scan.Cols*scan.Rows))
	return counts.Tables()
}
