package lab

import (
	"errors"
	"fmt"
	"image"
	"slices"
	"strconv"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/huffman"
)

// storedBlocks are the blocks of all components that cover one pixel. A lossless file has none.
type storedBlocks struct {
	Pixel  [2]int        `json:"pixel"` // in the stored picture
	Blocks []storedBlock `json:"blocks"`
}

type storedBlock struct {
	Column    int         `json:"column"`
	Row       int         `json:"row"`
	Quantized dct.Block   `json:"quantized"`
	Scans     []blockScan `json:"scans"` // none with arithmetic coding
}

// A blockScan is what one scan has of a block.
type blockScan struct {
	Scan int          `json:"scan"` // from 1
	Band entropy.Band `json:"band"`
	// Lost says that decoding did not reach the block.
	Lost bool `json:"lost"`
	// The bits begin in the byte at Offset, after Bit others.
	Offset int64         `json:"offset"`
	Bit    int           `json:"bit"`
	Tokens []storedToken `json:"tokens"`

	interval, position int64 // the interval's offset, and the bits of it before the block
	observed           []huffman.Observation
}

// A storedToken is a Huffman code and the bits after it, or bare bits.
type storedToken struct {
	Text string `json:"text"`
	Code string `json:"code"`
	Bits string `json:"bits"`
}

// block gives the bits that the file has for the pixel chosen in the viewer.
func (f *storedFile) block(s *settings) (reply, error) {
	at, answer := image.Pt(s.X, s.Y), storedBlocks{Blocks: []storedBlock{}}
	if !at.In(f.shown.Rect) {
		return reply{}, errors.New("there is no such block")
	}
	if f.header.Lossless() {
		return reply{figures: answer}, nil
	}
	w := &blockFinder{pixel: f.storedPixel(at, image.Pt(f.header.Width, f.header.Height))}
	answer.Pixel = [2]int{w.pixel.X, w.pixel.Y}
	err := f.follow(&w.follower, w, func() {
		cursor := dataCursor{file: f.data}
		for i, c := range w.frame.Components {
			place := w.blockOf(i)
			b := storedBlock{Column: place.X, Row: place.Y, Scans: append([]blockScan{}, w.found[i]...)}
			if place.Y < c.Rows { // the picture may end before its stated height
				b.Quantized = c.Blocks[place.Y*c.Cols+place.X]
			}
			for j := range b.Scans {
				b.Scans[j].spell(&cursor, entropy.Zigzag(b.Quantized))
			}
			answer.Blocks = append(answer.Blocks, b)
		}
	})
	return reply{figures: answer}, err
}

// A blockFinder keeps the tokens of the blocks that cover a pixel.
type blockFinder struct {
	follower
	pixel image.Point
	found [4][]blockScan // by component

	// For each plane of the scan: the block's MCU, its place in that, and the blocks begun in the current MCU.
	wantedMCU, wantedUnit, begun [4]int
	mcu                          int
	interval, position           int64
	arithmetic                   bool
}

// blockOf returns the column and row of a component's block (T.81 A.1.1).
func (w *blockFinder) blockOf(component int) image.Point {
	width, height := w.frame.MCUSize()
	c := &w.frame.Components[component]
	return image.Pt(w.pixel.X*c.H/width, w.pixel.Y*c.V/height)
}

func (w *blockFinder) Scan(components []int, band entropy.Band, arithmetic bool) {
	w.follower.Scan(components, band, arithmetic)
	w.arithmetic, w.mcu = arithmetic, -1
	if arithmetic {
		return
	}
	for plane, i := range components {
		at, p := w.blockOf(i), w.layout.Planes[plane]
		w.wantedMCU[plane], w.wantedUnit[plane] = at.Y/p.V*w.layout.Cols+at.X/p.H, at.Y%p.V*p.H+at.X%p.H // T.81 A.2.3
		w.found[i] = append(w.found[i], blockScan{Scan: w.scans, Band: band, Lost: true})
	}
}

// current returns the record of this scan for one of its planes.
func (w *blockFinder) current(plane int) *blockScan {
	scans := w.found[w.components[plane]]
	return &scans[len(scans)-1]
}

func (w *blockFinder) MCU(index int, intervalOffset, bits int64) {
	w.mcu, w.interval, w.position, w.begun = index, intervalOffset, bits, [4]int{}
	// An AC scan has one block an MCU, and no token for a block within a run of EOBs (T.81 G.1.2.2).
	if w.layout.Band.Start > 0 && !w.arithmetic {
		w.beginBlock(0)
	}
}

// Interval ends the tokens that are in the file. Those of a missing interval are made up.
func (w *blockFinder) Interval(int64) { w.mcu = -1 }

func (w *blockFinder) beginBlock(plane int) {
	w.begun[plane]++
	if w.inWantedBlock(plane) {
		s := w.current(plane)
		s.Lost, s.interval, s.position = false, w.interval, w.position
	}
}

func (w *blockFinder) inWantedBlock(plane int) bool {
	return w.mcu == w.wantedMCU[plane] && w.begun[plane] == w.wantedUnit[plane]+1
}

func (w *blockFinder) Token(o huffman.Observation) {
	if w.layout.Band.Start == 0 && o.Kind != entropy.AC {
		w.beginBlock(o.Plane)
	}
	if w.inWantedBlock(o.Plane) {
		s := w.current(o.Plane)
		s.observed = append(s.observed, o)
	}
	w.position += int64(o.CodeBits + o.ExtraBits)
}

// spell reads the observed tokens' bits from the file. sequence is the finished block in zigzag order.
func (s *blockScan) spell(cursor *dataCursor, sequence dct.Block) {
	s.Tokens = []storedToken{}
	if s.Lost {
		return
	}
	s.Offset, s.Bit = cursor.seek(s.interval, s.position), int(s.position%8)
	position, observed := s.position, s.observed
	if s.Band.Start > 0 && s.Band.High > 0 {
		observed = inFileOrder(observed, s.Band, sequence)
	}
	for _, o := range observed {
		code := cursor.spell(s.interval, position, o.CodeBits)
		bits := cursor.spell(s.interval, position+int64(o.CodeBits), o.ExtraBits)
		position += int64(o.CodeBits + o.ExtraBits)
		if code+bits != "" {
			s.Tokens = append(s.Tokens, storedToken{tokenText(o, bits, s.Band), code, bits})
		}
	}
}

// inFileOrder deals out a block's correction bits, which are observed as one sum at its end.
// Each symbol is followed by one for each known coefficient that its run passes (T.81 G.1.2.3).
func inFileOrder(observed []huffman.Observation, band entropy.Band, sequence dct.Block) (ordered []huffman.Observation) {
	last := slices.IndexFunc(observed, func(o huffman.Observation) bool { return o.Kind == entropy.Raw })
	if last < 0 {
		return observed
	}
	left, place := observed[last].ExtraBits, band.Start
	for _, o := range observed[:last] {
		ordered = append(ordered, o)
		if isEOB(o.Symbol) {
			break
		}
		passed := 0
		for zeros := int(o.Symbol >> 4); place <= band.End && zeros >= 0; place++ {
			if v := sequence[place]; max(v, -v)>>band.High != 0 {
				passed++
			} else {
				zeros--
			}
		}
		passed = min(passed, left)
		ordered, left = append(ordered, huffman.Observation{Kind: entropy.Raw, ExtraBits: passed}), left-passed
	}
	return append(ordered, huffman.Observation{Kind: entropy.Raw, ExtraBits: left})
}

func isEOB(symbol uint8) bool { return symbol&15 == 0 && symbol != entropy.ZRL }

// tokenText says what a token means, in the notation of entropy.Token.
func tokenText(o huffman.Observation, bits string, band entropy.Band) string {
	magnitude, _ := strconv.ParseUint(bits, 2, 16) // no bits are 0
	value := entropy.Extend(o.ExtraBits&15, uint16(magnitude))
	run := int(o.Symbol >> 4)
	switch {
	case o.Kind == entropy.Raw:
		return "refine"
	case o.Kind == entropy.DC:
		return entropy.DCToken(0, value).String()
	case isEOB(o.Symbol) && run > 0 && band.Start > 0:
		return fmt.Sprintf("EOB × %d", 1<<run+int(magnitude))
	case isEOB(o.Symbol):
		run = 0
	}
	return entropy.ACToken(0, run, value).String()
}
