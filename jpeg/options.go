package jpeg

import (
	"fmt"
	"image/color"
	"io"

	"github.com/jpegkit/jpegkit/internal/codec/fault"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/codec/raster"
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
	// 1 to 255. They are used as they are, and so conflict with a Quality; see
	// [quant.Table.Scale]. If ChromaTable is nil, LumaTable serves for both.
	LumaTable, ChromaTable *quant.Table
	// RestartInterval is the number of MCUs between restart markers, up to
	// 65535. They let a decoder recover from damage. 0 writes none.
	RestartInterval int
	// Background shows through transparent pixels. Nil means black.
	Background color.Color
	// MaxBytes, unless 0, is a budget for the whole file. It gets the highest
	// quality that fits, up to Quality if that is set, and normally comes within
	// 3% of the budget. Optimize is implied. If nothing fits, the error matches ErrLimit.
	MaxBytes int
	// Metadata is written with the picture.
	Metadata *Metadata
}

// checkOptions returns the options for writing to w, with nil resolved.
func checkOptions(w io.Writer, o *Options) (Options, error) {
	if w == nil {
		return Options{}, fault.Options("the writer is nil")
	}
	options := orDefault(o)
	return options, options.validate()
}

func (o *Options) validate() error {
	switch {
	case !o.Subsampling.valid():
		return fault.Options("unknown %v", o.Subsampling)
	case o.Gray && o.Subsampling != SubsampleAuto:
		return fault.Options("gray output has no chroma to subsample as %v", o.Subsampling)
	case o.Tune < TuneNone || o.Tune > TunePerceptual:
		return fault.Options("unknown %v", o.Tune)
	case o.Workers < 0:
		return fault.Options("the number of workers, %d, is negative", o.Workers)
	case o.RestartInterval < 0 || o.RestartInterval > 65535:
		return fault.Options("restart interval %d is outside 0 to 65535", o.RestartInterval)
	case o.MaxBytes < 0:
		return fault.Options("the byte budget, %d, is negative", o.MaxBytes)
	case o.MaxBytes > 0 && o.LumaTable != nil:
		return fault.Options("custom quantization tables conflict with a byte budget")
	case o.ChromaTable != nil && o.LumaTable == nil:
		return fault.Options("a chroma table needs a luma table")
	case o.LumaTable != nil && o.Quality != 0:
		return fault.Options("custom quantization tables conflict with quality %d", o.Quality)
	}
	for _, t := range []*quant.Table{o.LumaTable, o.ChromaTable} {
		if t == nil {
			continue
		}
		if err := t.Validate(); err != nil {
			return fault.Options("%v", err)
		}
	}
	return nil
}

func (o *Options) needsWholePicture() bool { return o.Tune != TuneNone || o.MaxBytes > 0 }

// concernPixels reports whether any option bears on the stages before entropy coding.
func (o *Options) concernPixels() bool {
	colours := o.Subsampling != SubsampleAuto || o.Gray || o.Background != nil
	quantization := o.Quality != 0 || o.LumaTable != nil || o.MaxBytes != 0
	return colours || quantization
}

// layOut returns the frame for a picture, with no blocks yet. It appends to components.
func (o *Options) layOut(width, height int, gray bool, components []frame.Component) frame.Frame {
	luma, chroma := o.quantTables()
	f := frame.Frame{Width: width, Height: height}
	if gray || o.Gray {
		f.ColorSpace = frame.Gray
		components = append(components, frame.Component{H: 1, V: 1, Table: luma})
	} else {
		// Chroma is subsampled by giving luma the larger sampling factors (T.81 A.1.1).
		s, c := subsamplings[o.Subsampling], frame.Component{H: 1, V: 1, Table: chroma}
		f.ColorSpace = frame.YCbCr
		components = append(components, frame.Component{H: s.h, V: s.v, Table: luma}, c, c)
	}
	f.Components = components
	f.LayOut()
	return f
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
