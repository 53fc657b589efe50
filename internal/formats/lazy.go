package imagefile

import "github.com/jpegkit/jpegkit/internal/codec/raster"

// lazyPicture makes f's picture one that reads the file as its rows are wanted.
// Row y starts at offset + y*stride, and has three bytes a pixel.
func (s *source) lazyPicture(f *File, width, height, offset, stride int64, convert func(dst, src []byte)) {
	f.Image = &raster.Lazy{Width: int(width), Height: int(height), Row: func(dst []byte, y int) {
		// Read into the end of dst: converting from the left never overtakes its input.
		row, own := dst[width:], *s
		if err := own.fill(row, offset+int64(y)*stride); err != nil {
			f.lateError.CompareAndSwap(nil, &err)
		}
		convert(dst, row)
	}}
}

// LateError returns the first failure to read a row of a lazy picture.
func (f *File) LateError() error {
	if err := f.lateError.Load(); err != nil {
		return *err
	}
	return nil
}
