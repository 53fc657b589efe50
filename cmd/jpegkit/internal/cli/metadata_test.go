package cli

import (
	"image"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
)

// edited returns what a subcommand makes of a corpus file.
func edited(t *testing.T, file, line string) []byte {
	t.Helper()
	input := testenv.ReadFile(t, testenv.Corpus(t, file)[0])
	return []byte(runWith(input, strings.Fields(line+" - -o -")...).require(t, 0).stdout)
}

func TestExiftoolFindsTheMetadataTrue(t *testing.T) {
	testenv.Slow(t)
	for _, c := range []struct{ file, flags, tags, want string }{
		{"dpi-exif300.jpg", "--strip", "-XResolution", "300"},
		{"two-exif-6-then-6.jpg", "--orient --trim", "-Orientation", "1 1"},
		{"two-exif-6-then-6.jpg", "--orient --rotate 270", "-Orientation", "1 1"},
		{"sizes-o6.jpg", "--orient", "-EXIF:ExifImageWidth -XMP:ExifImageWidth -RegionAreaX", "64 64 0.8"},
		{"exif-two-segments.jpg", "--rotate 180", "-Copyright", "Copyright A"},
		{"icc-twice.jpg", "", "-ColorSpaceData", "RGB"},
		{"icc-twice.jpg", "--gray", "-ColorSpaceData", ""},
		{"location.jpg", "--strip-location", "-location:all -GPS:all", ""},
	} {
		file := edited(t, "metadata/"+c.file, "transform "+c.flags)
		got := testenv.Run(t, file, "exiftool", strings.Fields("-m -a -n -s3 "+c.tags+" -")...)
		assert.Equal(t, c.want, strings.Join(strings.Fields(string(got)), " "), c)
	}
	got := testenv.Run(t, edited(t, "metadata/dpi-exif72.jpg", "encode --dpi 300"), "exiftool", "-a", "-s3", "-XResolution", "-")
	assert.Equal(t, []string{"300", "300"}, strings.Fields(string(got)))
}

func TestACropLeavesNoPreview(t *testing.T) {
	for _, line := range []string{"transform --crop 32x32", "encode --crop 32x32", "encode --resize 32 --cover"} {
		for _, file := range []string{"metadata/thumb-jfxx.jpg", "metadata/thumb-photoshop.jpg", "camera/casio-ex-m2.jpg"} {
			assert.Equal(t, 1, strings.Count(string(edited(t, file, line)), "\xFF\xD8\xFF"), "%s %s", line, file)
		}
	}
}

func TestInfoSaysWhatAFileHolds(t *testing.T) {
	info := func(file []byte) string { return runWith(file, "info", "--json", "-").require(t, 0).stdout }
	for _, subcommand := range []string{"encode", "transform"} {
		require.Contains(t, info(edited(t, "metadata/location.jpg", subcommand)), `"location": true`)
		stripped := edited(t, "metadata/location.jpg", subcommand+" --strip-location")
		require.Contains(t, info(stripped), `"location": false`)
		require.Contains(t, string(stripped), "Copyright")
	}
	require.Contains(t, info(edited(t, "metadata/motion.jpg", "transform")), `"video": true`)
	require.Contains(t, info(edited(t, "metadata/ultrahdr-o6.jpg", "transform")), `"gain_map": true`)
}

func TestASideThatLibjpegRefusesGetsARemark(t *testing.T) {
	workIn(t)
	putPNG(t, "long.png", image.NewGray(image.Rect(0, 0, 65501, 1)))
	run("encode long.png").require(t, 0, "over 65500")
	run("transform long.jpg -o same.jpg").require(t, 0, "over 65500")
	require.NotContains(t, run("encode long.png --crop 65500x1 -o fits.jpg").require(t, 0).stderr, "over 65500")
}

func TestEveryEditDropsContentCredentials(t *testing.T) {
	input := testenv.ReadFile(t, testenv.Corpus(t, "faults/signed.jpg")[0])
	require.Contains(t, runWith(input, "info", "-").require(t, 0).stdout, "content credentials")
	require.Contains(t, runWith(input, "info", "--json", "-").require(t, 0).stdout, `"content_credentials": true`)
	for _, line := range []string{"encode", "encode --resize 100", "encode --strip", "transform", "transform --crop 32x32", "transform --strip"} {
		output := runWith(input, strings.Fields(line+" - -o -")...).require(t, 0, "content credentials").stdout
		assert.False(t, strings.Contains(output, "c2pa"), line)
	}
}

func TestEXIFThatIsPaddedWithFFTurnsThePicture(t *testing.T) {
	for _, line := range []string{"encode", "transform --orient"} {
		output := edited(t, "faults/exif-padded-with-ff.jpg", line)
		got := testenv.Run(t, output, "exiftool", "-n", "-s3", "-ImageWidth", "-ImageHeight", "-Orientation", "-")
		assert.Equal(t, []string{"64", "96", "1"}, strings.Fields(string(got)), line)
	}
}

func TestEveryKindOfLocationIsNamedAndRemoved(t *testing.T) {
	info := func(file []byte) string { return runWith(file, "info", "--json", "-").require(t, 0).stdout }
	for _, path := range testenv.Corpus(t, "faults/location-*.jpg") {
		assert.Contains(t, info(testenv.ReadFile(t, path)), `"location": true`, path)
		for _, subcommand := range []string{"encode", "transform"} {
			stripped := edited(t, "faults/"+filepath.Base(path), subcommand+" --strip-location")
			assert.Contains(t, info(stripped), `"location": false`, path)
			assert.NotRegexp(t, `12\.?345|98\.?765`, string(stripped), path)
		}
	}
}

func TestAMakerNoteStaysTrue(t *testing.T) {
	testenv.Slow(t)
	note := func(file []byte) string {
		return string(testenv.Run(t, file, "exiftool", "-m", "-a", "-u", "-s", "-MakerNotes:all", "--PreviewImage*", "-"))
	}
	for file, lines := range map[string][]string{
		"faults/long-maker-note.jpg": {"transform --strip-location", "transform --crop 32x32", "transform --rotate 180 --trim", "encode --resize 32"},
		"camera/casio-ex-m2.jpg":     {"encode --resize 32 --strip-location"},
		"multi/apple-gain-map.jpg":   {"encode --resize 32 --strip-location"},
	} {
		want := note(testenv.ReadFile(t, testenv.Corpus(t, file)[0]))
		require.NotEmpty(t, want, file)
		for _, line := range lines {
			assert.Equal(t, want, note(edited(t, file, line)), "%s %s", line, file)
		}
	}
}
