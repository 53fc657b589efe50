package jfif

import (
	"bytes"
	"io"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
)

func TestStuffingAndItsInverse(t *testing.T) {
	in, out := testenv.NewFence(t, 1<<12), testenv.NewFence(t, 1<<12)
	testenv.EachPath(t, func(t *testing.T) {
		r := testpic.Random(1)
		for round := range 2000 {
			data, atEnd := testpic.Bytes(r, 1+r.IntN(600)), round%2 == 0
			for range r.IntN(1 + len(data)>>(round%8)) {
				data[r.IntN(len(data))] = 0xFF
			}
			stuffed := bytes.ReplaceAll(data, []byte{0xFF}, []byte{0xFF, 0})
			spare := bytes.Repeat([]byte{7}, r.IntN(2*len(data)))
			room := testenv.Against(out, atEnd, slices.Concat(make([]byte, len(stuffed)), spare))
			require.Equal(t, stuffed, AppendStuffed(room[:0], testenv.Against(in, atEnd, data)))
			require.Equal(t, spare, room[len(stuffed):], "spare capacity is the caller's")

			// Fill bytes and a marker end the data, and more lies beyond.
			reader := NewReader(bytes.NewReader(slices.Concat(stuffed, bytes.Repeat([]byte{0xFF}, 1+round%3), []byte{byte(RST0)}, stuffed)))
			var got []byte
			for next := Marker(0); next != RST0; {
				dst := testenv.Against(out, atEnd, make([]byte, 1+r.IntN(700)))
				n, m, err := reader.ReadData(dst)
				require.NoError(t, err)
				got, next = append(got, dst[:n]...), m
			}
			require.Equal(t, data, got)
			rest, err := io.ReadAll(reader)
			require.NoError(t, err)
			require.Len(t, rest, 2+len(stuffed))
		}
	})
}
