package pnm

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/jpegkit/jpegkit/internal/formats"
)

// A scanner reads the text of a header, or of the samples in a plain file.
type scanner struct {
	source *formats.Source
	text   *bufio.Reader
	offset int64  // of the next byte
	part   string // what is being read, for errors

	isAtEnd bool // the end of the file has ended a number
}

func newScanner(s *formats.Source, offset int64, part string) *scanner {
	return &scanner{source: s, text: bufio.NewReader(io.NewSectionReader(s, offset, s.Size-offset)), offset: offset, part: part}
}

func isSpace(c byte) bool { return c == ' ' || '\t' <= c && c <= '\r' }

// next returns a byte. A comment counts as the line break that ends it.
func (r *scanner) next() (byte, error) {
	for inComment := false; ; {
		c, err := r.text.ReadByte()
		if err != nil {
			return 0, err
		}
		r.offset++
		inComment = c == '#' || inComment && c != '\n' && c != '\r'
		if !inComment {
			return c, nil
		}
	}
}

// digit returns the value of the first digit after any white space.
func (r *scanner) digit() (int64, error) {
	c, err := r.next()
	for err == nil && isSpace(c) {
		c, err = r.next()
	}
	if err != nil {
		return 0, r.failure(err)
	}
	return r.valueOf(c)
}

// number reads a number, and the one white space that ends it unless the file does.
func (r *scanner) number() (int64, error) {
	n, err := r.digit()
	for err == nil {
		var c byte
		switch c, err = r.next(); {
		case err != nil && r.offset < r.source.Size:
			return 0, r.failure(err)
		case err != nil, isSpace(c):
			r.isAtEnd = err != nil
			return n, nil //nolint:nilerr // the end of the file ends a number
		case n >= math.MaxInt64/10:
			return 0, fmt.Errorf("a number in %s is too long", r.part)
		}
		var digit int64
		digit, err = r.valueOf(c)
		n = 10*n + digit
	}
	return 0, err
}

func (r *scanner) valueOf(c byte) (int64, error) {
	if c < '0' || c > '9' {
		return 0, fmt.Errorf("%s has %q in place of a number", r.part, c)
	}
	return int64(c - '0'), nil
}

func (r *scanner) failure(err error) error {
	if errors.Is(err, io.EOF) {
		return r.source.CutOff()
	}
	return err
}
