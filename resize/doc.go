// Package resize makes pictures smaller or larger. Rows of 8-bit samples go in,
// and rows of another length and number come out.
//
// [Image] resizes any image, and [Fit] and [Cover] work out a size for it.
// [Plane] resizes one component. A [Stream] does so a strip at a time, and
// [Scratch.Row] makes a single row from source rows that the caller keeps.
//
// Each output sample is a weighted sum of the source samples round it. A
// [Filter] gives the weights, and an [Axis] holds them for one direction.
// Columns are summed first, into 16-bit values that keep their fractions and
// their overshoot. These are then summed across, rounded, and clipped to 0..255.
// A result is within one level of the same sums in float64, and a flat picture
// stays flat. The bytes are the same on every CPU.
//
// Samples are filtered as they are stored, not in linear light. The time taken
// is in proportion to the larger width times the larger height.
//
// Image checks its arguments and returns errors. Elsewhere, as with an index
// out of range, a size under 1 or a slice that is too short causes a panic.
package resize
