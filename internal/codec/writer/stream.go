package writer

import "github.com/jpegkit/jpegkit/huffman"

// BeginStream writes the headers of a file with one sequential scan of all
// components. The options must allow it: see [Options.CanStream].
func (w *Writer) BeginStream() error {
	if err := w.writeHeaders(); err != nil {
		return err
	}
	_, header := w.describe(scanSpec{w.frame.All(), wholeBlocks})
	return w.huffman.Begin(&w.out, header, standardTables())
}

// Stream returns what codes the scan between BeginStream and EndStream.
func (w *Writer) Stream() *huffman.Writer { return &w.huffman }

// EndStream completes the file.
func (w *Writer) EndStream() error {
	if err := w.huffman.End(); err != nil {
		return err
	}
	return w.writeEnd()
}
