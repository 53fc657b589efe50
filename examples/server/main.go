// Server answers an uploaded JPEG photo with its thumbnail:
//
//	go run ./examples/server
//	curl --data-binary @photo.jpg 'localhost:8080/thumbnail?size=400' -o small.jpg
package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"flag"
	"io"
	"log"
	"net/http"
	"os"
	"runtime"
	"strconv"
	"time"

	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/thumbnail"
)

const (
	maxSize   = 2000       // of a thumbnail's longer side
	maxPixels = 64_000_000 // a progressive photo takes up to 8 bytes for each
)

type server struct {
	maxUpload int64
	deadline  time.Duration
	slots     chan struct{} // one for each photo in work, which bounds memory
}

func main() {
	address := flag.String("listen", "localhost:8080", "the address to serve on")
	flag.Parse()
	s := &server{maxUpload: 32 << 20, deadline: 10 * time.Second, slots: make(chan struct{}, 4*runtime.GOMAXPROCS(0))}
	web := &http.Server{Addr: *address, Handler: s.routes(), ReadHeaderTimeout: 5 * time.Second, IdleTimeout: time.Minute, WriteTimeout: 3 * s.deadline}
	log.Fatal(web.ListenAndServe())
}

func (s *server) routes() http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("POST /thumbnail", s.thumbnail)
	return mux
}

func (s *server) thumbnail(w http.ResponseWriter, r *http.Request) {
	size, err := strconv.Atoi(cmp.Or(r.URL.Query().Get("size"), "400"))
	if err != nil || size < 1 || size > maxSize {
		http.Error(w, "size must be from 1 to "+strconv.Itoa(maxSize), http.StatusBadRequest)
		return
	}
	small, err := s.shrink(w, r, size)
	if err != nil {
		http.Error(w, err.Error(), statusFor(err))
		return
	}
	w.Header().Set("Content-Type", "image/jpeg")
	_, _ = w.Write(small) // if the client has gone, nobody is left to tell
}

func (s *server) shrink(w http.ResponseWriter, r *http.Request, size int) ([]byte, error) {
	if r.ContentLength > s.maxUpload {
		return nil, &http.MaxBytesError{Limit: s.maxUpload}
	}
	// The context stops the work, but only the connection's deadline ends a read that waits.
	deadline := time.Now().Add(s.deadline)
	ctx, cancel := context.WithDeadline(r.Context(), deadline)
	defer cancel()
	if err := http.NewResponseController(w).SetReadDeadline(deadline); err != nil {
		return nil, err
	}
	select {
	case s.slots <- struct{}{}:
		defer func() { <-s.slots }()
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	var small bytes.Buffer
	options := &thumbnail.Options{Width: size, Height: size, MaxPixels: maxPixels, MaxMetadata: 4 << 20}
	body := &upload{from: http.MaxBytesReader(w, r.Body, s.maxUpload)}
	result, err := thumbnail.Make(ctx, &small, body, options)
	if err != nil {
		return nil, cmp.Or(body.err, err)
	}
	if result.ProfileError != nil {
		w.Header().Set("Thumbnail-Remark", "the colour profile could not be applied")
	}
	return small.Bytes(), nil
}

// An upload remembers why reading failed. That also ends the request's context,
// whose error would hide the cause.
type upload struct {
	from io.Reader
	err  error
}

func (u *upload) Read(p []byte) (int, error) {
	n, err := u.from.Read(p)
	if !errors.Is(err, io.EOF) {
		u.err = err
	}
	return n, err
}

func statusFor(err error) int {
	_, tooLong := errors.AsType[*http.MaxBytesError](err)
	_, notJPEG := errors.AsType[jpeg.FormatError](err)
	_, unsupported := errors.AsType[jpeg.UnsupportedError](err)
	switch {
	case tooLong, errors.Is(err, jpeg.ErrLimit):
		return http.StatusRequestEntityTooLarge
	case errors.Is(err, os.ErrDeadlineExceeded): // the upload was too slow
		return http.StatusRequestTimeout
	case errors.Is(err, context.DeadlineExceeded), errors.Is(err, context.Canceled):
		return http.StatusServiceUnavailable
	case errors.Is(err, jpeg.ErrDataLost): // a gallery might show what is there: see Result.Damaged
		return http.StatusUnprocessableEntity
	case notJPEG, unsupported:
		return http.StatusUnsupportedMediaType
	case errors.Is(err, jpeg.ErrOptions), errors.Is(err, http.ErrNotSupported):
		return http.StatusInternalServerError
	}
	return http.StatusBadRequest // the body could not be read
}
