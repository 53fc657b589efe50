package reader

import (
	"errors"
	"io"
	"math"

	"github.com/jpegkit/jpegkit/internal/codec/fault"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/jfif"
)

// A scanDecoder decodes a scan's MCUs in order, one restart interval after
// another (T.81 Figures E.8 and E.9). Where data is lost it goes on with the next interval.
type scanDecoder struct {
	scan
	data     window
	restarts restarts
	damage   *damage
	locator  Locator // or nil

	huffman    huffmanCoder
	arithmetic arithmeticCoder
	lossless   losslessCoder // works through one of those
	coder      coder         // one of the three

	decoding    bool // as opposed to skipping the scan
	next        int  // MCU
	interval    int  // the number of intervals begun
	intervalEnd int  // the MCU at which the current one ends
	hasData     bool // the current interval has some left
	zeroFilled  bool // it has none, and is being decoded from zeros
	reached     int  // the MCU after the last that had data
}

// A coder runs an entropy decoder over the window's current segment.
type coder interface {
	start()
	// startEmpty begins an interval that has no data. It decodes as if zeros followed, for as long as the coder allows.
	startEmpty()
	// decode reads the MCUs from..to-1 of the scan's planes. It returns to, or else
	// where and why the segment can give no more.
	decode(from, to int) (next int, err error)
	// corruption returns where in the file decoding has first passed over damage.
	corruption() (offset int64, found bool)
	// position returns the first byte that has not been read in full.
	position() int64
	// end returns the first byte of which nothing has been read.
	end() int64
}

// begin readies the decoder for the scan that has been described.
func (d *scanDecoder) begin(file *jfif.Reader, tables *tables, damage *damage, observer Observer) (err error) {
	sequentialHuffman := !d.scan.arithmetic && !d.Progressive
	d.data.begin(file, dataLayout{d.intervals(), sequentialHuffman}, observer)
	d.restarts = restarts{data: &d.data, intervals: d.intervals(), emptyIsData: d.scan.arithmetic}
	d.restarts.horizon = file.Offset() + min(maxLookAhead/2, int64(d.mcus())*int64(maxMCUBytes(&d.Scan))+windowBytes)
	d.damage, d.decoding = damage, true
	d.next, d.interval, d.intervalEnd, d.reached, d.hasData = 0, 0, 0, 0, false
	d.locator, _ = observer.(Locator)
	if observer != nil {
		observer.Scan(d.components, d.Band, d.scan.arithmetic)
	}
	d.data.show(0)
	if d.scan.arithmetic {
		d.coder = &d.arithmetic
		d.arithmetic.begin(&d.Scan, &d.data, tables.conditioning)
	} else {
		d.coder = &d.huffman
		err = d.huffman.begin(&d.Scan, &d.data, &tables.huffman, observer)
	}
	if d.Lossless {
		d.lossless.begin(&d.scan, d.coder)
		d.coder = &d.lossless
	}
	return err
}

// skip takes the place of begin for a scan whose data is to be passed over.
func (d *scanDecoder) skip(file *jfif.Reader) {
	d.data.begin(file, dataLayout{intervals: d.intervals()}, nil)
	d.decoding, d.next = false, d.mcus()
}

// end passes the rest of the scan's data. The error says why reading cannot go on.
func (d *scanDecoder) end() error {
	d.data.skipRest()
	return d.data.err
}

// release lets go of all that belongs to the caller or to one file.
func (d *scanDecoder) release() {
	d.scan, d.damage, d.coder, d.locator = scan{}, nil, nil, nil
	d.data.release()
	d.huffman.release()
	d.lossless.release()
	d.arithmetic.release()
}

func (d *scanDecoder) rowsLeft() int { return d.Rows - d.next/d.Cols }

// outputToFrame makes the rows that follow go to their places in the frame.
func (d *scanDecoder) outputToFrame(f *frame.Frame) {
	d.Offset = 0
	for plane, i := range d.components {
		d.Planes[plane].Blocks = f.Components[i].Blocks
	}
}

// outputToStrip makes the next row go to a strip.
func (d *scanDecoder) outputToStrip(s frame.Strip) {
	d.Offset = d.next - d.next%d.Cols
	for plane, i := range d.components {
		d.Planes[plane].Blocks = s[i]
	}
}

// decodeRow decodes the rest of a row of MCUs. Those that damage has taken are left
// as they are. It reports false if the coder has stopped to wait.
func (d *scanDecoder) decodeRow() (done bool) {
	for end := d.next - d.next%d.Cols + d.Cols; d.next < end; {
		if ahead, ok := d.coder.(*aheadCoder); ok && d.next == d.intervalEnd {
			if n := ahead.takeIntervals(d.interval, d.next-d.Offset, end-d.next, d.damage.audit); n > 0 {
				d.interval, d.next = d.interval+n, d.next+n*d.RestartInterval
				d.intervalEnd, d.reached = d.next, d.next
				continue
			}
		}
		if d.next == d.intervalEnd {
			d.beginInterval()
		}
		to := min(end, d.intervalEnd)
		if d.locator != nil && d.hasData {
			to = d.locate(to)
		}
		switch {
		case d.hasData:
			if pending := d.decodeMCUs(to); pending {
				d.next = d.reached
				return false
			}
		case d.zeroFilled:
			_, err := d.coder.decode(d.next-d.Offset, to-d.Offset)
			d.zeroFilled = err == nil
		}
		d.next = to
	}
	return true
}

// beginInterval finds the next interval's data, and resets the entropy decoder (T.81 E.2.4).
func (d *scanDecoder) beginInterval() {
	d.hasData, d.zeroFilled = d.interval == 0 || d.restarts.find(d.interval), false
	d.interval++
	d.intervalEnd = d.mcus()
	if d.RestartInterval > 0 {
		d.intervalEnd = min(d.intervalEnd, d.next+d.RestartInterval)
	}
	if d.hasData {
		d.coder.start()
		return
	}
	// libjpeg decodes a missing interval as an empty one, and so leaves less of it gray.
	cutOff := d.data.isCutShort()
	d.zeroFilled = !cutOff && d.codesDC() && (d.scan.arithmetic && !d.arithmetic.isOutOfZeros() || d.reached == d.next)
	if d.zeroFilled {
		d.coder.startEmpty()
	} else if d.restarts.exhausted() {
		d.intervalEnd = d.mcus() // all later intervals are missing too
	}
	switch {
	case d.damage.first != nil:
	case cutOff:
		d.damage.note(d.data.err)
	default:
		last := &d.data.segments[min(d.data.first, len(d.data.segments)-1)]
		d.damage.note(fault.DataLost("restart interval %d of %d is missing near byte %d", d.interval, d.restarts.intervals, last.offset))
	}
}

// decodeMCUs decodes up to MCU to, within the current interval.
func (d *scanDecoder) decodeMCUs(to int) (pending bool) {
	next, err := d.coder.decode(d.next-d.Offset, to-d.Offset)
	d.reached = d.Offset + next
	if err == errPending { //nolint:errorlint // it is never wrapped
		return true
	}
	if d.damage.first == nil {
		d.judge(err)
	}
	if a := d.damage.audit; a.isOn() {
		a.claimData(d.data.segment(0), d.coder.end())
	}
	if err == nil && to < d.intervalEnd {
		return false
	}
	inStep := true
	if err == nil && !d.scan.arithmetic {
		inStep = d.huffman.endInterval(to == d.mcus())
	}
	if !inStep && d.damage.first == nil {
		d.damage.note(fault.DataLost("the coded data from byte %d is corrupt: it does not end with MCU %d of %d",
			d.data.segment(0).offset, to, d.mcus()))
	}
	d.hasData = false
	d.data.dropSegment()
	return false
}

// judge notes any damage that the coder has met.
func (d *scanDecoder) judge(err error) {
	offset, corrupt := d.coder.corruption()
	ranOut := errors.Is(err, io.ErrUnexpectedEOF)
	switch {
	case corrupt:
		d.damage.note(fault.DataLost("the coded data is corrupt at byte %d", offset))
	case ranOut && d.data.isLast() && d.data.err != nil:
		d.damage.note(d.data.err)
	case ranOut:
		d.damage.note(fault.DataLost("the coded data from byte %d ends early, at MCU %d of %d", d.data.segment(0).offset, d.reached, d.mcus()))
	case err != nil:
		d.damage.note(fault.DataLost("the coded data from byte %d is corrupt, at MCU %d of %d", d.data.segment(0).offset, d.reached, d.mcus()))
	}
}

// position returns the first byte of the scan's data that is still needed.
func (d *scanDecoder) position() int64 {
	switch {
	case d.hasData:
		return d.coder.position()
	case d.data.held() > 0:
		return d.data.segment(0).start
	}
	return d.data.end()
}

// heightThatFollows returns the height in a DNL segment, if one follows closely, or else 0.
func (d *scanDecoder) heightThatFollows() (height int) {
	w, position := &d.data, d.position()
	if near := w.ended && w.held() <= 2 && w.end()-position <= visibleBytes/2; near && w.next == jfif.DNL {
		w.file.LookAhead(math.MaxUint16, func() { height, _ = heightInDNL(w.file) })
	}
	return height
}

// endsHere reports whether the scan's data ends in good order before the next MCU.
func (d *scanDecoder) endsHere() bool {
	switch {
	case !d.data.isLast() || d.data.err != nil || d.data.next == jfif.DNL || !d.codesDC():
		return false
	case d.next == d.intervalEnd:
		return d.restarts.exhausted()
	}
	return d.hasData && !d.scan.arithmetic && d.huffman.onlyPaddingLeft()
}

// countRows decodes into scratch memory until data is lacking. It returns the
// rows that the data reaches into, or 0 if it does not fill one.
func (d *scanDecoder) countRows(scratch frame.Strip, stopped func() error) (rows int, err error) {
	defer d.arithmetic.release()
	withinData := 0 // rows
	for d.rowsLeft() > 0 && d.reached == d.next && !d.arithmetic.farBeyondData() {
		if d.arithmetic.zeros == 0 {
			withinData = d.next/d.Cols + 1
		}
		d.outputToStrip(scratch)
		d.decodeRow()
		if err := stopped(); err != nil {
			return 0, err
		}
	}
	reached := d.reached
	if d.arithmetic.farBeyondData() {
		reached = withinData*d.Cols - 1
	}
	if reached < d.Cols {
		return 0, nil
	}
	return frame.CeilDiv(reached, d.Cols), nil
}
