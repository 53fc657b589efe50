// Server takes a JPEG, PNG, GIF or WebP upload, and stores a cleaned original and three
// sizes. derive.go has the picture code. It also answers a JPEG with its thumbnail:
//
//	go run ./examples/server -folder photos
//	curl --data-binary @photo.jpg localhost:8080/photos
//	curl --data-binary @photo.jpg 'localhost:8080/thumbnail?size=400' -o small.jpg
package main

import (
	"bytes"
	"cmp"
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"flag"
	"image"
	"io"
	"log"
	"maps"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"time"

	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/thumbnail"
)

const (
	maxSize   = 2000 // of a thumbnail's longer side
	maxPixels = 64_000_000
)

type server struct {
	folder    string
	maxUpload int64
	deadline  time.Duration
	slots     chan struct{} // one for each photo in work, which bounds memory
}

func main() {
	address := flag.String("listen", "localhost:8080", "the address to serve on")
	folder := flag.String("folder", "photos", "where to store the uploads")
	flag.Parse()
	s := &server{folder: *folder, maxUpload: 32 << 20, deadline: 10 * time.Second, slots: make(chan struct{}, runtime.GOMAXPROCS(0))}
	web := &http.Server{Addr: *address, Handler: s.routes(), ReadHeaderTimeout: 5 * time.Second, IdleTimeout: time.Minute, WriteTimeout: 3 * s.deadline}
	log.Fatal(web.ListenAndServe())
}

func (s *server) routes() http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("POST /photos", s.guarded(s.store))
	mux.HandleFunc("POST /thumbnail", s.guarded(shrink))
	return mux
}

// A handler gets an upload that is limited in size and in time.
type handler func(ctx context.Context, w http.ResponseWriter, query url.Values, body io.Reader) error

// store answers with the paths of the files, and with what the uploader should know.
func (s *server) store(ctx context.Context, w http.ResponseWriter, _ url.Values, body io.Reader) error {
	files, remarks, err := derive(ctx, body)
	if err != nil {
		return err
	}
	var answer struct{ Files, Remarks []string }
	id := rand.Text()
	err = os.MkdirAll(filepath.Join(s.folder, id), 0o777)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		err = cmp.Or(err, os.WriteFile(filepath.Join(s.folder, id, name), files[name].Bytes(), 0o666))
		answer.Files = append(answer.Files, id+"/"+name)
	}
	if err != nil {
		log.Print(err, os.RemoveAll(filepath.Join(s.folder, id)))
		return errStorage
	}
	for _, remark := range remarks {
		answer.Remarks = append(answer.Remarks, remark.Text)
	}
	w.Header().Set("Content-Type", "application/json")
	return json.NewEncoder(w).Encode(answer)
}

var errStorage = errors.New("the photo could not be stored")

func shrink(ctx context.Context, w http.ResponseWriter, query url.Values, body io.Reader) error {
	size, err := strconv.Atoi(cmp.Or(query.Get("size"), "400"))
	if err != nil || size < 1 || size > maxSize {
		return errors.New("size must be from 1 to " + strconv.Itoa(maxSize))
	}
	var small bytes.Buffer
	result, err := thumbnail.Make(ctx, &small, body, &thumbnail.Options{Width: size, Height: size, MaxPixels: maxPixels, MaxMetadata: 4 << 20})
	if err != nil {
		return err
	}
	if result.ProfileError != nil {
		w.Header().Set("Thumbnail-Remark", "the colour profile could not be applied")
	}
	w.Header().Set("Content-Type", "image/jpeg")
	_, err = small.WriteTo(w)
	return err
}

func (s *server) guarded(handle handler) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		if err := s.withinLimits(w, r, handle); err != nil {
			http.Error(w, err.Error(), statusFor(err))
		}
	}
}

func (s *server) withinLimits(w http.ResponseWriter, r *http.Request, handle handler) error {
	if r.ContentLength > s.maxUpload {
		return &http.MaxBytesError{Limit: s.maxUpload}
	}
	// The context stops the work, but only the connection's deadline ends a read that waits.
	deadline := time.Now().Add(s.deadline)
	ctx, cancel := context.WithDeadline(r.Context(), deadline)
	defer cancel()
	if err := http.NewResponseController(w).SetReadDeadline(deadline); err != nil {
		return err
	}
	select {
	case s.slots <- struct{}{}:
		defer func() { <-s.slots }()
	case <-ctx.Done():
		return ctx.Err()
	}
	body := &upload{from: http.MaxBytesReader(w, r.Body, s.maxUpload)}
	if err := handle(ctx, w, r.URL.Query(), body); err != nil {
		return cmp.Or(body.err, err)
	}
	return nil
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
	_, invalid := errors.AsType[jpeg.FormatError](err)
	_, unsupported := errors.AsType[jpeg.UnsupportedError](err)
	switch {
	case tooLong, errors.Is(err, jpeg.ErrLimit):
		return http.StatusRequestEntityTooLarge
	case errors.Is(err, os.ErrDeadlineExceeded): // the upload was too slow
		return http.StatusRequestTimeout
	case errors.Is(err, context.DeadlineExceeded), errors.Is(err, context.Canceled):
		return http.StatusServiceUnavailable
	case errors.Is(err, jpeg.ErrDataLost): // a gallery might show what is there
		return http.StatusUnprocessableEntity
	case invalid, unsupported, errors.Is(err, image.ErrFormat):
		return http.StatusUnsupportedMediaType
	case errors.Is(err, jpeg.ErrOptions), errors.Is(err, http.ErrNotSupported), errors.Is(err, errStorage):
		return http.StatusInternalServerError
	}
	return http.StatusBadRequest // the query is wrong, or the body could not be read
}
