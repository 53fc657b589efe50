package reader

import (
	"bufio"
	"bytes"
	"context"
	"io"
	"slices"
	"strings"
)

// An Input is the caller's reader. A [Reader] reads it in chunks, and so takes
// bytes that follow its picture. The Input gives those back where the type of
// reader allows that, and otherwise can keep them for the next picture.
type Input struct {
	Source io.Reader
	// Context ends reading and decoding early. It must not be nil.
	Context context.Context
	// Keep says that more pictures will be read.
	Keep bool

	given  int64 // to the current Reader
	peeked int   // of those bytes, the last so many are still in Source
	kept   []byte
	err    error // from Source
	paused bool

	copies    io.Writer // unless nil, gets all that is given; its error ends the input
	recording recording
}

// Read implements io.Reader.
func (in *Input) Read(p []byte) (n int, err error) {
	switch {
	case in.paused:
		return 0, io.EOF
	case in.Context.Err() != nil:
		return 0, in.Context.Err()
	case len(in.kept) > 0:
		n = copy(p, in.kept)
		in.kept = in.kept[n:]
	case in.err != nil:
		return 0, in.err
	default:
		n, err = in.readSource(p)
		if !isEOF(err) { // a file may grow, and a buffer may be filled again
			in.err = err
		}
	}
	if in.copies != nil && n > 0 && n <= len(p) {
		if _, refusal := in.copies.Write(p[:n]); refusal != nil {
			in.err = refusal
			return 0, refusal
		}
	}
	in.given += int64(n)
	return n, err
}

// readSource only peeks at a reader that cannot go back.
func (in *Input) readSource(p []byte) (int, error) {
	in.consumePeeked(in.peeked)
	switch src := in.Source.(type) {
	case *bufio.Reader:
		if _, err := src.Peek(1); err != nil {
			return 0, err
		}
		buffered, _ := src.Peek(src.Buffered())
		in.peeked = copy(p, buffered)
		return in.peeked, nil
	case *bytes.Buffer:
		if src.Len() == 0 {
			return 0, io.EOF
		}
		in.peeked = copy(p, src.Bytes())
		return in.peeked, nil
	}
	return in.Source.Read(p)
}

// consumePeeked takes the first n of the peeked bytes out of Source, and forgets the others.
func (in *Input) consumePeeked(n int) {
	switch src := in.Source.(type) {
	case *bufio.Reader:
		_, _ = src.Discard(n) // they are buffered
	case *bytes.Buffer:
		src.Next(n)
	}
	in.peeked = 0
}

// endPicture takes back all but the first used bytes. rest reads the others, and then more.
func (in *Input) endPicture(used int64, rest io.Reader) {
	in.stopCopying()
	unused := int(in.given - used)
	returned := min(unused, in.peeked)
	in.consumePeeked(in.peeked - returned)
	switch in.Source.(type) {
	case *bytes.Reader, *strings.Reader, *io.SectionReader: // seeking in other readers may be costly
		if _, err := in.Source.(io.Seeker).Seek(-int64(unused), io.SeekCurrent); err == nil {
			returned = unused
		}
	}
	if in.Keep && returned < unused {
		front := make([]byte, unused-returned)
		in.paused = true
		n, _ := io.ReadFull(rest, front)
		in.kept, in.paused = slices.Concat(front[:n], in.kept), false
	}
	in.given = 0
}
