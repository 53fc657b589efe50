package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"image"
	"image/jpeg"
	"image/png"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func newServer() *server {
	return &server{maxUpload: 100_000, deadline: time.Minute, slots: make(chan struct{}, 1)}
}

func post(t *testing.T, s *server, path string, body io.Reader) (status int, answer []byte) {
	t.Helper()
	web := httptest.NewServer(s.routes())
	defer web.Close()
	response, err := web.Client().Post(web.URL+path, "image/jpeg", body)
	require.NoError(t, err)
	answer, err = io.ReadAll(response.Body)
	require.NoError(t, errors.Join(err, response.Body.Close()))
	return response.StatusCode, answer
}

func jpegFile(t *testing.T) string {
	t.Helper()
	var file strings.Builder
	require.NoError(t, jpeg.Encode(&file, image.NewRGBA(image.Rect(0, 0, 800, 600)), nil))
	return file.String()
}

func TestAPhotoGivesItsThumbnail(t *testing.T) {
	for query, want := range map[string]image.Point{"": {400, 300}, "?size=100": {100, 75}} {
		status, answer := post(t, newServer(), "/thumbnail"+query, strings.NewReader(jpegFile(t)))
		require.Equal(t, http.StatusOK, status)
		m, err := jpeg.Decode(bytes.NewReader(answer))
		require.NoError(t, err)
		assert.Equal(t, want, m.Bounds().Size())
	}
}

func TestEachErrorHasItsStatus(t *testing.T) {
	file := jpegFile(t)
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
		status, answer := post(t, newServer(), "/thumbnail"+c.query, strings.NewReader(c.body))
		assert.Equal(t, c.want, status, "%s: %.200s", name, answer)
		status, answer = post(t, newServer(), "/thumbnail"+c.query, io.MultiReader(strings.NewReader(c.body)))
		assert.Equal(t, c.want, status, "%s, of unknown length: %.200s", name, answer)
	}
}

func TestTheDeadlineEndsAWaitForTheServerOrTheClient(t *testing.T) {
	s := newServer()
	s.deadline = 200 * time.Millisecond
	stalled, upload := io.Pipe()
	defer func() { assert.NoError(t, upload.Close()) }()
	status, _ := post(t, s, "/photos", io.MultiReader(strings.NewReader(jpegFile(t)[:1000]), stalled))
	assert.Equal(t, http.StatusRequestTimeout, status)

	s.slots <- struct{}{}
	status, _ = post(t, s, "/photos", strings.NewReader(jpegFile(t)))
	assert.Equal(t, http.StatusServiceUnavailable, status)
}

func TestAnUploadIsStoredCleanAndInThreeSizes(t *testing.T) {
	var drawing strings.Builder
	require.NoError(t, png.Encode(&drawing, image.NewRGBA(image.Rect(0, 0, 800, 600))))
	file := jpegFile(t)
	for _, upload := range []string{file[:2] + "\xFF\xFE\x00\x08secret" + file[2:], drawing.String()} {
		s := newServer()
		s.folder = t.TempDir()
		status, answer := post(t, s, "/photos", strings.NewReader(upload))
		require.Equal(t, http.StatusOK, status, "%s", answer)
		var stored struct{ Files []string }
		require.NoError(t, json.Unmarshal(answer, &stored))
		widths := map[string]int{}
		for _, name := range stored.Files {
			data, err := os.ReadFile(filepath.Join(s.folder, name))
			require.NoError(t, err)
			assert.NotContains(t, string(data), "secret")
			m, err := jpeg.Decode(bytes.NewReader(data))
			require.NoError(t, err)
			widths[filepath.Base(name)] = m.Bounds().Dx()
		}
		assert.Equal(t, map[string]int{"original.jpg": 800, "1600.jpg": 800, "800.jpg": 800, "200.jpg": 200}, widths)
	}
}

func TestARefusedUploadStoresNothing(t *testing.T) {
	s, file := newServer(), jpegFile(t)
	s.folder = t.TempDir()
	for upload, want := range map[string]int{"BM and so on": http.StatusUnsupportedMediaType, file[:len(file)/2]: http.StatusUnprocessableEntity} {
		status, _ := post(t, s, "/photos", strings.NewReader(upload))
		assert.Equal(t, want, status)
	}
	entries, err := os.ReadDir(s.folder)
	require.NoError(t, err)
	assert.Empty(t, entries)
}
