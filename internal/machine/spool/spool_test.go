package spool

import (
	"bytes"
	"io"
	"math/rand/v2"
	"slices"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/require"
)

func TestFileGivesBackWhatWasWritten(t *testing.T) {
	var f File
	defer f.Release()
	for _, size := range []int{3*Chunk + 5, 0, 1, Chunk, Chunk + 1} {
		want := make([]byte, size)
		_, _ = rand.NewChaCha8([32]byte{byte(size)}).Read(want)
		f.Reset()
		for part := range slices.Chunk(want, 40000) {
			_, _ = f.Write(part)
		}
		require.Equal(t, want, f.Bytes())
		require.NoError(t, iotest.TestReader(io.NewSectionReader(&f, 0, int64(f.Len())), want))
		var written bytes.Buffer
		n, err := f.WriteTo(&written)
		require.NoError(t, err)
		require.EqualValues(t, size, n)
		require.Equal(t, string(want), written.String())
	}
}
