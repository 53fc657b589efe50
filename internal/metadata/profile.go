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
// order. Of two whole profiles, the first counts.
func joinProfile(segments []jfif.Segment) (profile []byte, ok bool) {
	profile, rest, ok := joinFirst(segments)
	if i := slices.IndexFunc(rest, isProfileChunk); i >= 0 {
		isRepeat := slices.ContainsFunc(segments[:len(segments)-len(rest)], func(s jfif.Segment) bool {
			return bytes.Equal(s.Payload, rest[i].Payload)
		})
		if _, _, isSecond := joinFirst(rest); !isRepeat && !isSecond {
			return nil, false // the stray chunk may be the right one
		}
	}
	return profile, ok
}

// joinFirst joins chunks until they make a profile, and returns the segments
// after them. It fails if a chunk is missing, or repeated with other data.
func joinFirst(segments []jfif.Segment) (profile []byte, rest []jfif.Segment, ok bool) {
	var chunks [1 + maxChunks][]byte
	found, total := 0, 0
	for i, s := range segments {
		data, isChunk := identified(s, jfif.APP2, iccIdentifier)
		if !isChunk {
			continue
		}
		if len(data) < chunkHeaderLen {
			return nil, nil, false
		}
		number, count := int(data[0]), int(data[1])
		outOfRange := number < 1 || number > count
		repeated := chunks[number] != nil
		conflicts := repeated && !bytes.Equal(chunks[number], data[chunkHeaderLen:])
		countDiffers := found > 0 && count != total
		if outOfRange || conflicts || countDiffers {
			return nil, nil, false
		}
		chunks[number], total = data[chunkHeaderLen:], count
		if !repeated {
			found++
		}
		if found == total {
			return bytes.Join(chunks[:], nil), segments[i+1:], true
		}
	}
	return nil, nil, false
}

// firstChunk returns the chunk that begins with the profile's header, or nil.
func firstChunk(segments []jfif.Segment) []byte {
	for _, s := range segments {
		if data, ok := identified(s, jfif.APP2, iccIdentifier+"\x01"); ok && len(data) > 0 {
			return data[1:]
		}
	}
	return nil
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

// HasProfile reports whether the file has a profile, whole or not.
func (m *Set) HasProfile() bool { return m.ICC != nil || m.HasBrokenProfile() }

// DropProfile writes to none of m's slices.
func (m *Set) DropProfile() {
	m.ICC, m.Other = nil, slices.DeleteFunc(slices.Clone(m.Other), isProfileChunk)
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

// isForOtherSpace reports whether the bytes are a profile (ICC.1 7.2.9), but not one for a colour space.
func isForOtherSpace(profile []byte, space frame.ColorSpace) bool {
	const signatureAt = 36
	isProfile := len(profile) > signatureAt && bytes.HasPrefix(profile[signatureAt:], []byte("acsp"))
	return isProfile && !ProfileSuits(profile, space)
}
