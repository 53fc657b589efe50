//go:build !amd64 || purego

package restore

func stepsForCPU() *steps { return &portable }
