package reader

import (
	"bytes"
	"errors"
	"slices"

	"github.com/jpegkit/jpegkit/internal/codec/fault"
	"github.com/jpegkit/jpegkit/jfif"
)

// An audit accounts for every byte of a file that is to be written again.
//
// A decoder passes over what it cannot use, and the picture is none the worse. A rewrite
// would destroy those bytes, and they may be a video, or the rest of a picture whose
// MCUs were used up early by damage. So the segments and the MCUs claim their bytes
// as they are read, and the gaps between the claims may hold nothing but padding.
//
// A nil audit does nothing.
type audit struct {
	held     []byte // the input so far, from offset base on
	base     int64
	most     int   // bytes that may be unclaimed
	claimed  int64 // all before this offset is accounted for
	position int64 // the same place in the scan's unstuffed data
	finding  error // the first gap that is not padding; the audit ends with it
}

// Write takes in more of the input.
func (a *audit) Write(p []byte) (int, error) {
	if !a.isOn() {
		return len(p), nil
	}
	if rest := a.unclaimed(); len(rest) <= len(a.held)/2 {
		a.held, a.base = a.held[:copy(a.held, rest)], a.claimed
	}
	if len(a.unclaimed()) > a.most {
		return 0, fault.Limit("the data from byte %d is no part of the picture, and is over the limit (MaxMetadata)", a.claimed)
	}
	a.held = append(a.held, p...)
	return len(p), nil
}

func (a *audit) isOn() bool { return a != nil && a.finding == nil }

func (a *audit) unclaimed() []byte { return a.held[a.claimed-a.base:] }

// gap returns the bytes between the last claim and an offset.
func (a *audit) gap(end int64) []byte { return a.unclaimed()[:max(end-a.claimed, 0)] }

// claim accounts for the bytes from one offset up to another, and judges those before them.
func (a *audit) claim(from, to int64) {
	if !a.isOn() {
		return
	}
	if gap := a.gap(from); !isPadding(gap) {
		a.finding = fault.DataLost("%d bytes from byte %d belong to no segment and no MCU, and a rewrite would drop them", len(gap), a.claimed)
	}
	a.claimed = to
}

// claimData accounts for a segment's data, up to a position.
func (a *audit) claimData(p *CodedSegment, position int64) {
	if a.isOn() && a.claimed <= p.offset {
		a.claim(p.offset, p.offset)
		a.position = p.start
	}
	if a.isOn() {
		a.claimed += int64(stuffedLength(a.unclaimed(), int(position-a.position)))
		a.position = position
	}
}

// stuffedLength returns how many bytes of coded data hold n unstuffed ones (T.81 B.1.1.5).
func stuffedLength(data []byte, n int) (length int) {
	for n > 0 && length < len(data) {
		part := data[length:min(length+n, len(data))]
		i := bytes.IndexByte(part, 0xFF)
		if i < 0 {
			return length + len(part)
		}
		length, n = length+i, n-i-1
		for length < len(data) && data[length] == 0xFF { // fill bytes may come before the zero
			length++
		}
		length = min(length+1, len(data))
	}
	return length
}

// mostStrayBytes is how many bytes of a gap may say something. A restart marker has one.
const mostStrayBytes = 8

// isPadding reports whether a gap holds next to nothing: zeros, fill bytes, runs of one byte, and a few strays.
func isPadding(gap []byte) bool {
	strays := 0
	for i := 0; i < len(gap) && strays <= mostStrayBytes; i++ {
		if b := gap[i]; !isFiller(b) && (i == 0 || b != gap[i-1]) {
			strays++
		}
	}
	return strays <= mostStrayBytes
}

func isFiller(b byte) bool { return b == 0 || b == 0xFF }

// isUnderstood reports whether a segment is one that a rewrite keeps, or writes anew.
func isUnderstood(m jfif.Marker) bool {
	return IsMetadata(m) || definesTables(m) || m.IsFrame() || m == jfif.SOI || m == jfif.EOI || m == jfif.SOS || m == jfif.DNL
}

// surplus returns the bytes at the end of such a segment that have no meaning. Adobe's is written anew, from its transform alone.
func surplus(s jfif.Segment) int {
	const adobeLen = 12 // T.872 6.5.3
	if _, isAdobe := jfif.ParseAdobe(s.Payload); isAdobe && s.Marker == jfif.APP14 {
		return len(s.Payload) - adobeLen
	}
	return 0
}

// endWithoutEOI is called after the last scan of an audited picture. If no EOI follows in
// good order, it takes all after the last MCU for the trailer: some phones put a video there.
// Where an arithmetic coder's data ends is not known to the byte.
func (r *Reader) endWithoutEOI() (ended bool) {
	a, file := r.damage.audit, &r.markers.file
	if !a.isOn() || r.damage.first != nil || r.header.arithmetic() {
		return false
	}
	isRegular := r.goesOnInOrder()
	gap := a.gap(file.Offset())
	if !beginsVideo(gap) && (isRegular || looksCoded(gap)) {
		return false
	}
	endsHere := r.scan.data.err != nil || r.scan.data.next == jfif.SOI
	if !endsHere || slices.ContainsFunc(gap, func(b byte) bool { return !isFiller(b) }) {
		r.markers.passedOver = gap
	}
	return true
}

// beginsVideo looks for the box that opens an MP4 file (ISO/IEC 14496-12, 4.3), with room for a label before it.
func beginsVideo(data []byte) bool { return bytes.Contains(data[:min(len(data), 64)], []byte("ftyp")) }

// looksCoded reports whether data's first 0xFF is followed by a zero or a restart marker, as in a scan.
func looksCoded(data []byte) bool {
	_, after, _ := bytes.Cut(data, []byte{0xFF})
	return len(after) > 0 && (after[0] == 0 || isRestart(jfif.Marker(after[0])))
}

// goesOnInOrder reports whether segments that may follow a scan lead from here to EOI, or to a further progressive scan.
func (r *Reader) goesOnInOrder() (found bool) {
	a, file := r.damage.audit, &r.markers.file
	file.LookAhead(a.most, func() {
		for {
			start := file.Offset()
			s, err := file.Next()
			if err != nil || !isPadding(a.gap(file.MarkerOffset())[start-a.claimed:]) {
				return
			}
			found = s.Marker == jfif.EOI || s.Marker == jfif.SOS && r.header.progressive()
			if !IsMetadata(s.Marker) && !definesTables(s.Marker) && s.Marker != jfif.DNL {
				return
			}
		}
	})
	return found
}

// endAudit returns what the audit has found, if there is one, in a picture whose reading stopped for a reason.
func (r *Reader) endAudit(reason error) error {
	a := r.damage.audit
	if a == nil {
		return nil
	}
	if _, malformed := errors.AsType[fault.Format](reason); malformed && !r.markers.endedAtSOI() {
		r.damage.note(fault.Both{fault.ErrDataLost, reason})
	}
	end := r.markers.file.Offset() - int64(len(r.markers.passedOver))
	a.claim(end, end)
	r.input.stopCopying()
	return a.finding
}
