package lab

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"image"
	"image/png"
	"math"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/internal/formats"
	pngformat "github.com/jpegkit/jpegkit/internal/formats/png"
	"github.com/jpegkit/jpegkit/internal/pipeline"
	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/metrics"
	"github.com/jpegkit/jpegkit/study"
)

func pngOf(t testing.TB, m image.Image) []byte {
	var file bytes.Buffer
	require.NoError(t, png.Encode(&file, m))
	return file.Bytes()
}

func newLab(t testing.TB, file []byte) *Lab {
	l, err := New("a.png", file, Limits{Upload: 100_000, Picture: pipeline.OpenOptions{Formats: []formats.Format{pngformat.Format}, AnyJPEG: true, MaxPixels: 400_000}})
	require.NoError(t, err)
	return l
}

// ask calls the handler directly, with no socket.
func ask(l *Lab, method, target string, body []byte, headers ...string) *httptest.ResponseRecorder {
	r, w := httptest.NewRequest(method, target, bytes.NewReader(body)), httptest.NewRecorder()
	r.Host, r.ContentLength = "127.0.0.1:8000", -1
	for i := 0; i < len(headers); i += 2 {
		if r.Header.Set(headers[i], headers[i+1]); headers[i] == "Host" {
			r.Host = headers[i+1]
		}
	}
	l.ServeHTTP(w, r)
	return w
}

func post(t testing.TB, l *Lab, route string, s settings) *httptest.ResponseRecorder {
	body, err := json.Marshal(s)
	require.NoError(t, err)
	return ask(l, http.MethodPost, "/api/pictures/first/"+route, body)
}

func figuresOf[T pictureFigures | previewFigures | trip](t testing.TB, w *httptest.ResponseRecorder) (figures T, pixels []byte) {
	require.Equal(t, http.StatusOK, w.Code, w.Body)
	body := w.Body.Bytes()
	end := 4 + binary.LittleEndian.Uint32(body)
	require.NoError(t, json.Unmarshal(body[4:end], &figures))
	return figures, body[end:]
}

func TestOnlyItsOwnPageIsAnswered(t *testing.T) {
	l := newLab(t, nil)
	for want, cases := range map[int][][]string{
		http.StatusOK: {{}, {"Host", "localhost:9"}, {"Host", "[::1]:8000"}, {"Origin", "http://127.0.0.1:8000", "Sec-Fetch-Site", "same-origin"}},
		http.StatusForbidden: {
			{"Host", "evil.example:8000"}, {"Host", "localhost.evil.example"}, {"Host", ""}, {"Origin", "http://evil.example"},
			{"Origin", "null"}, {"Origin", "http://127.0.0.1:8001"}, {"Sec-Fetch-Site", "cross-site"},
		},
	} {
		for _, headers := range cases {
			assert.Equal(t, want, ask(l, http.MethodGet, "/api/pictures/first", nil, headers...).Code, headers)
		}
	}
	assert.Contains(t, ask(l, http.MethodGet, "/", nil).Body.String(), "<title>jpegkit lab")
	for _, path := range []string{"/lab_test.go", "/%2e%2e/server.go", "/api/pictures/lab_test.go"} {
		assert.NotEqual(t, http.StatusOK, ask(l, http.MethodGet, path, nil).Code, path)
	}
}

func TestUploadsAreLimited(t *testing.T) {
	l := newLab(t, nil)
	for says, file := range map[string][]byte{
		"limit of 100000 bytes": make([]byte, 100_001), "limit of 400000": pngOf(t, image.NewGray(image.Rect(0, 0, 1000, 401))),
		"empty": {}, "unknown format": []byte("hello"),
	} {
		w := ask(l, http.MethodPost, "/api/pictures?name=lab_test.go", file)
		assert.GreaterOrEqual(t, w.Code, 400)
		assert.Contains(t, w.Body.String(), says)
	}
	ids := []string{"first"}
	for range maxPictures {
		f, _ := figuresOf[pictureFigures](t, ask(l, http.MethodPost, "/api/pictures", pngOf(t, testpic.Scene(9, 9))))
		ids = append(ids, f.ID)
	}
	for i, id := range ids {
		assert.Equal(t, i == 1, ask(l, http.MethodGet, "/api/pictures/"+id, nil).Code == http.StatusNotFound)
	}
}

func TestBadSettingsGetAMessage(t *testing.T) {
	l := newLab(t, nil)
	for _, s := range []settings{{}, {Quality: 75, Subsampling: "420", Coder: "x"}, {Textbook: &study.Matrices{Block: 9}}} {
		for _, route := range []string{"preview", "score", "trip", "file"} {
			assert.Equal(t, http.StatusBadRequest, post(t, l, route, s).Code)
		}
	}
	assert.Contains(t, post(t, l, "trip", settings{X: 319, Textbook: &study.Matrices{Block: 12}}).Body.String(), "last whole block")
}

// Over all its blocks, the trips of a file must spell out its bits.
func TestTripsAreTrueToTheFile(t *testing.T) {
	var asJPEG bytes.Buffer
	require.NoError(t, jpeg.Encode(&asJPEG, testpic.Scene(31, 27), nil))
	for _, l := range []*Lab{newLab(t, pngOf(t, testpic.Noise(31, 27))), newLab(t, asJPEG.Bytes())} {
		for subsampling := range subsamplings {
			for _, coder := range []string{"standard", "optimal"} {
				s := settings{Quality: 100, Subsampling: subsampling, Coder: coder}
				want, err := metrics.CountBits(post(t, l, "file", s).Body.Bytes(), nil)
				require.NoError(t, err)
				for s.Component = range 3 {
					bits := map[[4]int]int{}
					for i := range 16 {
						s.X, s.Y = i%4*8, i/4*8
						trip, _ := figuresOf[trip](t, post(t, l, "trip", s))
						for k, c := range trip.DCT {
							require.EqualValues(t, math.Round(c), trip.Quantized[k], "%+v", s)
						}
						bits[trip.Area] = 0
						for _, symbol := range trip.Symbols {
							bits[trip.Area] += len(symbol.Code + symbol.Bits)
						}
					}
					total := int64(0)
					for _, n := range bits {
						total += int64(n)
					}
					require.Equal(t, want.Components[s.Component].Total(), total, "%+v", s)
				}
			}
		}
	}
}

func TestTheTextbookTripOfAnEightBlockIsTheCodecs(t *testing.T) {
	trip, _ := figuresOf[trip](t, post(t, newLab(t, nil), "trip", settings{X: 230, Y: 50, Textbook: &study.Matrices{Block: 8, R: 9}}))
	block := dct.Block(trip.Quantized)
	require.Equal(t, entropy.Zigzag(block), dct.Block(trip.Zigzag))
	for i, token := range entropy.AppendBlock(nil, &block, trip.PreviousDC, 0, 0) {
		require.Equal(t, token.String(), trip.Symbols[i].Text)
	}
}

func TestNamesAreQuotedForTheShell(t *testing.T) {
	p := &picture{name: "-it's $(a).png"}
	require.Equal(t, `jpegkit encode './-it'\''s $(a).png' -q 9 --subsampling 444 --optimize -o './-it'\''s $(a)-lab.jpg'`,
		p.command(&settings{Quality: 9, Subsampling: "444", Coder: "optimal"}))
}

func FuzzSettings(f *testing.F) {
	f.Add(`{"quality":50,"subsampling":"411","coder":"arithmetic","x":9,"y":3,"component":2}`)
	f.Add(`{"textbook":{"block":12,"r":3,"delta":-1,"luma":[` + strings.Repeat("0,", 143) + `7]}}`)
	l := newLab(f, pngOf(f, testpic.Scene(25, 13)))
	f.Fuzz(func(t *testing.T, body string) {
		for _, route := range []string{"preview", "score", "trip"} {
			require.Less(t, ask(l, http.MethodPost, "/api/pictures/first/"+route, []byte(body)).Code, 500)
		}
	})
}

func BenchmarkPreviewOnKodak(b *testing.B) {
	l := newLab(b, testenv.ReadFile(b, testenv.Corpus(b, "kodak/kodim13.png")[0]))
	for name, s := range map[string]settings{
		"real": {Quality: 75, Subsampling: "420", Coder: "standard"}, "arithmetic": {Quality: 100, Subsampling: "444", Coder: "arithmetic"},
		"size later": {Quality: 100, Subsampling: "444", Coder: "arithmetic", SizeLater: true},
		"textbook":   {Textbook: &study.Matrices{Block: 12}},
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				require.Equal(b, http.StatusOK, post(b, l, "preview", s).Code)
			}
		})
	}
}

func TestDeepFilesOpenInEightBits(t *testing.T) {
	scene := testpic.Scene(24, 17)
	for _, o := range []jpeg.Options{{Lossless: true, Precision: 16}, {Precision: 12, Quality: 100, Subsampling: jpeg.Subsample444}} {
		var file bytes.Buffer
		require.NoError(t, jpeg.Encode(&file, scene, &o))
		p, err := Limits{Picture: pipeline.OpenOptions{AnyJPEG: true}}.open("deep.jpg", file.Bytes())
		require.NoError(t, err)
		assert.Greater(t, testpic.PSNR(scene, p.rgba), 50.0)
		_, err = p.study()
		require.NoError(t, err)
	}
}
