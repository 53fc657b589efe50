package photo_test

import (
	"bytes"
	"context"
	"fmt"
	"image"
	"image/png"
	"io"
	"log"

	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/photo"
	"github.com/jpegkit/jpegkit/photo/formats"
)

func Example() {
	var upload, avatar bytes.Buffer
	_ = png.Encode(&upload, image.NewGray(image.Rect(0, 0, 300, 100)))

	ctx := context.Background()
	p, err := photo.Open(ctx, &upload, &photo.OpenOptions{Formats: formats.Web()})
	if err != nil {
		log.Fatal(err)
	}
	square := photo.View{Width: 128, Height: 128, Mode: photo.Cover, Enlarge: true}
	result, err := p.Encode(ctx, &avatar, &photo.Options{View: square})
	fmt.Println(p.Info().Format, result.Width, result.Height, err)
	// Output: png 128 128 <nil>
}

func ExamplePhoto_EncodeAll() {
	p := photo.FromImage(image.NewGray(image.Rect(0, 0, 1000, 750)))
	var outputs []photo.Output
	for _, side := range []int{1600, 800, 200} {
		outputs = append(outputs, photo.Output{To: io.Discard, Options: photo.Options{View: photo.View{Width: side, Height: side}}})
	}
	results, err := p.EncodeAll(context.Background(), outputs)
	if err != nil {
		log.Fatal(err)
	}
	for _, r := range results {
		fmt.Println(r.Width, r.Height)
	}
	// Output:
	// 1000 750
	// 800 600
	// 200 150
}

func ExamplePhoto_Copy() {
	var upload, clean bytes.Buffer
	_ = jpeg.Encode(&upload, image.NewGray(image.Rect(0, 0, 64, 64)), &jpeg.Options{Metadata: &jpeg.Metadata{Comments: []string{"at home"}}})

	ctx := context.Background()
	p, err := photo.Open(ctx, &upload, nil)
	if err != nil {
		log.Fatal(err)
	}
	_, err = p.Copy(ctx, &clean, nil)
	fmt.Println(bytes.Contains(clean.Bytes(), []byte("at home")), err)
	// Output: false <nil>
}
