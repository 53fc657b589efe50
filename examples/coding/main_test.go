package main

import "bytes"

// The entropy of 7 to 1 is 0.544 bits. The Huffman codes are 0 and 10, since JPEG bars all ones.
func Example() {
	_ = compare(bytes.Repeat([]byte("aaaaaaab"), 100))
	// Output:
	// text           800 bytes
	// entropy         54 bytes, at 0.544 bits each
	// Huffman        113 bytes, decoded back: true
	// arithmetic      55 bytes, decoded back: true
}
