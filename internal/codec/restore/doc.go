// Package restore estimates what quantization took from a picture. Dequantized
// blocks go in, and blocks come out that are likely to be nearer to the original's.
//
// A file says only in which interval each coefficient lay, and a plain decoder takes the
// middle. The errors of that follow the file's grid of blocks, and the picture does not.
// So on a grid that is shifted against the file's, the picture still has few large
// coefficients, and the errors become many small ones (Nosratinia, 2001). For each component:
//
//  1. Take the blocks to samples.
//  2. Transform those on four shifted grids. Call the small coefficients noise, and transform it back.
//  3. Subtract the grids' mean noise. A block counts for more where few coefficients describe it.
//  4. Transform on the file's grid, and move each stored coefficient toward the result, within its interval.
//
// Blocks that repeat exactly keep what is stored (pattern.go).
// band.go has these steps in order, and stage.go puts them between a source of blocks and package render.
package restore
