// Package rewrite makes one JPEG file from another without loss.
//
// [Copy] leaves the picture as it lies. It takes the file apart by its markers (walk.go,
// source.go), and puts the same scans or the smallest coding (smallest.go) between new
// metadata and a new trailer. [Transform] also moves the blocks (edit.go, blocks.go).
//
// Both sort the trailer's parts with one routine (trailer.go), and write coefficients
// with one that checks its result (recode.go). What becomes of each kind of
// metadata is for package metadata to say.
package rewrite
