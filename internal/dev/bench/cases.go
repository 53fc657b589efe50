package main

import (
	"bytes"
	"fmt"
	"image"
	stdjpeg "image/jpeg"
	"slices"

	"github.com/jpegkit/jpegkit/jpeg"
)

type testCase struct {
	decode  bool
	options jpeg.Options
}

func cases() (all []testCase) {
	for _, decode := range []bool{false, true} {
		for _, o := range []jpeg.Options{
			{Quality: 75, Subsampling: jpeg.Subsample420, Workers: 1},
			{Quality: 90, Subsampling: jpeg.Subsample444, Workers: 1},
			{Quality: 75, Subsampling: jpeg.Subsample420, Workers: 1, Progressive: true},
			{Quality: 75, Subsampling: jpeg.Subsample420, Workers: 2},
		} {
			all = append(all, testCase{decode, o})
		}
	}
	return slices.Insert(all, 2, testCase{false, jpeg.Options{Quality: 75, Subsampling: jpeg.Subsample420, Workers: 1, Optimize: true}})
}

func (c testCase) name() string {
	verb, coder := "encode", ""
	if c.decode {
		verb = "decode"
	}
	if c.options.Progressive {
		coder = " progressive"
	}
	if c.options.Optimize {
		coder = " optimized"
	}
	return fmt.Sprintf("%s q%d %v%s workers=%d", verb, c.options.Quality, c.options.Subsampling, coder, c.options.Workers)
}

// contenders do the same work. standard is nil where image/jpeg cannot.
type contenders struct {
	ours, turbo, standard contender
	close                 func()
}

func (c testCase) contenders(pictures []*image.RGBA) (contenders, error) {
	if c.decode {
		return c.decoders(pictures)
	}
	var out bytes.Buffer
	o, handle := c.options, newTurboEncoder(c.options)
	sides := contenders{close: handle.close}
	sides.ours = func(i int) error {
		out.Reset()
		return jpeg.Encode(&out, pictures[i], &o)
	}
	sides.turbo = func(i int) error {
		_, err := handle.encode(pictures[i])
		return err
	}
	if o.Subsampling == jpeg.Subsample420 && !o.Progressive && !o.Optimize {
		sides.standard = func(i int) error {
			out.Reset()
			return stdjpeg.Encode(&out, pictures[i], &stdjpeg.Options{Quality: o.Quality})
		}
	}
	return sides, nil
}

// decoders read libjpeg-turbo's files into images that they reuse. With new ones,
// the ratio would be mostly that of page faults. image/jpeg cannot reuse an image.
func (c testCase) decoders(pictures []*image.RGBA) (contenders, error) {
	o, encoder := c.options, newTurboEncoder(c.options)
	defer encoder.close()
	var files [][]byte
	var ourOutput, turboOutput []*image.RGBA
	for _, m := range pictures {
		file, err := encoder.encode(m)
		if err != nil {
			return contenders{}, err
		}
		files = append(files, bytes.Clone(file))
		ourOutput, turboOutput = append(ourOutput, image.NewRGBA(m.Rect)), append(turboOutput, image.NewRGBA(m.Rect))
	}
	handle := newTurboDecoder()
	return contenders{
		ours: func(i int) error {
			_, err := jpeg.DecodeWith(bytes.NewReader(files[i]), &jpeg.DecodeOptions{Into: ourOutput[i], Workers: o.Workers})
			return err
		},
		turbo: func(i int) error {
			return handle.decode(turboOutput[i], files[i])
		},
		standard: func(i int) error { // to YCbCr only, which favours it
			_, err := stdjpeg.Decode(bytes.NewReader(files[i]))
			return err
		},
		close: handle.close,
	}, nil
}
