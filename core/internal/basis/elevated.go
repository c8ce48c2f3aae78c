package basis

import (
	"math"
	"slices"

	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/qr"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// refineElevated is Gauss-Newton with step halving, for Bernstein series that
// were given in more than their true degree. The norm is on the given
// coefficients, and no weights on those of the true degree amount to it.
func (s *Solver[T]) refineElevated(f fit[T]) fit[T] {
	for f.u != nil && !f.within(0) {
		step, explained := s.elevatedStep(f)
		next := f
		// A step gains about explained²/2d, and the distance is known to half its digits at best.
		for !(next.distance < f.distance) {
			if !(explained*explained > math.Sqrt(scalar.Eps)*f.distance*f.distance && poly.AllFinite(step)) {
				return f
			}
			next = s.moved(f, step)
			poly.Scale(step, 0.5)
			explained /= 2
		}
		f = next
	}
	return f
}

// moved returns the fit at (u, v_0, v_1, ...) less a step.
func (s *Solver[T]) moved(f fit[T], step []T) fit[T] {
	factors := append([][]T{f.u}, f.v...)
	for i, factor := range factors {
		factors[i] = slices.Clone(factor)
		kernel.Axpy(-1, step[:len(factor)], factors[i])
		step = step[len(factor):]
	}
	return s.measure(factors[0], factors[1:])
}

// elevatedStep returns the Gauss-Newton step, and how much of the residual it explains.
func (s *Solver[T]) elevatedStep(f fit[T]) (step []T, explained float64) {
	defer s.ws.Temp.Release(s.ws.Temp.Mark())
	rows, cols := 0, len(f.u)
	for i, p := range s.series {
		rows, cols = rows+len(p.given), cols+len(f.v[i])
	}
	jacobian := qr.Dense[T]{Data: work.Make[T](&s.ws.Temp, rows*cols), Cols: cols}
	residual, scales, held := make([]T, rows), make([]float64, cols), make([]float64, cols)
	// Holding u's largest coefficient removes the trade of scale, and its exact roots stay.
	held[largest(f.u)] = 1
	isFree := func(col int) bool { return col >= len(f.u) || col >= s.posed.low && col < len(f.u)-s.posed.high }
	row, col := 0, len(f.u)
	for i, p := range s.series {
		fill := func(col, count int, other []T) {
			for j := range count {
				if !isFree(col + j) {
					held[col+j] = 1
					continue
				}
				unit := make([]T, count)
				unit[j] = 1
				for t, c := range productImage(s.ws, Bernstein, unit, other) {
					c = scalar.Scale(c, p.weight[t])
					jacobian.Data[(row+t)*cols+col+j], scales[col+j] = c, max(scales[col+j], scalar.Abs(c))
				}
			}
		}
		v := p.elevate(s.ws, f.v[i])
		p.residual(s.ws, Bernstein, residual[row:][:len(p.given)], f.u, v)
		fill(0, len(f.u), v)
		fill(col, len(f.v[i]), p.elevate(s.ws, f.u))
		row, col = row+len(p.given), col+len(f.v[i])
	}
	for j, size := range scales {
		if size > 0 {
			scales[j] = 1 / size
		}
	}
	for row := range rows {
		poly.Weigh(jacobian.Data[row*cols:], jacobian.Data[row*cols:][:cols], scales)
	}
	var factored qr.QR[T]
	factored.Factor(s.ws, &s.ws.Temp, &jacobian, rows, cols, 0, held)
	step = make([]T, cols)
	explained = factored.Solve(step, residual)
	poly.Weigh(step, step, scales)
	return step, explained
}
