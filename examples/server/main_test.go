package main

import (
	"bytes"
	"errors"
	"image"
	"image/jpeg"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func newServer() *server {
	return &server{maxUpload: 100_000, deadline: time.Minute, slots: make(chan struct{}, 1)}
}

func post(t *testing.T, s *server, query string, body io.Reader) (status int, answer []byte) {
	t.Helper()
	web := httptest.NewServer(s.routes())
	defer web.Close()
	response, err := web.Client().Post(web.URL+"/thumbnail"+query, "image/jpeg", body)
	require.NoError(t, err)
	answer, err = io.ReadAll(response.Body)
	require.NoError(t, errors.Join(err, response.Body.Close()))
	return response.StatusCode, answer
}

func photo(t *testing.T) string {
	t.Helper()
	var file strings.Builder
	require.NoError(t, jpeg.Encode(&file, image.NewRGBA(image.Rect(0, 0, 800, 600)), nil))
	return file.String()
}

func TestAPhotoGivesItsThumbnail(t *testing.T) {
	for query, want := range map[string]image.Point{"": {400, 300}, "?size=100": {100, 75}} {
		status, answer := post(t, newServer(), query, strings.NewReader(photo(t)))
		require.Equal(t, http.StatusOK, status)
		m, err := jpeg.Decode(bytes.NewReader(answer))
		require.NoError(t, err)
		assert.Equal(t, want, m.Bounds().Size())
	}
}

func TestEachErrorHasItsStatus(t *testing.T) {
	file := photo(t)
	const frame = "\xFF\xC0\x00\x11\x08\x02\x58\x03\x20" // SOF0 for 800x600
	padded := file[:2] + strings.Repeat("\xFF\xFE\x00\x04hi", 20_000) + file[2:]
	for name, c := range map[string]struct {
		query, body string
		want        int
	}{
		"size of 0":       {"?size=0", file, http.StatusBadRequest},
		"size in words":   {"?size=big", file, http.StatusBadRequest},
		"empty":           {"", "", http.StatusUnsupportedMediaType},
		"not a JPEG":      {"", "GIF89a and so on", http.StatusUnsupportedMediaType},
		"hierarchical":    {"", strings.Replace(file, frame, "\xFF\xC5"+frame[2:], 1), http.StatusUnsupportedMediaType},
		"cut off":         {"", file[:len(file)/2], http.StatusUnprocessableEntity},
		"too many pixels": {"", strings.Replace(file, frame, frame[:5]+"\x40\x00\x40\x00", 1), http.StatusRequestEntityTooLarge},
		"too long":        {"", padded, http.StatusRequestEntityTooLarge},
	} {
		status, answer := post(t, newServer(), c.query, strings.NewReader(c.body))
		assert.Equal(t, c.want, status, "%s: %.200s", name, answer)
		status, answer = post(t, newServer(), c.query, io.MultiReader(strings.NewReader(c.body)))
		assert.Equal(t, c.want, status, "%s, of unknown length: %.200s", name, answer)
	}
}

func TestTheDeadlineEndsAWaitForTheServerOrTheClient(t *testing.T) {
	s := newServer()
	s.deadline = 200 * time.Millisecond
	stalled, upload := io.Pipe()
	defer func() { assert.NoError(t, upload.Close()) }()
	status, _ := post(t, s, "", io.MultiReader(strings.NewReader(photo(t)[:1000]), stalled))
	assert.Equal(t, http.StatusRequestTimeout, status)

	s.slots <- struct{}{}
	status, _ = post(t, s, "", strings.NewReader(photo(t)))
	assert.Equal(t, http.StatusServiceUnavailable, status)
}
