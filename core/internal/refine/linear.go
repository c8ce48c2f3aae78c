package refine

import (
	"uvgcd/core/internal/arrow"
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
	// Covariance multiplies x by the inverse of (W·A·C)ᴴ·(W·A·C), or by a matrix
	// somewhat larger, and reports whether the result is in range.
	Covariance(x []T) bool
	ColumnScales() []float64
}

// factor sets r.linear to the cheaper solver that can handle m, in ws.Temp. For a
// Jacobian u is given: its null space is the trade of scale between u and the cofactors.
func (r *Refiner[T]) factor(m arrow.Matrix[T], weight []float64, damping float64, u []T) {
	mark := r.ws.Temp.Mark()
	r.UsedFast = r.fast && structuredIsCheaper(&m) && r.structured.factor(r.ws, m, weight, r.p.Ramp, damping)
	if r.UsedFast {
		r.linear = &r.structured
		return
	}
	r.ws.Temp.Release(mark)
	r.orthogonal.factor(r.ws, m, weight, damping, u)
	r.linear = &r.orthogonal
}

type orthogonal[T scalar.Number] struct {
	qr     arrow.Orthogonal[T]
	scales []float64
}

func (o *orthogonal[T]) factor(ws *work.Space, m arrow.Matrix[T], weight []float64, damping float64, u []T) {
	_, cols := m.Size()
	o.scales = work.Raw[float64](&ws.Temp, cols)
	m.Equilibrate(ws, o.scales, weight)
	var diagonal []float64
	if u != nil {
		diagonal = work.Raw[float64](&ws.Temp, cols)
		poly.Fill(diagonal, damping)
	}
	if u != nil && damping == 0 { // Holding the weightiest coefficient of u removes the null space.
		held, most := 0, 0.0
		for j, c := range u {
			if size := scalar.Abs(c) / o.scales[j]; size > most {
				held, most = j, size
			}
		}
		diagonal[held] = 1
	}
	o.qr.Factor(ws, m, arrow.Scaling{Left: weight, Cols: o.scales}, diagonal)
}

func (o *orthogonal[T]) Solve(x, b []T, _ float64) float64 { return o.qr.Solve(x, b) }
func (o *orthogonal[T]) Covariance(x []T) bool             { return o.qr.SolveNormal(x) }
func (o *orthogonal[T]) ColumnScales() []float64           { return o.scales }

// toTrade turns x = (u, v_0, ...) into the Jacobian's null vector (-u, v_0, ...),
// of unit norm once each entry is divided by its scale.
func toTrade[T scalar.Number](x []T, uLen int, scales []float64) {
	for j, scale := range scales {
		x[j] = scalar.Scale(x[j], 1/scale)
	}
	poly.Scale(x[:uLen], -1)
	poly.Normalize(x)
}
