package huffman

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/internal/codec/mcu"
	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
)

func scanOf(blocks []dct.Block) *entropy.Scan {
	return &entropy.Scan{Planes: []entropy.Plane{{Blocks: blocks, Stride: len(blocks), H: 1, V: 1}}, Cols: len(blocks), Rows: 1}
}

func TestDecoderInvertsTheWriter(t *testing.T) {
	testenv.EachPath(t, func(t *testing.T) {
		r := testpic.Random(3)
		var d Decoder
		for round := range 120 {
			want := make([]dct.Block, 1+r.IntN(200))
			for i := range want {
				want[i] = testpic.Block(r, 1023>>(round%10))
				want[i][63], want[i][62] = int16(r.IntN(9)/8), int16(r.IntN(9)/8) // shortcuts must stop at the block's end
			}
			tokens, tables := new(entropy.Tokenizer).Append(nil, scanOf(want), 0, len(want)), Standard()
			if round%3 > 0 {
				var h Counter
				h.Add(tokens)
				tables = h.Tables()
			}
			data := bytes.ReplaceAll(spellOut(t, tokens, tables), []byte{0xFF, 0}, []byte{0xFF})
			for _, cut := range []int{0, 1} {
				got := scanOf(make([]dct.Block, len(want)))
				require.NoError(t, d.Begin(got, tables, 1<<r.IntN(17)))
				d.Start(data[:len(data)-cut])
				n, err := d.Decode(got, 0, len(want))
				require.Equal(t, []error{nil, io.ErrUnexpectedEOF}[cut], err)
				require.True(t, slices.Equal(want[:n], got.Planes[0].Blocks[:n]) && n >= len(want)-4*cut)
			}
		}
	})
}

// Random tables and random data reach the longest codes and every way to fail.
func TestDecodingKernelsMatchTheirTwinsOnNoise(t *testing.T) {
	r, in, out := testpic.Random(4), testenv.NewFence(t, 4096), testenv.NewFence(t, 4096)
	finished := 0
	for round := range 6000 {
		var dc, ac [256]int
		for range 2 + r.IntN(40) {
			dc[r.IntN(16)], ac[r.IntN(1+r.IntN(16))<<4|r.IntN([]int{16, 16, 2 + round%7/6}[round%3])] = 1<<r.IntN(20), 1<<r.IntN(20)
		}
		tables := &Tables{DC: [4]*Table{Optimal(&dc)}, AC: [4]*Table{Optimal(&ac)}}
		blocks := make([]dct.Block, 12)
		var band entropy.Band
		if round%3 > 0 {
			band = entropy.Band{Start: uint8(1 + r.IntN(3)), End: uint8(63 - r.IntN(2)*r.IntN(60)), Low: uint8(r.IntN(13))}
		}
		if round%3 == 2 {
			band.High = band.Low + 1
			for i := range blocks {
				blocks[i] = testpic.Block(r, 32767)
			}
			for place := range 64 - round%8 { // more correction bits than one load has
				blocks[1][mcu.Zigzag[place]] = int16(1 + r.IntN(32767))
			}
		}
		data := testenv.Against(in, true, append(testpic.Bytes(r, r.IntN(600)), testpic.Bytes(r, mcu.Margin)...))
		decode := func(blocks []dct.Block) string {
			d := Decoder{Lenient: round%5 < 2}
			s := scanOf(blocks)
			s.Progressive, s.Band = round%3 > 0, band
			require.NoError(t, d.Begin(s, tables, 1<<(round%16)))
			d.Start(data[:len(data)-mcu.Margin])
			n, err := d.Decode(s, 0, len(blocks))
			finished += n
			fault, found := d.Fault()
			return fmt.Sprint(n, err, d.Position(), fault, found)
		}
		got := testenv.Against(out, round%2 == 0, blocks)
		outcome := decode(got)
		testenv.Portable(func() { require.Equal(t, decode(blocks), outcome, "round %d", round) })
		require.True(t, slices.Equal(blocks, got), "round %d", round)
	}
	require.Greater(t, finished, 20000)
}

func TestDecoderRefusesMisuse(t *testing.T) {
	var d Decoder
	s := scanOf(make([]dct.Block, 1))
	_, err := d.Decode(s, 0, 1)
	require.ErrorIs(t, err, errNoScan)
	require.ErrorContains(t, d.Begin(s, &Tables{}, 0), "not defined")
	wrong := Standard()
	wrong.DC[0] = wrong.AC[0]
	require.ErrorContains(t, d.Begin(s, wrong, 0), "category over 15")
	require.PanicsWithValue(t, "huffman: tables is nil; Standard returns those of T.81 K.3", func() { _ = d.Begin(s, nil, 0) })
	require.NoError(t, d.Begin(s, Standard(), 0))
	s.Planes[0].Blocks = nil
	require.PanicsWithValue(t, "entropy: a plane's Blocks are too few for the scan", func() { _, _ = d.Decode(s, 0, 1) })
}
