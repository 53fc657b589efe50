package metadata

import (
	"bytes"
	"errors"
	"slices"

	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/jfif"
)

// A colour profile is cut into chunks, one to a segment. After the identifier
// come two bytes: the chunk's number, from 1, and the count of chunks (ICC.1 B.4).
const (
	chunkHeaderLen = 2
	maxChunkLen    = jfif.MaxPayload - len(iccIdentifier) - chunkHeaderLen
	maxChunks      = 255
)

func isProfileChunk(s jfif.Segment) bool {
	_, ok := identified(s, jfif.APP2, iccIdentifier)
	return ok
}

// joinProfile returns the profile whose chunks are among the segments, in any
// order. It fails unless each chunk is there exactly once.
func joinProfile(segments []jfif.Segment) (profile []byte, ok bool) {
	var chunks [1 + maxChunks][]byte
	found, total := 0, 0
	for _, s := range segments {
		data, isChunk := identified(s, jfif.APP2, iccIdentifier)
		if !isChunk {
			continue
		}
		if len(data) < chunkHeaderLen {
			return nil, false
		}
		number, count := int(data[0]), int(data[1])
		outOfRange := number < 1 || number > count
		repeated := chunks[number] != nil
		countDiffers := found > 0 && count != total
		if outOfRange || repeated || countDiffers {
			return nil, false
		}
		chunks[number], total = data[chunkHeaderLen:], count
		found++
	}
	if found == 0 || found != total {
		return nil, false
	}
	return bytes.Join(chunks[:], nil), true
}

// appendProfile appends a segment for each chunk of a profile.
func appendProfile(dst, profile []byte) []byte {
	number, count := 0, (len(profile)+maxChunkLen-1)/maxChunkLen
	for chunk := range slices.Chunk(profile, maxChunkLen) {
		number++
		dst = appendSegment(dst, jfif.APP2, iccIdentifier+string([]byte{byte(number), byte(count)}), chunk)
	}
	return dst
}

// HasBrokenProfile reports whether the file has chunks of a profile that do not make a whole one.
func (m *Set) HasBrokenProfile() bool {
	return m.ICC == nil && slices.ContainsFunc(m.Other, isProfileChunk)
}

// ErrBrokenProfile is what to tell the user if [Set.HasBrokenProfile].
var ErrBrokenProfile = errors.New("the segments of the colour profile do not make a whole one")

// ProfileSuits reports whether a profile describes the pixels that a file of a
// colour space decodes to. Its header says which it describes (ICC.1 7.2.6).
func ProfileSuits(profile []byte, space frame.ColorSpace) bool {
	const headerLen, signatureAt = 128, 16
	signature := "RGB "
	switch space {
	case frame.Gray:
		signature = "GRAY"
	case frame.CMYK, frame.YCCK:
		signature = "CMYK"
	}
	return len(profile) >= headerLen && bytes.HasPrefix(profile[signatureAt:], []byte(signature))
}
