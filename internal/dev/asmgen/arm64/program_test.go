package main

import (
	"regexp"
	"testing"
)

func TestNoKernelNamesAReservedRegister(t *testing.T) {
	reserved := regexp.MustCompile(`.*\b(R18\w*|R2[789]|R30|g|LR)\b.*`)
	for name, kernels := range packages {
		if line := reserved.FindString(generate(kernels)); line != "" {
			t.Errorf("%s: %s", name, line)
		}
	}
}
