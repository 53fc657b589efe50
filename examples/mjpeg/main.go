// Mjpeg writes camera-style YCbCr frames as a Motion JPEG stream, which is
// JPEG files one after another, and reads it back. Every frame reuses the same buffers.
//
//	go run ./examples/mjpeg out.mjpeg
package main

import (
	"bufio"
	"errors"
	"fmt"
	"image"
	"io"
	"log"
	"os"
	"time"

	"github.com/jpegkit/jpegkit/colorspace"
	"github.com/jpegkit/jpegkit/jpeg"
)

var frameSize = image.Rect(0, 0, 1920, 1080)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: mjpeg OUT.mjpeg")
	}
	file, err := os.Create(os.Args[1])
	if err != nil {
		log.Fatal(err)
	}
	const frames = 120
	encoding, err := record(file, frameSize, frames)
	if err := errors.Join(err, file.Close()); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d frames, encoded at %.0f a second\n", frames, frames/encoding.Seconds())

	file, err = os.Open(os.Args[1])
	if err != nil {
		log.Fatal(err)
	}
	shown, start := 0, time.Now()
	err = play(file, func(image.Image) { shown++ })
	if err := errors.Join(err, file.Close()); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d frames, decoded at %.0f a second\n", shown, float64(shown)/time.Since(start).Seconds())
}

// play passes each frame of a stream to show, which must be done with it when it returns.
func play(r io.Reader, show func(image.Image)) error {
	decoder := jpeg.NewDecoder(r, &jpeg.DecodeOptions{Into: image.NewYCbCr(frameSize, image.YCbCrSubsampleRatio420)})
	for {
		frame, err := decoder.Decode()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		show(frame)
	}
}

func record(w io.Writer, size image.Rectangle, frames int) (encoding time.Duration, err error) {
	frame := image.NewYCbCr(size, image.YCbCrSubsampleRatio420)
	options := &jpeg.Options{Quality: 80}
	stream := bufio.NewWriterSize(w, 1<<20)
	for n := range frames {
		capture(frame, n)
		// Cameras keep Y between 16 and 235, which would look washed out in JPEG.
		colorspace.StudioToFull(frame.Y, frame.Cb, frame.Cr)

		// The planes go straight to the DCT, and the encoder pools its own memory.
		start := time.Now()
		if err := jpeg.Encode(stream, frame, options); err != nil {
			return 0, err
		}
		encoding += time.Since(start)
	}
	return encoding, stream.Flush()
}

// capture stands in for a camera: ramps that drift to the left.
func capture(frame *image.YCbCr, n int) {
	for i := range frame.Y {
		frame.Y[i] = uint8(16 + (i%frame.YStride+4*n)%220)
	}
	for i := range frame.Cb {
		frame.Cb[i], frame.Cr[i] = uint8(96+i/frame.CStride%64), uint8(160-n%64)
	}
}
