package cli

import (
	"encoding/hex"
	"errors"
	"fmt"
	"image/color"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/spf13/cobra"
	"golang.org/x/image/colornames"

	"github.com/jpegkit/jpegkit/jfif"
	"github.com/jpegkit/jpegkit/jpeg"
)

// A value is a flag that is checked as it is parsed, so that a wrong one is a
// usage error before any file is touched.
type value[T any] struct {
	target *T
	parse  func(string) (T, error)
	text   string // the help shows it as the default
}

func (v *value[T]) String() string { return v.text }
func (v *value[T]) Type() string   { return "value" }

func (v *value[T]) Set(text string) (err error) {
	v.text = text
	*v.target, err = v.parse(text)
	return err
}

func number[T int | int64](target *T, valid func(T) bool, want string) *value[T] {
	return &value[T]{target, func(text string) (T, error) {
		n, err := strconv.ParseInt(text, 10, 64)
		fits := err == nil && int64(T(n)) == n
		if !fits || !valid(T(n)) {
			return 0, errors.New("want a whole number " + want)
		}
		return T(n), nil
	}, fmt.Sprint(*target)}
}

func between(target *int, lo, hi int) *value[int] {
	return number(target, func(n int) bool { return lo <= n && n <= hi }, fmt.Sprintf("from %d to %d", lo, hi))
}

func atLeast[T int | int64](target *T, lo T) *value[T] {
	return number(target, func(n T) bool { return n >= lo }, fmt.Sprintf("of at least %d", lo))
}

// choice takes one of some words.
func choice[T any](target *T, words map[string]T) *value[T] {
	return &value[T]{target: target, parse: func(text string) (T, error) {
		v, ok := words[strings.ToLower(text)]
		if !ok {
			return v, errors.New("want one of " + strings.Join(slices.Sorted(maps.Keys(words)), ", "))
		}
		return v, nil
	}}
}

// pathValue refuses an empty name, which is most often an unset shell variable,
// and a flag, which means that the name was left out.
func pathValue(target *string) *value[string] {
	return &value[string]{target: target, parse: func(text string) (string, error) {
		if text == "" {
			return "", errors.New("the name is empty")
		}
		startsAsFlag := len(text) > 1 && text[0] == '-'
		if startsAsFlag && !strings.Contains(text, ".") {
			return "", fmt.Errorf("it looks like a flag; for a file of that name, write ./%s", text)
		}
		return text, nil
	}}
}

func parseSubsampling(text string) (jpeg.Subsampling, error) {
	for _, s := range []jpeg.Subsampling{
		jpeg.Subsample444, jpeg.Subsample422, jpeg.Subsample440, jpeg.Subsample420, jpeg.Subsample411,
	} {
		if text == s.String() || text == strings.ReplaceAll(s.String(), ":", "") {
			return s, nil
		}
	}
	return jpeg.SubsampleAuto, errors.New("want 444, 422, 440, 420 or 411")
}

func parseColor(text string) (color.Color, error) {
	if c, ok := colornames.Map[strings.ToLower(text)]; ok {
		return c, nil
	}
	digits := strings.TrimPrefix(text, "#")
	if d := digits; len(d) == 3 {
		digits = string([]byte{d[0], d[0], d[1], d[1], d[2], d[2]})
	}
	rgb, err := hex.DecodeString(digits)
	if err != nil || len(rgb) != 3 {
		return nil, errors.New("want a name such as white, or hex digits as RRGGBB or RGB")
	}
	return color.RGBA{rgb[0], rgb[1], rgb[2], 0xff}, nil
}

// parseDPI reads "300" or "300x600". "0" is no density at all.
func parseDPI(text string) (*jfif.Density, error) {
	if text == "0" {
		return &jfif.Density{}, nil
	}
	across, down, found := strings.Cut(text, "x")
	if !found {
		down = across
	}
	x, errX := strconv.ParseUint(across, 10, 16)
	y, errY := strconv.ParseUint(down, 10, 16)
	areNumbers := errX == nil && errY == nil
	if !areNumbers || min(x, y) == 0 {
		return nil, errors.New("want N or XxY, with whole numbers from 1 to 65535, or 0 for none")
	}
	return &jfif.Density{Unit: jfif.PerInch, X: uint16(x), Y: uint16(y)}, nil
}

var tunes = map[string]jpeg.Tune{"none": jpeg.TuneNone, "psnr": jpeg.TunePSNR, "perceptual": jpeg.TunePerceptual}

// parseSize reads a number of bytes. k and M count in thousands, so that a file
// meets a limit whichever way that was meant.
func parseSize(text string) (int, error) {
	digits := strings.TrimRightFunc(text, unicode.IsLetter)
	unit := map[string]float64{"": 1, "b": 1, "k": 1e3, "kb": 1e3, "m": 1e6, "mb": 1e6, "kib": 1 << 10, "mib": 1 << 20}[strings.ToLower(text[len(digits):])]
	n, err := strconv.ParseFloat(strings.TrimSpace(digits), 64)
	const roundingError = 1e-6 // a decimal fraction times its unit can fall just short of the whole number
	size := math.Floor(n*unit + roundingError)
	inRange := size >= 1 && size <= math.MaxInt32
	if err == nil && inRange {
		return int(size), nil
	}
	return 0, errors.New("want a size such as 50000, 200k, 1.5M or 64KiB, up to 2000M")
}

func parseScore(text string) (float64, error) {
	score, err := strconv.ParseFloat(text, 64)
	inRange := score > 0 && score <= 100 // false for NaN
	if err != nil || !inRange {
		return 0, errors.New("want a number above 0, up to 100")
	}
	return score, nil
}

const workersHelp = "work on `N` threads in all (default by picture size and cores)"

const stripLocationHelp = "remove coordinates and place names, and keep the other metadata"

// registerCoding adds the flags that choose the entropy coding.
func registerCoding(cmd *cobra.Command, o *jpeg.Options) {
	flags := cmd.Flags()
	flags.BoolVar(&o.Optimize, "optimize", false, "fit the Huffman tables to the picture: a smaller file, the same pixels")
	flags.BoolVar(&o.Progressive, "progressive", false, "send a coarse picture first and refine it; usually smaller still")
	flags.BoolVar(&o.Arithmetic, "arithmetic", false, "use arithmetic coding: smallest, but browsers and Go's image/jpeg cannot read it")
	flags.Var(between(&o.RestartInterval, 0, math.MaxUint16), "restart", "put a restart marker after every `MCUS` MCUs")
	flags.Var(atLeast(&o.Workers, 0), "workers", workersHelp)
}

// atMostOne is a usage error if more than one of the flags was given.
func atMostOne(cmd *cobra.Command, names ...string) error {
	var given []string
	for _, name := range names {
		f := cmd.Flag(name)
		switchedOff := f.Value.Type() == "bool" && f.Value.String() != "true"
		if f.Changed && !switchedOff {
			given = append(given, "--"+name)
		}
	}
	if len(given) > 1 {
		return usagef("%s cannot be used together", strings.Join(given, " and "))
	}
	return nil
}
