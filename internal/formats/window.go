package imagefile

import "github.com/jpegkit/jpegkit/internal/metadata/exif"

// A span is a part of a file. Metadata chunks are only noted as spans while a
// file is walked, so that a repeated one is not unpacked again and again.
type span struct{ offset, length int64 }

// A window serves short reads that lie close together from one read of the
// source, since a file may hold millions of tiny chunks.
type window struct {
	source *source
	offset int64
	data   []byte
	buffer [4096]byte
}

// peek returns n bytes, which are valid until the next call.
func (w *window) peek(offset, n int64) ([]byte, error) {
	if offset < w.offset || offset+n > w.offset+int64(len(w.data)) {
		if offset+n > w.source.size {
			return nil, w.source.cutOff()
		}
		w.offset, w.data = offset, w.buffer[:min(int64(len(w.buffer)), w.source.size-offset)]
		if err := w.source.fill(w.data, offset); err != nil {
			return nil, err
		}
	}
	return w.data[offset-w.offset:][:n], nil
}

// firstDirectory reads just the header and the first directory of a TIFF
// structure, and moves the two together. Tags are sorted, so the directory's
// start holds all that are of use here. The result is empty if they are not there.
func (s *source) firstDirectory(in span) []byte {
	const headerLen, mostRead = 8, 4096
	if in.length < headerLen {
		return nil
	}
	head, _ := s.bytes(in.offset, headerLen)
	t, ok := exif.Parse(head)
	if !ok {
		return nil
	}
	at := min(int64(t.First()), in.length)
	directory, _ := s.bytes(in.offset+at, min(in.length-at, mostRead))
	t.Order.PutUint32(head[4:], headerLen)
	return append(head, directory...)
}
