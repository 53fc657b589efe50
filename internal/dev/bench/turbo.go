package main

// #cgo LDFLAGS: -lturbojpeg
// #cgo darwin CFLAGS: -I/opt/homebrew/include
// #cgo darwin LDFLAGS: -L/opt/homebrew/lib
// #include <turbojpeg.h>
import "C"

import (
	"errors"
	"image"
	"os"
	"unsafe"

	"github.com/jpegkit/jpegkit/jpeg"
)

// turbo is a TurboJPEG handle. Each mode needs one of its own: in version
// 2.1.5, progressive settings leak into later baseline files.
type turbo struct {
	handle  C.tjhandle
	options jpeg.Options
	buffer  *C.uchar
	room    C.ulong
}

func newTurboEncoder(o jpeg.Options) *turbo {
	// Version 2.1 has no flag for optimal tables or arithmetic coding.
	setting := map[bool]string{false: "0", true: "1"}
	_ = os.Setenv("TJ_OPTIMIZE", setting[o.Optimize])
	_ = os.Setenv("TJ_ARITHMETIC", setting[o.Arithmetic])
	return &turbo{handle: C.tjInitCompress(), options: o}
}

func newTurboDecoder() *turbo { return &turbo{handle: C.tjInitDecompress()} }

func (t *turbo) close() {
	C.tjFree(t.buffer)
	C.tjDestroy(t.handle)
}

func (t *turbo) check(status C.int) error {
	if status != 0 {
		return errors.New("libjpeg-turbo: " + C.GoString(C.tjGetErrorStr2(t.handle)))
	}
	return nil
}

// encode returns a file that is valid until the next call.
func (t *turbo) encode(m *image.RGBA) ([]byte, error) {
	width, height := C.int(m.Rect.Dx()), C.int(m.Rect.Dy())
	sampling, flags := C.int(C.TJSAMP_420), C.int(C.TJFLAG_ACCURATEDCT|C.TJFLAG_NOREALLOC)
	if t.options.Subsampling == jpeg.Subsample444 {
		sampling = C.TJSAMP_444
	}
	if t.options.Progressive {
		flags |= C.TJFLAG_PROGRESSIVE
	}
	if need := C.tjBufSize(width, height, sampling); need > t.room {
		C.tjFree(t.buffer)
		t.buffer, t.room = C.tjAlloc(C.int(need)), need
	}
	buffer, size := t.buffer, t.room
	err := t.check(C.tjCompress2(t.handle, (*C.uchar)(&m.Pix[0]), width, C.int(m.Stride), height, C.TJPF_RGBA,
		&buffer, &size, sampling, C.int(t.options.Quality), flags)) //nolint:gocritic // it objects to code that cgo adds
	return unsafe.Slice((*byte)(buffer), size), err
}

// decode fills m, which has the file's size divided by scale.
func (t *turbo) decode(m *image.RGBA, file []byte, scale int) error {
	var width, height, sampling, space C.int
	data, size := (*C.uchar)(&file[0]), C.ulong(len(file))
	if err := t.check(C.tjDecompressHeader3(t.handle, data, size, &width, &height, &sampling, &space)); err != nil {
		return err
	}
	width, height = (width+C.int(scale)-1)/C.int(scale), (height+C.int(scale)-1)/C.int(scale)
	if m.Rect.Size() != image.Pt(int(width), int(height)) {
		return errors.New("the output has another size than the file")
	}
	return t.check(C.tjDecompress2(t.handle, data, size, (*C.uchar)(&m.Pix[0]), width, C.int(m.Stride), height,
		C.TJPF_RGBA, C.TJFLAG_ACCURATEDCT))
}
