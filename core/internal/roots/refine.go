package roots

import (
	"math"

	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/newton"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/qr"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// A refiner is the newton.Model of f ≈ u·v, where u = ∏(x - z)^m has the multiple
// roots and the coefficients of v are free. It solves for v at each iterate (variable
// projection). So simple roots may be as ill-conditioned as they like, and a few
// multiple ones take linear time.
type refiner[T scalar.Number] struct {
	*data[T]
	qr qr.QR[T]

	roots, saved      []root
	point, savedPoint newton.Point
	step              []T       // relative changes in the roots
	base              work.Mark // the model's memory starts here
	projected         bool      // whether the model below is that of the present roots

	// The model at the present roots, in ws.Temp.
	u, v     basis.Wide[T]
	residual []T // u·v - f

	// The weighted Jacobian has a band of columns for v, and then one for the
	// relative change in each root, or two for a pair. Each is divided by its norm.
	norms      []float64
	bandScales []float64 // the reciprocals of the band's norms
	tail       []T       // those last columns, one after another
}

// A step that explains less than this part of the distance is not worth taking.
const negligible = 1e-3

// refine improves the multiple roots in place. It gives up on a fit that is
// settling well outside the tolerance.
func (r *refiner[T]) refine(multiple []root, tol float64) fit {
	temp := &r.ws.Temp
	defer temp.Release(temp.Mark())
	r.roots, r.saved, r.step = multiple, work.Clone(temp, multiple), work.Raw[T](temp, 2*len(multiple))
	r.base, r.point.Rounding = temp.Mark(), 0
	r.evaluate()
	_, predicted := newton.Minimize(r, newton.Goal{Tol: tol + r.rounding(), Negligible: negligible, Effort: r.allowance(0.5)}, r.unit)
	floor := min(r.rounding()+problem.FloorRoundings*r.point.Rounding, problem.MaxFloor*r.unit)
	return fit{multiple: multiple, degree: repeats[T](multiple), distance: r.point.Distance, predicted: predicted, floor: floor}
}

func (r *refiner[T]) evaluate() {
	r.ws.Temp.Release(r.base)
	r.point.Distance, r.projected = r.project(r.roots), true
	if math.IsNaN(r.point.Distance) {
		r.point.Distance = math.Inf(1)
	}
}

// Point implements newton.Model.
func (r *refiner[T]) Point() newton.Point { return r.point }

// Project implements newton.Model. Every iterate is projected already.
func (r *refiner[T]) Project() {}

// Save implements newton.Model.
func (r *refiner[T]) Save() {
	copy(r.saved, r.roots)
	r.savedPoint = r.point
}

// Restore implements newton.Model.
func (r *refiner[T]) Restore() {
	copy(r.roots, r.saved)
	r.point.Distance, r.projected = r.savedPoint.Distance, false
}

// Solve implements newton.Model.
func (r *refiner[T]) Solve(damping float64) newton.Step {
	if !r.projected {
		r.evaluate()
	}
	band := len(r.v.Hi)
	r.point.Rounding, r.projected = r.linearize(r.roots), false
	if damping > 0 {
		diagonal := work.Make[float64](&r.ws.Temp, len(r.norms))
		poly.Fill(diagonal[band:], damping)
		r.qr.Factor(r.ws, &r.ws.Temp, r, len(r.f), len(r.norms), band, diagonal)
	}
	x, explained := r.solve()
	copy(r.step, x[band:])
	left := newton.Left(r.point.Distance, explained, newton.Stationary)
	return newton.Step{Explained: explained, Left: left, Enough: r.point.Rounding, Final: newton.TinyStep}
}

// Move implements newton.Model. A pair that would reach the real axis makes the iterate unusable.
func (r *refiner[T]) Move() (size float64) {
	step := r.step
	for i, old := range r.roots {
		change := scalar.Complex(step[0])
		if basis.Paired[T](old.Z) {
			change = complex(scalar.Real(step[0]), scalar.Real(step[1]))
		}
		z := old.Z - r.kind.Unit(old.Z)*change
		if !scalar.IsComplex[T]() {
			z = complex(real(z), math.Abs(imag(z)))
		}
		if !r.kind.Holds(z) || basis.Paired[T](z) != basis.Paired[T](old.Z) {
			r.point.Distance = math.Inf(1)
			return math.Inf(1)
		}
		r.roots[i].Z, step, size = z, step[basis.Copies[T](z):], max(size, scalar.Abs(change))
	}
	r.evaluate()
	return size
}

// project sets u from the roots and v to fit it best, and returns their distance.
func (r *refiner[T]) project(roots []root) (distance float64) {
	temp := &r.ws.Temp
	peak := r.peak
	if r.kind == basis.Power { // u needs no more range than its roots give it
		var spread float64
		for _, z := range roots {
			spread += float64(z.M*basis.Copies[T](z.Z)) * math.Abs(scalar.LogAbs(z.Z))
		}
		peak = min(int(problem.Peak(spread)/math.Ln2), peak)
	}
	r.u = basis.Expand[T](r.ws, r.kind, roots, r.elevation, peak)
	rows, band := len(r.f), len(r.f)-len(r.u.Hi)+1
	r.norms, r.tail = work.Raw[float64](temp, band+2*len(roots))[:band], nil
	clear(r.norms)
	poly.AddCorrelation(r.ws, r.norms, poly.Abs(r.ws, r.u.Hi), r.weight, 0)
	r.bandScales = reciprocals(temp, r.norms)
	r.qr.Factor(r.ws, temp, r, rows, band, band, nil)

	r.v, r.residual = basis.Wide[T]{Hi: work.Make[T](temp, band), Lo: work.Make[T](temp, band)}, work.Clone(temp, r.f)
	poly.Scale(r.residual, -1)
	for pass := range 3 { // a solution and its corrections, up to twice the precision
		step, explained := r.solve()
		if pass > 0 && explained <= negligible*distance {
			break
		}
		hi, lo := scalar.Doubles(r.v.Hi), scalar.Doubles(r.v.Lo)
		for t, change := range scalar.Doubles(step) {
			hi[t], lo[t] = scalar.TwoSum(hi[t], lo[t]-change)
		}
		basis.Residual(r.ws, r.kind, r.residual, r.u.Hi, r.v.Hi, r.f)
		basis.AddProduct(r.ws, r.kind, r.residual, r.u.Lo, r.v.Hi)
		if pass > 0 {
			basis.AddProduct(r.ws, r.kind, r.residual, r.u.Hi, r.v.Lo)
		}
		distance = poly.WeightedNorm(r.residual, r.weight)
	}
	return distance
}

// solve returns the unknowns that best explain the residual, and how much of the distance they do.
func (r *refiner[T]) solve() (x []T, explained float64) {
	x, b := work.Raw[T](&r.ws.Temp, len(r.norms)), work.Raw[T](&r.ws.Temp, len(r.f))
	poly.Weigh(b, r.residual, r.weight)
	explained = r.qr.Solve(x, b)
	for i, norm := range r.norms {
		x[i] = scalar.Scale(x[i], 1/norm)
	}
	return x, explained
}

// linearize adds the roots' columns to the factorization, and returns the
// distance by which rounding the roots can move the model.
func (r *refiner[T]) linearize(roots []root) (rounding float64) {
	rows := len(r.f)
	r.tail = work.Raw[T](&r.ws.Temp, 2*len(roots)*rows)[:0]
	column, model := work.Raw[complex128](&r.ws.Temp, rows), work.Clone(&r.ws.Temp, r.f)
	kernel.Axpy(1, r.residual, model)
	for _, z := range roots {
		basis.Sensitivity(r.ws, r.kind, column, model, r.polygon, z.Z)
		for part := range basis.Copies[T](z.Z) { // a pair changes the model by 2·Re(column·change)
			factor := complex(float64(z.M*basis.Copies[T](z.Z)), 0)
			if part == 1 {
				factor *= 1i
			}
			for j, c := range column {
				c = scalar.Scale(c, r.weight[j]) * factor
				r.tail = append(r.tail, scalar.New[T](real(c), imag(c)))
			}
			r.norms = append(r.norms, poly.Normalize(r.tail[len(r.tail)-rows:]))
		}
	}
	r.qr.Extend(r, rows, len(r.norms))
	return scalar.Eps * poly.Norm(r.norms[len(r.v.Hi):])
}

// Span implements qr.Source.
func (r *refiner[T]) Span(row int) (lo, hi int) {
	last := row
	if r.kind == basis.Chebyshev {
		last += len(r.u.Hi) - 1
	}
	return max(0, row-len(r.u.Hi)+1), min(last+1, len(r.f)-len(r.u.Hi)+1)
}

// Fill implements qr.Source.
func (r *refiner[T]) Fill(row int, band []T, bandAt int, tail []T, _ int) {
	lo, hi := r.Span(row)
	lo, hi = max(lo, bandAt), min(hi, bandAt+len(band))
	if lo < hi {
		entries := band[lo-bandAt : hi-bandAt]
		basis.ProductRow(r.kind, entries, r.u.Hi, row, lo)
		poly.Scale(entries, r.weight[row])
		poly.Weigh(entries, entries, r.bandScales[lo:])
	}
	for i := range tail {
		tail[i] = r.tail[i*len(r.f)+row]
	}
}
