// Restore compares restored pictures with djpeg's, in three metrics, and times them against the plain decoder.
// It needs cjpeg, djpeg and butteraugli_main.
//
//	go run ./restore PNG...
package main

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"log"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/internal/formats/pnm"
	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/metrics"
)

func must[T any](v T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return v
}

func run(input []byte, name string, args ...string) []byte {
	cmd := exec.Command(name, args...)
	cmd.Stdin = bytes.NewReader(input)
	return must(cmd.Output())
}

func ppm(m image.Image) []byte {
	var b bytes.Buffer
	must(0, pnm.Write(&b, m, 8, false))
	return b.Bytes()
}

// butteraugli returns the 3-norm, which is the last number that the program prints.
func butteraugli(original, changed image.Image) float64 {
	folder := must(os.MkdirTemp("", "restore"))
	defer func() { must(0, os.RemoveAll(folder)) }()
	a, b := filepath.Join(folder, "a.ppm"), filepath.Join(folder, "b.ppm")
	must(0, os.WriteFile(a, ppm(original), 0o600))
	must(0, os.WriteFile(b, ppm(changed), 0o600))
	words := strings.Fields(string(run(nil, "butteraugli_main", a, b)))
	return must(strconv.ParseFloat(words[len(words)-1], 64))
}

// figures are of one decoder, summed over the pictures.
type figures struct{ psnr, ssimulacra2, butteraugli, seconds float64 }

// add decodes a file on one core, takes the best of 15 times, and returns the picture and its PSNR.
func (f *figures) add(original image.Image, file []byte, restore bool) (m image.Image, psnr float64) {
	best := math.Inf(1)
	for range 15 {
		start := time.Now()
		m = must(jpeg.DecodeWith(bytes.NewReader(file), &jpeg.DecodeOptions{RGBA: true, Restore: restore, Workers: 1, Into: m}))
		best = min(best, time.Since(start).Seconds())
	}
	psnr = must(metrics.PSNR(original, m)).RGB
	f.psnr, f.seconds = f.psnr+psnr, f.seconds+best
	f.ssimulacra2 += must(metrics.SSIMULACRA2(original, m))
	f.butteraugli += butteraugli(original, m)
	return m, psnr
}

func main() {
	names := os.Args[1:]
	n := float64(len(names))
	for _, quality := range []string{"20", "50", "75", "90"} {
		var plain, restored figures
		least := math.Inf(1)
		for _, name := range names {
			original := testpic.RGBA(must(png.Decode(bytes.NewReader(must(os.ReadFile(name))))))
			file := run(ppm(original), "cjpeg", "-quality", quality)
			m, before := plain.add(original, file, false)
			if theirs := run(file, "djpeg"); !bytes.HasSuffix(ppm(m), theirs[len(theirs)-len(original.Pix)/4*3:]) {
				log.Fatalf("%s: the plain picture is not djpeg's", name)
			}
			_, after := restored.add(original, file, true)
			least = min(least, after-before)
		}
		fmt.Printf("quality %s: PSNR %+.2f dB (least %+.2f), SSIMULACRA 2 %.1f to %.1f, Butteraugli %.3f to %.3f, %.2f to %.2f ms (%.1f times)\n",
			quality, (restored.psnr-plain.psnr)/n, least, plain.ssimulacra2/n, restored.ssimulacra2/n, plain.butteraugli/n, restored.butteraugli/n,
			1e3*plain.seconds/n, 1e3*restored.seconds/n, restored.seconds/plain.seconds)
	}
}
