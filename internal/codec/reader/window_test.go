package reader

import (
	"bytes"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/codec/fault"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/jfif"
)

// windowOn returns a window on the coded data of a scan.
func windowOn(t *testing.T, data string, layout dataLayout) *Window {
	file := jfif.NewReader(strings.NewReader("\xFF\xD8" + data))
	_, err := file.Next()
	require.NoError(t, err)
	w := new(Window)
	w.begin(file, layout, nil)
	w.show(0)
	return w
}

// readSegment returns all of the current segment, and drops it.
func readSegment(w *Window) (data []byte) {
	for position := w.segment(0).start; position < w.segment(0).end || !w.isWhole(); {
		w.show(position)
		data = append(data, w.from(position)...)
		position = w.segment(0).end
	}
	w.dropSegment()
	return data
}

func TestWindowGivesEverySegmentInBoundedMemory(t *testing.T) {
	r := testpic.Random(1)
	var segments [][]byte
	var coded []byte
	for i := range 2 * windowSegments {
		size := r.IntN(4)
		if i%3000 == 7 {
			size = 3 * windowBytes
		}
		if i > 0 {
			coded = jfif.AppendMarker(coded, markerBefore(i))
		}
		segments = append(segments, testpic.Bytes(r, size))
		coded = jfif.AppendStuffed(coded, segments[i])
	}
	w := windowOn(t, string(coded)+"\xFF\xD9", dataLayout{})
	for i, want := range segments {
		require.True(t, bytes.Equal(want, readSegment(w)), "segment %d", i)
		require.LessOrEqual(t, len(w.memory), windowBytes)
		require.LessOrEqual(t, len(w.segments), windowSegments)
	}
	require.Equal(t, []any{0, true, jfif.EOI, nil}, []any{w.held(), w.ended, w.next, w.err})
}

func TestWindowTreatsStrayMarkersByTheScan(t *testing.T) {
	const data = "a\xFF\x33b\xFF\xE5c\xFF\xD0d"
	for layout, want := range map[dataLayout]string{
		{1, false}: `["a"] APP5`,
		{1, true}:  `["a\xff3b"] APP5`,
		{2, false}: `["a" "d"] marker 0x00`,
	} {
		w := windowOn(t, data, layout)
		var segments []string
		for w.held() > 0 {
			segments = append(segments, string(readSegment(w)))
		}
		require.Equal(t, want, fmt.Sprintf("%q %v", segments, w.next))
		if w.next == 0 {
			require.ErrorIs(t, w.err, fault.ErrDataLost)
			require.ErrorIs(t, w.err, io.ErrUnexpectedEOF)
		}
	}
}

func TestWindowFindsOffsetsThroughStuffing(t *testing.T) {
	w := windowOn(t, "a\xFF\x00b\xFF\x00c\xFF\xD9", dataLayout{})
	require.Equal(t, []int64{2, 5, 8}, []int64{w.offsetOf(0), w.offsetOf(2), w.offsetOf(4)})
}
