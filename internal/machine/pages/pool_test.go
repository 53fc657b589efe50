package pages

import (
	"runtime"
	"testing"
	"weak"

	"github.com/stretchr/testify/require"
)

func TestEachClassHasOneSizeWithLittleToSpare(t *testing.T) {
	sizes := map[int]int{}
	for n := int64(smallestClass); n <= largestClass; n += n/50 + 1 {
		class, size := classOf(int(n))
		require.Less(t, class, len(pools))
		require.True(t, size >= int(n) && size-int(n) <= size/5, "%d bytes get %d", n, size)
		require.Zero(t, size%sizeOf[[64]int16]())
		if known, ok := sizes[class]; ok {
			require.Equal(t, known, size)
		}
		sizes[class] = size
		again, _ := classOf(size)
		require.Equal(t, class, again)
	}
}

func TestGetReusesOnlyWholeArraysOfItsClass(t *testing.T) {
	reused := 0
	for range 100 { // a sync.Pool may drop any one item
		blocks := Get[[64]int16](1000)
		require.Len(t, blocks, 1000)
		Put(blocks[:0])
		again := Get[[64]int16](990)
		if &again[0] == &blocks[0] {
			reused++
		}
		Put(again[1:])
		require.NotSame(t, &again[1], &Get[[64]int16](1000)[0])
	}
	require.Greater(t, reused, 30)
	Put[byte](nil)
	require.Empty(t, Get[byte](0))
}

func TestAClassOutOfUseIsCollected(t *testing.T) {
	large := Get[byte](8 << 20)
	watched := weak.Make(&large[0])
	Put(large)
	for range 3 {
		Put(Get[byte](5000))
		runtime.GC()
	}
	require.Nil(t, watched.Value())
}
