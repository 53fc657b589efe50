package jpeg

import (
	"bytes"
	"image"
	"io"
	"math"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/codec/bisect"
	"github.com/jpegkit/jpegkit/internal/codec/mcu"
	"github.com/jpegkit/jpegkit/internal/codec/raster"
	"github.com/jpegkit/jpegkit/internal/codec/tune"
	"github.com/jpegkit/jpegkit/internal/machine/pages"
	"github.com/jpegkit/jpegkit/internal/machine/parallel"
	"github.com/jpegkit/jpegkit/quant"
)

// A Prepared is a picture that is transformed once, and can then be written at
// many qualities. It is for searches, such as that for [Options.MaxBytes]. It
// takes 4 bytes a sample, and is not safe for concurrent use.
type Prepared struct {
	options Options
	src     raster.Source
	frame   Coefficients
	exact   Coefficients  // before quantization; untuned only
	tuned   *tune.Picture // nil if untuned
}

// Prepare readies a picture, which must not change while the result is in use.
// Of the options, Quality and MaxBytes are left to [Prepared.Encode].
func Prepare(m image.Image, o *Options) (*Prepared, error) {
	p := &Prepared{options: orDefault(o)}
	err := p.options.validate()
	if err == nil {
		p.src, err = newSource(m, p.options.background())
	}
	if err != nil {
		return nil, err
	}
	p.frame = p.options.layOut(p.src.Width, p.src.Height, p.src.Gray != nil, nil)
	metadata := orDefault(p.options.Metadata)
	if err := metadata.check(p.frame.ColorSpace); err != nil {
		return nil, err
	}
	if p.options.Tune == TuneNone {
		p.transform()
		return p, nil
	}
	if p.src.Foreign { // workers may not use it
		p.src, _ = raster.New(p.src.Copy(), p.options.background())
	}
	settings := tune.Settings{Model: &tune.Perceptual, Gray: p.frame.ColorSpace == Gray, Progressive: p.options.Progressive}
	if p.options.Tune == TunePSNR {
		settings.Model = &tune.PSNR
	}
	if p.options.Subsampling != SubsampleAuto {
		settings.H, settings.V = p.frame.Components[0].H, p.frame.Components[0].V
	}
	if p.options.LumaTable != nil {
		settings.Tables = new([2]quant.Table)
		settings.Tables[0], settings.Tables[1] = p.options.quantTables()
	}
	p.tuned = tune.New(&p.src, settings)
	return p, nil
}

// transform takes the picture as far as the quantizer.
func (p *Prepared) transform() {
	p.exact = p.options.layOut(p.src.Width, p.src.Height, p.src.Gray != nil, nil)
	p.exact.place(pages.Make[dct.Block](p.exact.blockCount()))
	p.frame.place(pages.Make[dct.Block](p.frame.blockCount()))
	e := encoders.Get().(*encoder)
	e.options, e.next, e.workspace = p.options, 0, workspaceFor(&p.exact)
	e.collect(&p.src, &p.exact, nil)
	e.release()
}

// Encode writes the picture at a quality from 1 to 100, which may have a
// fraction. A whole one gives the file that [Encode] writes. With custom tables
// the quality has no effect.
func (p *Prepared) Encode(w io.Writer, quality float64) error {
	if p.src.Width == 0 || !(quality >= 1 && quality <= 100) {
		return optionError("quality %v is outside 1 to 100, or the picture was not made by Prepare", quality)
	}
	e, err := newEncoder(w, &p.options)
	if err != nil {
		return err
	}
	if p.tuned != nil {
		p.quantizeTuned(quality)
	} else {
		p.quantize(quality)
	}
	err = e.writeCoefficients(&p.frame, tunedPlanSample)
	e.release()
	return err
}

func (p *Prepared) quantizeTuned(quality float64) {
	p.tuned.Workers = parallel.Acquire(p.options.Workers, p.frame.blockCount()/jobBlocks)
	defer parallel.Release(p.tuned.Workers)
	for i, plane := range p.tuned.Quantize(p.tuned.Scale(quality)) {
		p.frame.Components[i] = plane
	}
}

func (p *Prepared) quantize(quality float64) {
	for i := range p.frame.Components {
		c := &p.frame.Components[i]
		if p.options.LumaTable == nil {
			c.Table = tableAt([]func(int) quant.Table{quant.Luma, quant.Chroma}[min(i, 1)], quality)
		}
		q := quant.NewQuantizer(&c.Table)
		q.Quantize(c.Blocks, p.exact.Components[i].Blocks)
		width, height := p.frame.samples(i)
		mcu.FillOverhang(c.Blocks, c.Cols, c.H, ceilDiv(width, 8), ceilDiv(height, 8))
	}
}

// tableAt goes from one quality's table to the next. Steps change one by one,
// low frequencies first, so that the file grows evenly.
func tableAt(tables func(quality int) quant.Table, quality float64) quant.Table {
	whole, fraction := math.Modf(quality)
	table, next := tables(int(whole)), tables(int(whole)+1)
	for place, i := range mcu.Zigzag {
		table[i] -= uint16((int(table[i]-next[i])*int(64*fraction) + 63 - place) / 64)
	}
	return table
}

// encodePrepared is Encode for the options that need the whole picture first.
func encodePrepared(w io.Writer, m image.Image, o *Options) error {
	p, err := Prepare(m, o)
	if err != nil {
		return err
	}
	if o.MaxBytes == 0 {
		return p.Encode(w, float64(o.quality()))
	}
	highest := 100
	if o.Quality != 0 {
		highest = o.quality()
	}
	var best []byte
	smallest := math.MaxInt
	_, found, err := bisect.Quality(1, float64(highest), 0.01, func(quality float64) (room float64, err error) {
		var file bytes.Buffer
		if err := p.Encode(&file, quality); err != nil {
			return 0, err
		}
		if smallest = min(smallest, file.Len()); file.Len() <= o.MaxBytes {
			best = file.Bytes()
		}
		return float64(o.MaxBytes-file.Len()) / float64(max(o.MaxBytes, file.Len())), nil
	})
	switch {
	case err != nil:
		return err
	case !found:
		return because(ErrLimit, "nothing fits into %d bytes (MaxBytes); at quality 1 the file has %d", o.MaxBytes, smallest)
	}
	_, err = bytes.NewReader(best).WriteTo(w)
	return err
}
