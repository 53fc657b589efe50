package entropy

import "github.com/jpegkit/jpegkit/internal/codec/mcu"

// A Tokenizer turns scans into tokens. It holds only scratch memory, and its
// zero value is ready for use.
type Tokenizer struct {
	units    []mcu.Unit
	previous [4]int16 // each plane's last DC coefficient
	run      eobRun
	ordered  [16]mcu.ZigzagBlock
	scratch  kernelScratch //nolint:unused,nolintlint // unused only in builds without kernels
}

// Append appends the tokens of the MCUs from..to-1 of s, restart markers
// included. Parts of a scan may be tokenized in any order, or at once by
// several Tokenizers, and then joined; in a progressive scan, a run of EOBs ends
// with its part. The grid's first MCU has its DC coefficients predicted from 0.
func (t *Tokenizer) Append(dst []Token, s *Scan, from, to int) []Token {
	if s.Lossless {
		return appendLossless(dst, s, from, to)
	}
	dc, _ := s.bands()
	t.previous, t.run = s.dcBefore(from), eobRun{}
	for from < to && !s.stopped() {
		if number, ok := s.restartBefore(from); ok {
			dst = append(dst, token(Restart, 0, number, 0))
			t.previous = [4]int16{}
		}
		end := s.intervalEnd(from, to)
		mcu.Spans(from, end, s.Cols, func(row, from, to int) bool {
			if s.stopped() {
				return false
			}
			t.units = mcu.Row(t.units[:0], s.Planes, row, s.Cols)
			switch u := &t.units[0]; {
			case !s.Progressive:
				dst = t.appendSequential(dst, from, to)
			case dc:
				dst = t.appendDC(dst, s.Band, from, to)
			case len(t.units) > 1:
				panic("entropy: an AC scan has one block an MCU")
			default:
				dst = t.appendAC(dst, s.Band, u.Blocks[from:to], u.ACTable)
			}
			return true
		})
		t.run.end(dst)
		from = end
	}
	clear(t.units) // let go of the caller's blocks
	return dst
}

func (t *Tokenizer) appendSequential(dst []Token, from, to int) []Token {
	dst, from = t.sequentialVector(dst, from, to)
	for x := from; x < to; x++ {
		for i := range t.units {
			u := &t.units[i]
			b := u.Block(x)
			dst = AppendBlock(dst, b, t.previous[u.Plane], u.DCTable, u.ACTable)
			t.previous[u.Plane] = b[0]
		}
	}
	return dst
}
