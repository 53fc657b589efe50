package mpf

import (
	"bytes"
	"encoding/binary"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/jfif"
)

const (
	soi, eoi = "\xFF\xD8", "\xFF\xD9"
	scan     = "\xFF\xDA\x00\x02coded\xFF\x00\xFF\xD0data"
	// decoy is a segment that holds the start of an index, as a thumbnail may.
	decoy = "\xFF\xE1\x00\x0E....\xFF\xE2\x00\x06MPF\x00"
)

// index returns a segment that gives the first picture's size and the second one's offset.
func index(size, offset int) string {
	entries := make([]byte, 2*entrySize)
	binary.BigEndian.PutUint32(entries[4:], uint32(size))
	binary.BigEndian.PutUint32(entries[entrySize+8:], uint32(offset))
	return "\xFF\xE2\x00\x40MPF\x00MM\x00*\x00\x00\x00\x08\x00\x01\xB0\x02\x00\x07\x00\x00\x00\x20\x00\x00\x00\x1A\x00\x00\x00\x00" + string(entries)
}

// withIndex returns a picture whose index points just past its end.
func withIndex(before, after string) string {
	const tiffAt = 8
	rest := len(index(0, 0) + after + eoi)
	return soi + before + index(len(soi+before)+rest, rest-tiffAt) + after + eoi
}

func track(t *testing.T, r io.Reader) *Tracker {
	t.Helper()
	tracker := NewTracker(r)
	_, err := io.Copy(io.Discard, tracker)
	require.NoError(t, err)
	return tracker
}

func TestRelinkFindsTheIndexAnywhere(t *testing.T) {
	for _, before := range []string{"", decoy, "stray\xFF\xFF\xFF\xFE\x00\x00", scan} {
		file := withIndex(before, scan+scan)
		stale := file[len(soi+before):][:len(index(0, 0))]
		rewritten := []byte(soi + stale + scan + eoi + "map")
		track(t, iotest.OneByteReader(strings.NewReader(file+"map"))).Relink(rewritten, len("map"))
		require.Equal(t, withIndex("", scan)+"map", string(rewritten))
	}
}

func TestTrackerKeepsNoData(t *testing.T) {
	file := strings.NewReader(withIndex(string(make([]byte, 4<<20)), scan))
	testenv.Bounded(t, 1<<20, func() { track(t, file) })
}

func FuzzTracker(f *testing.F) {
	f.Add([]byte(withIndex(decoy, scan) + "map"))
	f.Add([]byte(withIndex(scan, "")))
	f.Fuzz(func(t *testing.T, file []byte) {
		var tracker *Tracker
		testenv.Bounded(t, 4<<20+int64(len(file)), func() {
			tracker = track(t, iotest.HalfReader(bytes.NewReader(file)))
			tracker.Relink(bytes.Clone(file), 0)
		})
		require.EqualValues(t, len(file), tracker.length)
		r := jfif.NewReader(bytes.NewReader(file))
		for s, err := r.Next(); err == nil && s.Marker != jfif.EOI; s, err = r.Next() {
			if IsIndex(s) {
				require.Equal(t, r.Offset()-int64(len(s.Payload)-len(name)), tracker.index)
				return
			}
		}
	})
}
