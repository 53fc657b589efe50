// Package entropy turns quantized blocks into the symbols that an entropy coder
// writes, and back.
//
// A block is read in zigzag order, from low frequencies to high. Its DC
// coefficient is coded as the difference from the previous block's. Each
// nonzero AC coefficient becomes a symbol (run, size): the run of zeros before
// it, and its category, which is its length in bits. The magnitude bits follow
// the symbol uncoded. [ZRL] stands for sixteen zeros, and [EOB] for all that
// remain. A [Token] is one symbol with its bits.
//
// [AppendBlock] and [ReadBlock] do this for one block. A [Tokenizer] does it
// for a [Scan], which describes whole planes of blocks and their interleaving,
// sequential or progressive. [ArithmeticEncoder] and [ArithmeticDecoder] are the
// standard's alternative to tokens and Huffman codes.
//
// In a lossless scan, each sample's difference from its prediction is coded as a DC difference is.
//
// [Shannon] and [Histogram] measure the fewest bits that symbols need, and a
// [CountCoder] comes within a byte of that.
//
// The caller owns all memory. As with an index out of range, a Scan whose
// planes are too small for it causes a panic.
package entropy
