package refine

import (
	"math"

	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/newton"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

const (
	// Conjugate gradients leave this share of ‖r‖² ungained: usually, which puts the
	// distance about 1% from its minimum, and where the degree hangs on it.
	coarse, fine = 1e-2, newton.Stationary / maxRatio
	// The gains of so many steps together estimate what is left, since single ones stall.
	window = 8
)

// reweigh turns y, the solution for B, into that for the true weights. Data that
// is exact to rounding fits under any weights, so it first corrects y for as long
// as that helps. It overwrites r.
func (s *structured[T]) reweigh(y, b, r, scratch []T, enough float64) float64 {
	image := work.Raw[T](&s.ws.Temp, len(b))
	start, before := poly.WeightedNorm(b, s.weight), poly.WeightedNorm(b, s.flat)
	var left float64
	for {
		s.image(image, y, scratch, s.weight)
		poly.Weigh(r, b, s.weight)
		kernel.Axpy(-1, image, r)
		left = poly.Norm(r)
		if left <= max(enough, inexact*start) {
			return start
		}
		for i, w := range s.weight {
			image[i] = scalar.Scale(r[i], s.flat[i]/w)
		}
		after := poly.Norm(image)
		if !(after < before/4) || s.damping > 0 {
			break
		}
		s.correct(y, image, scratch)
		before = after
	}
	if left > start {
		clear(y)
		poly.Weigh(r, b, s.weight)
	}
	s.conjugateGradients(y, r, scratch, max(enough, newton.Stationary*start))
	left = poly.Norm(r)
	if left > (1-s.precision/window)*start {
		return 0
	}
	return math.Sqrt((start - left) * (start + left))
}

// conjugateGradients improves y and keeps r its weighted residual.
func (s *structured[T]) conjugateGradients(y, r, scratch []T, enough float64) {
	temp := &s.ws.Temp
	image, left := work.Raw[T](temp, len(r)), poly.Norm(r)
	g, z, direction := work.Raw[T](temp, len(y)), work.Raw[T](temp, len(y)), work.Make[T](temp, len(y))
	mu, previous := s.damping*s.damping, math.Inf(1)
	var gains [window]float64 // the last steps' reductions of ‖r‖²
	for i := 0; i < 3*maxRatio && left > enough; i++ {
		s.gradient(g, r, scratch, s.weight)
		kernel.Axpy(scalar.New[T](-mu, 0), y, g)
		copy(z, g)
		s.precondition(z)
		rho := scalar.Real(kernel.Dot(g, z))
		if !(rho > 0) {
			break
		}
		poly.Scale(direction, rho/previous)
		kernel.Axpy(1, z, direction)
		s.image(image, direction, scratch, s.weight)
		alpha := rho / (scalar.Real(kernel.Dot(image, image)) + mu*scalar.Real(kernel.Dot(direction, direction)))
		kernel.Axpy(scalar.New[T](alpha, 0), direction, y)
		kernel.Axpy(scalar.New[T](-alpha, 0), image, r)
		previous, left, gains[i%len(gains)] = rho, poly.Norm(r), alpha*rho
		var recent float64
		for _, gain := range gains {
			recent += gain
		}
		if i >= len(gains)-1 && recent < s.precision*left*left {
			// The Jacobian's own error is of the order of the step squared.
			s.finished = scalar.Real(kernel.Dot(y, y)) < s.precision*s.precision*left
			break
		}
	}
}
