// Package photo does the whole job of a server that takes pictures from strangers:
// a file goes in, and JPEG files come out, upright, in sRGB, and with nothing private unless that is asked for.
//
// [Open] a file, ask its [Photo.Info], and then derive what you need: [Photo.Encode] makes
// a picture of any size, [Photo.EncodeAll] several from one decode, [Photo.Copy] a cleaned
// original without loss, and [Photo.Image] pixels for another encoder. JPEG is always
// read. Package [github.com/jpegkit/jpegkit/photo/formats] has the other formats.
//
// Errors are the same for every format:
//
//	image.ErrFormat        the format is unknown, or was not asked for
//	jpeg.UnsupportedError  a form that is not read, a JPEG that needs AnyJPEG, or Copy of another format
//	jpeg.FormatError       the file is not valid
//	jpeg.ErrLimit          over a limit, which the text names; or MaxBytes or Score cannot be met
//	jpeg.ErrDataLost       the file is cut off or damaged
//	jpeg.ErrOptions        options are out of range, conflict, or do not suit the picture
//
// Any other error is the caller's own: of its reader, its writer or its context. A call
// that fails writes nothing, unless a writer itself failed. The exception is a damaged
// JPEG, which gives what is there, with jpeg.ErrDataLost and [Result.Bytes] above 0.
package photo
