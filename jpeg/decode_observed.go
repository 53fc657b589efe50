package jpeg

import (
	"io"

	"github.com/jpegkit/jpegkit/internal/observe"
)

func init() { observe.Decode = decodeObserved }

func decodeObserved(r io.Reader, maxPixels, maxScans int, o observe.Observer) error {
	d, err := newDecoder(r, &DecodeOptions{MaxPixels: maxPixels, MaxScans: maxScans}, false)
	if err != nil {
		return err
	}
	defer d.release()
	d.observer, d.huffman.Observe = o, o.Token
	if err := d.readToData(); err != nil {
		return err
	}
	d.startCollecting()
	return d.readRest()
}
