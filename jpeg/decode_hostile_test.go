package jpeg_test

import (
	"bytes"
	"errors"
	"image"
	"io"
	"math"
	"runtime"
	"slices"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/jfif"
	"github.com/jpegkit/jpegkit/jpeg"
)

// repeated reads a pattern over and over, without holding the result.
type repeated struct {
	chunk []byte
	at    int
}

func (r *repeated) Read(p []byte) (int, error) {
	n := copy(p, r.chunk[r.at:])
	r.at = (r.at + n) % len(r.chunk)
	return n, nil
}

// padded returns a file with about n bytes of a pattern between two parts.
func padded(before []byte, pattern string, n int, after []byte) io.Reader {
	chunk := bytes.Repeat([]byte(pattern), 1+4096/len(pattern))
	junk := io.LimitReader(&repeated{chunk: chunk}, int64(n/len(pattern)*len(pattern)))
	return io.MultiReader(bytes.NewReader(before), junk, bytes.NewReader(after))
}

// withSize returns a file whose frame header states another size.
func withSize(file []byte, width, height int) []byte {
	file = slices.Clone(file)
	r := jfif.NewReader(bytes.NewReader(file))
	for s, _ := r.Next(); !s.Marker.IsFrame(); s, _ = r.Next() {
		continue
	}
	copy(file[r.MarkerOffset()+5:], []byte{byte(height >> 8), byte(height), byte(width >> 8), byte(width)})
	return file
}

func TestMemoryFollowsThePictureAndNotTheUpload(t *testing.T) {
	testenv.Slow(t)
	const upload = 40 << 20
	for _, o := range []jpeg.Options{{}, {RestartInterval: 1}, {Progressive: true}, {Arithmetic: true}} {
		file := encode(t, testpic.Scene(8, 8), &o)
		body, eoi := file[:len(file)-2], file[len(file)-2:]
		for _, junk := range []string{"\x00", "\xFF\xD0", "\xFF", string(segment(0xFE, "")), string(segment(0xE2, "ICC_PROFILE\x00\x01\x01abc"))} {
			if o != (jpeg.Options{}) && junk != "\xFF\xD0" {
				continue
			}
			testenv.Bounded(t, 2<<20, func() {
				m, err := jpeg.Decode(padded(body, junk, upload, eoi))
				require.NoError(t, err)
				require.Equal(t, 8, m.Bounds().Dy())
			})
		}
	}
	file := withSize(encode(t, testpic.Scene(8, 8), nil), 8, 0)
	body, end := file[:len(file)-2], append(segment(0xDC, "\x00\x08"), 0xFF, 0xD9)
	testenv.Bounded(t, 1<<20, func() {
		config, err := jpeg.DecodeConfig(padded(body, "\xFF\xD0", upload, end))
		require.NoError(t, err)
		require.Equal(t, 8, config.Height)
	})
	testenv.Bounded(t, 16<<20, func() {
		_, err := jpeg.Decode(padded(body, "\x00", upload, end))
		require.ErrorAs(t, err, new(jpeg.FormatError))
	})
}

func TestATinyFileCannotClaimAHugePicture(t *testing.T) {
	for _, o := range []jpeg.Options{{}, {RestartInterval: 3}, {Progressive: true}, {Gray: true}, {Arithmetic: true, RestartInterval: 3}} {
		file := encode(t, testpic.Scene(300, 200), &o)
		for _, size := range []image.Point{{300, 65000}, {2000, 30000}, {11000, 11000}} {
			testenv.Bounded(t, 16<<20, func() {
				m, err := jpeg.DecodeWith(bytes.NewReader(withSize(file, size.X, size.Y)), &jpeg.DecodeOptions{RGBA: true})
				require.ErrorIs(t, err, jpeg.ErrDataLost, "%+v %v", o, size)
				require.True(t, m == nil || m.Bounds().Dy() <= 224, "%+v %v", o, size)
			})
		}
	}
}

func TestAFlatArithmeticPictureMayBeTiny(t *testing.T) {
	file := encode(t, image.NewGray(image.Rect(0, 0, 2100, 2100)), &jpeg.Options{Arithmetic: true})
	require.Less(t, len(file), 200)
	m, err := jpeg.DecodeWith(bytes.NewReader(file), &jpeg.DecodeOptions{Scale: 8})
	require.NoError(t, err)
	require.Equal(t, make([]byte, 263*263), m.(*image.Gray).Pix)
}

// emptyScans returns a gray progressive file of the given scans, which hold nothing.
func emptyScans(t testing.TB, side int, bands ...entropy.Band) []byte {
	file := encode(t, image.NewGray(image.Rect(0, 0, 8, 8)), &jpeg.Options{Progressive: true, Arithmetic: true})
	headers, _, _ := bytes.Cut(file, []byte("\xFF\xDA"))
	file = withSize(headers, side, side)
	blocks := side / 8
	scan := entropy.Scan{Cols: blocks, Rows: blocks, Progressive: true}
	scan.Planes = []entropy.Plane{{Blocks: make([]dct.Block, blocks*blocks), Stride: blocks, H: 1, V: 1}}
	coded := map[[2]bool][]byte{}
	for _, scan.Band = range bands {
		kind := [2]bool{scan.Band.Start > 0, scan.Band.High > 0}
		if coded[kind] == nil {
			coded[kind] = jfif.AppendStuffed(nil, new(entropy.ArithmeticEncoder).Append(nil, &scan, 0, blocks*blocks))
		}
		file = append(jfif.AppendScan(file, jfif.Scan{Components: []jfif.ScanComponent{{ID: 1}}, Band: scan.Band}), coded[kind]...)
	}
	return append(file, 0xFF, 0xD9)
}

func TestAScanThatRepeatsBitsIsSkipped(t *testing.T) {
	file := fixture(t, "progressive")
	want := decodeRGBA(t, file)
	scans := bytes.Split(file[:len(file)-2], []byte("\xFF\xDA"))
	for i := 1; i < len(scans); i++ {
		twice := append(bytes.Join(slices.Insert(slices.Clone(scans), i, scans[i]), []byte("\xFF\xDA")), 0xFF, 0xD9)
		got, err := decodeBothWays(t, twice, jpeg.DecodeOptions{RGBA: true})
		require.ErrorIs(t, err, jpeg.ErrDataLost)
		require.ErrorContains(t, err, "sends bits a second time")
		require.Equal(t, want, got, "scan %d", i)
	}
}

func TestWorkIsLimitedByThePicture(t *testing.T) {
	testenv.Slow(t)
	bands := []entropy.Band{{}}
	for place := range uint8(63) {
		bands = append(bands, entropy.Band{Start: place + 1, End: place + 1, Low: 2})
	}
	_, err := jpeg.Decode(bytes.NewReader(emptyScans(t, 1280, bands...)))
	require.NoError(t, err, "a scan for each coefficient")

	for high := uint8(2); high > 0; high-- {
		for place := range uint8(63) {
			bands = append(bands, entropy.Band{Start: place + 1, End: place + 1, High: high, Low: high - 1})
		}
	}
	file := emptyScans(t, 1280, bands...)
	_, err = jpeg.Decode(bytes.NewReader(file))
	require.ErrorIs(t, err, jpeg.ErrLimit)
	require.ErrorContains(t, err, "100 passes")
	_, err = jpeg.DecodeWith(bytes.NewReader(file), &jpeg.DecodeOptions{MaxScans: 1000})
	require.NoError(t, err)
	_, err = jpeg.Decode(bytes.NewReader(emptyScans(t, 64, bands...)))
	require.NoError(t, err, "a small picture")
}

// sawtooth returns a lossless file in which each difference takes 31 decisions. They are always the same, and so cost no bits.
func sawtooth(t testing.TB, side int, space jpeg.ColorSpace, planes int) []byte {
	plane := jpeg.SamplePlane{H: 1, V: 1, Width: side, Height: side, Pix: make([]uint16, side*side)}
	for i := range plane.Pix {
		plane.Pix[i] = uint16((i%side + i/side) * 16385)
	}
	var file bytes.Buffer
	samples := &jpeg.Samples{Width: side, Height: side, Precision: 16, ColorSpace: space, Planes: slices.Repeat([]jpeg.SamplePlane{plane}, planes)}
	require.NoError(t, jpeg.EncodeSamples(&file, samples, &jpeg.Options{Lossless: true, Arithmetic: true, Predictor: 1}))
	return file.Bytes()
}

func TestALosslessFileMayReachMaxPixels(t *testing.T) {
	const side = 2048
	file := encode(t, image.NewRGBA(image.Rect(0, 0, side, side)), &jpeg.Options{Lossless: true})
	_, err := jpeg.DecodeWith(bytes.NewReader(file), &jpeg.DecodeOptions{MaxPixels: side * side})
	require.NoError(t, err)
}

func TestTheWidestLimitsRefuseNothing(t *testing.T) {
	file := encode(t, testpic.Scene(1024, 1024), &jpeg.Options{Progressive: true, Arithmetic: true})
	for _, scans := range []int{0, 5000, math.MaxInt} {
		o := jpeg.DecodeOptions{MaxPixels: math.MaxInt, MaxScans: scans, MaxMetadata: math.MaxInt, MaxBuffered: math.MaxInt64}
		_, _, err := jpeg.DecodeCoefficients(bytes.NewReader(file), &o)
		require.NoError(t, err)
	}
}

func TestArithmeticWorkIsLimitedByMaxPixels(t *testing.T) {
	testenv.Slow(t)
	const side = 1024
	file := sawtooth(t, side, jpeg.Gray, 1)
	_, err := jpeg.Decode(bytes.NewReader(file))
	require.NoError(t, err, "whatever we write opens by default")
	m, err := jpeg.DecodeWith(bytes.NewReader(file), &jpeg.DecodeOptions{MaxPixels: side * side})
	require.ErrorIs(t, err, jpeg.ErrLimit)
	require.ErrorContains(t, err, "MaxPixels")
	require.Nil(t, m)

	for _, o := range []jpeg.Options{{}, {Progressive: true}, {Lossless: true}, {RestartInterval: 1}} {
		o.Arithmetic = true
		for _, picture := range []image.Image{testpic.Scene(side, side), testpic.Noise(side, side), image.NewRGBA(image.Rect(0, 0, side, side))} {
			_, err := jpeg.DecodeWith(bytes.NewReader(encode(t, picture, &o)), &jpeg.DecodeOptions{MaxPixels: side * side})
			require.NoError(t, err, "%+v", o)
		}
	}
}

func TestAReadersErrorEndsAProgressivePictureAtOnce(t *testing.T) {
	file, failure := encode(t, testpic.Noise(2000, 2000), &jpeg.Options{Progressive: true}), errors.New("the upload broke off")
	for _, n := range []int{2000, 300_000} {
		testenv.Bounded(t, 4<<20, func() { // the coefficients would take 12 MB
			m, err := jpeg.Decode(io.MultiReader(bytes.NewReader(file[:n]), iotest.ErrReader(failure)))
			require.Equal(t, failure, err)
			require.Nil(t, m)
		})
	}
}

func TestJunkInAProgressiveScanIsNotHeld(t *testing.T) {
	file := encode(t, testpic.Scene(4000, 2000), &jpeg.Options{Progressive: true, Quality: 50})
	for _, junk := range []string{"\x00", "\xFF"} {
		runtime.GC()
		runtime.GC()                        // the second empties the pools, which would hide it
		testenv.Bounded(t, 34<<20, func() { // the coefficients take 24 MB
			_, err := jpeg.DecodeWith(padded(file[:len(file)-2], junk, 20<<20, file[len(file)-2:]), &jpeg.DecodeOptions{Scale: 8})
			require.NoError(t, err)
		})
	}
}

func TestALargeDecodeLeavesNothingBehind(t *testing.T) {
	testenv.Slow(t)
	liveHeap := func() int64 {
		for range 3 {
			decodeRGBA(t, fixture(t, "progressive"))
			runtime.GC()
		}
		var stats runtime.MemStats
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc)
	}
	file := encode(t, image.NewGray(image.Rect(0, 0, 3000, 3000)), &jpeg.Options{Progressive: true})
	before := liveHeap()
	decodeRGBA(t, file)
	require.Less(t, liveHeap()-before, int64(2<<20))
}

func TestMaxBufferedRefusesOnlyWhatMustBeHeld(t *testing.T) {
	const coefficients = 1024 * 1024 * 3
	progressive := encode(t, testpic.Scene(1024, 1024), &jpeg.Options{Progressive: true})
	_, err := jpeg.DecodeWith(bytes.NewReader(progressive), &jpeg.DecodeOptions{MaxBuffered: 1})
	require.NoError(t, err, "its scans are decoded side by side")
	cut := progressive[:len(progressive)/2]
	_, err = jpeg.DecodeWith(bytes.NewReader(cut), &jpeg.DecodeOptions{MaxBuffered: coefficients})
	require.ErrorIs(t, err, jpeg.ErrDataLost)
	_, err = jpeg.DecodeWith(bytes.NewReader(cut), &jpeg.DecodeOptions{MaxBuffered: coefficients - 1})
	require.ErrorIs(t, err, jpeg.ErrLimit)
}
