// Package fused does the work of several layers in one pass over memory.
//
//	Run.Dequantize  zigzag order to row order, and quant.Dequantize
//	Run.Inverse     those two, and dct.InverseScaled
//	ToRGBA          colorspace.Upsample of Cb and Cr, and colorspace.YCbCrToRGBA
//
// Each gives exactly what those layers give, for any input. Where there is no kernel, the layers are called in order.
package fused
