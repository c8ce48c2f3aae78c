package exact

import (
	"math"
	"slices"

	"uvgcd/core/internal/clarity"
	"uvgcd/core/internal/gcd"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/residue"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// RoundedGCD sets r to the GCD of polynomials that are not all zero, in ws.Keep, and reports whether doubles can
// hold it. U is monic if they then can. The Condition and the LowerBound claim nothing that needs Sensitivity.
func RoundedGCD[T scalar.Number](ws *Space, r *gcd.Result[T], polys []Poly) (fits bool) {
	u, cofactors := GCD(ws, polys)
	u = u.Monic(ws)
	*r = gcd.Result[T]{U: work.Raw[T](&ws.Keep, u.Degree()+1), Cofactors: r.Cofactors[:0], Condition: math.MaxFloat64, Verdict: clarity.Certain}
	for i, v := range cofactors {
		r.Cofactors = append(r.Cofactors, work.Make[T](&ws.Keep, max(v.Degree()+1, 1)))
		if polys[i].Degree() == u.Degree() {
			r.LowerBound = math.Inf(1)
		}
	}
	round := func(shift int, least float64) bool {
		fits := Round(ws, r.U, u, shift, least)
		for i, v := range cofactors {
			fits = fits && Round(ws, r.Cofactors[i], v, -shift, least)
		}
		return fits
	}
	return round(0, leastNormal) || round(balance(u, cofactors), math.SmallestNonzeroFloat64)
}

const leastNormal = 0x1p-1022

// sensitivityWork, times the square of the number of coefficients, is several times the work of
// a well-conditioned fit. The least is what an ill-conditioned one takes at about degree 20.
const sensitivityWork, leastSensitivityWork = 100, 4e6

// Sensitivity gives a RoundedGCD its Condition and LowerBound. They speak of other data nearby, so they come from a
// fit in doubles, if that is in range and not slow. The input has the same polynomials, or none if they are no doubles.
func Sensitivity[T scalar.Number](ws *Space, r *gcd.Result[T], polys []Poly, solver *gcd.Solver[T], in problem.Input[T]) {
	var count, rounding float64
	for _, f := range polys {
		count += float64(f.Degree() + 1)
	}
	for _, f := range polys[len(in.Polys):] {
		rounded := work.Make[T](&ws.Keep, max(f.Degree()+1, 1))
		if !Round(ws, rounded, f, 0, leastNormal) {
			return
		}
		if in.Polys = append(in.Polys, rounded); in.Norm == problem.Absolute {
			rounding += scalar.Eps * poly.Norm(rounded)
		} else {
			rounding += 2 * scalar.Eps
		}
	}
	ws.Ration(leastSensitivityWork+sensitivityWork*count*count, func() {
		solver.Reset(ws.Space, in)
		fit := solver.OfDegree(len(r.U) - 1)
		r.Condition, r.LowerBound = fit.Condition, max(r.LowerBound, fit.LowerBound-min(rounding, fit.LowerBound))
	})
}

// Expand returns num/den in partial fractions, rounded at the end unless poles are merged. The
// denominator is not zero, and if the variable is 1/z it has no more roots at 0 than num.
func Expand[T scalar.Number](ws *Space, num, den Poly, inverseZ bool, merging residue.Merging) residue.Expansion[T] {
	if delay := den.ZeroRoots(); inverseZ {
		num, den = num.Lowered(delay), den.Lowered(delay)
	}
	poles, e := Poles(ws, den, inverseZ), residue.Expansion[T]{InverseZ: inverseZ}
	if e.Poles, e.Multiplicities = Values(poles); e.Merge(ws.Space, merging) {
		e.Fill(ws.Space, Rounded[T](ws, num), Rounded[T](ws, den))
		return e
	}
	e.Residues = Residues(ws, num, den, poles, inverseZ)
	quotient := Quotient(ws, num, den)
	if all := append(slices.Concat(e.Residues...), quotient...); !poly.AllFinite(all) || len(poly.Trim(all)) == 0 && !num.IsZero() {
		OutOfRange("the expansion")
	}
	e.SetPolynomial(quotient)
	return e
}
