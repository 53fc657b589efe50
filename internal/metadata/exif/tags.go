package exif

// The tags of DC-008 4.6.3 to 4.6.7, and a few from TIFF 6.0 and DNG.
const (
	tagExifIFD             = 0x8769
	tagGPSIFD              = 0x8825
	tagInteroperabilityIFD = 0xA005
	tagSubIFDs             = 0x014A

	tagOrientation   = 0x0112
	tagImageWidth    = 0x0100
	tagImageLength   = 0x0101
	tagWidth         = 0xA002 // PixelXDimension
	tagHeight        = 0xA003 // PixelYDimension
	tagRelatedWidth  = 0x1001
	tagRelatedLength = 0x1002

	tagXResolution    = 0x011A
	tagYResolution    = 0x011B
	tagResolutionUnit = 0x0128

	tagSubjectArea     = 0x9214
	tagSubjectLocation = 0xA214

	tagColorSpace       = 0xA001
	tagInteroperability = 0x0001
	tagTransferFunction = 0x012D
	tagWhitePoint       = 0x013E
	tagPrimaries        = 0x013F // PrimaryChromaticities
	tagGamma            = 0xA500
	tagProfile          = 0x8773

	// Each pair gives the offsets and the lengths of a preview's data.
	tagThumbnail       = 0x0201 // JPEGInterchangeFormat
	tagThumbnailLength = 0x0202
	tagStrips          = 0x0111
	tagStripLengths    = 0x0117
	tagTiles           = 0x0144
	tagTileLengths     = 0x0145

	tagMake      = 0x010F
	tagMakerNote = 0x927C

	// These hold whole blocks of other metadata.
	tagXMP             = 0x02BC
	tagIPTC            = 0x83BB
	tagPhotoshop       = 0x8649
	tagPhotoshopLayers = 0x935C
	tagDNGPrivate      = 0xC634

	// GeoTIFF's fields place the picture on a map.
	tagTiePoints      = 0x8482
	tagModelTransform = 0x85D8
	tagGeoKeys        = 0x87AF
	tagGeoNumbers     = 0x87B0
	tagGeoTexts       = 0x87B1

	// In the GPS directory.
	tagLatitude      = 0x0002
	tagLongitude     = 0x0004
	tagDestLatitude  = 0x0014
	tagDestLongitude = 0x0016
	tagAreaName      = 0x001C // GPSAreaInformation
)

// The types of value (DC-008 4.6.2).
const (
	typeASCII          = 2
	typeShort          = 3
	typeLong           = 4
	typeRational       = 5
	typeUndefined      = 7
	typeSignedRational = 10
	typeIFD            = 13
	typeUTF8           = 129
)

// sizeOf returns the bytes in one value of a type, or 0 if the type is unknown.
func sizeOf(kind uint16) uint64 {
	sizes := [...]uint64{0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4}
	switch {
	case int(kind) < len(sizes):
		return sizes[kind]
	case kind == typeUTF8:
		return 1
	}
	return 0
}
