// Command fit finds the constants of package tune, and rewrites its fitted.go.
// It starts from the constants that are there.
//
//	go run ./internal/dev/fit/tune -goal perceptual -rounds 300 FOLDER
//
// FOLDER holds the PNG pictures to fit on. docs/contributing.md describes the method.
package main

import (
	"errors"
	"flag"
	"fmt"
	"log"

	"github.com/jpegkit/jpegkit/internal/codec/tune"
)

var (
	goalName    = flag.String("goal", "perceptual", "the model to fit: psnr or perceptual")
	rounds      = flag.Int("rounds", 0, "steps of descent; with none, only report")
	rate        = flag.Float64("rate", 0.02, "the size of the first steps")
	calibrate   = flag.Bool("calibrate", false, "set the scale for each quality, so that scores match untuned ones")
	output      = flag.String("o", "internal/codec/tune/fitted.go", "the file to write")
	butteraugli = flag.Float64("butteraugli", 0, "the part of the perceptual goal that is Butteraugli; needs butteraugli_main")
	tile        = flag.Int("tile", 0, "cut the pictures into squares of this size, which gives more trials a second")
)

func main() {
	flag.Parse()
	if err := run(); err != nil {
		log.Fatal(err)
	}
}

func run() error {
	g, ok := map[string]*goal{
		"psnr":       {model: &tune.PSNR, main: byPSNR, shares: [measures]float64{byPSNR: 1}, frozen: []string{"Masking", "Floors", "Relative", "Follow", "Luma", "Overshoot"}},
		"perceptual": {model: &tune.Perceptual, main: byScore, shares: [measures]float64{byScore: 1 - *butteraugli, byButteraugli: *butteraugli}, frozen: []string{"Relative", "Overshoot", "Detail"}},
	}[*goalName]
	if !ok || flag.NArg() != 1 {
		return errors.New("usage: fit [flags] FOLDER; see -help")
	}
	pictures, err := load(flag.Arg(0))
	if err != nil {
		return err
	}
	g.descend(pictures, *rounds, *rate)
	if *calibrate {
		g.calibrate(pictures)
	}
	if *rounds == 0 && !*calibrate {
		fmt.Println(g.report(pictures))
		return nil
	}
	return write(*output)
}
