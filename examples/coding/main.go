// Coding prints a text's entropy beside the sizes of a Huffman code and an
// arithmetic code for it. Give it a file, or nothing for a built-in text:
//
//	go run ./examples/coding LICENSE
package main

import (
	"bytes"
	"errors"
	"fmt"
	"log"
	"os"

	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/huffman"
)

func main() {
	text := bytes.Repeat([]byte("abracadabra "), 100)
	var err error
	if len(os.Args) > 1 {
		text, err = os.ReadFile(os.Args[1])
	}
	if err == nil {
		err = compare(text)
	}
	if err != nil {
		log.Fatal(err)
	}
}

func compare(text []byte) error {
	var counts [256]int
	for _, b := range text {
		counts[b]++
	}

	table := huffman.Optimal(&counts)
	byHuffman, _, err := table.Encode(text)
	if err != nil {
		return err
	}
	coder, err := entropy.NewCountCoder(&counts)
	if err != nil {
		return err
	}
	byArithmetic, err := coder.Encode(text)
	if err != nil {
		return err
	}

	first, err1 := table.Decode(byHuffman, len(text))
	second, err2 := coder.Decode(byArithmetic, len(text))
	h := entropy.Shannon(counts[:])
	fmt.Printf("text        %6d bytes\n", len(text))
	fmt.Printf("entropy     %6.0f bytes, at %.3f bits each\n", h*float64(len(text))/8, h)
	fmt.Printf("Huffman     %6d bytes, decoded back: %v\n", len(byHuffman), bytes.Equal(first, text))
	fmt.Printf("arithmetic  %6d bytes, decoded back: %v\n", len(byArithmetic), bytes.Equal(second, text))
	return errors.Join(err1, err2)
}
