package imagefile

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
)

// Values of PhotometricInterpretation.
const (
	tiffWhiteIsZero = 0
	tiffBlackIsZero = 1
	tiffRGB         = 2
	tiffPalette     = 3
	tiffInks        = 5
	tiffYCbCr       = 6
)

// Values of Compression.
const (
	tiffPlain      = 1
	tiffHuffman    = 2
	tiffGroup3     = 3
	tiffGroup4     = 4
	tiffLZW        = 5
	tiffJPEG       = 7
	tiffDeflate    = 8
	tiffPackBits   = 32773
	tiffOldDeflate = 32946
)

// Values of ExtraSamples. Any other sample has no stated meaning, and is skipped.
const (
	tiffAssociatedAlpha = 1
	tiffStraightAlpha   = 2
)

const maxTIFFSamples = 8

// Names for refusals.
var (
	tiffCompressionNames = map[int64]string{
		6: "old-style JPEG", 32771: "word-aligned CCITT", 32809: "ThunderScan",
		32909: "PixarLog", 33003: "JPEG 2000", 33005: "JPEG 2000", 34661: "JBIG", 34676: "SGILog", 34677: "SGILog",
		34712: "JPEG 2000", 34887: "LERC", 34925: "LZMA", 50000: "Zstandard", 50001: "WebP", 50002: "JPEG XL", 52546: "JPEG XL",
	}
	tiffColorNames  = map[int64]string{4: "transparency mask", 8: "CIE Lab", 9: "ICC Lab", 10: "ITU Lab", 32844: "LogL", 32845: "LogLuv"}
	tiffSampleNames = map[int64]string{2: "signed", 3: "floating-point", 5: "complex", 6: "complex"}
)

// A tiffForm says how a page's pixels are stored. A part is a strip or a tile.
type tiffForm struct {
	width, height         int
	partWidth, partHeight int
	isTiled               bool
	planes                int // 1, or one for each sample

	compression int64
	isReversed  bool // FillOrder 2: each stored byte starts at its lowest bit
	hasModeBits bool // Group 3 rows may be two-dimensional
	isPredicted bool // section 14: a sample is the difference from the one to its left

	photometric int64
	depth       int // bits in a sample
	samples     int // in a pixel
	colors      int // the samples that are not extra
	alpha       int64
	alphaAt     int // the sample that is alpha, or 0
}

// readTIFFForm refuses by name what cannot be read.
func readTIFFForm(d *tiffDirectory) (*tiffForm, error) {
	width, height := d.number(tagWidth, 0), d.number(tagHeight, 0)
	if err := cmp.Or(d.err, d.source.admit(width, height)); err != nil {
		return nil, err
	}
	t := &tiffForm{width: int(width), height: int(height), planes: 1}
	for _, read := range []func(*tiffDirectory) error{t.readSamples, t.readColors, t.readCompression, t.readLayout} {
		err := read(d)
		if err := cmp.Or(d.err, err); err != nil {
			return nil, err
		}
	}
	return t, nil
}

func (t *tiffForm) readSamples(d *tiffDirectory) error {
	const unsigned, undefined, separatePlanes = 1, 4, 2
	for _, format := range d.numbers(tagSampleFormat, maxTIFFSamples) {
		if format != unsigned && format != undefined {
			return fmt.Errorf("%s samples", cmp.Or(tiffSampleNames[format], "unknown"))
		}
	}
	depths := d.numbers(tagBitsPerSample, maxTIFFSamples)
	if len(depths) == 0 {
		depths = []int64{1}
	}
	samples := d.number(tagSamplesPerPixel, int64(len(depths)))
	if samples < 1 || samples > maxTIFFSamples {
		return fmt.Errorf("%d samples in a pixel", samples)
	}
	depths = depths[:min(len(depths), int(samples))]
	switch depth := depths[0]; {
	case slices.Min(depths) != slices.Max(depths):
		return fmt.Errorf("samples of unequal depths %v", depths)
	case depth < 1 || depth > 16:
		return fmt.Errorf("%d-bit samples", depth)
	}
	t.depth, t.samples = int(depths[0]), int(samples)
	if d.number(tagPlanar, 1) == separatePlanes {
		t.planes = t.samples
	}
	return nil
}

func (t *tiffForm) readColors(d *tiffDirectory) error {
	const cmyk = 1
	t.photometric = d.number(tagPhotometric, tiffWhiteIsZero)
	if !d.has(tagPhotometric) && t.samples > 2 {
		return errors.New("it does not say which colours its samples are")
	}
	switch t.photometric {
	case tiffWhiteIsZero, tiffBlackIsZero, tiffPalette:
		t.colors = 1
	case tiffRGB, tiffYCbCr:
		t.colors = 3
	case tiffInks:
		t.colors = 4
	default:
		return fmt.Errorf("%s colours (photometric interpretation %d)", cmp.Or(tiffColorNames[t.photometric], "unknown"), t.photometric)
	}
	if t.samples < t.colors {
		return fmt.Errorf("%d samples in a pixel of %d colours", t.samples, t.colors)
	}
	extras := d.numbers(tagExtraSamples, int64(t.samples-t.colors))
	if i := slices.IndexFunc(extras, func(e int64) bool { return e == tiffAssociatedAlpha || e == tiffStraightAlpha }); i >= 0 {
		t.alpha, t.alphaAt = extras[i], t.colors+i
	}
	isInks, isPalette := t.photometric == tiffInks, t.photometric == tiffPalette
	switch {
	case isInks && t.alpha != 0:
		return errors.New("CMYK with alpha")
	case isInks && (d.number(tagInkSet, cmyk) != cmyk || t.samples > t.colors+len(extras)):
		return errors.New("inks other than CMYK")
	case isPalette && t.alpha != 0:
		return errors.New("a palette with alpha")
	case isPalette && t.depth > 8:
		return fmt.Errorf("a palette of %d bits", t.depth)
	case t.photometric == tiffWhiteIsZero && t.alpha == tiffAssociatedAlpha:
		return errors.New("WhiteIsZero with associated alpha")
	}
	return nil
}

func (t *tiffForm) readCompression(d *tiffDirectory) error {
	const lowBitFirst, horizontal, twoDimensional = 2, 2, 1
	t.compression = cmp.Or(d.number(tagCompression, 0), tiffPlain)
	t.isReversed = d.number(tagFillOrder, 1) == lowBitFirst
	switch t.compression {
	case tiffPlain, tiffPackBits:
	case tiffLZW, tiffDeflate, tiffOldDeflate: // libtiff heeds the predictor only for these
		predictor := d.number(tagPredictor, 1)
		t.isPredicted = predictor == horizontal
		if predictor > horizontal || t.isPredicted && t.depth%8 != 0 {
			return fmt.Errorf("predictor %d with %d-bit samples", predictor, t.depth)
		}
	case tiffHuffman, tiffGroup3, tiffGroup4:
		if t.depth*t.samples != 1 {
			return errors.New("fax coding with more than one bit in a pixel")
		}
		t.hasModeBits = d.number(tagT4Options, 0)&twoDimensional != 0
	case tiffJPEG:
		isGrayOrColor := t.samples == t.colors && t.photometric != tiffInks
		if !isGrayOrColor || t.depth != 8 || t.planes > 1 {
			return errors.New("JPEG compression with CMYK, alpha, planes or other than 8 bits")
		}
		return nil
	default:
		return fmt.Errorf("%s compression (method %d)", cmp.Or(tiffCompressionNames[t.compression], "unknown"), t.compression)
	}
	if t.photometric == tiffYCbCr {
		return errors.New("YCbCr colours without JPEG compression")
	}
	return nil
}

// readLayout refuses strips or tiles that cost far more than the picture. Each
// one starts a decompressor, and a tile may hang over the picture's edge.
func (t *tiffForm) readLayout(d *tiffDirectory) error {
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
	tooWide := partWidth > math.MaxInt32/(16*maxTIFFSamples) // the bits in a row must fit an int
	if tooMany || tooLarge || tooWide {
		return fmt.Errorf("%d parts of %dx%d pixels are out of proportion to a picture of %dx%d", across*down, partWidth, partHeight, width, height)
	}
	t.partWidth, t.partHeight = int(partWidth), int(partHeight)
	return nil
}

// rowLen returns the bytes in an unpacked row of a part.
func (t *tiffForm) rowLen() int { return (t.partWidth*t.samples/t.planes*t.depth + 7) / 8 }
