package jpeg

import (
	"fmt"
	"image/color"

	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/codec/raster"
	"github.com/jpegkit/jpegkit/predict"
	"github.com/jpegkit/jpegkit/quant"
)

// DefaultQuality is the quality that a zero [Options.Quality] stands for.
const DefaultQuality = 75

// Subsampling says how much smaller than the picture its chroma planes are.
type Subsampling int

// The subsamplings.
const (
	SubsampleAuto Subsampling = iota // 4:2:0; with Tune, 4:4:4 for pictures that need it
	Subsample444                     // full size
	Subsample422                     // half the width
	Subsample440                     // half the height
	Subsample420                     // half the width and half the height
	Subsample411                     // a quarter of the width
)

var subsamplings = [...]struct {
	name string
	h, v int
}{{"auto", 2, 2}, {"4:4:4", 1, 1}, {"4:2:2", 2, 1}, {"4:4:0", 1, 2}, {"4:2:0", 2, 2}, {"4:1:1", 4, 1}}

func (s Subsampling) valid() bool { return s >= 0 && int(s) < len(subsamplings) }

// String returns the usual name, such as "4:2:0".
func (s Subsampling) String() string {
	if !s.valid() {
		return fmt.Sprintf("Subsampling(%d)", int(s))
	}
	return subsamplings[s].name
}

// Tune says what to spend time on, in order to save bytes.
type Tune int

// The goals of tuning.
const (
	TuneNone       Tune = iota // libjpeg's tables and plain rounding; the fastest
	TunePSNR                   // the least squared error in R, G and B
	TunePerceptual             // the best look
)

// String returns "none", "psnr" or "perceptual".
func (t Tune) String() string {
	if t < TuneNone || t > TunePerceptual {
		return fmt.Sprintf("Tune(%d)", int(t))
	}
	return [...]string{"none", "psnr", "perceptual"}[t]
}

// Options are the settings for encoding. Nil and the zero value mean baseline
// JPEG at quality 75, with 4:2:0 subsampling and the standard Huffman tables.
type Options struct {
	// Quality is 1 to 100 on libjpeg's scale, and is clamped to that range.
	// 0 means DefaultQuality.
	Quality int
	// Subsampling has no effect on a gray picture.
	Subsampling Subsampling
	// Optimize makes Huffman tables for this picture. The file is a few percent
	// smaller and has the same pixels; the coefficients are held in memory.
	Optimize bool
	// Progressive sends a coarse picture first and refines it in later scans.
	// It implies Optimize, and is usually smaller still.
	Progressive bool
	// Arithmetic uses arithmetic coding in place of Huffman codes. It adapts by
	// itself, so Optimize adds nothing. Files are smaller, and libjpeg reads
	// them; but browsers and image/jpeg do not.
	Arithmetic bool
	// Tune makes a file that is about a quarter smaller, at on average the same
	// score for its Quality, and takes about twenty times as long. The file is
	// plain JPEG. It implies Optimize, and is smallest with Progressive.
	Tune Tune
	// Workers is the number of goroutines to use. 0 chooses by the picture's
	// size and by how much of GOMAXPROCS other calls leave idle. 1 stays on the
	// calling goroutine.
	Workers int

	// Gray writes only the luminance, as is always done for *image.Gray and
	// *image.Gray16. It conflicts with a Subsampling other than SubsampleAuto.
	Gray bool
	// LumaTable and ChromaTable are custom quantization tables, with steps from
	// 1 to 255, or to 65535 at 12 bits. They are used as they are, and so conflict with
	// a Quality; see [quant.Table.Scale]. Tune leaves them as they are too. If ChromaTable
	// is nil, LumaTable serves for both.
	LumaTable, ChromaTable *quant.Table
	// RestartInterval is the number of MCUs between restart markers, up to
	// 65535. They let a decoder recover from damage. 0 writes none. With Lossless it
	// must be whole rows of MCUs: for an image, a multiple of its width.
	RestartInterval int
	// Background shows through transparent pixels. Nil means black.
	Background color.Color
	// MaxBytes, unless 0, is a budget for the whole file. It gets the highest
	// quality that fits, up to Quality if that is set, and normally comes within
	// 3% of the budget. Optimize is implied, but never Progressive. If nothing fits, the error matches ErrLimit.
	MaxBytes int
	// Source is the quantization of the JPEG that the picture came from. The file gets
	// its tables, and under SubsampleAuto its subsampling, so that saving again loses very
	// little; that conflicts with Quality, tables, Tune and Lossless. At 8 bits, steps are held
	// to 255. With MaxBytes, Source is a ceiling instead: the search chooses no more quality or chroma.
	Source *Quantization
	// Metadata is written with the picture.
	Metadata *Metadata

	// Lossless writes exact samples (T.81 Annex H), which browsers and image/jpeg do not
	// read. It implies Optimize, and conflicts with Quality, tables, Subsampling,
	// Progressive, Tune and MaxBytes.
	Lossless bool
	// Predictor is for Lossless. 0 tries all seven on part of the picture, and takes the best.
	Predictor predict.Predictor
	// PointTransform is the number of low bits that Lossless drops from each sample.
	PointTransform int
	// Precision is the number of bits in a sample: 8 or 12, or with Lossless 2 to 16.
	// The image's full range is scaled to it. 0 means 8, or with Lossless 16 for an image
	// with a 16-bit colour model. 12 implies Optimize, and conflicts with Tune and MaxBytes.
	// As in libjpeg, a Quality gives the same steps at 12 bits as at 8, so they are 16 times as fine.
	Precision int
	// ColorSpace is that of the file. 0 means Gray for a gray image, and otherwise YCbCr;
	// but Lossless keeps RGB and CMYK, since converting them rounds. RGB, CMYK and
	// YCCK conflict with Tune and MaxBytes. In the last two, an *image.CMYK keeps its inks,
	// and other images get theirs from R = (1 - C)(1 - K), with no profile. An RGB file cannot
	// have a Density, since a JFIF header would declare it to be YCbCr.
	ColorSpace ColorSpace
	// OmitTables leaves out the tables that [EncodeTables] writes for the same options
	// (T.81 B.4). It conflicts with all that makes tables for one picture: Lossless, Tune and
	// MaxBytes, and unless Arithmetic is set, Optimize, Progressive and 12 bits.
	OmitTables bool
}

func (o *Options) needsWholePicture() bool { return o.Tune != TuneNone || o.MaxBytes > 0 }

// needsPlanes reports whether the file is one of planarKinds.
func (o *Options) needsPlanes() bool {
	return o.Lossless || o.Precision == 12 || o.ColorSpace == RGB || o.ColorSpace == CMYK || o.ColorSpace == YCCK
}

const planarKinds = "lossless coding, 12 bits, RGB, CMYK and YCCK"

func (o *Options) subsamples() bool { return o.Subsampling > Subsample444 }

func (o *Options) concernColours() bool {
	return o.Subsampling != SubsampleAuto || o.Gray || o.Background != nil
}

// concernPixels reports whether any option bears on the stages before entropy coding.
func (o *Options) concernPixels() bool {
	quantization := o.Quality != 0 || o.LumaTable != nil || o.MaxBytes != 0 || o.Source != nil
	return o.concernColours() || quantization || o.Lossless
}

// colorSpace returns that of a DCT file, for a picture that is gray or not.
func (o *Options) colorSpace(gray bool) frame.ColorSpace {
	switch {
	case o.ColorSpace != 0:
		return frame.ColorSpace(o.ColorSpace)
	case gray || o.Gray:
		return frame.Gray
	}
	return frame.YCbCr
}

// layOut returns the frame for a picture, with no blocks yet. It appends to components.
func (o *Options) layOut(width, height int, space frame.ColorSpace, components []frame.Component) frame.Frame {
	f := frame.Frame{Width: width, Height: height, ColorSpace: space, Components: components}
	subsampled := f.IsChroma(1) && !o.Lossless
	for i := range space.Components() {
		c := frame.Component{H: 1, V: 1}
		// Chroma is subsampled by giving the others the larger sampling factors (T.81 A.1.1).
		if subsampled && !f.IsChroma(i) {
			c.H, c.V = subsamplings[o.subsampling()].h, subsamplings[o.subsampling()].v
		}
		f.Components = append(f.Components, c)
	}
	o.complete(&f)
	return f
}

// complete gives a frame that has its components their process, tables and sizes.
func (o *Options) complete(f *frame.Frame) {
	f.Precision, f.Lossless = o.Precision, o.Lossless
	luma, chroma := o.quantTables()
	for i := range f.Components {
		f.Components[i].Table = luma
		if f.IsChroma(i) {
			f.Components[i].Table = chroma
		}
		if o.keepsSource() {
			f.Components[i].Table = o.Source.table(i, f.ColorSpace, f.Bits())
		}
	}
	f.LayOut()
}

func (o *Options) quality() int {
	if o.Quality == 0 {
		return DefaultQuality
	}
	return min(max(o.Quality, 1), 100)
}

func (o *Options) quantTables() (luma, chroma quant.Table) {
	switch {
	case o.LumaTable == nil:
		return quant.Luma(o.quality()), quant.Chroma(o.quality())
	case o.ChromaTable == nil:
		return *o.LumaTable, *o.LumaTable
	}
	return *o.LumaTable, *o.ChromaTable
}

func (o *Options) background() color.RGBA {
	if o.Background == nil {
		return color.RGBA{}
	}
	return raster.Color(o.Background)
}

// orDefault returns a copy of o, or the zero value for nil.
func orDefault[T Options | DecodeOptions | Metadata](o *T) (v T) {
	if o != nil {
		v = *o
	}
	return v
}
