// Package core finds the greatest common divisor of polynomials whose
// coefficients are inexact, by the method of Z. Zeng, "The Numerical Greatest
// Common Divisor of Univariate Polynomials" (2011).
//
// Given polynomials and a tolerance, [GCD] finds the highest degree at which
// some set within that distance has an exact common factor, and then the nearest
// such set. The distance that it finds is a local minimum. [Cancel], [LCM],
// [Roots] and [PartialFractions] are built on it, and [Distances] shows which
// tolerance gives which degree.
//
// Coefficients ascend: p[i] multiplies x^i. Zeros in the highest powers are
// padding, and zeros in the lowest powers are exact roots at 0. Data of type
// float64 gets real factors, computed in real arithmetic.
//
// No function writes to its arguments or keeps them. On one machine the same
// input gives the same bits on every call. The functions are safe for concurrent
// use; a [Solver] is not.
package core
