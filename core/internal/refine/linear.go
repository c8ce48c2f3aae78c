package refine

import (
	"math"

	"uvgcd/core/internal/arrow"
	"uvgcd/core/internal/cholesky"
	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// linear is weighted least squares on a factored arrow matrix A. With W the
// weights and C the column scales, the entries of W·A·C are at most about 1.
type linear[T scalar.Number] interface {
	// Solve sets x to minimize ‖W·(A·x - b)‖² + ‖damping·C⁻¹·x‖², or to bring it
	// down to `enough`, and returns the norm of the part of W·b that x explains.
	Solve(x, b []T, enough float64) float64
	// Covariance multiplies x by the inverse of (W·A·S)ᴴ·(W·A·S), or by a matrix
	// somewhat larger, and reports whether the result is in range. The array of x
	// runs on to its padded length, with zeros. If rough, any matrix will do whose
	// greatest eigenvalues have about the same vectors.
	Covariance(x []T, rough bool) bool
	// Frame describes the unknowns of Covariance: the diagonal of S, or nil for
	// ones, and by how many places they are rotated left.
	Frame() (scales []float64, shift int)
	// ColumnSizes returns the diagonal of C⁻¹.
	ColumnSizes() []float64
}

// factor sets r.linear to the cheapest solver that can handle m, in ws.Temp. For a
// Jacobian u is given: its null space is the trade of scale between u and the cofactors.
func (r *Refiner[T]) factor(m *arrow.Matrix[T], weight []float64, damping float64, u []T) {
	mark := r.ws.Temp.Mark()
	if _, cols := m.Size(); r.squarable && !r.illConditioned && cols <= cholesky.MaxColumns {
		if r.normal.factor(r.ws, m, weight, damping, u) {
			r.linear, r.usedFast = &r.normal, false
			return
		}
		r.illConditioned = true
		r.ws.Temp.Release(mark)
	}
	if m.Chebyshev {
		r.linear, r.usedFast = &r.palindromic, r.fast && r.palindromic.factor(r.ws, *m, weight, damping)
	} else {
		r.linear, r.usedFast = &r.structured, r.fast && r.structured.factor(r.ws, *m, weight, r.p.Ramp, damping)
	}
	if r.usedFast {
		return
	}
	r.ws.Temp.Release(mark)
	r.orthogonal.factor(r.ws, *m, weight, damping, u)
	r.linear = &r.orthogonal
}

// columns holds the diagonals of C and C⁻¹, for a solver that works with W·A·C.
type columns struct{ scales, sizes []float64 }

func (c *columns) invert(ws *work.Space) {
	c.sizes = work.Raw[float64](&ws.Temp, len(c.scales))
	kernel.Reciprocals(c.sizes, 1, c.scales)
}

func (c *columns) Frame() ([]float64, int) { return c.scales, 0 }
func (c *columns) ColumnSizes() []float64  { return c.sizes }

// weightiest returns the coefficient of u that adds most to the products. Holding
// it removes the Jacobian's null space.
func weightiest[T scalar.Number](u []T, sizes []float64) int {
	var most uint64 // a size's bits, with its index in their lower half: a maximum with no branch
	for j, c := range u {
		most = max(most, math.Float64bits(scalar.Abs(c)*sizes[j])>>32<<32|uint64(j))
	}
	return int(uint32(most))
}

type orthogonal[T scalar.Number] struct {
	qr arrow.Orthogonal[T]
	columns
}

func (o *orthogonal[T]) factor(ws *work.Space, m arrow.Matrix[T], weight []float64, damping float64, u []T) {
	_, cols := m.Size()
	o.scales = work.Raw[float64](&ws.Temp, cols)
	m.Equilibrate(ws, o.scales, weight)
	o.invert(ws)
	var diagonal []float64
	if u != nil {
		diagonal = work.Raw[float64](&ws.Temp, cols)
		poly.Fill(diagonal, damping)
	}
	if u != nil && damping == 0 {
		diagonal[weightiest(u, o.sizes)] = 1
	}
	o.qr.Factor(ws, m, arrow.Scaling{Left: weight, Cols: o.scales}, diagonal)
}

func (o *orthogonal[T]) Solve(x, b []T, _ float64) float64 { return o.qr.Solve(x, b) }
func (o *orthogonal[T]) Covariance(x []T, _ bool) bool     { return o.qr.SolveNormal(x) }

// toTrade turns x = (u, v_0, ...) into the Jacobian's null vector (-u, v_0, ...),
// of unit norm once each entry is multiplied by its factor.
func toTrade[T scalar.Number](x []T, uLen int, factors []float64) {
	poly.Weigh(x, x, factors)
	poly.Scale(x[:uLen], -1)
	poly.Normalize(x)
}
