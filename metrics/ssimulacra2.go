package metrics

import (
	"context"
	"fmt"
	"image"
	"math"
	"sync"
	"sync/atomic"

	"github.com/jpegkit/jpegkit/internal/codec/raster"
)

// SSIMULACRA2 returns the perceptual score designed by Jon Sneyers at Cloudinary,
// in its version of April 2023: 100 is identical, about 90 visually lossless, 70
// high quality and 50 medium. Pictures must be at least 8x8.
//
// The reference program blurs with a recursive filter in float32, and scores a
// little lower than this: on the Kodak photographs by up to 0.3 at JPEG quality
// 45, 1.0 at quality 90 and 1.8 at quality 96. Compare only scores from one program.
func SSIMULACRA2(original, changed image.Image) (float64, error) {
	r, err := NewReference(original)
	if err != nil {
		return 0, err
	}
	return r.SSIMULACRA2(changed)
}

const scales = 6

// A Reference is an original made ready to score many copies against. It takes
// 16 bytes a pixel, and as much again from the first score on. It may be used concurrently.
type Reference struct {
	width, height int
	levels        []level
	// A pool alone would miss whenever a search's goroutine has moved to another core.
	first  atomic.Pointer[comparison]
	others sync.Pool // of *comparison
}

// NewReference prepares an original, which is not used afterwards.
func NewReference(original image.Image) (*Reference, error) {
	return NewReferenceContext(context.Background(), original)
}

// NewReferenceContext is [NewReference], but returns the context's error soon after the context ends.
func NewReferenceContext(ctx context.Context, original image.Image) (*Reference, error) {
	src, err := read(original)
	if err != nil {
		return nil, err
	}
	if min(src.Width, src.Height) < 8 {
		return nil, fmt.Errorf("%w: SSIMULACRA 2 needs 8x8 pixels, and the picture is %dx%d", ErrSize, src.Width, src.Height)
	}
	r := &Reference{width: src.Width, height: src.Height, levels: newLevels(src.Width, src.Height)}
	if err := fillLevels(ctx, r.levels, &src); err != nil {
		return nil, err
	}
	return r, nil
}

// SSIMULACRA2 scores a copy of the original.
func (r *Reference) SSIMULACRA2(changed image.Image) (float64, error) {
	return r.SSIMULACRA2Context(context.Background(), changed)
}

// SSIMULACRA2Context is [Reference.SSIMULACRA2], but returns the context's error soon after the context ends.
func (r *Reference) SSIMULACRA2Context(ctx context.Context, changed image.Image) (float64, error) {
	src, err := readLike(changed, r.width, r.height)
	if err != nil {
		return 0, err
	}
	c := r.takeComparison()
	defer r.putComparison(c)
	if err := fillLevels(ctx, c.levels, &src); err != nil {
		return 0, err
	}
	sum := 0.0
	for scale := range r.levels {
		for i := range 3 {
			for k, norm := range c.norms(ctx, &r.levels[scale].xyb[i], &c.levels[scale].xyb[i]) {
				sum += float64(weights[i][scale][k] * norm)
			}
		}
	}
	if err := ctx.Err(); err != nil {
		return 0, err
	}
	t := 0.95623826 * sum
	return 100 - float64(10*math.Pow(t*(2.32676564-float64(t*(0.0208845212-float64(0.0000624849663*t)))), 0.62763365)), nil
}

func (r *Reference) takeComparison() *comparison {
	if c := r.first.Swap(nil); c != nil {
		return c
	}
	if c, ok := r.others.Get().(*comparison); ok {
		return c
	}
	return newComparison(r.width, r.height)
}

func (r *Reference) putComparison(c *comparison) {
	if !r.first.CompareAndSwap(nil, c) {
		r.others.Put(c)
	}
}

// A floatPlane has rows of a whole number of vectors. It gets its memory a band at
// a time, as rows are first used: clearing it all at once would hold up a cancellation.
type floatPlane struct {
	bands                 [][]float32
	width, height, stride int
}

const bandRows = 64

func newFloatPlane(width, height int) floatPlane {
	stride := (width + lanes - 1) / lanes * lanes
	return floatPlane{make([][]float32, (height+bandRows-1)/bandRows), width, height, stride}
}

func (p *floatPlane) row(y int) []float32 {
	band := &p.bands[y/bandRows]
	if *band == nil {
		*band = make([]float32, min(bandRows, p.height)*p.stride)
	}
	return (*band)[y%bandRows*p.stride:][:p.stride]
}

// A level is a picture at one scale, in the colour space XYB.
type level struct {
	xyb    [3]floatPlane
	linear floatPlane // two rows each of R, G and B, on their way to the next level
}

// newLevels halves the size until the last level has a side under 8.
func newLevels(width, height int) (levels []level) {
	for len(levels) < scales {
		p := func() floatPlane { return newFloatPlane(width, height) }
		levels = append(levels, level{[3]floatPlane{p(), p(), p()}, newFloatPlane(width, 6)})
		if min(width, height) < 8 {
			break
		}
		width, height = (width+1)/2, (height+1)/2
	}
	return levels
}

var linearLight = func() (table [256]float32) {
	for i := range table {
		v := float64(i) / 255
		table[i] = float32(v / 12.92)
		if v > 0.04045 {
			table[i] = float32(math.Pow((v+0.055)/1.055, 2.4))
		}
	}
	return table
}()

func (l *level) linearRows(y int) [3][]float32 {
	return [3][]float32{l.linear.row(y & 1), l.linear.row(2 + y&1), l.linear.row(4 + y&1)}
}

func fillLevels(ctx context.Context, levels []level, src *raster.Source) error {
	pixels := src.Pixels()
	for y := range src.Height {
		if err := ctx.Err(); err != nil {
			return err
		}
		row, rgb := pixels(y), levels[0].linearRows(y)
		r, g, b := rgb[0][:src.Width], rgb[1][:src.Width], rgb[2][:src.Width]
		for x := range r {
			p := (*[4]byte)(row[4*x:])
			r[x], g[x], b[x] = linearLight[p[0]], linearLight[p[1]], linearLight[p[2]]
		}
		descend(levels, y)
	}
	return nil
}

// descend converts the first level's row y. Each second row also makes one of
// the next level, by averaging in linear light. An odd side repeats its last line.
func descend(levels []level, y int) {
	l, size := &levels[0], &levels[0].xyb[0]
	bottom := l.linearRows(y)
	toXYB(&[3][]float32{l.xyb[0].row(y), l.xyb[1].row(y), l.xyb[2].row(y)}, &bottom)
	awaitsSecondRow := y%2 == 0 && y < size.height-1
	if len(levels) == 1 || awaitsSecondRow {
		return
	}
	top := l.linearRows(y &^ 1)
	for c, half := range levels[1].linearRows(y / 2) {
		a, b := top[c][:size.width], bottom[c][:size.width]
		for x := 0; x < len(a); x += 2 {
			right := min(x+1, len(a)-1)
			half[x/2] = (a[x] + a[right] + (b[x] + b[right])) / 4
		}
	}
	descend(levels[1:], y/2)
}

// A comparison is the scratch memory for one score.
type comparison struct {
	levels []level
	// For p, q, p^2 + q^2 and (p - q)^2: the last nine rows blurred across, a row
	// of zeros, and the fully blurred row.
	rings  [4]floatPlane
	padded [4][]float32 // a row with reach zeros on each side
}

const reach, zeroRow, blurredRow = 4, 9, 10

func newComparison(width, height int) *comparison {
	c := &comparison{levels: newLevels(width, height)}
	for i := range c.rings {
		c.rings[i] = newFloatPlane(width, blurredRow+1)
		c.padded[i] = make([]float32, c.rings[i].stride+2*reach)
	}
	return c
}

// norms compares a plane of the original with the copy's, in the order of weights.
func (c *comparison) norms(ctx context.Context, p, q *floatPlane) (norms [6]float64) {
	for y := 0; y < p.height+reach && ctx.Err() == nil; y++ {
		if y < p.height {
			c.blurAcross(p, q, y)
		}
		if y < reach {
			continue
		}
		rows := [6][]float32{p.row(y - reach), q.row(y - reach)}
		for i := range c.rings {
			var window [9][]float32
			for k := range window {
				window[k] = c.rings[i].row(zeroRow)
				if y-k >= 0 && y-k < p.height {
					window[k] = c.rings[i].row((y - k) % 9)
				}
			}
			rows[2+i] = c.rings[i].row(blurredRow)[:p.stride]
			blur(rows[2+i], &window)
		}
		addMaps(&norms, &rows, p.width)
	}
	for k := range norms {
		norms[k] /= float64(p.width) * float64(p.height)
		if k >= 3 {
			norms[k] = math.Sqrt(math.Sqrt(norms[k]))
		}
	}
	return norms
}

func (c *comparison) blurAcross(p, q *floatPlane, y int) {
	inner := func(i int) []float32 { return c.padded[i][reach:][:p.stride] }
	copy(inner(0), p.row(y))
	copy(inner(1), q.row(y))
	products(inner(2), inner(3), p.row(y), q.row(y))
	for i, padded := range c.padded {
		clear(padded[reach+p.width:][:p.stride-p.width+reach])
		var window [9][]float32
		for k := range window {
			window[k] = padded[k:]
		}
		blur(c.rings[i].row(y % 9)[:p.stride], &window)
	}
}
