// Package formats has the formats beside JPEG that package photo can read. A program
// that does not import it links none of their readers.
//
// Importing it also registers PNG, GIF, WebP and BMP with package image, as their
// readers do. [image.Decode] then takes those too, without any of photo's limits.
package formats

import (
	"github.com/jpegkit/jpegkit/internal/formats/bmp"
	"github.com/jpegkit/jpegkit/internal/formats/gif"
	"github.com/jpegkit/jpegkit/internal/formats/png"
	"github.com/jpegkit/jpegkit/internal/formats/pnm"
	"github.com/jpegkit/jpegkit/internal/formats/tiff"
	"github.com/jpegkit/jpegkit/internal/formats/webp"
	"github.com/jpegkit/jpegkit/photo"
)

// The formats, for [photo.OpenOptions]. Of an animation the first frame is read, and of a TIFF the first page.
var (
	PNG  = photo.Format(png.Format)
	GIF  = photo.Format(gif.Format)
	WebP = photo.Format(webp.Format)
	BMP  = photo.Format(bmp.Format)
	TIFF = photo.Format(tiff.Format)
	PNM  = photo.Format(pnm.Format) // PPM, PGM and PBM, binary or plain
)

// Web returns PNG, GIF and WebP: with JPEG, what people upload from a browser.
func Web() []photo.Format { return []photo.Format{PNG, GIF, WebP} }
