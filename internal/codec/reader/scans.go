package reader

import (
	"cmp"

	"github.com/jpegkit/jpegkit/internal/codec/fault"
	"github.com/jpegkit/jpegkit/jfif"
)

// This file goes through a frame's scans, as T.81 Figure E.7 does. A Reader that stands at the
// first scan's data goes in. Each scan's decoder is made ready, and a verdict on the file comes out.

// Begin is SettleSize and then BeginFirstScan.
func (r *Reader) Begin() error {
	if err := r.SettleSize(); err != nil {
		return err
	}
	return r.BeginFirstScan()
}

// SettleSize checks the picture's size against the limits and the data. After it, the picture is worth its memory.
func (r *Reader) SettleSize() error {
	if err := r.options.checkPixels(r.Frame.Width, r.Frame.Height); err != nil {
		return err
	}
	r.firstScanAt, r.statedHeight = r.markers.file.Offset(), r.Frame.Height
	if r.options.MaxUnread == 0 && !r.InOneScan() {
		r.input.stopCopying() // StartOver is only for one scan
	}
	r.Frame.LayOut()
	r.progression.reset(len(r.Frame.Components))
	if err := r.fitHeightToData(); err != nil {
		return err
	}
	r.work = newWorkMeter(r.options.Limits, &r.Frame)
	return nil
}

// InOneScan reports whether the first scan holds the whole picture, so that it
// can be read a strip at a time.
func (r *Reader) InOneScan() bool {
	return !r.header.progressive() && !r.Frame.Lossless && len(r.header.scan.Components) == len(r.Frame.Components)
}

// BeginFirstScan readies the entropy decoder, once the size is settled.
func (r *Reader) BeginFirstScan() error { return r.beginScan() }

// beginScan checks the scan header against the frame and the scans so far, and
// readies the entropy decoder (T.81 Figure E.8).
func (r *Reader) beginScan() error {
	if err := r.work.countScan(); err != nil {
		return err
	}
	if err := r.describeScan(); err != nil {
		return err
	}
	s, offset := &r.scan.scan, r.markers.file.MarkerOffset()
	switch r.progression.check(s.components, s.Band) {
	case repeatsBits:
		// Skipping it bounds the work: each bit of each coefficient is read once at most.
		r.damage.note(fault.DataLost("the scan at byte %d sends bits a second time", offset))
		r.scan.skip(&r.markers.file)
		return nil
	case skipsBits:
		r.damage.note(fault.DataLost("a scan is missing before the one at byte %d", offset))
	}
	if err := r.work.charge(&s.Scan, offset); err != nil {
		return err
	}
	var err error
	if s.Lossless {
		// It may have to be read twice, so for now it is only checked.
		r.markers.file.LookAhead(0, func() { err = r.scan.begin(&r.markers.file, r.markers.tables, &r.damage, nil) })
	} else {
		err = r.scan.begin(&r.markers.file, r.markers.tables, &r.damage, r.options.Observer)
	}
	if err != nil {
		return r.markers.malformed("%v", err)
	}
	r.progression.add(s.components, s.Band)
	return nil
}

// describeScan works out the scan's layout, and gives new components their quantization tables.
func (r *Reader) describeScan() error {
	s := &r.scan.scan
	if err := s.describe(&r.header, &r.Frame, r.markers.tables.restartInterval); err != nil {
		return r.markers.locate(err)
	}
	for _, i := range s.components {
		c := r.header.Components[i]
		if r.progression.hasAny(i) && !s.Progressive {
			return r.markers.malformed("component %d has two sequential scans", c.ID)
		}
		// A table may be replaced once the component's first scan has begun (T.81 B.2.2).
		if !r.progression.hasAny(i) && !s.Lossless {
			if !r.markers.tables.quantDefined[c.QuantTable] {
				return r.markers.malformed("quantization table %d is not defined", c.QuantTable)
			}
			r.Frame.Components[i].Table = r.markers.tables.quant[c.QuantTable]
		}
	}
	return nil
}

// endScan passes what is left of the scan's data. The error says why no marker follows it.
func (r *Reader) endScan() error {
	if r.scan.decoding {
		r.progression.reach(r.scan.reached, r.scan.mcus())
	}
	return r.scan.end()
}

// Finish reads the rest of the picture, up to EOI, and returns the verdict on the file.
func (r *Reader) Finish() error {
	reason := r.readToEOI()
	return cmp.Or(r.damage.verdict(reason, &r.progression, r.markers.file.MarkerOffset()), r.endAudit(reason))
}

// readToEOI reads the scans after the first (T.81 Figure E.7).
func (r *Reader) readToEOI() error {
	err, checkedEnd := r.endScan(), false
	for {
		if r.progression.complete() && !checkedEnd {
			checkedEnd = true
			if r.endWithoutEOI() {
				return err
			}
		}
		if err != nil {
			return err
		}
		var s jfif.Segment
		s, err = r.markers.next()
		if err != nil || s.Marker == jfif.EOI {
			return err
		}
		surplusScan := s.Marker == jfif.SOS && !r.header.progressive() && r.progression.complete()
		switch {
		case s.Marker == jfif.SOI || s.Marker.IsFrame() || surplusScan:
			err = r.markers.malformed("another picture begins")
		case s.Marker == jfif.SOS:
			err = r.readLaterScan(s)
		}
	}
}
