package cli

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestTreeIsMirrored(t *testing.T) {
	inputs := []string{"p/A.BMP", "p/notes.txt", "p/x/y/b.Bmp", "p/.cache/c.bmp", "q/d.bmp"}
	for args, want := range map[string][]string{
		"p -o out":         {"out/A.jpg", "out/x/y/b.jpg"},
		"p":                {"p/A.jpg", "p/x/y/b.jpg"},
		"p -o p":           {"p/A.jpg", "p/x/y/b.jpg"},
		"p -o p/x/z":       {"p/x/z/A.jpg", "p/x/z/x/y/b.jpg"},
		"p q -o out":       {"out/p/A.jpg", "out/p/x/y/b.jpg", "out/q/d.jpg"},
		"p/x p ./p":        {"p/A.jpg", "p/x/y/b.jpg"},
		"p/A.BMP p":        {"p/A.jpg", "p/x/y/b.jpg"},
		"p/A.BMP -o a.jpg": {"a.jpg"},
	} {
		workIn(t, inputs...)
		run("encode -r "+args).require(t, 0)
		assert.ElementsMatch(t, append(want, inputs...), files(t), args)
	}
}

func TestEverySubcommandWalks(t *testing.T) {
	workIn(t, "p/a.bmp", "p/x/b.bmp")
	for _, command := range []string{"encode", "decode", "transform", "info", "study"} {
		run(command+" p").require(t, 1, "p: it is a directory; -r")
	}
	run("encode -r p").require(t, 0, "encoded 2 of 2")
	run("decode -r p -o d").require(t, 0, "decoded 2 of 2", "larger")
	run("transform -r p -o t").require(t, 0, "transformed 2 of 2")
	run("sweep -r t -q 50 --coder standard").require(t, 0, "measured 2 of 2")
	assert.Contains(t, run("info -r p").require(t, 0).stdout, "b.jpg")
	assert.Subset(t, files(t), []string{"d/x/b.png", "t/x/b.jpg"})
	run("transform -r d").require(t, 1, "holds no pictures")
}

func TestWalkTakesEveryKindOfPNM(t *testing.T) {
	workIn(t, "p/a.bmp")
	for name, data := range map[string]string{"b.pbm": "P4 1 1 a", "c.PBM": "P1 1 1 0", "d.pgm": "P2 1 1 9 5", "e.ppm": "P3 1 1 9 1 2 3"} {
		require.NoError(t, os.WriteFile("p/"+name, []byte(data), 0o600))
	}
	run("encode -r p").require(t, 0, "encoded 5 of 5")
}

func TestWalkSparesInputsAndOutputs(t *testing.T) {
	workIn(t, "p/a.bmp", "p/a.png", "p/b.bmp", "p/b.jpg", "q/p/a.bmp", "r/r/x/c.bmp")
	run("encode -r p -o out --force").require(t, 1, "a.png: ", "already the output of", "2 failed")
	run("encode -r p q/p -o two --force").require(t, 1, "3 failed")
	run("encode -r p --force").require(t, 1, "b.bmp: its output would replace the input")
	workIn(t, "r/r/x/c.bmp")
	run("encode -r r -o .").require(t, 1, "would lie among the inputs")
	assert.Len(t, files(t), 1)
}

func TestLinksAreNotFollowed(t *testing.T) {
	workIn(t, "p/a.bmp", "p/c.bmp", "outside/b.bmp")
	for link, target := range map[string]string{"p/loop": ".", "p/out": "../outside", "p/b.bmp": "../outside/b.bmp", "p/c.jpg": "../outside/b.bmp"} {
		if err := os.Symlink(target, link); err != nil {
			t.Skip(err)
		}
	}
	run("encode -r p --force").require(t, 1, "passed over 4 links", "c.jpg is a link", "encoded 1 of 2")
	assert.Equal(t, get(t, "p/a.bmp"), get(t, "outside/b.bmp"))
}

func TestWorkersChangeNothing(t *testing.T) {
	outcome := func(workers int) (r result, contents []string) {
		workIn(t, "a.bmp")
		for i := range 60 {
			content := get(t, "a.bmp")
			if i%7 == 0 {
				content = ""
			}
			put(t, fmt.Sprintf("p/%d/%d.%s", i/20, i/2, []string{"bmp", "png"}[i%2]), content)
		}
		r = run(fmt.Sprint("encode -r p -o out --json --workers ", workers)).require(t, 1)
		for _, name := range files(t) {
			contents = append(contents, name, get(t, name))
		}
		return r, contents
	}
	want, wantFiles := outcome(1)
	got, gotFiles := outcome(5)
	assert.Equal(t, want, got)
	assert.Equal(t, wantFiles, gotFiles)
}

func TestRecordsAndSharedRemarks(t *testing.T) {
	workIn(t, "a.bmp", "c.bmp")
	put(t, "b.bmp", "")
	r := run("encode a.bmp b.bmp c.bmp --json --precision 12 -q 60").require(t, 1, "2 files, such as a.bmp: the result is a 12-bit")
	assert.Equal(t, 1, strings.Count(r.stderr, "12-bit"))
	var records []record
	require.NoError(t, json.Unmarshal([]byte(r.stdout), &records))
	require.Len(t, records, 3)
	assert.Equal(t, record{
		Input: "c.bmp", Output: "c.jpg", Status: fileWritten, Quality: 60,
		BytesBefore: int64(len(get(t, "c.bmp"))), BytesAfter: int64(len(get(t, "c.jpg"))),
		Remarks: []string{"the result is a 12-bit JPEG, which browsers and most viewers cannot open"},
	}, records[2])
	assert.Equal(t, record{Input: "b.bmp", Status: fileFailed, Error: "b.bmp: the file is empty"}, records[1])
	run("encode a.bmp --json -o -").require(t, 2, "--json")
}

func TestHugePicturesRunAlone(t *testing.T) {
	workIn(t, "p/a.bmp", "p/b.bmp", "p/c.bmp", "p/d.bmp")
	put(t, "p/b2.gif", "GIF89a\x00\x80\x00\x80\x00\x00\x00") // 32768 x 32768
	var running atomic.Int32
	c := &console{stdout: io.Discard, stderr: io.Discard}
	require.NoError(t, c.run(batch{
		batchFlags: batchFlags{recursive: true}, inputs: []string{"p"}, extensions: pictureExtensions, workers: 8,
		work: func(_ *console, input string, _ output) error {
			atStart := running.Add(1)
			defer running.Add(-1)
			time.Sleep(10 * time.Millisecond)
			if strings.HasSuffix(input, ".gif") {
				assert.EqualValues(t, 1, max(atStart, running.Load()))
			}
			return nil
		},
	}))
}
