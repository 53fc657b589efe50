package writer

import (
	"bytes"
	"cmp"
	"context"
	"slices"

	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/huffman"
	"github.com/jpegkit/jpegkit/jfif"
)

// A scanCoder is one worker's scratch memory for coding scans.
type scanCoder struct {
	tokenizer  entropy.Tokenizer
	tokens     []entropy.Token
	counts     huffman.Counter
	huffman    huffman.Writer
	arithmetic entropy.ArithmeticEncoder
	unstuffed  []byte
}

// count tokenizes MCUs, and adds them to the histogram.
func (s *scanCoder) count(scan *entropy.Scan, from, to int) {
	s.tokens = s.tokenizer.Append(s.tokens[:0], scan, from, to)
	s.counts.Add(s.tokens)
}

// tokensBetweenChecks of the context take well under a millisecond.
const tokensBetweenChecks = 1 << 16

// codeHuffman writes a scan with its tables and header (T.81 F.1.2 and G.1.2).
func (s *scanCoder) codeHuffman(ctx context.Context, out *bytes.Buffer, scan *entropy.Scan, header jfif.Scan, optimize bool) error {
	s.counts = huffman.Counter{}
	s.tokens = s.tokenizer.Append(s.tokens[:0], scan, 0, scan.Cols*scan.Rows)
	for part := range slices.Chunk(s.tokens, tokensBetweenChecks) {
		if err := ctx.Err(); err != nil {
			return err
		}
		s.counts.Add(part)
	}
	tables := standardTables()
	if optimize {
		tables = s.counts.Tables()
	}
	_ = s.huffman.Begin(out, header, tables) // End repeats any error
	for part := range slices.Chunk(s.tokens, tokensBetweenChecks) {
		if ctx.Err() == nil {
			_ = s.huffman.Write(part)
		}
	}
	return cmp.Or(ctx.Err(), s.huffman.End())
}

// codeArithmetic writes a scan with its header (T.81 F.1.4 and G.1.3). Each restart
// interval is coded afresh, and the markers between them count modulo 8 (Table B.1).
func (s *scanCoder) codeArithmetic(ctx context.Context, out *bytes.Buffer, scan *entropy.Scan, header jfif.Scan) error {
	out.Write(jfif.AppendScan(out.AvailableBuffer(), header))
	mcus, interval := scan.Cols*scan.Rows, scan.RestartInterval
	if interval == 0 {
		interval = mcus
	}
	for from := 0; from < mcus; from += interval {
		if from > 0 {
			out.Write(jfif.AppendMarker(out.AvailableBuffer(), jfif.RST0+jfif.Marker((from/interval-1)%8)))
		}
		s.unstuffed = s.arithmetic.Append(s.unstuffed[:0], scan, from, min(from+interval, mcus))
		if err := ctx.Err(); err != nil {
			return err
		}
		out.Write(jfif.AppendStuffed(out.AvailableBuffer(), s.unstuffed))
	}
	return nil
}
