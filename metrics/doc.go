// Package metrics tells what a JPEG setting costs, and where a file's bits went.
//
// Two pictures go into [PSNR], [MSE], [Errors], [SSIM] and [SSIMULACRA2], and a
// measure of their difference comes out. A file goes into [CountBits], and every
// bit of it comes out accounted for.
//
// Pictures are compared with 8 bits a channel, as sRGB, with transparent pixels
// on black. They must have the same size, but not the same origin. To judge a
// JPEG file as people see it, decode it to RGBA, which smooths its chroma.
package metrics
