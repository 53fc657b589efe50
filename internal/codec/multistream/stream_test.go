package multistream_test

import (
	"bytes"
	"context"
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/codec/multistream"
	"github.com/jpegkit/jpegkit/internal/codec/reader"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/jpeg"
)

func collect(t *testing.T, file []byte, o reader.Options) (blocks []dct.Block, verdict string) {
	r := reader.Open(&reader.Input{Source: bytes.NewReader(file), Context: t.Context()}, o)
	defer r.Close()
	require.NoError(t, r.ReadToScan())
	require.NoError(t, r.Begin())
	verdict = fmt.Sprint(r.Collect(reader.UntilClose))
	for _, c := range r.Frame.Components {
		blocks = append(blocks, c.Blocks...)
	}
	return blocks, verdict
}

func TestAStreamGivesWhatThePlainDecoderDoes(t *testing.T) {
	accelerated := reader.Options{Workers: 2, Accelerator: func(ctx context.Context, r *reader.Reader, workers int) (bool, error) {
		done, err := multistream.Collect(ctx, r, workers)
		require.True(t, done)
		return done, err
	}}
	m, random := testpic.Scene(640, 480), testpic.Random(1)
	for _, interval := range []int{0, 1, 7, 100} {
		var b bytes.Buffer
		require.NoError(t, jpeg.Encode(&b, m, &jpeg.Options{Quality: 95, RestartInterval: interval}))
		for damage := range 13 {
			file, at := slices.Clone(b.Bytes()), b.Len()/2+random.IntN(b.Len()/3)
			switch {
			case damage == 0:
			case damage%3 == 0:
				file = file[:at]
			case damage%3 == 1:
				file[at] ^= 0x10
			default:
				file = slices.Delete(file, at, at+700)
			}
			want, wantVerdict := collect(t, file, reader.Options{})
			got, verdict := collect(t, file, accelerated)
			require.Equal(t, wantVerdict, verdict)
			require.True(t, slices.Equal(want, got), "interval %d, damage %d", interval, damage)
		}
	}
}
