package jpeg

import (
	"io"

	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/codec/orient"
	"github.com/jpegkit/jpegkit/internal/codec/reader"
	"github.com/jpegkit/jpegkit/quant"
)

// A Quantization is the tables and the chroma subsampling of a file, which
// together are its quality. It comes from [DecodeQuantization], and is for [Options.Source].
type Quantization struct {
	tables      [4]quant.Table // by component
	space       ColorSpace
	bits        int
	h, v        int  // the pixels across and down for a chroma sample, rounded down
	unevenRatio bool // h and v are not the whole story
}

func quantizationOf(r *reader.Reader) (q Quantization) {
	f := &r.Frame
	if f.Lossless || f.ColorSpace == 0 {
		return q
	}
	q = Quantization{space: ColorSpace(f.ColorSpace), bits: f.Bits(), h: 4, v: 4}
	for i := range f.Components {
		table, defined := r.Steps(i)
		if !defined && i > 0 { // it may come after the first scan (T.81 B.2.4.1)
			table = q.tables[i-1]
		}
		for k, step := range table {
			q.tables[i][k] = max(step, 1)
		}
	}
	if !f.IsChroma(1) {
		q.h, q.v = 1, 1
		return q
	}
	y, chroma := &f.Components[0], f.Components[1:3]
	for _, c := range chroma {
		q.h, q.v = min(q.h, max(y.H/c.H, 1)), min(q.v, max(y.V/c.V, 1))
	}
	for _, c := range chroma {
		q.unevenRatio = q.unevenRatio || c.H*q.h != y.H || c.V*q.v != y.V
	}
	return q
}

// DecodeQuantization reads a file's header, and returns the quantization of the
// picture as it is stored, or with [DecodeOptions.Orient] as it is turned. That is
// nil for a file that is lossless or has two components.
func DecodeQuantization(r io.Reader, o *DecodeOptions) (*Quantization, error) {
	d := newDecoder(r, o)
	defer d.closePicture()
	if err := d.readHeaderOnly(); err != nil {
		return nil, err
	}
	return d.Quantization()
}

// Quantization returns that of the picture that is decoded next, as [DecodeQuantization] does.
func (d *Decoder) Quantization() (*Quantization, error) {
	header, err := d.Header()
	if err != nil {
		return nil, err
	}
	switch q := quantizationOf(d.file); {
	case q.space == 0:
		return nil, nil
	case d.options.Orient && orient.TurnFor(header.Metadata.Orientation()).Transpose:
		return q.Transposed(), nil
	default:
		return &q, nil
	}
}

// Transposed returns the quantization for the picture after a quarter turn, which swaps across and down.
func (q *Quantization) Transposed() *Quantization {
	t := *q
	t.h, t.v = q.v, q.h
	for i := range t.tables {
		for k := range 64 {
			t.tables[i][k] = q.tables[i][k%8*8+k/8]
		}
	}
	return &t
}

// Subsampling returns the file's. If the encoder does not offer that, exact is
// false, and s is the nearest that loses no chroma.
func (q *Quantization) Subsampling() (s Subsampling, exact bool) {
	for _, s := range []Subsampling{Subsample420, Subsample411, Subsample422, Subsample440} {
		if h, v := subsamplings[s].h, subsamplings[s].v; h <= q.h && v <= q.v {
			return s, h == q.h && v == q.v && !q.unevenRatio
		}
	}
	return Subsample444, !q.unevenRatio
}

// Quality returns the highest quality on libjpeg's scale whose tables are on the
// whole no finer than the file's. For tables from that scale it is their own.
func (q *Quantization) Quality() int {
	luma, cb, cr := q.table(0, frame.YCbCr, 8), q.table(1, frame.YCbCr, 8), q.table(2, frame.YCbCr, 8)
	hasChroma := q.space == YCbCr || q.space == YCCK
	for quality := 100; quality > 1; quality-- {
		y, c := fineness(quant.Luma(quality)), fineness(quant.Chroma(quality))
		finerInAll := hasChroma && y+c > fineness(luma)+(fineness(cb)+fineness(cr))/2
		if y <= fineness(luma) && !finerInAll {
			return quality
		}
	}
	return 1
}

// fineness adds up the reciprocals of the steps. The small steps count most, as they do in a file's size.
func fineness(t quant.Table) (sum int) {
	for _, step := range t {
		sum += 1 << 20 / int(step)
	}
	return sum
}

// table returns the steps for a component of a file with this colour space and precision.
func (q *Quantization) table(component int, space frame.ColorSpace, bits int) quant.Table {
	sharesChroma := component < 3 && (q.space == YCbCr || q.space == YCCK) && (space == frame.YCbCr || space == frame.YCCK)
	if ColorSpace(space) != q.space && !sharesChroma {
		component = 0
	}
	largest := 1<<16 - 1
	if bits == 8 {
		largest = 255 // T.81 Table B.4
	}
	t := q.tables[component]
	for k, step := range t {
		t[k] = uint16(min(max(int(step)<<bits>>q.bits, 1), largest))
	}
	return t
}

// subsampling returns the one to write, or SubsampleAuto if that is still open.
func (o *Options) subsampling() Subsampling {
	if o.Source == nil || o.Subsampling != SubsampleAuto {
		return o.Subsampling
	}
	own, _ := o.Source.Subsampling()
	switch {
	case o.keepsSource():
		return own
	case own == Subsample444:
		return SubsampleAuto
	}
	return Subsample420 // tuning must not choose more chroma than there is
}

// keepsSource reports whether Source gives the tables, and not just a ceiling.
func (o *Options) keepsSource() bool { return o.Source != nil && o.MaxBytes == 0 }
