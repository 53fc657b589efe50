package reader

import "github.com/jpegkit/jpegkit/jfif"

// A scan is decoded by one of three coders: Huffman's, the arithmetic one, or the lossless one on top of either.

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
func (d *ScanDecoder) begin(file *jfif.Reader, tables *tables, damage *damage, observer Observer) (err error) {
	sequentialHuffman := !d.scan.arithmetic && !d.Progressive
	d.data.begin(file, dataLayout{d.intervals(), sequentialHuffman}, observer)
	d.restarts = restarts{data: &d.data, intervals: d.intervals(), emptyIsData: d.scan.arithmetic}
	d.restarts.horizon = file.Offset() + min(maxLookAhead/2, int64(d.mcus())*int64(maxMCUBytes(&d.Scan))+windowBytes)
	d.damage, d.decoding = damage, true
	d.next, d.interval, d.intervalEnd, d.reached, d.hasData = 0, 0, 0, 0, false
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
func (d *ScanDecoder) skip(file *jfif.Reader) {
	d.data.begin(file, dataLayout{intervals: d.intervals()}, nil)
	d.decoding, d.next = false, d.mcus()
}

// end passes the rest of the scan's data. The error says why reading cannot go on.
func (d *ScanDecoder) end() error {
	d.data.skipRest()
	return d.data.err
}

// release lets go of all that belongs to the caller or to one file.
func (d *ScanDecoder) release() {
	d.scan, d.damage, d.coder = scan{}, nil, nil
	d.data.release()
	d.huffman.release()
	d.lossless.release()
	d.arithmetic.release()
}
