// Package icc reads ICC colour profiles and converts pixels to sRGB.
//
// The bytes of a version 2 or 4 profile go into [ToSRGB], and a [Transform]
// comes out, which converts rows or whole pictures. It follows the relative
// colorimetric intent with black point compensation: the device's white and
// black become those of sRGB, and colours outside sRGB are clipped.
//
// A profile may describe gray, RGB or CMYK, by curves and a matrix or by lookup
// tables (lut8, lut16 and lutAToB). The results are the same on every CPU.
//
// A profile for PQ or HLG is known by its cicp tag, or else by its name or its
// curve. Its pixels are mapped to SDR: 203 nits are paper white, and light is
// rolled off from 70% of that, so that highlights keep their hue and some detail.
//
// Comments such as "ICC.1 10.6" name a clause of the specification, ICC.1:2022.
// Its profile connection space, or PCS, is XYZ or Lab under the illuminant D50.
package icc
