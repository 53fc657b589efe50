package main

import (
	"bytes"
	"fmt"
	"image"
	stdjpeg "image/jpeg"

	"github.com/jpegkit/jpegkit/jpeg"
)

type testCase struct {
	options jpeg.Options
}

func cases() (all []testCase) {
	for _, o := range []jpeg.Options{
		{Quality: 75, Subsampling: jpeg.Subsample420, Workers: 1},
		{Quality: 90, Subsampling: jpeg.Subsample444, Workers: 1},
		{Quality: 75, Subsampling: jpeg.Subsample420, Workers: 2},
	} {
		all = append(all, testCase{o})
	}
	return all
}

func (c testCase) name() string {
	return fmt.Sprintf("encode q%d %v workers=%d", c.options.Quality, c.options.Subsampling, c.options.Workers)
}

// contenders do the same work. standard is nil where image/jpeg cannot.
type contenders struct {
	ours, turbo, standard contender
	close                 func()
}

func (c testCase) contenders(pictures []*image.RGBA) (contenders, error) {
	var out bytes.Buffer
	o, handle := c.options, newTurboEncoder()
	sides := contenders{close: handle.close}
	sides.ours = func(i int) error {
		out.Reset()
		return jpeg.Encode(&out, pictures[i], &o)
	}
	sides.turbo = func(i int) error {
		_, err := handle.encode(pictures[i], o.Quality, o.Subsampling == jpeg.Subsample444, false)
		return err
	}
	if o.Subsampling == jpeg.Subsample420 {
		sides.standard = func(i int) error {
			out.Reset()
			return stdjpeg.Encode(&out, pictures[i], &stdjpeg.Options{Quality: o.Quality})
		}
	}
	return sides, nil
}
