package core

import (
	"math"
	"slices"

	"uvgcd/core/internal/exact"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// lift returns doubles as the rational numbers that they are.
func (st *state[T]) lift(polys [][]T) []exact.Poly {
	lifted := st.exact.Polys(len(polys))
	for i, f := range polys {
		lifted[i] = exact.FromDoubles(&st.exact, f)
	}
	return lifted
}

// solveAny finds the GCD, exactly or by the options' tolerance.
func (st *state[T]) solveAny(polys [][]T) (*Result[T], error) {
	if st.isExact(polys...) {
		return st.exactGCD(st.lift(polys), polys)
	}
	return st.solveReconsidered(polys, len(polys))
}

// exactGCD returns the GCD in the workspace. The doubles are the same polynomials, or nil.
func (st *state[T]) exactGCD(polys []exact.Poly, doubles [][]T) (*Result[T], error) {
	if !slices.ContainsFunc(polys, func(f exact.Poly) bool { return !f.IsZero() }) {
		return nil, errAllZero()
	}
	u, cofactors := exact.GCD(&st.exact, polys)
	u = u.Monic(&st.exact)
	st.factors = slices.Grow(st.factors[:0], len(polys))[:len(polys)]
	r := Result[T]{U: work.Raw[T](&st.ws.Keep, u.Degree()+1), Cofactors: st.factors, Verdict: certain}
	for i, v := range cofactors {
		r.Cofactors[i] = work.Make[T](&st.ws.Keep, max(v.Degree()+1, 1))
	}
	round := func(shift int, least float64) bool {
		fits := exact.Round(&st.exact, r.U, u, shift, least)
		for i, v := range cofactors {
			fits = fits && exact.Round(&st.exact, r.Cofactors[i], v, -shift, least)
		}
		return fits
	}
	const leastNormal = 0x1p-1022
	if !round(0, leastNormal) && !round(exact.Balance(u, cofactors), math.SmallestNonzeroFloat64) {
		return nil, errorf(ErrRange, "the exact GCD or its cofactors lie beyond the range of double precision; "+
			"it may help to divide each polynomial by its leading coefficient")
	}
	r.Condition, r.LowerBound = st.sensitivity(polys, doubles, r.Degree())
	st.result = r
	return &st.result, nil
}

// sensitivityWork, times the square of the number of coefficients, is several times the work of
// a well-conditioned fit. The least is what an ill-conditioned one takes at about degree 20.
const sensitivityWork, leastSensitivityWork = 100, 4e6

// sensitivity returns the Condition and LowerBound of an exact GCD of degree k. They speak of
// other data nearby, so they come from a fit in doubles, if that is in range and not slow.
func (st *state[T]) sensitivity(polys []exact.Poly, doubles [][]T, k int) (condition, bound float64) {
	condition = math.MaxFloat64
	var count, rounding float64
	for _, f := range polys {
		count += float64(f.Degree() + 1)
		if f.Degree() == k {
			bound = math.Inf(1)
		}
	}
	if doubles == nil {
		for _, f := range polys {
			rounded := work.Make[T](&st.ws.Keep, max(f.Degree()+1, 1))
			if !exact.Round(&st.exact, rounded, f, 0, 0x1p-1022) {
				return condition, bound
			}
			doubles = append(doubles, rounded)
			if st.options.Norm == Absolute {
				rounding += scalar.Eps * poly.Norm(rounded)
			} else {
				rounding += 2 * scalar.Eps
			}
		}
	}
	st.optionally(func() {
		st.ws.Ration(leastSensitivityWork+sensitivityWork*count*count, func() {
			if fit, err := st.solveAt(doubles, k); err == nil {
				condition, bound = fit.Condition, max(bound, fit.LowerBound-min(rounding, fit.LowerBound))
			}
		})
	})
	return condition, bound
}

func (st *state[T]) exactLCM(polys []exact.Poly) ([]T, error) {
	lcm := []T{0}
	if !slices.ContainsFunc(polys, exact.Poly.IsZero) {
		multiple, ok := exact.LCM(&st.exact, polys, MaxDegree)
		if !ok {
			return nil, errLCMTooLong()
		}
		lcm = exact.Rounded[T](&st.exact, multiple.Monic(&st.exact))
	}
	st.report(certain, Warning{})
	return lcm, nil
}

// exactCancel reduces numerators and their denominator, which is last.
func (st *state[T]) exactCancel(polys []exact.Poly) ([][]T, error) {
	if last := len(polys) - 1; polys[last].IsZero() {
		return nil, errZeroDenominator(last)
	}
	u, polys := exact.GCD(&st.exact, polys)
	reduced := exact.RoundedRatios[T](&st.exact, polys)
	if st.options.Report != nil {
		st.reportPoles(exact.Listed(exact.Roots(&st.exact, u, false)), 0)
	}
	st.report(certain, Warning{})
	return reduced, nil
}

// exactRoots returns the roots in the workspace.
func (st *state[T]) exactRoots(p exact.Poly) (RootsResult, error) {
	if p.IsZero() {
		return RootsResult{}, errZeroRoots()
	}
	in := st.options.Interval
	all := exact.Roots(&st.exact, p, in != nil)
	wanted := all
	if in != nil {
		wanted = slices.DeleteFunc(slices.Clone(all), func(r exact.Root) bool { return !r.IsIn(in.Lo, in.Hi) })
	}
	r := listRoots(wanted)
	r.Condition = exact.Condition(&st.exact, p, problem.Norm(st.options.Norm), all, wanted)
	return r, nil
}

func listRoots(roots []exact.Root) RootsResult {
	values, multiplicities := exact.Values(roots)
	return RootsResult{Values: values, Multiplicities: multiplicities, Verdict: certain}
}

func (st *state[T]) exactExpansion(pair []exact.Poly, inverseZ bool) (*Expansion[T], error) {
	num, den := pair[0], pair[1]
	if den.IsZero() {
		return nil, errZeroDenominator(1)
	}
	if delay := den.ZeroRoots(); inverseZ {
		if !num.IsZero() && num.ZeroRoots() < delay {
			return nil, errNotCausal()
		}
		num, den = num.Lowered(delay), den.Lowered(delay)
	}
	poles := exact.Poles(&st.exact, den, inverseZ)
	listed := listRoots(poles)
	if merged := st.merged(&listed); merged != nil {
		return st.expandMerged(exact.Rounded[T](&st.exact, num), exact.Rounded[T](&st.exact, den), merged, inverseZ)
	}
	residues, quotient := exact.Residues(&st.exact, num, den, poles, inverseZ), exact.Quotient(&st.exact, num, den)
	all := append(slices.Concat(residues...), quotient...)
	if !poly.AllFinite(all) || isZero(all) && !num.IsZero() {
		exact.OutOfRange("the expansion")
	}
	return st.expansion(&listed, residues, narrowed[T](quotient), inverseZ)
}
