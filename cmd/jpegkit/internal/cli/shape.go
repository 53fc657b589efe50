package cli

import (
	"cmp"
	"errors"
	"image"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/jpegkit/jpegkit/internal/pipeline"
)

// shapeFlags are the flags of a subcommand that crops, resizes and converts what it reads.
type shapeFlags struct {
	view       pipeline.View
	box        image.Point
	flip       [2]bool
	cover, pad bool
	srgb       bool
}

func (s *shapeFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.Var(&value[image.Rectangle]{&s.view.Crop, parseCrop, ""}, "crop", "keep the part `WxH+X+Y` of the upright picture, before --resize")
	flags.Var(&value[image.Point]{&s.box, parseBox, ""}, "resize", "shrink to fit a `BOX`: N for NxN, WxH, or Wx or xH for one side")
	flags.BoolVar(&s.cover, "cover", false, "with --resize, fill the box and cut off what overhangs")
	flags.BoolVar(&s.srgb, "srgb", false, "convert the colours to sRGB by the input's profile, and drop that")
}

// registerAll adds the flags that only encode has.
func (s *shapeFlags) registerAll(cmd *cobra.Command) {
	flags := cmd.Flags()
	registerTurn(cmd, &s.view.Rotate, &s.flip)
	s.register(cmd)
	cmd.Flag("crop").Usage = "keep the part `WxH+X+Y` of the upright picture, after --rotate and --flip, and before --resize"
	flags.Var(&value[pipeline.Focus]{&s.view.Focus, parseFocus, ""}, "focus",
		"with --cover, keep the point `X,Y` nearest to the middle: from -1,-1 at the top left to 1,1 (default 0,0)")
	flags.BoolVar(&s.pad, "pad", false, "with --resize, fill out the box with the background")
	flags.BoolVar(&s.view.Enlarge, "enlarge", false, "with --resize, let a small picture grow to the box")
}

func registerTurn(cmd *cobra.Command, degrees *int, flip *[2]bool) {
	cmd.Flags().Var(choice(degrees, map[string]int{"0": 0, "90": 90, "180": 180, "270": 270}), "rotate",
		"turn clockwise by `DEGREES`: 90, 180 or 270")
	cmd.Flags().Var(choice(flip, map[string][2]bool{"horizontal": {true, false}, "vertical": {false, true}}), "flip",
		"mirror in a `DIRECTION`: horizontal or vertical")
}

// resolve refuses flags that would have no effect.
func (s *shapeFlags) resolve() (pipeline.View, error) {
	v, hasBothSides := s.view, min(s.box.X, s.box.Y) > 0
	v.Width, v.Height, v.FlipHorizontal, v.FlipVertical = s.box.X, s.box.Y, s.flip[0], s.flip[1]
	switch {
	case s.cover && s.pad:
		return v, usagef("--cover and --pad cannot be used together")
	case s.cover && !hasBothSides:
		return v, usagef("--cover needs a box to fill; give --resize N or --resize WxH")
	case s.pad && !hasBothSides:
		return v, usagef("--pad needs a box to fill; give --resize N or --resize WxH")
	case v.Enlarge && s.box == image.Point{}:
		return v, usagef("--enlarge needs a box; give --resize")
	case v.Focus != pipeline.Focus{} && !s.cover:
		return v, usagef("--focus needs --cover")
	case s.cover:
		v.Mode = pipeline.Cover
	case s.pad:
		v.Mode = pipeline.Pad
	}
	return v, nil
}

func parseFocus(text string) (pipeline.Focus, error) {
	across, down, _ := strings.Cut(text, ",")
	x, errX := strconv.ParseFloat(strings.TrimSpace(across), 64)
	y, errY := strconv.ParseFloat(strings.TrimSpace(down), 64)
	inRange := math.Abs(x) <= 1 && math.Abs(y) <= 1 // false for NaN
	if errX != nil || errY != nil || !inRange {
		return pipeline.Focus{}, errors.New("want X,Y with numbers from -1 to 1, such as 0,-1 for the top")
	}
	return pipeline.Focus{X: x, Y: y}, nil
}

// parseBox reads "N", "WxH", "Wx" or "xH". A side that is left out comes back as 0.
func parseBox(text string) (image.Point, error) {
	across, down, found := strings.Cut(strings.ToLower(text), "x")
	if !found {
		down = across
	}
	x, errX := strconv.ParseUint(cmp.Or(across, "0"), 10, 16)
	y, errY := strconv.ParseUint(cmp.Or(down, "0"), 10, 16)
	areNumbers := errX == nil && errY == nil
	statesZero := x == 0 && across != "" || y == 0 && down != ""
	if !areNumbers || statesZero || x+y == 0 {
		return image.Point{}, errors.New("want N, WxH, Wx or xH, such as 1600 or 800x600, with sides from 1 to 65535")
	}
	return image.Pt(int(x), int(y)), nil
}

func parseCrop(text string) (image.Rectangle, error) {
	syntax := regexp.MustCompile(`^(\d{1,5})[xX](\d{1,5})(?:\+(\d{1,5})\+(\d{1,5}))?$`)
	var n [5]int
	for i, field := range syntax.FindStringSubmatch(text) {
		n[i], _ = strconv.Atoi(field)
	}
	if n[1] == 0 || n[2] == 0 {
		return image.Rectangle{}, errors.New("want WxH+X+Y, such as 640x480+16+32")
	}
	return image.Rect(n[3], n[4], n[3]+n[1], n[4]+n[2]), nil
}
