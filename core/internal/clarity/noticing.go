package clarity

import (
	"math"

	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// circle is where the local test looks. The points lie off the axes, where other roots are likeliest.
var circle = [...]complex128{0.891 + 0.454i, -0.454 + 0.891i, -0.891 - 0.454i, 0.454 - 0.891i}

// testLocally marks the moves whose circle has no point within so many times the noise of
// being a root. Making x a root of f takes the distance |f(x)| / ‖scale_j·x^j‖, its level.
//
// The tangent at a root gives the circle a level ℓ. If the greatest true level is L, then by Cauchy's estimate other
// roots may lie within ℓ/L of the radius, where the level is ℓ²/L. The root is flat if that is within the noise.
func (j *Judge[T]) testLocally(fitted poly.Set[T], moves []move, times float64) {
	defer j.ws.Temp.Release(j.ws.Temp.Mark())
	const each = 1 + len(circle)
	points, scales := work.Raw[complex128](&j.ws.Temp, each*len(moves))[:0], j.p.Scales(&j.ws.Temp)
	for at, m := range moves {
		points = append(points, m.Z)
		for _, direction := range circle {
			points = append(points, m.Z+scalar.Scale(direction, j.length(m, j.noise)))
		}
		moves[at].noticed = true
	}
	for i := range fitted.Count() {
		mark := j.ws.Temp.Mark()
		samples := basis.Evaluate(j.ws, j.p.Basis, fitted.At(i), poly.Part(scales, fitted.Offsets, i), points)
		for at := range moves {
			m, centre, least, greatest := &moves[at], samples[each*at], math.Inf(1), 0.0
			for _, s := range samples[each*at+1:][:len(circle)] {
				level := scalar.Abs(s.Value) / s.Reach
				least, greatest = min(least, level), max(greatest, level)
			}
			tangent := j.length(*m, j.noise) / j.p.Basis.Size(m.Z) * scalar.Abs(centre.Slope) / centre.Reach
			m.noticed = m.noticed && least > times*j.noise
			isRoot := scalar.Abs(centre.Value)/centre.Reach < greatest/2 // a cofactor's is one of a single polynomial
			m.flat = m.flat || isRoot && m.M == 1 && tangent*tangent <= times*j.noise*greatest
		}
		j.ws.Temp.Release(mark)
	}
}

// globalMargin is how far from a common factor a move must lead. The conditions on the
// roots of a cluster depend on each other, so one of them may account for all of d.
func (j *Judge[T]) globalMargin() float64 { return Margin * max(j.noise, j.fit.Distance) }

// testGlobally marks the other moves that the fit cannot follow. Unless every answer is
// wanted, it stops at the first that the fit can.
func (j *Judge[T]) testGlobally(fitted poly.Set[T], moves []move, every bool) {
	if j.uses(ByConditions) && fitted.Count() > 1 {
		j.testByConditions(fitted, moves)
	}
	clusters, owners := j.clusters(moves)
	for at, c := range clusters {
		if c.M > 1 {
			clusters[at].noticed = j.noticesSplit(fitted.Data, c)
		} else {
			clusters[at].noticed = j.noticesMove(fitted, c, 1) && j.noticesMove(fitted, c, -1)
		}
		if !clusters[at].noticed && !every {
			return
		}
	}
	for at, m := range moves {
		moves[at].noticed = m.noticed || clusters[owners[at]].noticed
	}
}

// noticesMove moves a common root in one polynomial, outwards or inwards, and with it any
// conjugate. The fit may follow with the root either moved or where it was.
func (j *Judge[T]) noticesMove(fitted poly.Set[T], m move, direction float64) bool {
	temp, kind, enough := &j.ws.Temp, j.p.Basis, j.globalMargin()
	defer temp.Release(temp.Mark())
	u, x, data := j.fit.Factors.At(0), j.fit.Factors.Clone(temp), fitted.Clone(temp)
	moved, change, polygon := work.Raw[complex128](temp, len(u)), work.Raw[complex128](temp, len(u)), work.Raw[float64](temp, len(u))
	poly.Polygon(j.ws, polygon, u)
	for t, c := range u {
		moved[t] = scalar.Complex(c)
	}
	z, step := m.Z, complex(direction*j.length(m, j.noise)/kind.Size(m.Z), 0)
	for range basis.Copies[T](z) {
		basis.Sensitivity(j.ws, kind, change, moved, polygon, z)
		kernel.Axpy(step, change, moved)
		z = scalar.Conj(z)
	}
	for t, c := range moved {
		x.Data[t] = scalar.New[T](real(c), imag(c))
	}
	product := data.At(m.member)
	clear(product)
	basis.Residual(j.ws, kind, product, x.At(0), j.p.Elevate(j.ws, m.member, x.At(m.member+1)), product)
	return !j.solver.Follows(data.Data, x.At(0), enough) && !j.solver.Follows(data.Data, u, enough)
}

// noticesSplit splits a root z of multiplicity m into halves at z ± h, and likewise
// any conjugate. That changes f by -(m/2)·h²·f/(x - z)².
func (j *Judge[T]) noticesSplit(fitted []T, m move) bool {
	temp, kind := &j.ws.Temp, j.p.Basis
	defer temp.Release(temp.Mark())
	once, twice, data := work.Raw[complex128](temp, len(fitted)), work.Raw[complex128](temp, len(fitted)), work.Clone(temp, fitted)
	basis.Sensitivity(j.ws, kind, once, fitted, j.p.Polygon, m.Z)
	basis.Sensitivity(j.ws, kind, twice, once, j.p.Polygon, m.Z)
	h := j.length(m, j.noise) / kind.Size(m.Z)
	size := float64(basis.Copies[T](m.Z)*m.M) / 2 * h * h
	for t, c := range twice {
		data[t] -= scalar.New[T](size*real(c), size*imag(c))
	}
	return !j.solver.Follows(data, nil, Margin*j.noise)
}
