// Package asmgen holds the programs that write the codec's assembly kernels.
// Run "go generate" in this folder after changing one, and commit the output.
//
// Every kernel has a Go twin in its own package, which is the definition of
// what it computes. Read the twin first.
package asmgen

//go:generate go run ./amd64 ../../..
//go:generate go run ./arm64 ../../..
