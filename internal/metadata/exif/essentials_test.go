package exif

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
)

func TestExifToolReadsAllEssentialsTogether(t *testing.T) {
	original := testenv.Run(t, nil, "exiftool", "-b", "-EXIF", testenv.Corpus(t, "multi/apple-gain-map.jpg")[0])
	note := AppleHeadroom(original)
	data := Essentials{Orientation: 8, AdobeRGB: true, AppleNote: note}.Bytes()
	says := testenv.Run(t, data, "exiftool", "-n", "-s3", "-EXIF:all", "-MakerNotes:all", "-Warning", "-")
	require.Equal(t, "8\n65535\nR03\n1.518931985\n0\n", string(says))
	require.Equal(t, note, AppleHeadroom(data))
	require.Nil(t, Essentials{Orientation: 1}.Bytes())
}
