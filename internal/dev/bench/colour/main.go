// Command colour prints the speed of package icc beside that of Little CMS, for
// each profile that it is given.
//
// Both convert the same rows of 1600 random pixels, on one thread, to sRGB:
// relative colorimetric, with black point compensation. Machines drift, so they
// take turns, and each figure is the median over the rounds.
package main

// #cgo LDFLAGS: -llcms2
// #include <lcms2.h>
import "C"

import (
	"errors"
	"fmt"
	"log"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"time"
	"unsafe"

	"github.com/jpegkit/jpegkit/icc"
)

const (
	width  = 1600
	height = 100
	rounds = 41
)

func main() {
	if len(os.Args) < 2 {
		log.Fatal("usage: colour PROFILE...")
	}
	fmt.Printf("Little CMS %.2f; nanoseconds a pixel, and the difference in levels\n", float64(C.cmsGetEncodedCMMversion())/1000)
	fmt.Printf("%-32s %8s %10s %6s %6s\n", "profile", "jpegkit", "Little CMS", "ratio", "mean")
	for _, path := range os.Args[1:] {
		if err := compare(path); err != nil {
			log.Fatalf("%s: %v", path, err)
		}
	}
}

func compare(path string) error {
	profile, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	p, err := icc.Parse(profile)
	if err != nil {
		return err
	}
	ours, err := icc.ToSRGB(profile, p.Space)
	if err != nil {
		return err
	}
	if ours.Identity() || p.Space == icc.Gray {
		fmt.Printf("%-32s not timed: gray, or sRGB in effect\n", filepath.Base(path))
		return nil
	}
	peer, err := newPeer(profile, p.Space)
	if err != nil {
		return err
	}
	defer C.cmsDeleteTransform(peer)
	convertByPeer := func(dst, src []byte) {
		C.cmsDoTransform(peer, unsafe.Pointer(&src[0]), unsafe.Pointer(&dst[0]), width)
	}

	src, got, want := make([]byte, 4*width*height), make([]byte, 4*width*height), make([]byte, 4*width*height)
	_, _ = rand.NewChaCha8([32]byte{}).Read(src) // never fails
	var ourTimes, peerTimes, ratios []float64
	for range rounds {
		a, b := timeRows(ours.Convert, got, src), timeRows(convertByPeer, want, src)
		ourTimes, peerTimes, ratios = append(ourTimes, a), append(peerTimes, b), append(ratios, b/a)
	}
	fmt.Printf("%-32s %8.2f %10.2f %6.1f %6.2f\n", filepath.Base(path),
		median(ourTimes), median(peerTimes), median(ratios), meanDifference(got, want))
	return nil
}

// newPeer makes a transform that leaves alpha out, which is faster than copying it.
func newPeer(profile []byte, space icc.Space) (C.cmsHTRANSFORM, error) {
	from := C.cmsOpenProfileFromMem(unsafe.Pointer(&profile[0]), C.cmsUInt32Number(len(profile)))
	if from == nil {
		return nil, errors.New("the peer cannot read the profile")
	}
	defer C.cmsCloseProfile(from)
	to := C.cmsCreate_sRGBProfile()
	defer C.cmsCloseProfile(to)
	format := C.cmsUInt32Number(C.TYPE_RGBA_8)
	if space == icc.CMYK {
		format = C.TYPE_CMYK_8
	}
	t := C.cmsCreateTransform(from, format, to, C.TYPE_RGBA_8, C.INTENT_RELATIVE_COLORIMETRIC, C.cmsFLAGS_BLACKPOINTCOMPENSATION)
	if t == nil {
		return nil, errors.New("the peer cannot make the transform")
	}
	return t, nil
}

// timeRows returns nanoseconds a pixel.
func timeRows(convert func(dst, src []byte), dst, src []byte) float64 {
	start := time.Now()
	for i := 0; i < len(src); i += 4 * width {
		convert(dst[i:][:4*width], src[i:][:4*width])
	}
	return float64(time.Since(start)) / (width * height)
}

func median(values []float64) float64 {
	slices.Sort(values)
	return values[len(values)/2]
}

// meanDifference leaves alpha out.
func meanDifference(a, b []byte) float64 {
	sum := 0
	for i := range a {
		if i%4 < 3 {
			sum += int(max(a[i], b[i]) - min(a[i], b[i]))
		}
	}
	return float64(sum) / (3 * width * height)
}
