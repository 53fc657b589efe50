package photo_test

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"image"
	"image/color"
	"image/color/palette"
	"image/gif"
	"io"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/jfif"
	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/metrics"
	"github.com/jpegkit/jpegkit/photo"
)

func TestOnlyWhatIsToBeKeptStays(t *testing.T) {
	red := testpic.Paint(32, 16, func(int, int) color.RGBA { return color.RGBA{200, 0, 0, 255} })
	m := &jpeg.Metadata{EXIF: exifWith(6), ICC: testpic.SwappingProfile(), Comments: []string{"private"}, Density: jfif.Density{Unit: jfif.PerInch, X: 300, Y: 200}}
	p := open(t, asJPEG(t, red, &jpeg.Options{Metadata: m}))
	assert.Equal(t, photo.Info{Format: "jpeg", Width: 16, Height: 32, WebSafe: true}, p.Info())

	file, result := encode(t, p, photo.Options{})
	assert.Equal(t, &jpeg.Metadata{Density: jfif.Density{Unit: jfif.PerInch, X: 200, Y: 300}}, header(t, file).Metadata)
	assert.Less(t, decode(t, file).RGBAAt(8, 8).R, uint8(50), "the profile is applied")
	assert.Equal(t, photo.Result{Width: 16, Height: 32, Bytes: len(file), Quality: 75}, result)

	file, _ = encode(t, p, photo.Options{Keep: photo.Keep{Profile: true, Metadata: true}, Density: &jfif.Density{}, Comments: []string{"new"}})
	kept := header(t, file).Metadata
	assert.Equal(t, []string{"private", "new"}, kept.Comments)
	assert.Equal(t, m.ICC, kept.ICC)
	assert.Equal(t, 1, kept.Orientation())
	assert.Zero(t, kept.Density.Unit)
	assert.InDelta(t, 200, decode(t, file).RGBAAt(8, 8).R, 3)
}

func TestKeepQualityUsesThePhotosTablesAsItIsTurned(t *testing.T) {
	original := asJPEG(t, testpic.Scene(64, 48), &jpeg.Options{Quality: 63, Subsampling: jpeg.Subsample422})
	own, err := jpeg.DecodeQuantization(bytes.NewReader(original), nil)
	require.NoError(t, err)
	for degrees, want := range map[int]*jpeg.Quantization{0: own, 90: own.Transposed()} {
		file, _ := encode(t, open(t, original), photo.Options{KeepQuality: true, View: photo.View{Rotate: degrees}})
		got, err := jpeg.DecodeQuantization(bytes.NewReader(file), nil)
		require.NoError(t, err)
		assert.Equal(t, want, got)
	}
}

func TestSearchesMeetTheirGoals(t *testing.T) {
	scene := testpic.Scene(160, 120)
	p := open(t, asPNG(t, scene))
	file, result := encode(t, p, photo.Options{Score: 70})
	score, err := metrics.SSIMULACRA2(scene, decode(t, file))
	require.NoError(t, err)
	assert.InDelta(t, 71, score, 1)
	assert.Positive(t, result.Quality)

	file, _ = encode(t, p, photo.Options{Encoding: jpeg.Options{MaxBytes: 2500}})
	assert.InDelta(t, 2400, len(file), 100)

	_, result = encode(t, p, photo.Options{Score: 70, View: photo.View{Width: 4}})
	assert.Contains(t, said(result, photo.RemarkQuality), "has no score")

	original := asJPEG(t, scene, &jpeg.Options{Quality: 60})
	file, _ = encode(t, open(t, original), photo.Options{Encoding: jpeg.Options{MaxBytes: 1 << 20}})
	assert.Equal(t, decode(t, original), decode(t, file), "it fits, so it keeps its coefficients")
}

func TestNothingGoesUnsaid(t *testing.T) {
	frame := image.NewPaletted(image.Rect(0, 0, 8, 8), palette.Plan9)
	var animation bytes.Buffer
	require.NoError(t, gif.EncodeAll(&animation, &gif.GIF{Image: []*image.Paletted{frame, frame}, Delay: []int{1, 1}}))
	p := open(t, animation.Bytes())
	_, result := encode(t, p, photo.Options{})
	assert.True(t, p.Info().Animated)
	assert.Contains(t, said(result, photo.RemarkContent), "first frame")

	drawing := asPNG(t, frame)
	const afterHeader, copyright = 33, "\x00\x00\x00\x0ctEXtCopyright\x00me"
	chunk := binary.BigEndian.AppendUint32([]byte(copyright), crc32.ChecksumIEEE([]byte(copyright[4:])))
	_, result = encode(t, open(t, slices.Insert(drawing, afterHeader, chunk...)), photo.Options{Keep: photo.Keep{Metadata: true}})
	assert.Contains(t, said(result, photo.RemarkMetadata), "copyright")

	everything := photo.Keep{Profile: true, GainMap: true, Metadata: true, Location: true, Trailer: true}
	for name, lost := range map[string]string{"metadata/motion.jpg": "video", "faults/no-eoi-then-video.jpg": "video", "metadata/ultrahdr-o6.jpg": "gain map"} {
		p := open(t, corpusFile(t, name))
		assert.Equal(t, lost == "gain map", p.Info().GainMap, name)
		for _, o := range []photo.Options{{}, {Keep: everything, View: photo.View{Width: 20, Height: 9, Mode: photo.Cover}}} {
			file, result := encode(t, p, o)
			if lost == "gain map" && o.Keep.GainMap {
				assert.True(t, open(t, file).Info().GainMap, "nothing is lost")
				continue
			}
			assert.Contains(t, said(result, photo.RemarkContent), lost, name)
		}
		result, err := p.Copy(t.Context(), io.Discard, nil)
		require.NoError(t, err)
		assert.Contains(t, said(result, photo.RemarkContent), lost, name)
	}
}

func TestEncodeAllReadsOnceAndStaysNearEncode(t *testing.T) {
	box := func(w, h int, mode photo.Mode) photo.Options {
		return photo.Options{View: photo.View{Width: w, Height: h, Mode: mode}, Encoding: jpeg.Options{Quality: 100}}
	}
	with := func(o photo.Options, change func(*photo.Options)) photo.Options { change(&o); return o }
	scene := testpic.ReadPNG(t, testenv.Corpus(t, "kodak/*23.png")[0])
	turned := &jpeg.Options{Quality: 95, Metadata: &jpeg.Metadata{EXIF: exifWith(6), ICC: testpic.SwappingProfile()}}
	for _, file := range [][]byte{asJPEG(t, scene, &jpeg.Options{Quality: 95}), asJPEG(t, scene, turned), asPNG(t, scene)} {
		for set, all := range [][]photo.Options{
			{box(100, 100, photo.Fit), box(400, 400, photo.Fit), box(200, 200, photo.Fit), box(64, 64, photo.Cover)},
			{box(0, 0, photo.Fit), box(300, 300, photo.Fit), box(400, 900, photo.Cover)},
			{
				with(box(500, 500, photo.Fit), func(o *photo.Options) { o.Keep.Profile = true }),
				with(box(330, 330, photo.Fit), func(o *photo.Options) { o.View.Rotate = 180 }),
				box(300, 300, photo.Pad), box(280, 280, photo.Fit),
				with(box(80, 80, photo.Fit), func(o *photo.Options) { o.Keep.Profile = true }),
			},
			{box(200, 200, photo.Fit), box(190, 190, photo.Pad), box(150, 150, photo.Cover)},
			{
				with(box(90, 90, photo.Fit), func(o *photo.Options) { o.View.Crop, o.View.Rotate = image.Rect(11, 30, 300, 401), 270 }),
				with(box(99, 50, photo.Cover), func(o *photo.Options) { o.View.Focus.Y, o.View.FlipHorizontal = -1, true }),
				with(box(120, 0, photo.Fit), func(o *photo.Options) { o.Keep.Profile = true }),
				with(box(200, 0, photo.Fit), func(o *photo.Options) { o.View.Crop, o.View.Enlarge = image.Rect(9, 9, 99, 99), true }),
			},
		} {
			source := &counted{Reader: bytes.NewReader(file)}
			p, err := photo.OpenAt(t.Context(), source, source.Size(), &anything)
			require.NoError(t, err)
			outputs := make([]photo.Output, len(all))
			for i, o := range all {
				outputs[i] = photo.Output{To: new(bytes.Buffer), Options: o}
			}
			results, err := p.EncodeAll(t.Context(), outputs)
			require.NoError(t, err)
			assert.Less(t, source.read, len(file)*3/2)
			for i, o := range all {
				got := outputs[i].To.(*bytes.Buffer).Bytes()
				want, result := encode(t, p, o)
				require.Equal(t, image.Pt(result.Width, result.Height), image.Pt(results[i].Width, results[i].Height))
				assert.Greater(t, testpic.PSNR(decode(t, want), decode(t, got)), 40.0, "%+v", o.View)
				if isLargest := set == 0 && i == 1 || set == 1 && i == 0; isLargest || p.Info().Format != "jpeg" {
					assert.True(t, bytes.Equal(want, got), "%+v", o.View)
				}
			}
		}
	}
}

func TestEncodeAllWritesNothingUnlessAllIsMade(t *testing.T) {
	var first, second bytes.Buffer
	p := open(t, asPNG(t, testpic.Noise(64, 64)))
	results, err := p.EncodeAll(t.Context(), []photo.Output{{To: &first}, {To: &second, Options: photo.Options{Encoding: jpeg.Options{MaxBytes: 10}}}})
	require.ErrorIs(t, err, jpeg.ErrLimit)
	assert.Nil(t, results)
	assert.Zero(t, first.Len()+second.Len())
	results, err = p.EncodeAll(t.Context(), nil)
	require.NoError(t, err)
	assert.Empty(t, results)
}

func TestADamagedJPEGGivesWhatIsThere(t *testing.T) {
	file := asJPEG(t, testpic.Noise(200, 200), nil)
	p := open(t, file[:len(file)/2])
	var a, b, c bytes.Buffer
	results, err := p.EncodeAll(t.Context(), []photo.Output{{To: &a}, {To: &b, Options: photo.Options{View: photo.View{Width: 50}}}})
	require.ErrorIs(t, err, jpeg.ErrDataLost)
	assert.Equal(t, []int{200, 50}, []int{decode(t, a.Bytes()).Rect.Dx(), decode(t, b.Bytes()).Rect.Dx()})
	assert.Equal(t, b.Len(), results[1].Bytes)
	m, err := p.Image(t.Context(), photo.View{})
	require.ErrorIs(t, err, jpeg.ErrDataLost)
	assert.NotNil(t, m)

	_, err = p.Copy(t.Context(), &c, &photo.CopyOptions{Smallest: true})
	require.ErrorIs(t, err, jpeg.ErrDataLost)
	assert.Zero(t, c.Len())
	result, err := p.Copy(t.Context(), &c, nil)
	require.ErrorIs(t, err, jpeg.ErrDataLost)
	assert.Positive(t, result.Bytes)
}

func TestAnOverstatedHeightDoesNotSpoilAView(t *testing.T) {
	p := open(t, corpusFile(t, "faults/height-30000-for-1200.jpg"))
	views := map[photo.View]image.Point{
		{Width: 400, Height: 400}: {400, 300}, {Width: 400, Height: 400, Rotate: 90}: {300, 400},
		{Width: 300, Height: 100, Mode: photo.Cover, Focus: photo.Focus{Y: 0.5}}: {300, 100},
		{Width: 200, Height: 200, Mode: photo.Pad}:                               {200, 200}, {Width: 2000, Height: 2000, Enlarge: true}: {2000, 1500},
	}
	var outputs []photo.Output
	for v, want := range views {
		result, err := p.Encode(t.Context(), io.Discard, &photo.Options{View: v})
		require.ErrorIs(t, err, jpeg.ErrDataLost)
		assert.Equal(t, want, image.Pt(result.Width, result.Height), "%+v", v)
		outputs = append(outputs, photo.Output{To: io.Discard, Options: photo.Options{View: v}})
	}
	results, err := p.EncodeAll(t.Context(), outputs)
	require.ErrorIs(t, err, jpeg.ErrDataLost)
	for i, result := range results {
		assert.Equal(t, views[outputs[i].Options.View], image.Pt(result.Width, result.Height))
	}
}

type failing struct{ error }

func (f failing) Write([]byte) (int, error) { return 0, f.error }

func TestTheCallersErrorsComeBackAsTheyAre(t *testing.T) {
	full := errors.New("the disk is full")
	p := open(t, asJPEG(t, testpic.Scene(64, 64), nil))
	_, err := p.Encode(t.Context(), failing{full}, nil)
	assert.Equal(t, full, err)
	_, err = p.Copy(t.Context(), failing{full}, nil)
	assert.Equal(t, full, err)

	ended, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = p.Encode(ended, io.Discard, nil)
	assert.Equal(t, context.Canceled, err)
	for _, file := range [][]byte{asJPEG(t, testpic.Noise(300, 300), nil), asPNG(t, testpic.Noise(300, 300))} {
		p := open(t, file)
		testenv.Cancellable(t, 5, func(ctx context.Context) error {
			_, err := p.Encode(ctx, io.Discard, &photo.Options{View: photo.View{Width: 200}})
			return err
		})
	}
}

func TestAPhotoIsSafeForConcurrentUse(t *testing.T) {
	scene := testpic.Scene(300, 200)
	for _, p := range []*photo.Photo{open(t, asJPEG(t, scene, &jpeg.Options{Metadata: &jpeg.Metadata{EXIF: exifWith(6)}})), open(t, asPNG(t, scene))} {
		o := photo.Options{View: photo.View{Width: 100}, Keep: photo.Keep{Metadata: true}, Comments: []string{"x"}}
		want, _ := encode(t, p, o)
		var group sync.WaitGroup
		for range 8 {
			group.Go(func() {
				var got bytes.Buffer
				_, err := p.Encode(t.Context(), &got, &o)
				assert.NoError(t, err)
				assert.Equal(t, want, got.Bytes())
			})
		}
		group.Wait()
	}
}
