package jpeg

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/internal/mcu"
	"github.com/jpegkit/jpegkit/jfif"
)

// scanState is the scan being decoded, and what earlier ones have covered.
type scanState struct {
	scans        int
	scanHeader   jfif.Scan
	scanInterval int
	scan         entropy.Scan
	members      []int // the component of each plane
	mcus         int
	haveData     bool
	cut          error // why the data ended without a marker

	restarts
	// For each component, masks of places in zigzag order: those that a scan has
	// covered, and at index n those that still lack n bits.
	covered [4]uint64
	lacking [4][14]uint64
}

// begun reports whether every component has its DC coefficients.
func (d *decoder) begun() bool {
	return !slices.ContainsFunc(d.covered[:len(d.frame.Components)], func(m uint64) bool { return m&1 == 0 })
}

// complete reports whether every bit of every coefficient has had its scan.
func (d *decoder) complete() bool {
	for i := range d.frame.Components {
		if d.lacking[i][0] != ^uint64(0) {
			return false
		}
	}
	return true
}

func (d *decoder) lose(err error) {
	if d.lost == nil {
		d.lost = err
	}
}

// readData reads the scan's coded data. If that ends early, there is still a
// picture to make, so the cause is only noted.
func (d *decoder) readData(intervals int) error {
	d.haveData = true
	if d.cut = d.reader.ReadScan(&d.data, intervals); ended(d.cut) {
		d.cut = cutError(d.reader.Offset())
	}
	return d.cut
}

// beginScan checks d.scanHeader, and readies the scan's data and decoder.
func (d *decoder) beginScan() error {
	if d.scans++; d.scans > d.options.MaxScans {
		return because(ErrLimit, "the file has more than the limit of %d scans (MaxScans)", d.options.MaxScans)
	}
	if err := d.describeScan(); err != nil {
		return d.malformed(err.Error())
	}
	d.mcus, d.restarts = d.scan.Cols*d.scan.Rows, restarts{intervals: 1}
	if d.scanInterval > 0 {
		d.intervals = ceilDiv(d.mcus, d.scanInterval)
	}
	if !d.haveData {
		_ = d.readData(d.intervals)
	}
	if !d.isArithmetic() {
		if err := d.huffman.Begin(&d.scan, &d.tables, d.data.Size()); err != nil {
			return d.malformed(err.Error())
		}
	}
	for _, i := range d.members {
		d.cover(i)
	}
	if d.observer != nil {
		d.observer.Scan(d.members, d.scan.Band, &d.data, d.isArithmetic())
	}
	return nil
}

func (d *decoder) describeScan() error {
	header := d.scanHeader
	d.members = d.members[:0]
	for _, c := range header.Components {
		// Some encoders give all components one ID, and mean them in order.
		i := 0
		for i < len(d.header.Components) && (d.header.Components[i].ID != c.ID || slices.Contains(d.members, i)) {
			i++
		}
		switch {
		case i == len(d.header.Components):
			return fmt.Errorf("the scan names component %d, which the frame lacks", c.ID)
		case d.covered[i] != 0 && !d.progressive():
			return fmt.Errorf("component %d has two sequential scans", c.ID)
		case d.covered[i] == 0:
			// A table may be replaced once the component's first scan has begun.
			id := d.header.Components[i].QuantTable
			if !d.quantDefined[id] {
				return fmt.Errorf("quantization table %d is not defined", id)
			}
			d.frame.Components[i].Table = d.quantTables[id]
		}
		d.members = append(d.members, i)
	}
	d.scan = d.frame.scanOver(d.members, d.planes[:0])
	d.scan.Progressive, d.scan.Band = d.progressive(), entropy.Band{End: 63}
	if b := header.Band; d.scan.Progressive {
		if d.scan.Band = b; !b.Valid(len(d.members)) {
			return fmt.Errorf("places %d to %d with bits %d to %d are no progressive band", b.Start, b.End, b.High, b.Low)
		}
	}
	for i, c := range header.Components {
		if b := d.scan.Band; c.DCTable > 3 && b.Start == 0 && b.High == 0 || c.ACTable > 3 && b.End > 0 {
			return errors.New("the scan names a table over 3")
		}
		d.scan.Planes[i].DCTable, d.scan.Planes[i].ACTable = c.DCTable&3, c.ACTable&3
	}
	return nil
}

// cover notes the bits that the scan gives a component.
func (d *decoder) cover(i int) {
	band := d.scan.Band
	span := mcu.Span(band.Start, band.End)
	var ready uint64 // has had all the bits above this scan's
	for n := range d.lacking[i] {
		if n <= int(band.High) {
			ready |= d.lacking[i][n]
		}
		d.lacking[i][n] &^= span
	}
	if band.High > 0 && span&^ready != 0 {
		d.lose(because(ErrDataLost, "a scan is missing before the one at byte %d", d.reader.MarkerOffset()))
	}
	d.covered[i] |= span
	d.lacking[i][band.Low] |= span
}

// decodeScan decodes the whole scan into the frame's blocks.
func (d *decoder) decodeScan() {
	var all [4][]dct.Block
	for i := range d.frame.Components {
		all[i] = d.frame.Components[i].Blocks
	}
	d.decodeMCUs(all, d.mcus)
}

// decodeMCUs decodes the scan's next n MCUs into each component's blocks.
// Those that damage has taken are left as they are.
func (d *decoder) decodeMCUs(blocks [4][]dct.Block, n int) {
	s := &d.scan
	for plane, i := range d.members {
		s.Planes[plane].Blocks = blocks[i]
	}
	for from := 0; from < n; {
		if s.Offset+from == d.intervalEnd {
			d.startInterval()
		}
		to := min(n, d.intervalEnd-s.Offset)
		if d.sound {
			d.decodeRun(from, to)
		}
		from = to
	}
}

// decodeRun decodes MCUs within one restart interval.
func (d *decoder) decodeRun(from, to int) {
	var err error
	if d.isArithmetic() {
		to, err = d.arithmetic.Decode(&d.scan, from, to)
	} else if to, err = d.huffman.Decode(&d.scan, from, to); err == nil && d.scan.Offset+to == d.intervalEnd && d.endsWrongly() {
		err = entropy.ErrCorrupt
	}
	if d.observer != nil && !d.isArithmetic() {
		d.observer.Interval(d.huffman.Position())
	}
	if d.sound = err == nil; d.sound || d.lost != nil {
		return
	}
	fault := "is corrupt"
	if errors.Is(err, io.ErrUnexpectedEOF) {
		fault = "ends early"
		if d.cut != nil && d.piece == d.data.Len() {
			d.lose(d.cut)
		}
	}
	d.lose(because(ErrDataLost, "the coded data from byte %d %s, at MCU %d of %d",
		d.current.Offset, fault, d.scan.Offset+to, d.mcus))
}

// endsWrongly looks at what an interval's MCUs left unread. Stray bytes are
// common and harmless, and then the last byte used is still padded as usual.
// If it is not, damage has thrown the decoder out of step; unless so much is
// left that the header must state fewer rows than were coded.
func (d *decoder) endsWrongly() bool {
	position := d.huffman.Position()
	rest := d.current.Data[position/8:]
	if position%8 == 0 || len(rest) < 2 || d.intervalEnd == d.mcus && 4*len(rest) > (d.data.Size()-len(rest))/d.scan.Rows {
		return false
	}
	mask := byte(0xFF) >> (position % 8)
	return rest[0]&mask != mask && rest[0]&mask != 0
}
