// Package jpegkit is the overview of a JPEG codec that needs no cgo. It has no
// code of its own. Most programs want package jpeg, which takes the place of
// image/jpeg. docs/migrating.md has the differences, and what importing it does
// to image.Decode.
//
// Each stage of the codec is a package that can be imported alone. In the order
// that a picture passes through them:
//
//	colorspace  RGB to YCbCr, and smaller planes of chroma
//	dct         8x8 blocks of samples to frequencies
//	quant       frequencies to small integers; the step that loses information
//	entropy     zigzag order and run-length symbols
//	huffman     symbols to bits
//	jfif        the markers and segments around those bits
//
// In lossless files, package predict takes the place of dct and quant.
//
// These are the very functions that package jpeg calls. examples/layers goes
// through them by hand, and docs/architecture.md says how they fit together.
//
// Two more stages serve the decoder, and any other picture too:
//
//	resize  planes and pictures to any size
//	icc     colour profiles to sRGB
//
// Built on package jpeg are:
//
//	jpeg/transform  rotating, flipping and cropping without loss
//	photo           the whole job: a stranger's picture in, clean JPEG files of any size out
//	photo/formats   PNG, GIF, WebP and other input for package photo
//	thumbnail       one streaming call on the same pipeline
//	metrics         where the errors and the bits go
//	target          the smallest file that reaches a quality score
//	study           the textbook experiments, as data
package jpegkit
