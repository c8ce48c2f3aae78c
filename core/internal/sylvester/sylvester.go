// Package sylvester is the method's first stage. The polynomials f_i have a
// common factor of degree k or more exactly when the equations
//
//	f_i·v_0 - f_0·v_i = 0,  deg v_i = deg f_i - k,
//
// have a solution. The smallest singular value of their matrix S_k can thus
// exclude a degree, though never prove one, and its vector estimates the cofactors.
package sylvester

import (
	"math"

	"uvgcd/core/internal/arrow"
	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/qr"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// An Engine bounds degrees and proposes cofactors. What it has said of a degree stands.
type Engine[T scalar.Number] interface {
	// Reset turns to a new problem.
	Reset(ws *work.Space, p *problem.Problem[T])
	// Bound returns a distance within which no polynomials have a common factor
	// of degree k or more. It follows from a lower bound on σ_min, by Zeng's Lemma 7.1.
	Bound(k int) float64
	// Level estimates σ_min in units of the engine's rounding errors. Up to 1 it is not resolved.
	Level(k int) float64
	// Top returns the highest degree up to limit whose Bound is within a distance.
	Top(limit int, distance float64) int
	// Cofactors sets the v_i of x = (u, v_0, ...) from the smallest singular
	// vector (Zeng's Lemma 7.2), and reports whether it has one.
	Cofactors(x poly.Set[T]) bool
}

// rounding is the relative change of a matrix that covers the errors of its factorization.
const rounding = 32 * scalar.Eps

// bound completes σ, given the most that it can change for a unit distance, and
// for a relative change of 1 in every polynomial.
func bound(sigma, perDistance, perRelative float64) float64 {
	if margin := sigma - rounding*perRelative; margin > 0 {
		return min(margin/perDistance, math.MaxFloat64)
	}
	return 0
}

// plain is the polynomials levelled and scaled to unit norm, from which both engines start.
type plain[T scalar.Number] struct {
	ws    *work.Space
	p     *problem.Problem[T]
	unit  poly.Set[T]
	norms []float64
	// The most that a unit distance changes the first of unit's polynomials, and any other.
	ownChange, hubChange float64
}

func (s *plain[T]) reset(ws *work.Space, p *problem.Problem[T]) {
	s.ws, s.p = ws, p
	s.unit.Data, s.unit.Offsets = work.Clone(&ws.Keep, p.F.Data), p.F.Offsets
	s.norms, s.hubChange = work.Raw[float64](&ws.Keep, p.F.Count()), 0
	for i := range s.norms {
		f, weight, mark := s.unit.At(i), poly.Part(p.Weight, p.F.Offsets, i), ws.Temp.Mark()
		if p.Ramp != nil {
			weight = work.Clone(&ws.Temp, weight)
			poly.Ramp(weight, p.Ramp, true)
			poly.Ramp(f, p.Ramp, false)
		}
		s.norms[i] = max(poly.Norm(f), 0x1p-1000)
		poly.Scale(f, 1/s.norms[i])
		if change := min(1/poly.LeastPositive(weight)/s.norms[i], 1e200); i == 0 {
			s.ownChange = change
		} else {
			s.hubChange = max(s.hubChange, change)
		}
		ws.Temp.Release(mark)
	}
}

// matrix returns S_k of the polynomials f, for the unknowns (v_0, -v_1, -v_2, ...).
func matrix[T scalar.Number](a *work.Arena, kind basis.Kind, f poly.Set[T], k int) arrow.Matrix[T] {
	return arrow.Matrix[T]{
		Hub: f.Rest(), Own: f.At(0), Chebyshev: kind == basis.Chebyshev,
		Rows: poly.Offsets(a, f.Count()-1, func(i int) int { return f.Len(0) + f.Len(i+1) - 1 - k }),
		Cols: poly.Offsets(a, f.Count(), func(i int) int { return f.Len(i) - k }),
	}
}

// bound completes σ for the unit polynomials, by ‖C(δ)‖₂ ≤ √columns·‖δ‖₂.
func (s *plain[T]) bound(k int, sigma float64) float64 {
	f := &s.unit
	hub, own := float64(f.Len(0)-k), float64(min(f.Len(f.Count()-1)-k, f.Len(0)))
	if s.p.Basis == basis.Chebyshev { // a row meets δ on both sides of the diagonal
		hub, own = 2*hub, 2*float64(f.Len(f.Count()-1)-k)
	}
	perDistance := max(s.ownChange*math.Sqrt(own), s.hubChange*math.Sqrt(hub))
	return bound(sigma, perDistance, math.Sqrt(own+hub*float64(f.Count()-1)))
}

// columns returns how many S_k has.
func (s *plain[T]) columns(k int) int { return len(s.unit.Data) - k*s.unit.Count() }

// denormalize turns a null vector for the unit polynomials into cofactors.
func (s *plain[T]) denormalize(v poly.Set[T]) {
	for i, norm := range s.norms {
		if i > 0 {
			norm = -norm
		}
		poly.Scale(v.At(i), norm)
		poly.Ramp(v.At(i), s.p.Ramp, true)
	}
}

// inverseIteration moves v towards the smallest singular vector, given a way to
// multiply by the inverse of the Gram matrix.
func inverseIteration[T scalar.Number](v []T, solve func([]T)) {
	poly.Normalize(v)
	for sigma := math.Inf(1); ; {
		solve(v)
		previous := sigma
		sigma = 1 / math.Sqrt(poly.Normalize(v))
		if !(sigma < qr.Stalled*previous) {
			return
		}
	}
}

// bisect returns the highest admitted degree, given that lo is and hi is not.
func bisect(lo, hi int, admits func(k int) bool) int {
	for hi-lo > 1 {
		if mid := (lo + hi) / 2; admits(mid) {
			lo = mid
		} else {
			hi = mid
		}
	}
	return lo
}

// descend returns the highest admitted degree up to limit. It doubles its
// strides from there, since the matrices grow as the degree falls.
func descend(limit int, admits func(k int) bool) int {
	hi := limit + 1
	for stride := 1; hi > 1; stride *= 2 {
		k := max(hi-stride, 1)
		if admits(k) {
			return bisect(k, hi, admits)
		}
		hi = k
	}
	return 0
}
