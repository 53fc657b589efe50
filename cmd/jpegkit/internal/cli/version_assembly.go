//go:build (amd64 || arm64) && !purego

package cli

const hasAssembly = true
