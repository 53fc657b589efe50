// Package lab serves the interactive page of "jpegkit lab". Pictures and
// settings come in over HTTP; previews, figures and files go out. Nothing is
// read from or written to disk.
package lab

import (
	"context"
	"embed"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"image"
	"io"
	"io/fs"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"strconv"
	"time"

	"github.com/jpegkit/jpegkit/cmd/jpegkit/internal/glossary"
	"github.com/jpegkit/jpegkit/internal/pipeline"
)

//go:embed web/*.html web/*.css web/*.js
var web embed.FS

// Limits bound what a page may ask of the server.
type Limits struct {
	// Upload is the most bytes in a picture's file.
	Upload int64
	// Picture has the formats, and the limits on pixels, scans and metadata.
	Picture pipeline.OpenOptions
	// ShrinkAbove is the most pixels in a picture that opens at its full size. 0 is DefaultShrinkAbove.
	ShrinkAbove int64
	// Explain, unless nil, adds to the error of a limit how to raise it.
	Explain func(error) error
}

// The default limits. The textbook mode needs about 60 bytes a pixel.
const (
	DefaultMaxUpload   = 64 << 20
	DefaultShrinkAbove = 1 << 24
	maxSettings        = 16 << 10
)

// A Lab is an http.Handler.
type Lab struct {
	limits   Limits
	pictures store
	mux      http.ServeMux
	turns    chan struct{} // bounds the work, and so the memory, at any one time
}

// New returns a lab that opens on the picture in a file, or on the built-in sample if that is nil.
func New(name string, file []byte, limits Limits) (*Lab, error) {
	l := &Lab{limits: limits, turns: make(chan struct{}, 3)}
	first, err := limits.open(name, file)
	if err != nil {
		return nil, err
	}
	l.pictures.add(first)
	assets, _ := fs.Sub(web, "web") // the name is valid
	l.mux.Handle("GET /", http.FileServerFS(assets))
	l.mux.HandleFunc("GET /api/glossary", serveGlossary)
	l.handle("POST /api/pictures", l.upload)
	l.handlePicture("GET /api/pictures/{id}", (*picture).original)
	l.handlePicture("POST /api/pictures/{id}/preview", (*picture).preview)
	l.handlePicture("POST /api/pictures/{id}/score", (*picture).score)
	l.handlePicture("POST /api/pictures/{id}/trip", (*picture).trip)
	l.handlePicture("POST /api/pictures/{id}/file", (*picture).file)
	l.handleWhole()
	l.handleInspect()
	return l, nil
}

// Serve answers on a listener until the context ends.
func (l *Lab) Serve(ctx context.Context, listener net.Listener) error {
	server := &http.Server{
		Handler: l, MaxHeaderBytes: 32 << 10,
		ReadHeaderTimeout: 5 * time.Second, ReadTimeout: time.Minute, WriteTimeout: 2 * time.Minute, IdleTimeout: 2 * time.Minute,
	}
	defer context.AfterFunc(ctx, func() { _ = server.Close() })()
	if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}

// isOwnHost reports whether a request names this server by localhost or by an
// address. Any other name may be a web site's that was pointed here.
func isOwnHost(r *http.Request) bool {
	name := (&url.URL{Host: r.Host}).Hostname()
	address, err := netip.ParseAddr(name)
	if err != nil {
		return name == "localhost"
	}
	local, ok := r.Context().Value(http.LocalAddrContextKey).(*net.TCPAddr)
	return address.IsLoopback() || ok && local.AddrPort().Addr().Unmap() == address
}

func (l *Lab) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	h := w.Header()
	h.Set("Content-Security-Policy", "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'; base-uri 'none'")
	h.Set("Cross-Origin-Resource-Policy", "same-origin")
	h.Set("X-Content-Type-Options", "nosniff")
	h.Set("Cache-Control", "no-store")
	origin, site := r.Header.Get("Origin"), r.Header.Get("Sec-Fetch-Site")
	otherOrigin := origin != "" && origin != "http://"+r.Host
	otherSite := site == "cross-site" || site == "same-site"
	opensPage := r.URL.Path == "/"
	if !isOwnHost(r) || otherOrigin || (otherSite && !opensPage) {
		http.Error(w, "the lab answers only its own page", http.StatusForbidden)
		return
	}
	l.mux.ServeHTTP(w, r)
}

func serveGlossary(w http.ResponseWriter, _ *http.Request) {
	reply{figures: glossary.Terms}.send(w)
}

// A reply is JSON, pixels, or both; or a JPEG file.
type reply struct {
	figures any
	pixels  *image.RGBA // compact, at the origin
	file    []byte
}

var errGone = errors.New("the lab no longer holds this picture; open it again")

// handle runs work in its turn. A request that cannot be met is an ordinary
// part of using the page, and gets a message for the user.
func (l *Lab) handle(pattern string, work func(http.ResponseWriter, *http.Request) (reply, error)) {
	l.mux.HandleFunc(pattern, func(w http.ResponseWriter, r *http.Request) {
		select {
		case l.turns <- struct{}{}:
			defer func() { <-l.turns }()
		case <-r.Context().Done():
			return
		}
		answer, err := work(w, r)
		if err != nil && l.limits.Explain != nil {
			err = l.limits.Explain(err)
		}
		switch tooLong, isTooLong := errors.AsType[*http.MaxBytesError](err); {
		case isTooLong && tooLong.Limit == l.limits.Upload:
			http.Error(w, fmt.Sprintf("the file is over the limit of %d bytes; --max-upload raises it", tooLong.Limit), http.StatusRequestEntityTooLarge)
		case isTooLong:
			http.Error(w, err.Error(), http.StatusRequestEntityTooLarge)
		case errors.Is(err, errGone):
			http.Error(w, err.Error(), http.StatusNotFound)
		case err != nil:
			http.Error(w, err.Error(), http.StatusBadRequest)
		default:
			answer.send(w)
		}
	})
}

func (l *Lab) handlePicture(pattern string, work func(*picture, *settings) (reply, error)) {
	l.handle(pattern, func(w http.ResponseWriter, r *http.Request) (reply, error) {
		p, s := l.pictures.find(r.PathValue("id")), &settings{request: r.Context()}
		if p == nil {
			return reply{}, errGone
		}
		if r.Method == http.MethodPost {
			if err := json.NewDecoder(http.MaxBytesReader(w, r.Body, maxSettings)).Decode(s); err != nil {
				return reply{}, fmt.Errorf("cannot read the settings: %w", err)
			}
		}
		return work(p, s)
	})
}

func (l *Lab) upload(w http.ResponseWriter, r *http.Request) (reply, error) {
	if r.ContentLength > l.limits.Upload {
		return reply{}, &http.MaxBytesError{Limit: l.limits.Upload}
	}
	file, err := io.ReadAll(http.MaxBytesReader(w, r.Body, l.limits.Upload))
	if err != nil {
		return reply{}, err
	}
	p, err := l.limits.open(r.URL.Query().Get("name"), file)
	if err != nil {
		return reply{}, err
	}
	l.pictures.add(p)
	return p.original(nil)
}

// send writes the length of the JSON in four bytes, the JSON, and then raw RGBA.
// Compressing pixels would take longer than moving them over loopback.
func (r reply) send(w http.ResponseWriter) {
	kind, parts := "image/jpeg", [][]byte{r.file}
	if r.file == nil {
		figures, err := json.Marshal(r.figures)
		if err != nil {
			http.Error(w, err.Error(), http.StatusInternalServerError)
			return
		}
		kind, parts = "application/octet-stream", [][]byte{binary.LittleEndian.AppendUint32(nil, uint32(len(figures))), figures}
		if r.pixels != nil {
			parts = append(parts, r.pixels.Pix)
		}
	}
	length := 0
	for _, part := range parts {
		length += len(part)
	}
	w.Header().Set("Content-Type", kind)
	w.Header().Set("Content-Length", strconv.Itoa(length))
	for _, part := range parts {
		_, _ = w.Write(part) // the page has gone, and wants no more
	}
}
