package icc

// CheckAgainstLittleCMS serves the tests that import package jpeg.
var CheckAgainstLittleCMS = checkAgainstLittleCMS
