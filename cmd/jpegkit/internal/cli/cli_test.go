package cli

import (
	"bytes"
	"image"
	"image/png"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/image/bmp"

	"github.com/jpegkit/jpegkit/internal/sample"
)

type result struct {
	status         int
	stdout, stderr string
}

// run splits a command line at spaces.
func run(line string) result { return runWith(nil, strings.Fields(line)...) }

func runWith(stdin []byte, args ...string) result {
	var stdout, stderr strings.Builder
	status := Run(args, bytes.NewReader(stdin), &stdout, &stderr)
	return result{status, stdout.String(), stderr.String()}
}

func (r result) require(t *testing.T, status int, says ...string) result {
	t.Helper()
	require.Equal(t, status, r.status, r.stderr)
	for _, s := range says {
		require.Contains(t, r.stderr, s)
	}
	return r
}

var picture = sync.OnceValue(func() image.Image { return sample.Picture().SubImage(image.Rect(190, 20, 257, 69)) })

// workIn moves to a new folder in which each name holds the picture as a BMP.
func workIn(t *testing.T, names ...string) {
	t.Helper()
	t.Chdir(t.TempDir())
	var b bytes.Buffer
	require.NoError(t, bmp.Encode(&b, picture()))
	for _, name := range names {
		put(t, name, b.String())
	}
}

func put(t *testing.T, name, content string) {
	t.Helper()
	require.NoError(t, os.MkdirAll(filepath.Dir(name), 0o700))
	require.NoError(t, os.WriteFile(name, []byte(content), 0o600))
}

func putPNG(t *testing.T, name string, m image.Image) {
	t.Helper()
	var b strings.Builder
	require.NoError(t, png.Encode(&b, m))
	put(t, name, b.String())
}

func get(t *testing.T, name string) string {
	t.Helper()
	data, err := os.ReadFile(name)
	require.NoError(t, err)
	return string(data)
}

// files lists every file below the working folder.
func files(t *testing.T) (names []string) {
	t.Helper()
	require.NoError(t, filepath.WalkDir(".", func(path string, d fs.DirEntry, err error) error {
		if err == nil && !d.IsDir() {
			names = append(names, filepath.ToSlash(path))
		}
		return err
	}))
	return names
}

func TestWrongUsageTouchesNothing(t *testing.T) {
	workIn(t, "a.bmp", "b.bmp")
	for line, says := range map[string]string{
		"":                                      "name a command",
		"encod a.bmp":                           "Did you mean this? encode",
		"encode":                                "name a picture",
		"encode a.bmp --nope":                   "--nope",
		"encode a.bmp -q 0":                     "1 to 100",
		"encode a.bmp -q 101":                   "1 to 100",
		"encode a.bmp -q best":                  "1 to 100",
		"encode a.bmp --subsampling 421":        "444, 422",
		"encode a.bmp --restart 65536":          "0 to 65535",
		"encode a.bmp --workers -1":             "at least 0",
		"encode a.bmp --max-pixels 0":           "at least 1",
		"encode a.bmp --background 12345":       "RRGGBB",
		"encode a.bmp --dpi 72x0":               "XxY",
		"encode a.bmp --output=":                "empty",
		"encode a.bmp --gray --subsampling 444": "--gray and --subsampling",
		"encode a.bmp -q 75 --linear-table 2":   "--quality and --linear-table",
		"encode a.bmp -q 75 --tables t":         "--quality and --tables",
		"encode - --tables -":                   "both",
		"encode a.bmp b.bmp -o one.JPG":         "cannot share",
		"encode a.bmp b.bmp -o b.bmp":           "cannot share",
		"encode a.bmp b.bmp -o -":               "cannot share",
		"encode a.bmp -":                        "several inputs",
		"encode - -o .":                         "no name",
	} {
		assert.Empty(t, run(line).require(t, 2, says, "--help").stdout)
	}
	assert.Equal(t, []string{"a.bmp", "b.bmp"}, files(t))
}

func TestHelp(t *testing.T) {
	assert.Contains(t, run("--help").require(t, 0).stdout, "encode")
	assert.Contains(t, run("encode --help").require(t, 0).stdout, "--quality N")
}

func TestNamesArePrintedWithoutControlCodes(t *testing.T) {
	workIn(t)
	name := "é\x1b[2J\n\u009b\u202e\xff.bmp"
	runWith(nil, "encode", name).require(t, 1, `jpegkit: é\x1b[2J\n\u009b\u202e\xff.bmp: `)
	assert.NotContains(t, runWith(nil, "encode", "--"+name).require(t, 2).stderr, "\x1b")
}
