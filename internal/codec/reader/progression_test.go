package reader

import (
	"errors"
	"io"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/internal/codec/fault"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
)

func TestProgressionFollowsEachBit(t *testing.T) {
	var p progression
	p.reset(2)
	both, second := []int{0, 1}, []int{1}
	for i, s := range []struct {
		components []int
		band       entropy.Band
		want       order
	}{
		{both, entropy.Band{Low: 1}, inOrder},
		{second, entropy.Band{}, repeatsBits},
		{second, entropy.Band{Start: 1, End: 5, Low: 2}, inOrder},
		{second, entropy.Band{Start: 5, End: 63}, repeatsBits},
		{second, entropy.Band{Start: 1, End: 5, High: 2, Low: 1}, inOrder},
		{second, entropy.Band{Start: 1, End: 5, High: 2, Low: 1}, repeatsBits},
		{second, entropy.Band{Start: 1, End: 63, High: 1}, skipsBits},
		{both, entropy.Band{High: 1}, inOrder},
		{[]int{0}, entropy.Band{Start: 1, End: 63}, inOrder},
	} {
		require.Equal(t, []bool{i > 0, false}, []bool{p.hasAllDC(), p.complete()}, "scan %d", i)
		require.Equal(t, s.want, p.check(s.components, s.band), "scan %d", i)
		if s.want != repeatsBits {
			p.add(s.components, s.band)
		}
	}
	require.True(t, p.complete())
}

func TestVerdict(t *testing.T) {
	var none, dcOnly, whole progression
	for p, end := range map[*progression]uint8{&dcOnly: 0, &whole: 63} {
		p.reset(1)
		p.add([]int{0}, entropy.Band{End: end})
	}
	none.reset(1)
	earlier, cut, malformed, failed := fault.DataLost("earlier"), fault.CutOff(9), fault.Format("bad"), errors.New("disk")

	var undamaged damage
	for _, reason := range []error{nil, cut, malformed} {
		require.NoError(t, undamaged.verdict(reason, &whole, 0))
		require.Equal(t, earlier, (&damage{first: earlier}).verdict(reason, &whole, 0))
	}
	require.Equal(t, failed, (&damage{first: earlier}).verdict(failed, &whole, 0))
	require.NoError(t, undamaged.verdict(nil, &dcOnly, 0))
	require.ErrorIs(t, undamaged.verdict(cut, &dcOnly, 0), io.ErrUnexpectedEOF)
	require.ErrorIs(t, undamaged.verdict(malformed, &dcOnly, 0), fault.ErrDataLost)
	require.ErrorIs(t, undamaged.verdict(nil, &none, 0), fault.ErrDataLost)
}

func TestWorkMeterAllowsAHundredPasses(t *testing.T) {
	const side = 2048 // blocks
	first := entropy.Scan{Planes: []entropy.Plane{{H: 1, V: 1}}, Cols: side, Rows: side}
	refinement := first
	refinement.Band = entropy.Band{Start: 1, End: 63, High: 1}
	for scan, want := range map[*entropy.Scan]int{&first: 100, &refinement: 12} {
		m, scans := newWorkMeter(Limits{}, &frame.Frame{Components: []frame.Component{{Cols: side, Rows: side}}}), 0
		for m.charge(scan, 0) == nil {
			scans++
		}
		require.Equal(t, want, scans)
		require.NoError(t, m.charge(scan, 10<<20), "bytes pay for more")
	}
}
