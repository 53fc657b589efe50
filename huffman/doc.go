// Package huffman is the last stage of a JPEG encoder: tokens from package
// entropy go in, and the bytes of a scan come out.
//
// A [Table] gives short codes to frequent symbols. [Standard] returns the
// tables of T.81 Annex K, which suit most photographs; [Optimal] makes the best
// one for given counts, which a [Counter] gathers. A [Writer] emits a whole scan: the DHT and SOS
// segments, the codes with their stuffing and padding, and restart markers.
// Other goroutines can each code a [Part] of the scan for it.
// A [Decoder] reads a scan's data back into blocks. [Table.Encode] and
// [Table.Decode] code any string of bytes.
package huffman
