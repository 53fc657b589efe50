package cli

import (
	"encoding/json"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/jpeg"
)

func recordsOf(t *testing.T, r result) (records []record) {
	require.NoError(t, json.Unmarshal([]byte(r.stdout), &records))
	return records
}

func statusesOf(t *testing.T, r result) (statuses []fileStatus) {
	for _, record := range recordsOf(t, r) {
		statuses = append(statuses, record.Status)
	}
	return statuses
}

// tree maps each file and folder below the working one to its content.
func tree(t *testing.T) map[string]string {
	all := map[string]string{}
	require.NoError(t, filepath.WalkDir(".", func(path string, d fs.DirEntry, err error) error {
		all[path] = ""
		if err == nil && !d.IsDir() {
			all[path] = get(t, path)
		}
		return err
	}))
	return all
}

func TestADryRunSaysWhatTheRunDoes(t *testing.T) {
	for _, line := range []string{"encode -r in -o out", "encode -r in", "decode -r in", "transform -r in --transpose --force", "optimize in", "optimize in -o out"} {
		workIn(t, "in/a.bmp", "in/a.png", "in/deep/b.bmp")
		putJPEG(t, "in/deep/c.jpg", picture(), jpeg.Metadata{})
		put(t, "in/bad.jpg", "\xFF\xD8")
		before := tree(t)
		said := run(line + " --dry-run")
		dry := run(line + " --dry-run --json")
		assert.Equal(t, before, tree(t), line)
		assert.Contains(t, said.stderr, "would "+strings.Fields(line)[0])

		done := run(line + " --json")
		assert.Equal(t, done.status, dry.status, line)
		want := recordsOf(t, done)
		for i := range want {
			want[i].DryRun, want[i].WouldWrite, want[i].Output = true, want[i].Output, ""
			assert.Contains(t, said.stdout, want[i].WouldWrite)
		}
		assert.Equal(t, want, recordsOf(t, dry), line)
	}
}

func TestSkipExistingTakesARunUpAgain(t *testing.T) {
	workIn(t, "in/a.bmp", "in/deep/b.bmp")
	put(t, "out/a.jpg", "from before")
	r := run("encode -r in -o out --skip-existing --json").require(t, 0, "encoded 1 of 2 files; 1 skipped")
	assert.Equal(t, []fileStatus{fileSkipped, fileWritten}, statusesOf(t, r))
	assert.Equal(t, "from before", get(t, "out/a.jpg"))
	for _, line := range []string{"encode in/a.bmp -o out/a.jpg", "optimize out/deep/b.jpg -o out/a.jpg", "transform out/deep/b.jpg -o out/a.jpg"} {
		run(line+" --skip-existing").require(t, 0, "1 skipped")
	}
	assert.Equal(t, "from before", get(t, "out/a.jpg"))

	run("encode -r in").require(t, 0)
	run("encode -r in --skip-existing").require(t, 0, "4 skipped")
	put(t, "in/c.bmp", get(t, "in/a.bmp"))
	put(t, "in/c.png", get(t, "in/a.bmp"))
	run("encode -r in --skip-existing").require(t, 1, "already the output of")
	run("encode -r in --skip-existing --force").require(t, 2, "together")
	run("optimize in --skip-existing").require(t, 2, "needs -o")
}

func TestExcludeMatchesNamesAndTheEndsOfPaths(t *testing.T) {
	all := []string{"in/a.bmp", "in/b.png", "in/raw/c.bmp", "in/2023/raw/d.bmp"}
	for flags, want := range map[string]string{
		"--exclude *.png":                 "a d c",
		"--exclude raw":                   "a b",
		"--exclude 2023/raw/":             "a b c",
		"--exclude **/raw/**":             "a b",
		"--exclude in/raw/* --exclude b*": "a d",
		"--exclude *":                     "",
	} {
		workIn(t, all...)
		var taken []string
		for _, r := range recordsOf(t, run("encode -r in -o out --json "+flags).require(t, 0, "excluded name")) {
			taken = append(taken, filepath.Base(r.Input)[:1])
		}
		assert.Equal(t, want, strings.Join(taken, " "), flags)
	}
	assert.Len(t, recordsOf(t, run("encode in/a.bmp in/b.png --exclude *.png --json").require(t, 0)), 1)
	run("info -r in --exclude [").require(t, 2, "want a pattern")
}

func TestAWalkCountsWhatItPassesOver(t *testing.T) {
	workIn(t, "in/a.HEIC", "in/b.heic", "in/x/c.CR3", "in/d.mov", "in/d.xmp", "in/e.png", "in/notes")
	putJPEG(t, "in/pair.MPO", picture(), jpeg.Metadata{})
	const counts = "passed over 2 HEIC files, 1 raw file, 1 video, 1 sidecar, 1 other picture, 1 other file"
	assert.NotContains(t, run("optimize in").require(t, 0, counts, "optimized 1 of 1").stderr, "not cleaned")
	for _, line := range []string{"optimize in --strip", "transform -r in --strip-location --force", "encode -r in --strip -o out"} {
		run(line).require(t, 0, "2 HEIC files", "were not cleaned")
	}
}

func TestAFilesTrueFormatIsNamed(t *testing.T) {
	workIn(t, "a.bmp")
	putPNG(t, "png.jpg", picture())
	put(t, "heic.jpg", "\x00\x00\x00\x18ftypheic\x00\x00\x00\x00")
	for _, command := range []string{"info", "optimize", "transform -o out.jpg"} {
		run(command+" png.jpg").require(t, 1, "not a JPEG file", "PNG")
		run(command+" heic.jpg").require(t, 1, "not a JPEG file", "HEIC")
	}
	for name, isMisnamed := range map[string]bool{"x.webp": true, "x.AVIF": true, "x.jpeg": false, "x": false, "x.tmp": false} {
		assert.Equal(t, isMisnamed, strings.Contains(run("encode a.bmp -o "+name).require(t, 0).stderr, "is a JPEG file"), name)
	}
}

func TestOrientLeavesAnUprightPhotoAlone(t *testing.T) {
	withJPEGs(t)
	before, err := os.Stat("a.jpg")
	require.NoError(t, err)
	r := run("transform a.jpg turned.jpg --orient --trim --force --json").require(t, 0)
	assert.Equal(t, []fileStatus{fileUnchanged, fileWritten}, statusesOf(t, r))
	after, err := os.Stat("a.jpg")
	require.NoError(t, err)
	assert.True(t, os.SameFile(before, after))

	run("transform a.jpg --orient -o copy.jpg").require(t, 0)
	assert.Equal(t, get(t, "a.jpg"), get(t, "copy.jpg"))
	assert.Equal(t, []fileStatus{fileWritten}, statusesOf(t, run("transform a.jpg --orient --progressive --force --json").require(t, 0)))
}

func TestASecondMirrorTouchesNothing(t *testing.T) {
	workIn(t)
	putJPEG(t, "in/a.jpg", picture(), jpeg.Metadata{})
	for _, want := range []record{{Status: fileWritten, Output: filepath.Join("out", "a.jpg")}, {Status: fileUnchanged}} {
		got := recordsOf(t, run("optimize in -o out --json").require(t, 0))[0]
		assert.Equal(t, want, record{Status: got.Status, Output: got.Output})
	}
	assert.Regexp(t, "-o .*--force", run("encode -r in").require(t, 1).stderr)
}
