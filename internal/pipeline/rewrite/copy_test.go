package rewrite

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/internal/metadata"
	"github.com/jpegkit/jpegkit/internal/metadata/exif"
	"github.com/jpegkit/jpegkit/internal/metadata/trailer"
	"github.com/jpegkit/jpegkit/internal/pipeline/remark"
	"github.com/jpegkit/jpegkit/jfif"
	"github.com/jpegkit/jpegkit/jpeg"

	"github.com/stretchr/testify/require"
)

func corpusFile(t testing.TB, name string) []byte {
	return testenv.ReadFile(t, testenv.Corpus(t, name)[0])
}

// eachFile runs a test on the corpus files that match the patterns.
func eachFile(t *testing.T, test func(t *testing.T, file []byte), patterns ...string) {
	for _, pattern := range patterns {
		for _, path := range testenv.Corpus(t, pattern) {
			t.Run(filepath.Base(path), func(t *testing.T) { test(t, testenv.ReadFile(t, path)) })
		}
	}
}

// copyOf also checks that the input is not written to, and that a second copy changes nothing.
func copyOf(t *testing.T, file []byte, keep metadata.Keep) ([]byte, remark.List) {
	t.Helper()
	before := bytes.Clone(file)
	data, remarks, err := Copy(t.Context(), file, CopyOptions{Keep: keep})
	require.NoError(t, err)
	require.True(t, bytes.Equal(before, file), "the input was written to")
	again, _, err := Copy(t.Context(), data, CopyOptions{Keep: keep})
	require.NoError(t, err)
	require.True(t, bytes.Equal(data, again), "the second copy changed the file")
	return data, remarks
}

func segment(marker jfif.Marker, payload string) []byte {
	data, _ := jfif.AppendSegment(nil, marker, []byte(payload))
	return data
}

func requireSameSamples(t *testing.T, want, got []byte) {
	t.Helper()
	before, err := jpeg.DecodeSamples(bytes.NewReader(want), nil)
	require.NoError(t, err)
	after, err := jpeg.DecodeSamples(bytes.NewReader(got), nil)
	require.NoError(t, err)
	require.True(t, reflect.DeepEqual(before, after), "the samples or their colour space differ")
}

func TestEveryProcessIsCopied(t *testing.T) {
	eachFile(t, func(t *testing.T, file []byte) {
		if _, err := jpeg.DecodeHeader(bytes.NewReader(file), nil); err != nil {
			_, _, refusal := Copy(t.Context(), file, CopyOptions{})
			require.Equal(t, err, refusal)
			return
		}
		commented := slices.Concat(file[:2], segment(jfif.COM, "secret"), file[2:])
		data, _ := copyOf(t, commented, nothing)
		require.NotContains(t, string(data), "secret")
		requireSameSamples(t, file, data)
	}, "jpegsuite/*/*.jpg", "quirks/whole/*.jpg", "faults/lossless-*.jpg")
}

func TestTheLookStays(t *testing.T) {
	testenv.Slow(t)
	eachFile(t, func(t *testing.T, file []byte) {
		shown := func(file []byte) image.Image {
			m, err := jpeg.DecodeWith(bytes.NewReader(file), &jpeg.DecodeOptions{Orient: true, SRGB: true, Scale: 8, RGBA: true})
			require.NoError(t, err)
			return m
		}
		data, _ := copyOf(t, file, nothing)
		require.True(t, reflect.DeepEqual(shown(file), shown(data)))
	}, "colour/*.jpg", "orientation/*.jpg", "faults/*rgb*.jpg", "faults/exif-padded-with-ff.jpg")
}

func TestColourHintsStayAsTheyAre(t *testing.T) {
	adobe := jfif.AppendAdobe(nil, 0)
	for _, space := range []jpeg.ColorSpace{jpeg.CMYK, jpeg.RGB} {
		unmarked := func(m jpeg.Metadata) []byte {
			file := photo(t, jpeg.Options{ColorSpace: space, Metadata: &m})
			require.True(t, bytes.Contains(file, adobe))
			return bytes.Replace(file, adobe, nil, 1)
		}
		data, _ := copyOf(t, unmarked(jpeg.Metadata{Comments: []string{"a"}}), nothing)
		require.Equal(t, unmarked(jpeg.Metadata{}), data)
	}
}

func TestNothingPrivateStaysWhereverItStands(t *testing.T) {
	clean := photo(t, jpeg.Options{Progressive: true})
	tables, lastScan := bytes.Index(clean, []byte("\xFF\xDB")), bytes.LastIndex(clean, []byte("\xFF\xC4"))
	for name, insert := range map[string][]byte{
		"comment":        segment(jfif.COM, "secret"),
		"vendor":         segment(jfif.APP0+5, "secret"),
		"unknown marker": segment(0xF3, "secret"),
		"stray bytes":    append(segment(jfif.COM, ""), "secret"...),
		"JFIF thumbnail": segment(jfif.APP0, "JFIF\x00\x01\x01\x00\x00\x01\x00\x01\x02\x01secret"),
	} {
		for _, at := range []int{tables, lastScan, len(clean) - 2, len(clean)} {
			data, _ := copyOf(t, slices.Concat(clean[:at], insert, clean[at:]), nothing)
			require.Equal(t, clean, data, "%s at %d", name, at)
		}
	}
	data, _ := copyOf(t, slices.Concat(clean[:tables], segment(jfif.APP14, "Adobe\x00\x64\x00\x00\x00\x00\x01secret"), clean[tables:]), nothing)
	require.NotContains(t, string(data), "secret")
}

func TestAFileWithNothingToDropIsReturnedItself(t *testing.T) {
	for keep, file := range map[metadata.Keep][]byte{
		nothing: photo(t, jpeg.Options{}), all: corpusFile(t, "camera/pixel-6-pro-a.jpg"), {Metadata: true, Location: true}: faulty(t, "signed.jpg"),
	} {
		data, remarks := copyOf(t, file, keep)
		require.Same(t, &file[0], &data[0])
		require.Empty(t, remarks)
	}
}

func TestAnSRGBProfileStaysOnlyIfAsked(t *testing.T) {
	file := corpusFile(t, "colour/srgb.jpg")
	for _, keep := range []metadata.Keep{{}, {Profile: true}, {Metadata: true, Location: true}, {Metadata: true, Profile: true}} {
		data, _ := copyOf(t, file, keep)
		require.Equal(t, keep.Profile, metadataOf(t, data).ICC != nil)
	}
}

// tags returns the lines that ExifTool prints for the given tags.
func tags(t *testing.T, file []byte, names ...string) string {
	return string(testenv.Run(t, file, "exiftool", slices.Concat([]string{"-a", "-n", "-s", "-G1"}, names, []string{"-"})...))
}

func TestAGainMapAloneStillShows(t *testing.T) {
	testenv.Slow(t)
	needed := []string{"-XMP-hdrgm:all", "-XMP-HDRGainMap:all", "-XMP-apdi:all", "-DirectoryItemSemantic", "-HDRHeadroom", "-HDRGain", "-NumberOfImages"}
	isNeeded := regexp.MustCompile(`^\[(XMP-(hdrgm|HDRGainMap|apdi|Container)\]|IFD0\] +Orientation|Apple\] +HDR(Headroom|Gain) )`)
	mapOf := func(file []byte) []byte { return testenv.Run(t, file, "exiftool", "-b", "-MPImage2", "-") }
	eachFile(t, func(t *testing.T, file []byte) {
		data, remarks := copyOf(t, file, metadata.Keep{GainMap: true})
		require.Empty(t, remarks)
		before, after := mapOf(file), mapOf(data)
		require.True(t, bytes.HasSuffix(data, after))
		requireSameSamples(t, before, after)
		require.Equal(t, metadataOf(t, before).ICC, metadataOf(t, after).ICC)
		for _, pair := range [][2][]byte{{file, data}, {before, after}} {
			require.Equal(t, tags(t, pair[0], needed...), tags(t, pair[1], needed...))
			for line := range strings.Lines(tags(t, pair[1], "-EXIF:all", "-XMP:all", "-MakerNotes:all", "-IPTC:all", "-Comment", "-Warning")) {
				require.Regexp(t, isNeeded, line)
			}
			iso := func(file []byte) []jfif.Segment {
				return slices.DeleteFunc(append([]jfif.Segment{}, metadataOf(t, file).Other...), func(s jfif.Segment) bool { return !trailer.IsISOGainMap(s) })
			}
			require.Equal(t, iso(pair[0]), iso(pair[1]))
		}
		if length := strings.Fields(tags(t, data, "-DirectoryItemLength")); len(length) > 0 {
			require.Equal(t, strconv.Itoa(len(after)), length[len(length)-1])
		}
	}, "multi/*map*.jpg", "camera/pixel-6-pro-a.jpg", "metadata/ultrahdr-o6.jpg")
}

func TestThePartsOfATrailerAreKeptIndependently(t *testing.T) {
	video := faulty(t, "reference/trailer.bin")
	file := slices.Concat(corpusFile(t, "multi/adobe-gain-map.jpg"), photo(t, jpeg.Options{Metadata: &jpeg.Metadata{XMP: []byte(place)}}), video)
	for keep, want := range map[metadata.Keep][2]string{
		{}:                              {"", "a gain map, a further picture and a video"},
		{GainMap: true, Location: true}: {"a gain map", "a further picture and a video"},
		{Trailer: true, Location: true}: {"a further picture and a video", "a gain map"},
		{Trailer: true}:                 {"a further picture", "a gain map and a video"},
		noLocation:                      {"a gain map and a further picture", "a video"},
	} {
		data, remarks := copyOf(t, file, keep)
		m := metadataOf(t, data)
		require.Equal(t, want[0], trailer.Names(m.TrailerParts()))
		require.Contains(t, remarks, remark.Remark{Kind: remark.Content, Text: "stripping drops " + want[1]})
		require.Equal(t, keep.GainMap, bytes.Contains(data, []byte("hdr-gain-map")))
		require.NotContains(t, string(data), "48,51")
	}
}

func TestAKeptVideoKeepsItsDeclaration(t *testing.T) {
	file := corpusFile(t, "metadata/motion.jpg")
	data, _ := copyOf(t, file, metadata.Keep{Trailer: true, Location: true})
	require.Contains(t, tags(t, data, "-XMP:all"), "MicroVideoOffset")
	require.Equal(t, tags(t, file, "-XMP:all"), tags(t, data, "-XMP:all"))
	require.Equal(t, metadataOf(t, file).Trailer, metadataOf(t, data).Trailer)
}

func TestUnknownBytesAreNamedAndPaddingIsNot(t *testing.T) {
	clean := photo(t, jpeg.Options{})
	for after, want := range map[string]remark.List{
		"\x00\x00\x00": nil,
		"vendor":       {{Kind: remark.Content, Text: "stripping drops 6 bytes of unknown data after the picture"}},
	} {
		data, remarks := copyOf(t, append(slices.Clip(clean), after...), metadata.Keep{GainMap: true})
		require.Equal(t, clean, data)
		require.Equal(t, want, remarks)
	}
}

func TestAVideoInPlaceOfEOIIsFound(t *testing.T) {
	labelled := faulty(t, "reference/trailer.bin")
	box := "\x00\x00\x00\x10ftypisom\x00\x00\x00\x00\x00\x00\x00\x10mdatsecret\xFF\xD9" // its markers look regular
	for _, coding := range []jpeg.Options{{}, {Progressive: true}, {Lossless: true}, {RestartInterval: 2}} {
		clean := photo(t, coding)
		bare := clean[:len(clean)-2]
		data, _ := copyOf(t, bare, all)
		require.Equal(t, clean, data)
		for _, video := range [][]byte{labelled, []byte(box)} {
			data, remarks := copyOf(t, slices.Concat(bare, video), nothing)
			require.Equal(t, clean, data)
			require.Contains(t, remarks, remark.Remark{Kind: remark.Content, Text: "stripping drops a video"})
			data, _ = copyOf(t, slices.Concat(bare, video), all)
			require.Equal(t, slices.Concat(clean, video), data)

			// The second damage looks like a table that reaches into the video.
			for _, damage := range []string{"", "\xFF\xC4\x00\x30"} {
				data, _, err := Copy(t.Context(), slices.Concat(bare[:len(bare)/2], []byte(damage), video, make([]byte, 64)), CopyOptions{})
				require.ErrorIs(t, err, jpeg.ErrDataLost)
				require.NotEmpty(t, data)
				require.NotContains(t, string(data), "ftyp")
			}
		}
	}
}

// Only a marker shows that arithmetic-coded data is all there.
func TestAVideoAfterArithmeticCodingGoesToo(t *testing.T) {
	clean := photo(t, jpeg.Options{Arithmetic: true})
	data, _, err := Copy(t.Context(), slices.Concat(clean[:len(clean)-2], faulty(t, "reference/trailer.bin")), CopyOptions{})
	require.ErrorIs(t, err, jpeg.ErrDataLost)
	require.Equal(t, clean, data)
}

func TestACutOffFileGivesWhatIsThere(t *testing.T) {
	file := photo(t, jpeg.Options{Metadata: &jpeg.Metadata{Comments: []string{"secret"}}})
	file = file[:len(file)*3/4]
	data, _, err := Copy(t.Context(), file, CopyOptions{})
	require.ErrorIs(t, err, jpeg.ErrDataLost)
	require.NotContains(t, string(data), "secret")
	want, _ := jpeg.Decode(bytes.NewReader(file))
	got, err := jpeg.Decode(bytes.NewReader(data))
	require.ErrorIs(t, err, jpeg.ErrDataLost)
	rows := want.Bounds().Dy() / 2
	require.Equal(t, want.(*image.YCbCr).Y[:rows*want.(*image.YCbCr).YStride], got.(*image.YCbCr).Y[:rows*got.(*image.YCbCr).YStride])

	data, _, err = smallestCopy(file, all)
	require.ErrorIs(t, err, jpeg.ErrDataLost)
	require.Nil(t, data)
}

func TestALostRestartIntervalIsNoticed(t *testing.T) {
	file := photo(t, jpeg.Options{RestartInterval: 4})
	from, to := bytes.Index(file, []byte("\xFF\xD1")), bytes.Index(file, []byte("\xFF\xD2"))
	data, _, err := Copy(t.Context(), slices.Delete(file, from, to), CopyOptions{})
	require.ErrorIs(t, err, jpeg.ErrDataLost)
	require.NotEmpty(t, data)
}

func TestRegularScansAreNotDecoded(t *testing.T) {
	// Any decoding would be over this limit.
	o := CopyOptions{Keep: metadata.Keep{GainMap: true}, Limits: jpeg.DecodeOptions{MaxPixels: 1}}
	eachFile(t, func(t *testing.T, file []byte) {
		_, remarks, err := Copy(t.Context(), file, o)
		require.NoError(t, err)
		require.NotContains(t, fmt.Sprint(remarks), "gain map")
	}, "camera/*.jpg", "multi/*")
}

func TestMaxMetadataCountsTheTrailer(t *testing.T) {
	file := photo(t, jpeg.Options{Metadata: &jpeg.Metadata{Trailer: make([]byte, 1000)}})
	for _, smallest := range []bool{false, true} {
		data, _, err := Copy(t.Context(), file, CopyOptions{Smallest: smallest, Limits: jpeg.DecodeOptions{MaxMetadata: 999}})
		require.ErrorIs(t, err, jpeg.ErrLimit)
		require.Nil(t, data)
	}
}

func TestCopyStopsAtAnyCheck(t *testing.T) {
	whole := corpusFile(t, "multi/iso-gain-map.jpg")
	for _, file := range [][]byte{whole, faulty(t, "no-eoi-then-video.jpg")} {
		for _, smallest := range []bool{false, true} {
			testenv.Cancellable(t, 10, func(ctx context.Context) error {
				data, _, err := Copy(ctx, file, CopyOptions{Keep: metadata.Keep{GainMap: true}, Smallest: smallest, Limits: jpeg.DecodeOptions{Workers: 1}})
				require.Equal(t, err == nil, data != nil)
				return err
			})
		}
	}
}

func FuzzCopy(f *testing.F) {
	encode := func(o jpeg.Options) []byte {
		var file bytes.Buffer
		require.NoError(f, jpeg.Encode(&file, testpic.Scene(24, 17), &o))
		return file.Bytes()
	}
	declaration := strings.Replace(place, "exif:GPS", `xmlns:h="http://ns.adobe.com/hdr-gain-map/1.0/" h:GainMapMax="2" exif:GPS`, 1)
	m := jpeg.Metadata{EXIF: exif.Essentials{Orientation: 6, AdobeRGB: true}.Bytes(), XMP: []byte(declaration), Comments: []string{"a"}}
	m.Trailer = append(encode(jpeg.Options{Gray: true, Metadata: &m}), "\x00\x00\x00\x0Cftypisom"...)
	for i, o := range []jpeg.Options{{Metadata: &m}, {Progressive: true}, {Arithmetic: true}, {Lossless: true}, {RestartInterval: 1}, {ColorSpace: jpeg.RGB}} {
		for _, flags := range []byte{0, 0b010010, 0b111111, 0b100000 | byte(i)} {
			f.Add(encode(o), flags)
		}
	}
	f.Add([]byte{}, byte(0))
	f.Fuzz(func(t *testing.T, file []byte, flags byte) {
		has := func(bit int) bool { return flags>>bit&1 == 1 }
		o := CopyOptions{
			Keep:     metadata.Keep{Profile: has(0), GainMap: has(1), Metadata: has(2), Location: has(3), Trailer: has(4)},
			Smallest: has(5), Limits: jpeg.DecodeOptions{MaxPixels: 1 << 14},
		}
		require.Positive(t, CopyMemory(bytes.NewReader(file), int64(len(file)), o))
		data, _, err := Copy(t.Context(), file, o)
		if err != nil {
			_, isInvalid := errors.AsType[jpeg.FormatError](err)
			_, isUnsupported := errors.AsType[jpeg.UnsupportedError](err)
			isLost := errors.Is(err, jpeg.ErrDataLost)
			require.True(t, isInvalid || isUnsupported || isLost || errors.Is(err, jpeg.ErrLimit), err)
			require.True(t, data == nil || isLost && !o.Smallest)
			return
		}
		// Without EOI, a decoder takes what follows a picture for more of its data.
		end, err := PictureEnd(bytes.NewReader(file), int64(len(file)))
		require.NoError(t, err)
		if _, err := jpeg.DecodeSamples(bytes.NewReader(file[:end]), &o.Limits); err == nil {
			requireSameSamples(t, file[:end], data)
		}
		if o.Smallest && o.Keep == nothing {
			again, _, err := Copy(t.Context(), data, o)
			require.NoError(t, err)
			require.Equal(t, data, again)
		}
	})
}

func BenchmarkCopy(b *testing.B) {
	one := jpeg.DecodeOptions{Workers: 1}
	for _, path := range testenv.Corpus(b, "camera/*.jpg") {
		file := testenv.ReadFile(b, path)
		for _, c := range []struct {
			name string
			CopyOptions
		}{{"strip", CopyOptions{}}, {"gain-map", CopyOptions{Keep: metadata.Keep{GainMap: true}}}, {"location", CopyOptions{Keep: noLocation}}, {"smallest", CopyOptions{Smallest: true, Limits: one}}} {
			b.Run(filepath.Base(path)+"/"+c.name, func(b *testing.B) {
				b.SetBytes(int64(len(file)))
				b.ReportAllocs()
				for b.Loop() {
					if _, _, err := Copy(b.Context(), file, c.CopyOptions); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
