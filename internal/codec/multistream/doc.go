// Package multistream decodes one sequential Huffman scan at several places at
// once. A Reader that has begun the scan goes in, and strips of dequantized blocks, or of samples, come out.
//
// A Huffman decoder is a chain of lookups, each of which waits for the last. Four
// chains in one loop keep a processor busy, and more keep more processors busy.
// Restart markers say where a chain can begin. Without them it begins on a guess,
// at any byte. It then reads nonsense for a while, but Huffman codes soon fall
// into step with the true ones, and so does the place in the MCU (Klein and Wiseman, 2003).
//
// Nothing here decides what a file means. A [Stream] drives the plain decoder through
// the scan from its start. Whenever that stands at a bit where a [Lane] has an MCU
// too, it is moved past that lane's MCUs. So the result is the same by
// construction, for damaged files too.
package multistream
