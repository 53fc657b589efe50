package jpeg

import "github.com/jpegkit/jpegkit/huffman"

// writeCollected writes the headers and scans of a whole picture.
func (e *encoder) writeCollected(c *Coefficients) error {
	if err := e.writeHeaders(c); err != nil {
		return err
	}
	scan := c.scanOver(c.all(), nil)
	scan.RestartInterval = e.options.RestartInterval
	b := &e.batches[0]
	b.tokens = e.strips[0].tokenizer.Append(b.tokens[:0], &scan, 0, scan.Cols*scan.Rows)
	var counts huffman.Histogram
	counts.Add(b.tokens)
	if err := e.huffman.Begin(e, scanHeader(&scan, c.all()), counts.Tables()); err != nil {
		return err
	}
	if err := e.huffman.Write(b.tokens); err != nil {
		return err
	}
	return e.huffman.End()
}
