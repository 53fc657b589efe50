//go:build !amd64 || purego

package tune

import "github.com/jpegkit/jpegkit/dct"

func lumaVector(_ []float32, _, _, _ []byte, _ *lumaMix) int { return 0 }
func forwardVector([]dct.Block, []float32, int) int          { return 0 }
func saturatedVector([]saturation, []byte, int) int          { return 0 }
func sharpenVector(_, _, _, _ []byte, _, _ int32) int        { return 0 }
func squaresVector([]int32, []dct.Block) int                 { return 0 }
func compareVector(_, _, _, _ []float32, _ float32) int      { return 0 }
func weighVector(*batch, int, *weigher) int                  { return 0 }

func chooseVector(_ *search, _, _ []dct.Block, _ []float32, _ *[searchBlocks]uint64) int {
	return 0
}
