package huffman

import (
	"bytes"
	"fmt"
	"io"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/jfif"
)

var grayScan = jfif.Scan{Components: []jfif.ScanComponent{{ID: 1}}, Band: entropy.Band{End: 63}}

// spellOut codes tokens through a string of ones and zeros.
func spellOut(t *testing.T, tokens []entropy.Token, tables *Tables) (data []byte) {
	dc, err := tables.DC[0].Codes()
	require.NoError(t, err)
	ac, err := tables.AC[0].Codes()
	require.NoError(t, err)
	var bits strings.Builder
	flush := func() {
		for s := bits.String() + "1111111"; len(s) >= 8; s = s[8:] {
			b, _ := strconv.ParseUint(s[:8], 2, 8)
			if data = append(data, byte(b)); b == 0xFF {
				data = append(data, 0)
			}
		}
		bits.Reset()
	}
	for _, token := range tokens {
		switch token.Kind() {
		case entropy.Restart:
			flush()
			data = append(data, 0xFF, 0xD0+token.Symbol())
		case entropy.DC:
			bits.WriteString(dc[token.Symbol()].String())
		default:
			bits.WriteString(ac[token.Symbol()].String())
		}
		if extra, n := token.Bits(); n > 0 {
			fmt.Fprintf(&bits, "%0*b", n, extra)
		}
	}
	flush()
	return data
}

func TestWriterEmitsCodesStuffingPaddingAndRestarts(t *testing.T) {
	testenv.EachPath(t, func(t *testing.T) {
		r := testpic.Random(2)
		var w Writer
		for round := range 60 {
			blocks := make([]dct.Block, 1+r.IntN(30)*r.IntN(60))
			for i := range blocks {
				blocks[i] = testpic.Block(r, 1023>>(round%8))
			}
			scan := entropy.Scan{
				Planes: []entropy.Plane{{Blocks: blocks, Stride: len(blocks), H: 1, V: 1}},
				Cols:   len(blocks), Rows: 1, RestartInterval: round % 3 * 7,
			}
			tokens, tables := new(entropy.Tokenizer).Append(nil, &scan, 0, len(blocks)), Standard()
			if round%2 == 0 {
				var h Counter
				h.Add(tokens)
				tables = h.Tables()
			}
			var out bytes.Buffer
			cut := r.IntN(len(tokens))
			require.NoError(t, w.Begin(&out, grayScan, tables))
			require.NoError(t, w.Write(tokens[:cut]))
			var part Part
			end := cut + r.IntN(len(tokens)-cut+1)
			w.Code(&part, tokens[cut:(cut+end)/2])
			w.Code(&part, tokens[(cut+end)/2:end])
			require.NoError(t, w.WritePart(&part))
			require.NoError(t, w.Write(tokens[end:]))
			require.NoError(t, w.End())
			header, data, _ := bytes.Cut(out.Bytes(), []byte{0xFF, 0xDA, 0, 8, 1, 1, 0, 0, 63, 0})
			require.Equal(t, []byte{0xFF, 0xC4}, header[:2])
			require.Equal(t, spellOut(t, tokens, tables), data)
		}
	})
}

func TestPackStaysInsideItsBuffers(t *testing.T) {
	in, out := testenv.NewFence(t, 4096), testenv.NewFence(t, 4096)
	var book codebook
	book.reset()
	book.add(entropy.AC, 0, &Table{[16]uint8{0: 1, 12: 1, 15: 1}, []byte{entropy.EOB, 0x01, 0xFF}})
	// The shortest token there is, the longest that AVX-512 takes four of, and the longest of all.
	lengths := map[entropy.Token]int{entropy.ACToken(0, 0, 0): 1, entropy.ACToken(0, 0, 1): 14, entropy.ACToken(0, 15, 32767): 31}
	testenv.EachWidth(t, func(t *testing.T) {
		for token, length := range lengths {
			var tokens []entropy.Token
			for n := 1; n < 200; n++ {
				tokens = append(tokens, token)
				want := make([]byte, packedSize(n))
				got := testenv.Against(out, true, want)
				written, taken := pack(got, testenv.Against(in, true, tokens), &book, &bitBuffer{0x7F, 7})
				testenv.Portable(func() { pack(want, tokens, &book, &bitBuffer{0x7F, 7}) })
				require.Equal(t, []int{(7 + length*n) / 8, n}, []int{written, taken})
				require.Equal(t, want[:written], got[:written])
			}
		}
	})
}

func TestEveryTableIsLookedUpAlikeOnEveryPath(t *testing.T) {
	r := testpic.Random(3)
	var tokens []entropy.Token
	for i := range 20000 {
		table, value := uint8(r.IntN(1+i/5000)), int16(r.IntN(31)-15)
		tokens = append(tokens, entropy.DCToken(uint8(r.IntN(4)), value), entropy.ACToken(table, r.IntN(16), value|1))
	}
	var counter Counter
	counter.Add(tokens)
	scan := jfif.Scan{Band: entropy.Band{End: 63}}
	for id := range uint8(4) {
		scan.Components = append(scan.Components, jfif.ScanComponent{ID: id, DCTable: id, ACTable: id})
	}
	code := func(tokens []entropy.Token) ([]byte, error) {
		var out bytes.Buffer
		var w Writer
		var part Part
		require.NoError(t, w.Begin(&out, scan, counter.Tables()))
		w.Code(&part, tokens)
		_ = w.WritePart(&part) // End repeats any error
		err := w.End()
		return out.Bytes(), err
	}
	var want []byte
	testenv.Portable(func() { want, _ = code(tokens) })
	testenv.EachPath(t, func(t *testing.T) {
		got, err := code(tokens)
		require.NoError(t, err)
		require.Equal(t, want, got)
		_, err = code(append([]entropy.Token{entropy.ACToken(1, 9, 999)}, tokens...))
		require.ErrorContains(t, err, "table 1 has no code")
	})
}

func TestWriterRefusesMisuse(t *testing.T) {
	var w Writer
	require.ErrorIs(t, w.Write(nil), errNoScan)
	require.ErrorContains(t, w.Begin(io.Discard, grayScan, &Tables{}), "nil")
	require.NoError(t, w.Begin(io.Discard, grayScan, Standard()))
	require.ErrorContains(t, w.Write([]entropy.Token{entropy.ACToken(0, 0, 1024)}), "no code for (0,11)(1024)")
	require.Error(t, w.End())
}

func TestAHeaderThatLeavesOutATokenIsBlamed(t *testing.T) {
	for _, c := range []struct {
		band  entropy.Band
		token entropy.Token
		want  string
	}{
		{entropy.Band{}, entropy.ACToken(0, 0, 0), "the scan's Band is unset, which leaves out the AC token EOB; a sequential scan needs End: 63"},
		{entropy.Band{Start: 1, End: 63}, entropy.DCToken(0, 3), "the scan's Band {Start:1 End:63 High:0 Low:0} leaves out the token (2)(3)"},
		{entropy.Band{End: 63}, entropy.DCToken(1, 3), "table 1 has no code for (2)(3), as none of the scan's Components names that table"},
		{entropy.Band{End: 63}, entropy.ACToken(0, 0, 1024), "table 0 has no code for (0,11)(1024)"},
	} {
		var w Writer
		require.NoError(t, w.Begin(io.Discard, jfif.Scan{Components: grayScan.Components, Band: c.band}, Standard()))
		require.EqualError(t, w.Write([]entropy.Token{c.token}), "huffman: "+c.want)
	}
	require.PanicsWithValue(t, "huffman: tables is nil; Standard and Counter.Tables make some", func() {
		_ = new(Writer).Begin(io.Discard, grayScan, nil)
	})
}

type shortWriter struct{}

func (shortWriter) Write(p []byte) (int, error) { return len(p) - 1, nil }

func TestAShortWriteIsAnError(t *testing.T) {
	var w Writer
	require.NoError(t, w.Begin(shortWriter{}, grayScan, Standard()))
	require.ErrorIs(t, w.End(), io.ErrShortWrite)
}
