// Command amd64 writes the AVX2 and AVX-512 kernels into the repository whose root is its argument.
//
// Go's assembler puts the destination last, and reverses Intel's order of
// sources too: VPSUBW(b, a, dst) is dst = a - b.
package main

import (
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"regexp"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/pass"
	"github.com/mmcloughlin/avo/printer"
)

var packages = map[string][]func(){
	"colorspace":                 {toYCbCr, toYCbCr420, toGray, toRGBA, flatten, downsample, interpolate, blend},
	"resize":                     {resizeDown, resizeAcross, splitChannels},
	"icc":                        {iccSplineMatrix, iccTableMatrix},
	"internal/formats":           {widenTriples},
	"dct":                        {forward, inverse},
	"quant":                      {quantize, dequantize},
	"entropy":                    {gather, classify},
	"huffman":                    {emit, shiftBytes, decodeSequential, decodeFirst, decodeRefine},
	"metrics":                    {blur, opsin, maps, products},
	"internal/codec/tune":        {preciseLuma, preciseForward, saturated, sharpenChroma, blockSquares, compareBlocks, weighBlocks, trellis},
	"internal/codec/multistream": {runLanes, sumDC},
	"internal/codec/fused":       {dequantizeRun, fusedInverse, fusedToRGBA},
	"internal/codec/restore":     {restoreTiles, restoreTransforms, restoreFindNoise, restoreSubtractNoise, restoreMove},
	"internal/codec/render":      {spreadGray, interleave, bigEndian},
	"jfif":                       {stuff, unstuff},
	"predict":                    {runningSum},
	"internal/codec/mcu":         {zigzagBlocks, nonzero},
}

// avx512Packages has the kernels that need AVX-512.
var avx512Packages = map[string][]func(){
	"entropy":                {gatherWide, classifyWide, tokenizeFirst, tokenizeRefinement},
	"huffman":                {emitWide, stuffWide},
	"internal/codec/mcu":     {zigzagBlocksWide, nonzeroWide},
	"internal/codec/tune":    {preciseForwardWide},
	"colorspace":             {toYCbCr, toYCbCr420, toRGBA, interpolate},
	"resize":                 {resizeDown, resizeAcrossWoven, resizeAcrossWide},
	"dct":                    {forward, inverse},
	"quant":                  {quantize, dequantize},
	"internal/codec/fused":   {dequantizeRunWide, fusedInverseWide, fusedToRGBA},
	"internal/codec/restore": {restoreTransforms, restoreFindNoise},
}

// vectorBytes is the width of the kernels that are being written: 32 or 64.
var vectorBytes int

// avo moves on to AVX-512's registers when it runs out of the first sixteen.
var wideRegister = regexp.MustCompile(`\b[XYZ](1[6-9]|[23][0-9])\b`)

func main() {
	if err := run(os.Args[1:]); err != nil {
		log.Fatal(err)
	}
}

func run(args []string) error {
	if len(args) != 1 {
		return errors.New("usage: amd64 ROOT")
	}
	for name, kernels := range packages {
		if err := generate(filepath.Join(args[0], name, "kernels_amd64.s"), kernels, 32); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
	}
	for name, kernels := range avx512Packages {
		if err := generate(filepath.Join(args[0], name, "kernels_avx512_amd64.s"), kernels, 64); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
	}
	return nil
}

func generate(path string, kernels []func(), bytes int) error {
	vectorBytes = bytes
	asm, constants = build.NewContext(), map[string]operand.Mem{}
	asm.ConstraintExpr("!purego")
	for _, kernel := range kernels {
		kernel()
	}
	file, err := asm.Result()
	if err != nil {
		return err
	}
	if err := pass.Compile.Execute(file); err != nil {
		return err
	}
	text, err := printer.NewGoAsm(printer.Config{Name: "internal/dev/asmgen/amd64"}).Print(file)
	if err != nil {
		return err
	}
	if r := wideRegister.Find(text); r != nil && !wide() {
		return fmt.Errorf("out of vector registers: %s needs AVX-512", r)
	}
	return os.WriteFile(path, text, 0o644)
}

// asm collects the instructions.
var asm *build.Context
