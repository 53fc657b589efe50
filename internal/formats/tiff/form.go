package tiff

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/formats"
)

// Values of PhotometricInterpretation.
const (
	whiteIsZero   = 0
	blackIsZero   = 1
	colorsRGB     = 2
	colorsPalette = 3
	colorsInks    = 5
	colorsYCbCr   = 6
)

// Values of Compression.
const (
	codedPlain      = 1
	codedHuffman    = 2
	codedGroup3     = 3
	codedGroup4     = 4
	codedLZW        = 5
	codedJPEG       = 7
	codedDeflate    = 8
	codedPackBits   = 32773
	codedOldDeflate = 32946
)

// Values of ExtraSamples. Any other sample has no stated meaning, and is skipped.
const (
	associatedAlpha = 1
	straightAlpha   = 2
)

const maxSamples = 8

// Names for refusals.
var (
	compressionNames = map[int64]string{
		6: "old-style JPEG", 32771: "word-aligned CCITT", 32809: "ThunderScan",
		32909: "PixarLog", 33003: "JPEG 2000", 33005: "JPEG 2000", 34661: "JBIG", 34676: "SGILog", 34677: "SGILog",
		34712: "JPEG 2000", 34887: "LERC", 34925: "LZMA", 50000: "Zstandard", 50001: "WebP", 50002: "JPEG XL", 52546: "JPEG XL",
	}
	colorNames  = map[int64]string{4: "transparency mask", 8: "CIE Lab", 9: "ICC Lab", 10: "ITU Lab", 32844: "LogL", 32845: "LogLuv"}
	sampleNames = map[int64]string{2: "signed", 3: "floating-point", 5: "complex", 6: "complex"}
)

// A form says how a page's pixels are stored. A part is a strip or a tile.
type form struct {
	width, height         int
	partWidth, partHeight int
	isTiled               bool
	planes                int // 1, or one for each sample

	compression int64
	isReversed  bool // FillOrder 2: each stored byte starts at its lowest bit
	hasModeBits bool // Group 3 rows may be two-dimensional
	isPredicted bool // section 14: a sample is the difference from the one to its left

	// These are for JPEG data.
	longestPart int64 // in bytes
	inOneScan   bool  // there is one part, whose coefficients need not be held

	photometric int64
	depth       int // bits in a sample
	samples     int // in a pixel
	colors      int // the samples that are not extra
	alpha       int64
	alphaAt     int // the sample that is alpha, or 0
}

// readForm refuses by name what cannot be read.
func readForm(d *directory, h *formats.Header) (*form, error) {
	width, height := d.number(tagWidth, 0), d.number(tagHeight, 0)
	if err := cmp.Or(d.err, d.source.Admit(h, width, height)); err != nil {
		return nil, err
	}
	t := &form{width: int(width), height: int(height), planes: 1}
	for _, read := range []func(*directory) error{t.readSamples, t.readColors, t.readCompression, t.readLayout} {
		err := read(d)
		if err := cmp.Or(d.err, err); err != nil {
			return nil, err
		}
	}
	return t, nil
}

func (t *form) readSamples(d *directory) error {
	const unsigned, undefined, separatePlanes = 1, 4, 2
	for _, format := range d.numbers(tagSampleFormat, maxSamples) {
		if format != unsigned && format != undefined {
			return formats.Unsupported("%s samples", cmp.Or(sampleNames[format], "unknown"))
		}
	}
	depths := d.numbers(tagBitsPerSample, maxSamples)
	if len(depths) == 0 {
		depths = []int64{1}
	}
	samples := d.number(tagSamplesPerPixel, int64(len(depths)))
	if samples < 1 {
		return errors.New("0 samples in a pixel")
	}
	if samples > maxSamples {
		return formats.Unsupported("%d samples in a pixel", samples)
	}
	depths = depths[:min(len(depths), int(samples))]
	switch depth := depths[0]; {
	case slices.Min(depths) != slices.Max(depths):
		return formats.Unsupported("samples of unequal depths %v", depths)
	case depth < 1 || depth > 16:
		return formats.Unsupported("%d-bit samples", depth)
	}
	t.depth, t.samples = int(depths[0]), int(samples)
	if d.number(tagPlanar, 1) == separatePlanes {
		t.planes = t.samples
	}
	return nil
}

func (t *form) readColors(d *directory) error {
	const cmyk = 1
	t.photometric = d.number(tagPhotometric, whiteIsZero)
	if !d.has(tagPhotometric) && t.samples > 2 {
		return errors.New("it does not say which colours its samples are")
	}
	switch t.photometric {
	case whiteIsZero, blackIsZero, colorsPalette:
		t.colors = 1
	case colorsRGB, colorsYCbCr:
		t.colors = 3
	case colorsInks:
		t.colors = 4
	default:
		return formats.Unsupported("%s colours (photometric interpretation %d)", cmp.Or(colorNames[t.photometric], "unknown"), t.photometric)
	}
	if t.samples < t.colors {
		return fmt.Errorf("%d samples in a pixel of %d colours", t.samples, t.colors)
	}
	extras := d.numbers(tagExtraSamples, int64(t.samples-t.colors))
	if i := slices.IndexFunc(extras, func(e int64) bool { return e == associatedAlpha || e == straightAlpha }); i >= 0 {
		t.alpha, t.alphaAt = extras[i], t.colors+i
	}
	isInks, isPalette := t.photometric == colorsInks, t.photometric == colorsPalette
	switch {
	case isInks && (d.number(tagInkSet, cmyk) != cmyk || t.samples > t.colors+len(extras)):
		return formats.Unsupported("inks other than CMYK")
	case isPalette && t.alpha != 0:
		return formats.Unsupported("a palette with alpha")
	case isPalette && t.depth > 8:
		return formats.Unsupported("a palette of %d bits", t.depth)
	case t.photometric == whiteIsZero && t.alpha == associatedAlpha:
		return formats.Unsupported("WhiteIsZero with associated alpha")
	}
	return nil
}

func (t *form) readCompression(d *directory) error {
	const lowBitFirst, horizontal, twoDimensional = 2, 2, 1
	t.compression = cmp.Or(d.number(tagCompression, 0), codedPlain)
	t.isReversed = d.number(tagFillOrder, 1) == lowBitFirst
	switch t.compression {
	case codedPlain, codedPackBits:
	case codedLZW, codedDeflate, codedOldDeflate: // libtiff heeds the predictor only for these
		predictor := d.number(tagPredictor, 1)
		t.isPredicted = predictor == horizontal
		if predictor > horizontal || t.isPredicted && t.depth%8 != 0 {
			return formats.Unsupported("predictor %d with %d-bit samples", predictor, t.depth)
		}
	case codedHuffman, codedGroup3, codedGroup4:
		if t.depth*t.samples != 1 {
			return errors.New("fax coding with more than one bit in a pixel")
		}
		t.hasModeBits = d.number(tagT4Options, 0)&twoDimensional != 0
	case codedJPEG:
		return t.checkJPEG()
	default:
		return formats.Unsupported("%s compression (method %d)", cmp.Or(compressionNames[t.compression], "unknown"), t.compression)
	}
	if t.photometric == colorsYCbCr {
		return formats.Unsupported("YCbCr colours without JPEG compression")
	}
	return nil
}

// readLayout refuses strips or tiles that cost far more than the picture. Each
// one starts a decompressor, and a tile may hang over the picture's edge.
func (t *form) readLayout(d *directory) error {
	width, height := int64(t.width), int64(t.height)
	partWidth, partHeight := d.number(tagTileWidth, 0), d.number(tagTileLength, 0)
	t.isTiled = partWidth > 0 && partHeight > 0
	if !t.isTiled {
		partWidth, partHeight = width, min(cmp.Or(d.number(tagRowsPerStrip, 0), height), height)
	}
	across, down := (width+partWidth-1)/partWidth, (height+partHeight-1)/partHeight
	// A strip for each of 65535 rows passes, and so do the smallest tiles, of 16x16.
	tooMany := across*down > 1<<16+width*height/256
	tooLarge := float64(across*partWidth)*float64(down*partHeight) > float64(4*width*height+1<<24)
	tooWide := partWidth > math.MaxInt32/(16*maxSamples) // the bits in a row must fit an int
	if tooMany || tooLarge || tooWide {
		return formats.TooCostly("%d parts of %dx%d pixels are out of proportion to a picture of %dx%d", across*down, partWidth, partHeight, width, height)
	}
	t.partWidth, t.partHeight = int(partWidth), int(partHeight)
	return nil
}

// partSamples returns the samples that a part has of each pixel.
func (t *form) partSamples() int { return t.samples / t.planes }

// rowLen returns the bytes in an unpacked row of a part.
func (t *form) rowLen() int { return (t.partWidth*t.partSamples()*t.depth + 7) / 8 }

func (t *form) isDeflated() bool {
	return t.compression == codedDeflate || t.compression == codedOldDeflate
}

// partCount returns the number of parts in all planes.
func (t *form) partCount() int64 {
	return int64(frame.CeilDiv(t.width, t.partWidth)) * int64(frame.CeilDiv(t.height, t.partHeight)) * int64(t.planes)
}
