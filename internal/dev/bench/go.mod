module github.com/jpegkit/jpegkit/internal/dev/bench

go 1.26.0

require github.com/jpegkit/jpegkit v0.0.0

require golang.org/x/sys v0.50.0 // indirect

replace github.com/jpegkit/jpegkit => ../../..
