package main

import (
	"bytes"
	"fmt"
	stdjpeg "image/jpeg"

	"github.com/jpegkit/jpegkit/jpeg"
)

// A testCase is one row of the results.
type testCase struct {
	name    string
	slow    bool // so it runs a third of the rounds, with no warming up
	prepare func(pictures []*picture) (contenders, error)
}

// contenders do the same work. A peer that has no part in the case is nil.
type contenders struct {
	ours, turbo, standard contender
	restarts              []bool // whether each file has restart markers; nil for encoding
	close                 func()
}

// photoCases are for pictures that have never been JPEG files.
func photoCases() []testCase {
	q75 := jpeg.Options{Quality: 75, Subsampling: jpeg.Subsample420, Workers: 1}
	q90 := jpeg.Options{Quality: 90, Subsampling: jpeg.Subsample444, Workers: 1}
	optimized, progressive, arithmetic, two := q75, q75, q75, q75
	optimized.Optimize, progressive.Progressive, arithmetic.Arithmetic, two.Workers = true, true, true, 2
	var all []testCase
	for _, o := range []jpeg.Options{q75, q90, optimized, progressive, arithmetic, two} {
		all = append(all, testCase{name: "encode " + describe(o), prepare: encoders(o, o)})
	}
	for _, o := range []jpeg.Options{q75, q90, progressive, arithmetic, two} {
		all = append(all, testCase{name: "decode " + describe(o), prepare: decoders(encodedByTurbo(o), 1, o.Workers)})
	}
	return append(all, testCase{name: "decode q75 4:2:0 to image/jpeg's type", slow: true, prepare: sameType(encodedByTurbo(q75))})
}

// cameraCases are for JPEG files.
func cameraCases() []testCase {
	plain := jpeg.Options{Quality: 75, Subsampling: jpeg.Subsample420, Workers: 1}
	arithmetic, tuned := plain, plain
	arithmetic.Arithmetic, tuned.Progressive, tuned.Tune = true, true, jpeg.TunePerceptual
	progressive := recoded(jpeg.Options{Progressive: true})
	return []testCase{
		{name: "decode workers=1", prepare: decoders(asItIs, 1, 1)},
		{name: "decode workers=2", prepare: decoders(asItIs, 1, 2)},
		{name: "decode 1/8 workers=1", prepare: decoders(asItIs, 8, 1)},
		{name: "decode 1/8 workers=2", prepare: decoders(asItIs, 8, 2)},
		{name: "decode progressive workers=2", prepare: decoders(progressive, 1, 2)},
		{name: "decode gray workers=1", prepare: decoders(recoded(jpeg.Options{Gray: true}), 1, 1)},
		{name: "decode arithmetic workers=1", slow: true, prepare: decoders(recoded(jpeg.Options{Arithmetic: true}), 1, 1)},
		{name: "decode to image/jpeg's type", slow: true, prepare: sameType(asItIs)},
		{name: "encode " + describe(arithmetic), slow: true, prepare: encoders(arithmetic, arithmetic)},
		{name: "encode tuned progressive, against plain q75", slow: true, prepare: encoders(tuned, plain)},
	}
}

func describe(o jpeg.Options) string {
	coder := ""
	switch {
	case o.Progressive:
		coder = " progressive"
	case o.Optimize:
		coder = " optimized"
	case o.Arithmetic:
		coder = " arithmetic"
	}
	return fmt.Sprintf("q%d %v%s workers=%d", o.Quality, o.Subsampling, coder, o.Workers)
}

func encoders(ours, turbos jpeg.Options) func([]*picture) (contenders, error) {
	return func(pictures []*picture) (contenders, error) {
		var out bytes.Buffer
		handle := newTurboEncoder(turbos)
		sides := contenders{close: handle.close}
		sides.ours = func(i int) error {
			out.Reset()
			return jpeg.Encode(&out, pictures[i].pixels, &ours)
		}
		sides.turbo = func(i int) error {
			_, err := handle.encode(pictures[i].pixels)
			return err
		}
		if ours == (jpeg.Options{Quality: ours.Quality, Subsampling: jpeg.Subsample420, Workers: 1}) {
			sides.standard = func(i int) error {
				out.Reset()
				return stdjpeg.Encode(&out, pictures[i].pixels, &stdjpeg.Options{Quality: ours.Quality})
			}
		}
		return sides, nil
	}
}

// decoders write to RGBA images that they reuse. With new ones, the ratio would
// be mostly that of page faults.
func decoders(source fileSource, scale, workers int) func([]*picture) (contenders, error) {
	return func(pictures []*picture) (contenders, error) {
		files, err := source.files(pictures)
		if err != nil {
			return contenders{}, err
		}
		var restarts []bool
		for _, file := range files {
			restarts = append(restarts, hasRestarts(file))
		}
		handle := newTurboDecoder()
		return contenders{
			ours: func(i int) error {
				o := jpeg.DecodeOptions{Into: pictures[i].output(0, scale), Scale: scale, Workers: workers}
				_, err := jpeg.DecodeWith(bytes.NewReader(files[i]), &o)
				return err
			},
			turbo:    func(i int) error { return handle.decode(pictures[i].output(1, scale), files[i], scale) },
			restarts: restarts,
			close:    handle.close,
		}, nil
	}
}

// sameType decodes to the type that image/jpeg returns. That package cannot reuse
// an image, so neither side does.
func sameType(source fileSource) func([]*picture) (contenders, error) {
	return func(pictures []*picture) (contenders, error) {
		files, err := source.files(pictures)
		return contenders{
			ours: func(i int) error {
				_, err := jpeg.DecodeWith(bytes.NewReader(files[i]), &jpeg.DecodeOptions{Workers: 1})
				return err
			},
			standard: func(i int) error {
				_, err := stdjpeg.Decode(bytes.NewReader(files[i]))
				return err
			},
			close: func() {},
		}, err
	}
}
