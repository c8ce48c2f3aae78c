// Package core finds the greatest common divisor of polynomials whose
// coefficients are inexact, by the method of Z. Zeng, "The Numerical Greatest
// Common Divisor of Univariate Polynomials" (2011).
//
// Given polynomials and a tolerance, [GCD] finds the highest degree at which
// some set within that distance has an exact common factor, and then the nearest
// such set. The distance that it finds is a local minimum. With no tolerance it
// takes the highest degree that the data clearly supports, and its [Verdict] says
// whether it passed one over. [Distances] shows which tolerance gives which degree.
//
// [Cancel], [LCM], [Bezout], [Roots], [PartialFractions] and [PartialFractionsZ]
// follow the same rules. [Divide] is division by least squares.
//
// With no tolerance, whole numbers and a [Rational] are exact, and get the exact
// answer, rounded at the end: see [Exactness]. [Radii] proves how near any roots are.
//
// Coefficients ascend: p[i] multiplies x^i. Zeros in the highest powers are
// padding, and zeros in the lowest powers are exact roots at 0. Data of type
// float64 gets real factors, computed in real arithmetic. A [Basis] in the
// [Options] makes the coefficients those of a Chebyshev or Bernstein series.
//
// No function writes to its arguments, but for the Verdict, Warning and Report of its Options, or
// keeps them. On one machine the same input gives the same bits on every call. The
// functions are safe for concurrent use; a [Solver] is not.
package core
