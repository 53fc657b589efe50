// Package jpeg reads and writes JPEG files. It takes the place of image/jpeg,
// all of whose names it has. docs/migrating.md has the differences, and what
// importing it does to [image.Decode].
//
// [Encode] takes an image through the layers, one strip of 8 or 16 rows at a
// time: colorspace, dct, quant, entropy and huffman, framed by jfif. A [Writer]
// does the same for a picture that arrives in strips. [Options] also offer
// progressive, arithmetic and lossless coding, 12 bits, metadata, tuning for size
// and a byte budget.
//
// [Decode] reads sequential and progressive files of 8 or 12 bits, and lossless
// ones of 2 to 16, Huffman or arithmetic coded, in gray, YCbCr, RGB, CMYK and YCCK.
// It is as lenient as browsers are. [DecodeWith] adds options; [DecodeHeader],
// [DecodeCoefficients] and [DecodeSamples] stop short of pixels.
//
// Nothing after a picture's EOI is taken from a bufio.Reader, bytes.Buffer,
// bytes.Reader, strings.Reader or io.SectionReader. Other readers can lose up to
// 32 KB more, so read a stream of pictures with a [Decoder]. The byte offsets in
// its errors count from the end of the previous picture.
//
// The functions that take a context check it about once for each row of blocks.
// They cannot interrupt a reader or writer that blocks.
//
// The bytes written and the pixels decoded are the same on every CPU and for
// any number of workers. The caller's reader and writer, and any image type
// from outside the standard library, are used on the calling goroutine only. No
// goroutine outlives a call, and all functions may be called concurrently.
package jpeg
