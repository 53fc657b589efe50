package png

import (
	"bytes"
	"compress/zlib"
	"hash/crc32"
	"image"
	"image/png"
	"io"
)

// Write writes a picture, and its colour profile unless that is nil.
func Write(w io.Writer, m image.Image, profile []byte) error {
	var file bytes.Buffer
	if err := (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&file, m); err != nil {
		return err
	}
	const headerLen = len(signature) + ihdrLen // IHDR comes first
	parts := [][]byte{file.Bytes()[:headerLen], nil, file.Bytes()[headerLen:]}
	if profile != nil {
		chunk := bytes.NewBufferString("iCCP" + "ICC\x00\x00")
		z := zlib.NewWriter(chunk)
		_, _ = z.Write(profile) // a bytes.Buffer does not fail
		_ = z.Close()
		parts[1] = append(be.AppendUint32(nil, uint32(chunk.Len()-4)), chunk.Bytes()...)
		parts[1] = be.AppendUint32(parts[1], crc32.ChecksumIEEE(chunk.Bytes()))
	}
	for _, part := range parts {
		if _, err := w.Write(part); err != nil {
			return err
		}
	}
	return nil
}
