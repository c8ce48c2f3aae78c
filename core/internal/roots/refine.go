package roots

import (
	"math"

	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/qr"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// A refiner fits f ≈ u·v, where u = ∏(x - z)^m has the multiple roots and the
// coefficients of v are free. It is Gauss-Newton on those roots, with v solved
// for at each step (variable projection). So simple roots may be as
// ill-conditioned as they like, and a few multiple ones take linear time.
type refiner[T scalar.Number] struct {
	*data[T]
	qr qr.QR[T]

	// The model at the present roots, in ws.Temp.
	u, v     wide[T]
	residual []T // u·v - f

	// The weighted Jacobian has a band of columns for v, and then one for the
	// relative change in each root, or two for a pair. Each is divided by its norm.
	norms []float64
	tail  []T // those last columns, one after another
}

const (
	// Most fits take under 5 steps. Only one that crawls along a valley, far from the
	// data or among ill-conditioned roots, takes this many.
	maxSteps = 30
	// A step that explains less than this part of the distance is not worth taking.
	negligible = 1e-3
)

// refine improves the multiple roots in place. It gives up on a fit that is
// settling well outside the tolerance.
func (r *refiner[T]) refine(multiple []root, tol float64) fit {
	outer := r.ws.Temp.Mark()
	best, roots := fit{multiple: multiple, degree: repeats[T](multiple), distance: math.Inf(1)}, work.Clone(&r.ws.Temp, multiple)
	step := work.Raw[T](&r.ws.Temp, 2*len(roots))
	var explained, blur float64
	previous, mark := math.Inf(1), r.ws.Temp.Mark()
	for range maxSteps {
		r.ws.Temp.Release(mark)
		distance := r.project(roots)
		improved := distance < max(best.distance, blur)
		if improved {
			blur = r.linearize(roots)
			best.distance, best.floor = distance, min(r.rounding()+problem.FloorRoundings*blur, problem.MaxFloor*r.unit)
			copy(multiple, roots)
			var x []T
			x, explained = r.solve()
			copy(step, x[len(r.v.hi):])
		} else { // go back, for half the step
			copy(roots, multiple)
			poly.Scale(step, 0.5)
			explained /= 2
		}
		settling := !improved || explained < best.distance/2
		if !(explained > negligible*best.distance) || settling && best.distance > 2*(tol+best.floor) {
			break
		}
		size, moved := r.move(roots, step)
		if !moved || best.distance <= blur && size > previous/2 {
			break
		}
		previous = size
	}
	r.ws.Temp.Release(outer)
	return best
}

// move takes relative steps, and returns the largest. It reports whether the
// roots changed, and are still of the same kinds.
func (r *refiner[T]) move(roots []root, step []T) (size float64, moved bool) {
	for i, old := range roots {
		change := scalar.Complex(step[0])
		if paired[T](old.z) {
			change = complex(scalar.Real(step[0]), scalar.Real(step[1]))
		}
		z := old.z - old.z*change
		if !scalar.IsComplex[T]() {
			z = complex(real(z), math.Abs(imag(z)))
		}
		if z == 0 || !scalar.IsFinite(z) || paired[T](z) != paired[T](old.z) {
			return 0, false
		}
		roots[i].z, step = z, step[copies[T](z):]
		size, moved = max(size, scalar.Abs(change)), moved || z != old.z
	}
	return size, moved
}

// project sets u from the roots and v to fit it best, and returns their distance.
func (r *refiner[T]) project(roots []root) (distance float64) {
	temp := &r.ws.Temp
	var spread float64
	for _, z := range roots {
		spread += float64(z.m*copies[T](z.z)) * math.Abs(scalar.LogAbs(z.z))
	}
	r.u = expand[T](r.ws, roots, min(int(problem.Peak(spread)/math.Ln2), r.peak))
	rows, band := len(r.f), len(r.f)-len(r.u.hi)+1
	r.norms, r.tail = work.Raw[float64](temp, band+2*len(roots))[:band], nil
	sizes := poly.Abs(r.ws, r.u.hi)
	for t := range r.norms {
		var norm float64
		for i, size := range sizes {
			norm += size * r.weight[t+i]
		}
		r.norms[t] = norm
		r.ws.Tick(len(sizes))
	}
	r.qr.Factor(r.ws, temp, r, rows, band, band, nil)

	r.v, r.residual = wide[T]{work.Make[T](temp, band), work.Make[T](temp, band)}, work.Clone(temp, r.f)
	poly.Scale(r.residual, -1)
	for pass := range 3 { // a solution and its corrections, up to twice the precision
		step, explained := r.solve()
		if pass > 0 && explained <= negligible*distance {
			break
		}
		hi, lo := scalar.Doubles(r.v.hi), scalar.Doubles(r.v.lo)
		for t, change := range scalar.Doubles(step) {
			hi[t], lo[t] = scalar.TwoSum(hi[t], lo[t]-change)
		}
		poly.Residual(r.ws, r.residual, r.u.hi, r.v.hi, r.f)
		poly.AddProduct(r.ws, r.residual, r.u.lo, r.v.hi)
		if pass > 0 {
			poly.AddProduct(r.ws, r.residual, r.u.hi, r.v.lo)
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
func (r *refiner[T]) linearize(roots []root) (blur float64) {
	rows := len(r.f)
	r.tail = work.Raw[T](&r.ws.Temp, 2*len(roots)*rows)[:0]
	column := work.Raw[complex128](&r.ws.Temp, rows)
	for _, z := range roots {
		r.sensitivity(column, z.z)
		for part := range copies[T](z.z) { // a pair changes the model by 2·Re(column·change)
			factor := complex(float64(z.m*copies[T](z.z)), 0)
			if part == 1 {
				factor *= 1i
			}
			for j, c := range column {
				c = scalar.Scale(c, r.weight[j]) * factor
				r.tail = append(r.tail, scalar.New[T](real(c), imag(c)))
			}
			r.norms = append(r.norms, poly.Normalize(r.tail[len(r.tail)-rows:]))
		}
		r.ws.Tick(30 * rows)
	}
	r.qr.Extend(r, rows, len(r.norms))
	return scalar.Eps * poly.Norm(r.norms[len(r.v.hi):])
}

// sensitivity sets t to the change in the model g for a relative change in one
// copy of its root z, which is -z·g/(x - z). The division runs inwards from both
// ends to the largest term of g at z, which is the stable way.
func (r *refiner[T]) sensitivity(t []complex128, z complex128) {
	n, split, slope := len(r.f)-1, 0, scalar.LogAbs(z)
	for split < n && r.polygon[split+1]+slope > r.polygon[split] {
		split++
	}
	t[n] = 0
	for j := n; j > split; j-- {
		t[j-1] = z * (t[j] - scalar.Complex(r.f[j]+r.residual[j]))
	}
	var lower complex128
	inverse := scalar.Div(1, z)
	for j := range split {
		lower = lower*inverse + scalar.Complex(r.f[j]+r.residual[j])
		t[j] = lower
	}
}

// Span implements qr.Source.
func (r *refiner[T]) Span(row int) (lo, hi int) {
	return max(0, row-len(r.u.hi)+1), min(row+1, len(r.f)-len(r.u.hi)+1)
}

// Fill implements qr.Source.
func (r *refiner[T]) Fill(row int, band []T, bandAt int, tail []T, _ int) {
	lo, hi := r.Span(row)
	for t := max(lo, bandAt); t < min(hi, bandAt+len(band)); t++ {
		band[t-bandAt] = scalar.Scale(r.u.hi[row-t], r.weight[row]/r.norms[t])
	}
	for i := range tail {
		tail[i] = r.tail[i*len(r.f)+row]
	}
}
