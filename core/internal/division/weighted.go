package division

import (
	"math"

	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// A reweighting turns the unweighted solution into that for the weights W, of which the least is 1.
// With E² = W² - I and r = y - u·x, the x that is best for y under W is best for y + E·t under
// no weights, where t = E·r. Conjugate gradients solve for t, in
//
//	(I + E·H·E)·t = E·(I - H)·y.
//
// For any t, duality shows that ‖E·r - t‖ bounds how far W·r is from its optimum.
type reweighting[T scalar.Number] struct {
	s              *spectral
	weight, excess []float64 // W and E
	rounding       float64   // of W·y
	r, gap         []T       // gap is E·r - t
	steps          int       // that are left
	h              *projector[T]
	preconditioner *schwarz[T]
}

// newReweighting takes the weights times `least`. Its memory is in ws.Temp.
func newReweighting[T scalar.Number](s *spectral, weight []float64, least float64, steps int) *reweighting[T] {
	temp, rows := &s.ws.Temp, len(weight)
	w := &reweighting[T]{
		s: s, weight: work.Raw[float64](temp, rows), excess: work.Raw[float64](temp, rows),
		r: work.Raw[T](temp, rows), gap: work.Raw[T](temp, rows), steps: steps,
	}
	for j, c := range weight {
		c /= least
		w.weight[j], w.excess[j] = c, math.Sqrt((c-1)*(c+1))
	}
	return w
}

// W·r is found to this relative error, so its norm is right to rounding.
const settled = 0x1p-32

// isDone reports whether W·r is as near its optimum as it need be.
func (w *reweighting[T]) isDone(margin float64) bool {
	distance := poly.WeightedNorm(w.r, w.weight)
	return min(poly.Norm(w.gap), distance) <= margin*max(settled*distance, w.rounding)
}

// descend sets step to a change of t that closes the gap, as far as doubles can tell.
func (w *reweighting[T]) descend(step []T) {
	temp, rows := &w.s.ws.Temp, len(step)
	if w.h == nil {
		w.h = newProjector[T](w.s)
		w.preconditioner = newSchwarz(w.h, w.excess, rows-w.s.n+1)
	}
	defer temp.Release(temp.Mark())
	direction, image := work.Make[T](temp, rows), work.Raw[T](temp, rows)
	clear(step)
	for previous := math.Inf(1); w.steps > 0 && !w.isDone(0.5); w.steps-- {
		w.preconditioner.apply(image, w.gap)
		rho := scalar.Real(kernel.Dot(w.gap, image))
		poly.Scale(direction, rho/previous)
		kernel.Axpy(1, image, direction)
		poly.Weigh(image, direction, w.excess)
		w.h.apply(image)
		curvature := kernel.Squares(direction)
		for j, e := range w.excess {
			curvature += e * scalar.Real(scalar.Conj(direction[j])*image[j])
		}
		if !(curvature > 0) {
			return
		}
		alpha := scalar.New[T](rho/curvature, 0)
		kernel.Axpy(alpha, direction, step)
		kernel.Axpy(-alpha, image, w.r)
		poly.Weigh(image, image, w.excess)
		kernel.Axpy(1, direction, image)
		kernel.Axpy(-alpha, image, w.gap)
		previous = rho
	}
}

// solve takes x from the unweighted solution for ŷ to the weighted one, and reports whether the steps were enough.
func (w *reweighting[T]) solve(x, y []scalar.Wide, rounding float64) bool {
	s, temp, rows := w.s, &w.s.ws.Temp, len(w.r)
	t, step := work.Make[T](temp, rows), work.Raw[T](temp, rows)
	moved, scratch := work.Clone(temp, y), s.room()
	w.rounding = rounding
	for previous := math.Inf(1); ; {
		s.residual(scratch, x, y)
		s.skew.Inverse(scratch)
		narrow(w.r, scratch, 1)
		poly.Weigh(w.gap, w.r, w.excess)
		kernel.Axpy(-1, t, w.gap)
		gap := poly.Norm(w.gap)
		if done := w.isDone(1); done || w.steps == 0 || !(gap < previous/2) {
			return done
		}
		w.descend(step)
		kernel.Axpy(1, step, t)
		poly.Weigh(step, step, w.excess)
		for i, c := range s.skew.Forward(scratch, widen(scratch, step, 1)) {
			moved[i] = moved[i].Add(c)
		}
		if !s.solve(x, moved) {
			return false
		}
		previous = gap
	}
}
