package reader

import (
	"io"

	"github.com/jpegkit/jpegkit/entropy"
)

// An encoder drops the zero bytes at the end of an interval, and the decoder
// supplies them again (T.81 D.1.8). Real files need a few. Zeros can go on
// decoding to coefficients for ever, so a file gets only so many.
const (
	freeZeros     = 64 << 10 // in a file, and one more for each of its bytes
	plausibleRun  = 1 << 10  // in an interval; the largest flat picture needs about 100
	zerosAtATime  = 4
	zerosPerStart = 8 // that the decoder looks ahead by, and that are not counted
)

// bytesAtATime is small, so that the data given is nearly the data used.
const bytesAtATime = 16

// An arithmeticCoder feeds the arithmetic decoder from a window (T.81 F.2.4 and G.2).
type arithmeticCoder struct {
	decoder      entropy.ArithmeticDecoder
	scan         *entropy.Scan
	data         *Window
	conditioning entropy.Conditioning

	given    int64 // the position up to which the decoder has the data
	empty    bool
	zeros    int   // supplied in this interval
	allZeros int64 // in the file
	allData  int64
	steps    int64
}

func (c *arithmeticCoder) begin(s *entropy.Scan, data *Window, conditioning entropy.Conditioning) {
	c.scan, c.data, c.conditioning = s, data, conditioning
}

func (c *arithmeticCoder) release() { c.zeros, c.allZeros, c.allData, c.steps = 0, 0, 0, 0 }

func (c *arithmeticCoder) start() {
	c.given, c.empty, c.zeros = c.data.segment(0).start, false, 0
	c.steps += stepsPerStart
	c.decoder.StartReader(c, c.conditioning)
}

func (c *arithmeticCoder) startEmpty() {
	c.empty = true
	c.steps += stepsPerStart
	c.decoder.StartReader(c, c.conditioning)
}

func (c *arithmeticCoder) decode(from, to int) (next int, err error) {
	before := c.decoder.Decisions()
	next, err = c.decoder.Decode(c.scan, from, to)
	c.steps += c.decoder.Decisions() - before + int64(stepsPerUnit*(next-from)*blocksPerMCU(c.scan))
	if !c.empty {
		c.data.show(c.given) // so that the end of the data is in sight when it is near
	}
	return next, err
}

func (c *arithmeticCoder) position() int64 { return c.given }
func (c *arithmeticCoder) end() int64      { return c.given }

// corruption finds none, since the decoder cannot go on after any.
func (c *arithmeticCoder) corruption() (offset int64, found bool) { return 0, false }

func (c *arithmeticCoder) unpaidSteps() int64 { return c.steps - stepsPerByte*c.allData }

func (c *arithmeticCoder) isOutOfZeros() bool { return c.allZeros > freeZeros+c.allData }

// farBeyondData reports whether the interval has taken more zeros than an encoder would have dropped.
func (c *arithmeticCoder) farBeyondData() bool { return c.zeros > plausibleRun }

// Read gives the decoder the current segment, and then zeros. An error tells it that the data is cut.
func (c *arithmeticCoder) Read(p []byte) (int, error) {
	if c.empty {
		return c.readZeros(p)
	}
	c.data.show(c.given)
	if n := copy(p[:bytesAtATime], c.data.from(c.given)); n > 0 {
		c.given, c.allData = c.given+int64(n), c.allData+int64(n)
		return n, nil
	}
	if c.data.isLast() && c.data.err != nil {
		return 0, io.ErrUnexpectedEOF
	}
	c.zeros += zerosAtATime
	return c.readZeros(p)
}

func (c *arithmeticCoder) readZeros(p []byte) (int, error) {
	if c.empty || c.zeros > zerosPerStart {
		c.allZeros += zerosAtATime
		if c.isOutOfZeros() {
			return 0, io.ErrUnexpectedEOF
		}
	}
	clear(p[:zerosAtATime])
	return zerosAtATime, nil
}
