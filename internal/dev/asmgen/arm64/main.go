// Command arm64 writes the NEON kernels into the repository whose root is its argument.
//
// Go's assembler lacks most of the vector instructions that a codec needs. So
// they are encoded here and written as WORDs, each with its mnemonic beside it
// in Arm's syntax; a test has a disassembler confirm them.
package main

import (
	"log"
	"os"
	"path/filepath"
)

var packages = map[string][]func(){
	"colorspace":                 {toYCbCr, toGray, toYCbCr420, toRGBA, flatten, downsample, interpolate, blend},
	"resize":                     {resizeDown, resizeAcross, splitChannels},
	"icc":                        {iccSplineMatrix},
	"dct":                        {forward, inverse},
	"quant":                      {quantize, dequantize},
	"entropy":                    {gather, classify},
	"jfif":                       {stuff, unstuff},
	"huffman":                    {emitTokens, shiftBytes, decodeSequential, decodeFirst, decodeRefine},
	"internal/codec/multistream": {runLanes, sumDC},
	"internal/codec/fused":       {dequantizeRun, fusedInverse, fusedToRGBA},
	"internal/codec/mcu":         {zigzagBlocks, nonzero},
}

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: arm64 ROOT")
	}
	for name, kernels := range packages {
		if err := os.WriteFile(filepath.Join(os.Args[1], name, "kernels_arm64.s"), []byte(generate(kernels)), 0o644); err != nil {
			log.Fatal(err)
		}
	}
}
