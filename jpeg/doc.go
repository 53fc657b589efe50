// Package jpeg reads and writes JPEG files. It takes the place of image/jpeg:
// changing the import path is all that a program needs.
//
// [Encode] takes an image through the layers, one strip of 8 or 16 rows at a
// time: colorspace, dct, quant, entropy and huffman, framed by jfif. A [Writer]
// does the same for a picture that arrives in strips. [Options] also offer
// progressive and arithmetic coding, metadata, tuning for size and a byte budget.
//
// [Decode] reads 8-bit sequential and progressive files, Huffman or arithmetic
// coded, in gray, YCbCr, RGB, CMYK and YCCK, and is as lenient as browsers are.
// [DecodeWith] adds options; [DecodeHeader] and [DecodeCoefficients] stop short of pixels.
//
// Importing this package changes [image.Decode] for the whole program: every JPEG
// file then goes to this decoder, even where image/jpeg is linked too.
//
// The bytes written and the pixels decoded are the same on every CPU and for
// any number of workers. The caller's reader and writer, and any image type
// from outside the standard library, are used on the calling goroutine only. No
// goroutine outlives a call, and all functions may be called concurrently.
package jpeg
