// Package colorspace is the first stage of a JPEG encoder and the last of a
// decoder. Rows of RGBA or CMYK pixels go in, and rows of Y, Cb and Cr samples
// come out, or the other way round. Planes of chroma are shrunk and enlarged.
//
// YCbCr is JFIF's, with the full range of 0 to 255:
//
//	Y  = 0.299 R + 0.587 G + 0.114 B
//	Cb = (B - Y) / 1.772 + 128
//	Cr = (R - Y) / 1.402 + 128
//
// A row of pixels has four bytes a pixel, as in [image.RGBA]; a row of samples
// has one. The caller owns all memory, and nothing is allocated. Outputs must
// not overlap inputs unless a function allows it. As with an index out of
// range, a slice that is too short for the work causes a panic.
package colorspace
