package sylvester

import (
	"uvgcd/core/internal/arrow"
	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// Orthogonal is the Engine that uses QR. It bounds σ_min by 1/‖R⁻¹‖_F, and finds
// its vector by inverse iteration (Zeng's Lemma 7.3). A pair's matrices share one
// factorization, which grows as the degree falls.
type Orthogonal[T scalar.Number] struct {
	plain[T]
	gram    gram[T]
	qr      arrow.Orthogonal[T]
	lowest  int // the lowest degree that a pair's factorization holds
	degrees []degree
}

// A degree is what is known of one matrix.
type degree struct {
	known        bool
	level, bound float64
}

// Reset implements Engine.
func (s *Orthogonal[T]) Reset(ws *work.Space, p *problem.Problem[T]) {
	s.reset(ws, p)
	s.lowest, s.degrees = p.MaxDegree()+1, work.Make[degree](&ws.Keep, p.MaxDegree()+1)
	s.factorGram()
}

// QR is affordable up to this many multiply-adds, which is a pair of degree 1000.
const affordable = 1e10

// Affordable reports whether factoring S_k is.
func Affordable[T scalar.Number](p *problem.Problem[T], k int) bool { return Cost(p, k) <= affordable }

// Cost returns about the multiply-adds in factoring S_k, and in bounding its inverse.
func Cost[T scalar.Number](p *problem.Problem[T], k int) float64 {
	hub, longest := float64(p.F.Len(0)-k), float64(p.F.Len(p.F.Count()-1)-k)
	window := hub + min(longest, float64(p.F.Len(0)))
	return float64(p.F.Count()-1) * (longest + float64(p.F.Len(0))) * window * window
}

// Bound implements Engine.
func (s *Orthogonal[T]) Bound(k int) float64 { return s.look(k).bound }

// Level implements Engine.
func (s *Orthogonal[T]) Level(k int) float64 {
	if s.gram.collapsesAt(k) {
		return s.gram.residual / rounding
	}
	return s.look(k).level
}

// learn records a lower bound on σ_min for degree k.
func (s *Orthogonal[T]) learn(k int, sigma float64) {
	s.degrees[k] = degree{true, sigma / rounding, s.bound(k, sigma)}
}

func (s *Orthogonal[T]) look(k int) *degree {
	switch {
	case s.degrees[k].known:
	case k >= s.gram.lowest:
		s.learnFromTrace(k, s.gram.Trace(s.columns(k)))
	case s.unit.Count() == 2:
		s.extend(k)
	default:
		mark := s.ws.Temp.Mark()
		s.qr.Factor(s.ws, matrix(&s.ws.Temp, s.p.Basis, s.unit, k), arrow.Scaling{}, nil)
		s.learn(k, 1/s.qr.QR.InverseNorm())
		s.ws.Temp.Release(mark)
	}
	return &s.degrees[k]
}

// extend updates a pair's factorization to hold degree k. It grows by at least
// half, and by whole vectors, so that there are few updates.
func (s *Orthogonal[T]) extend(k int) {
	from := s.lowest
	width := s.p.MaxDegree() + 1 - from
	s.lowest = max(1, min(k, from-max(kernel.Lanes, width/2)))
	s.qr.Nest(s.ws, matrix(&s.ws.Keep, s.p.Basis, s.unit, s.lowest), width > 0)
	mark := s.ws.Temp.Mark()
	leading := work.Raw[float64](&s.ws.Temp, s.columns(s.lowest))
	s.qr.QR.InverseNorms(leading)
	for k := s.lowest; k < min(from, s.gram.lowest); k++ {
		s.learn(k, 1/leading[s.columns(k)-1])
	}
	s.ws.Temp.Release(mark)
}

// Top implements Engine.
func (s *Orthogonal[T]) Top(limit int, distance float64) int {
	admits := func(k int) bool {
		return s.gram.collapsesAt(k) && s.bound(k, s.gram.residual) <= distance || s.Bound(k) <= distance
	}
	if s.unit.Count() > 2 {
		return descend(limit, admits)
	}
	if lowest := s.gram.lowest; lowest <= limit && !admits(lowest) { // the bounds fall with the degree
		limit = lowest - 1
	}
	for limit > 0 && !admits(limit) {
		limit--
	}
	return limit
}

// Cofactors implements Engine.
func (s *Orthogonal[T]) Cofactors(x poly.Set[T]) bool {
	k, temp := x.Len(0)-1, &s.ws.Temp
	mark := temp.Mark()
	v := x.Data[k+1:]
	switch cols := len(v); {
	case s.gram.collapsesAt(k):
		copy(v, s.gram.null)
	case k >= s.gram.lowest:
		y := work.Make[T](temp, kernel.Pad[T](cols))[:cols]
		poly.Scatter(y)
		inverseIteration(y, s.gram.Solve)
		arrow.Unnest(v, y, x.Len(1))
	case s.unit.Count() == 2:
		s.look(k)
		y := work.Raw[T](temp, cols)
		s.qr.QR.SmallestSingular(y, rounding)
		arrow.Unnest(v, y, x.Len(1))
	default:
		y := work.Raw[T](temp, cols)
		s.qr.Factor(s.ws, matrix(temp, s.p.Basis, s.unit, k), arrow.Scaling{}, nil)
		s.qr.QR.SmallestSingular(y, rounding)
		s.qr.Unpermute(v, y)
	}
	s.denormalize(x.Rest())
	temp.Release(mark)
	return true
}

// With σ_min 2% below the next singular value, so many steps of inverse iteration leave a thousandth of that one's vector.
const convergingSteps = 170

// Converged is Cofactors for a σ_min that has others close by. Its estimate then settles
// long before its vector does, so this goes on iterating.
func (s *Orthogonal[T]) Converged(x poly.Set[T]) {
	k, temp := x.Len(0)-1, &s.ws.Temp
	defer temp.Release(temp.Mark())
	var factored arrow.Orthogonal[T]
	factored.Factor(s.ws, matrix(temp, s.p.Basis, s.unit, k), arrow.Scaling{}, nil)
	cofactors := x.Data[k+1:]
	y := work.Raw[T](temp, len(cofactors))
	poly.Scatter(y)
	for range convergingSteps {
		factored.QR.SolveNormal(y)
		poly.Normalize(y)
	}
	factored.Unpermute(cofactors, y)
	s.denormalize(x.Rest())
}

// Reduced sets the cofactors of x from longer ones, by the smallest singular vector of
// those cofactors' own Sylvester matrix. That divides out their nearest common factor.
func Reduced[T scalar.Number](ws *work.Space, kind basis.Kind, x, longer poly.Set[T]) {
	temp := &ws.Temp
	defer temp.Release(temp.Mark())
	unit, v := longer.Clone(temp), x.Rest()
	norms := work.Raw[float64](temp, unit.Count())
	for i := range norms {
		norms[i] = poly.Normalize(unit.At(i))
	}
	var factored arrow.Orthogonal[T]
	factored.Factor(ws, matrix(temp, kind, unit, unit.Len(0)-v.Len(0)), arrow.Scaling{}, nil)
	cofactors := x.Data[x.Len(0):]
	y := work.Raw[T](temp, len(cofactors))
	factored.QR.SmallestSingular(y, rounding)
	factored.Unpermute(cofactors, y)
	poly.Scale(v.At(0), -1)
	for i, norm := range norms {
		poly.Scale(v.At(i), norm)
	}
}
