package refine

import (
	"uvgcd/core/internal/arrow"
	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/newton"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// normal solves small problems by the normal equations. A step needs only a few
// good digits, since the next one starts from a residual in twice the precision.
type normal[T scalar.Number] struct {
	equations arrow.Normal[T]
	hub       int       // the width of the first block of columns
	sizes     []float64 // set for a Jacobian
}

// settledStep is a step after which the normal equations leave an error below rounding.
// That error is about its square times the condition, which cholesky.MaxTrace bounds.
const settledStep = newton.Stationary * newton.Stationary

// factor reports whether the matrix is conditioned well enough.
func (n *normal[T]) factor(ws *work.Space, m *arrow.Matrix[T], weight []float64, damping float64, u []T) bool {
	e := &n.equations
	e.Form(ws, m, weight)
	n.hub = m.Width(0)
	if u == nil {
		return e.Factor()
	}
	cols := len(e.Diagonal)
	n.sizes = work.Raw[float64](&ws.Temp, cols)
	arrow.Rotate(n.sizes, e.Diagonal, cols-n.hub)
	kernel.SquareRoots(n.sizes)
	if damping == 0 {
		e.Stiffen(cols-n.hub+weightiest(u, n.sizes), 2)
	}
	for j := 0; damping > 0 && j < cols; j++ {
		e.Stiffen(j, 1+damping*damping)
	}
	return e.Factor()
}

func (n *normal[T]) Solve(x, b []T, _ float64) float64 { return n.equations.LeastSquares(x, b) }
func (n *normal[T]) Frame() ([]float64, int)           { return nil, n.hub }
func (n *normal[T]) ColumnSizes() []float64            { return n.sizes }

func (n *normal[T]) Covariance(x []T, _ bool) bool {
	n.equations.Solve(x)
	return true
}
