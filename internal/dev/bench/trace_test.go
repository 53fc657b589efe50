package main

import (
	"strings"
	"testing"
)

func TestReadTraceCountsOneThreadBetweenItsMarks(t *testing.T) {
	const (
		listings = "IN: main.mark\n0x00400100:  d65f03c0  ret\n\nIN: work\n0x00400200:  d503201f  nop\n0x00400204:  d503201f  nop\n0x00400208:  d65f03c0  ret\n\n"
		mark     = "Trace 0: 0x7f00 [00000000/0000000000400100/00000001/00000200] main.mark\n"
		work     = "Trace 0: 0x7f40 [00000000/0000000000400200/00000001/00000200] work\n"
		other    = "Trace 1: 0x7f40 [00000000/0000000000400200/00000001/00000200] work\n"
	)
	sides, err := readTrace(strings.NewReader(listings + work + mark + work + other + work + mark + work + mark + work + mark))
	if err != nil || sides[0]["work"] != 6 || sides[1].total() != 3 {
		t.Errorf("got %v, %v", sides, err)
	}
	if _, err := readTrace(strings.NewReader(listings + mark + work)); err == nil {
		t.Error("a trace that was cut off was taken")
	}
}
