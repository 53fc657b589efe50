//go:build !race

package photo_test

import (
	"fmt"
	"image"
	"testing"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/photo"
)

func TestMaxMemoryCountsTheMap(t *testing.T) {
	testenv.Slow(t)
	_, scene, noise := contents(t, 2400, 1700)
	for name, gains := range map[string]image.Image{"gray": hills(600, 425), "colour": scene, "noise": noise} {
		file := withMap(t, scene, jpeg.Metadata{}, asMap(t, gains, usualGains))
		for budget, v := range map[int]photo.View{0: {}, 200_000: {Width: 1600, Height: 1600, Mode: photo.Pad, Rotate: 90}} {
			checkMemory(t, fmt.Sprint(name, v), file, encodeCall(photo.Options{View: v, Keep: keepMap, Encoding: jpeg.Options{Workers: 1, MaxBytes: budget}}))
		}
	}
}
