package cli

import (
	"cmp"
	"errors"
	"image"
	"regexp"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/jpegkit/jpegkit/cmd/jpegkit/internal/imagefile"
	"github.com/jpegkit/jpegkit/jpeg"
)

// shapeFlags are the flags of a subcommand that crops, shrinks and converts what it reads.
type shapeFlags struct {
	options *jpeg.DecodeOptions
	srgb    bool
}

func (s *shapeFlags) register(cmd *cobra.Command, o *jpeg.DecodeOptions) {
	s.options = o
	flags := cmd.Flags()
	flags.Var(&value[image.Rectangle]{&o.Region, parseCrop, ""}, "crop", "keep the part `WxH+X+Y` of the upright picture, before --resize")
	flags.Var(&value[image.Point]{&o.Fit, parseBox, ""}, "resize", "shrink to fit a `BOX`: N for NxN, WxH, or Wx or xH for one side; never enlarges")
	flags.BoolVar(&o.Cover, "cover", false, "with --resize, fill the box and cut off what overhangs, centred")
	flags.BoolVar(&s.srgb, "srgb", false, "convert the colours to sRGB by the input's profile, and drop that")
}

func (s *shapeFlags) check() error {
	if box := s.options.Fit; s.options.Cover && min(box.X, box.Y) == 0 {
		return usagef("--cover needs a box to fill; give --resize N or --resize WxH")
	}
	return nil
}

// noteProfileError remarks on a conversion to sRGB that could not be done.
func (c *console) noteProfileError(input string, file *imagefile.File) {
	if file.ProfileError != nil {
		c.note(input, "the colour profile cannot be applied, so colours may be off: %v", file.ProfileError)
	}
}

// noteLongSide remarks on a result that T.81 allows and libjpeg refuses.
func (c *console) noteLongSide(input string, size image.Point) {
	const libjpegMaxSide = 65500 // JPEG_MAX_DIMENSION
	if max(size.X, size.Y) > libjpegMaxSide {
		c.note(input, "the result is %dx%d; libjpeg and most viewers refuse a side over %d pixels", size.X, size.Y, libjpegMaxSide)
	}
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
