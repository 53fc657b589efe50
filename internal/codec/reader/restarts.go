package reader

import "github.com/jpegkit/jpegkit/jfif"

// restarts matches the segments of a scan's data with the restart intervals that
// it should have (T.81 E.2.4). Markers count modulo 8, which tells where a segment
// belongs after others were lost.
type restarts struct {
	data      *Window
	intervals int // in the scan
	// emptyIsData is for arithmetic coding, which can code an interval in no bytes.
	// Otherwise an empty last segment is a marker too many, which some encoders write.
	emptyIsData bool
	horizon     int64 // the offset beyond which segments are not counted

	counted  bool
	segments int // in the scan, or 0 if it is too long to tell
}

// markerBefore returns the marker that precedes an interval, from the second on (T.81 B.2.1).
func markerBefore(interval int) jfif.Marker { return jfif.RST0 + jfif.Marker((interval-1)%8) }

// find reports whether an interval after the first has data. If so, that is the window's current segment.
func (r *restarts) find(interval int) bool {
	if r.exhausted() {
		return false
	}
	wanted, current, following := markerBefore(interval), r.data.segment(0), r.following()
	doubled := current.size() == 0 && following == wanted
	switch {
	case current.marker == wanted && !doubled:
		return true
	case following == markerBefore(interval+1), r.segmentsLeft() == r.intervals-interval:
		return true // only the marker's number is wrong
	case following == wanted:
		r.data.dropSegment() // a marker too many
		return true
	}
	return false
}

// exhausted reports whether no segment with data is left.
func (r *restarts) exhausted() bool {
	w := r.data
	return w.held() == 0 || w.isLast() && w.segment(0).size() == 0 && !r.emptyIsData
}

// following returns the marker after the current segment, or 0 if there is none or it is far away.
func (r *restarts) following() jfif.Marker {
	w := r.data
	if w.held() < 2 || w.segment(0).size() >= visibleBytes {
		return 0
	}
	return w.segment(1).marker
}

// segmentsLeft counts the segments from the current one on. The result is not positive if they are too many to count.
func (r *restarts) segmentsLeft() int {
	w := r.data
	if !r.counted {
		r.counted, r.segments = true, r.countSegments()
	}
	return r.segments - (w.count - w.held())
}

func (r *restarts) countSegments() (n int) {
	w := r.data
	n = w.count
	lastIsEmpty, end := w.segments[len(w.segments)-1].size() == 0, w.file.Offset()
	if !w.ended {
		w.file.LookAhead(int(r.horizon-end), func() {
			var scratch [2]byte
			for {
				start := w.file.Offset()
				_, m, err := w.file.ReadData(nil)
				end = w.file.Offset()
				lastIsEmpty = lastIsEmpty && end == start
				if err != nil || mayEndScan(m) {
					return
				}
				_, _ = w.file.Read(scratch[:])
				if isRestart(m) {
					n, lastIsEmpty = n+1, true
				}
			}
		})
	}
	switch {
	case end >= r.horizon:
		return 0
	case lastIsEmpty && !r.emptyIsData:
		return n - 1
	}
	return n
}
