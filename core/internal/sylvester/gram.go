package sylvester

import (
	"math"

	"uvgcd/core/internal/arrow"
	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/cholesky"
	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// A gram gives what the QR factorization of a pair's nested matrix would, by
// Cholesky's of its Gram matrix: ‖R⁻¹‖_F for as long as that stays moderate, and
// the null vector if a pivot then collapses. The rest is left to QR.
type gram[T scalar.Number] struct {
	cholesky.Factorization[T]
	lowest   int     // the lowest degree that it resolves
	null     []T     // of the next degree, as (v_0, -v_1), or nil
	residual float64 // ‖S·null‖/‖null‖, which is about σ_min and no less
}

// factorGram fills in the gram, and the inverse's norm for its lowest degree.
func (s *Orthogonal[T]) factorGram() {
	g, top := &s.gram, s.p.MaxDegree()
	pairs := min(top, (cholesky.MaxColumns+2-s.columns(top))/2)
	g.lowest, g.null = top+1, nil
	if s.unit.Count() > 2 || pairs < 1 || s.p.Basis == basis.Chebyshev {
		return
	}
	mark := s.ws.Temp.Mark()
	entries, rows := arrow.NestedGram(s.ws, s.unit.At(0), s.unit.At(1), pairs)
	g.Factor(s.ws, &s.ws.Keep, entries, rows, 1/cholesky.MaxTrace)
	s.ws.Temp.Release(mark)

	// Most often all that was factored is sound. The trace only rises with the columns.
	k := top + 1 - max(0, g.Rank()+2-s.columns(top))/2
	for ; k <= top; k++ {
		if trace := g.Trace(s.columns(k)); trace <= cholesky.MaxTrace {
			s.learnFromTrace(k, trace)
			break
		}
	}
	g.lowest = k
	if cols := s.columns(k - 1); k > 1 && cols <= min(g.Rank()+1, len(rows)) && g.Trace(cols-1) <= cholesky.MaxTrace {
		s.findNull(k - 1)
	}
}

// learnFromTrace takes σ_min² ≥ 1/trace, less rounding. The columns have unit norm, so
// forming and factoring their Gram matrix moves each entry by at most ε/2 for
// each term of those sums, and the eigenvalues by the number of columns times that.
// Twice as much also covers complex arithmetic, and the inversion.
func (s *Orthogonal[T]) learnFromTrace(k int, trace float64) {
	cols := s.columns(k)
	s.learn(k, math.Sqrt(1/trace-scalar.Eps*float64(cols*(s.unit.Len(1)+cols+4))))
}

// findNull takes the vector of degree k that has the least image for its last entry.
// Its angle to the singular vector is about σ_min² times the trace without that
// entry. So if σ_min² is below ε, the angle is no more than rounding has made it.
func (s *Orthogonal[T]) findNull(k int) {
	g, own, hub, cols := &s.gram, s.unit.At(0), s.unit.At(1), s.columns(k)
	width, mark := len(own)-k, s.ws.Temp.Mark()
	memory := work.Raw[T](&s.ws.Temp, cols+len(hub)+width-1)
	null, nested, image := work.Raw[T](&s.ws.Keep, cols), memory[:cols], memory[cols:]
	g.Dependence(nested)
	arrow.Unnest(null, nested, width)
	clear(image)
	kernel.ShortProduct(image, null[:width], hub)
	kernel.ShortProduct(image, null[width:], own)
	g.residual = poly.Norm(image) / poly.Norm(null)
	if g.residual*g.residual < scalar.Eps {
		g.null = null
	}
	s.ws.Temp.Release(mark)
}

// collapsesAt reports whether the gram has the null vector of degree k.
func (g *gram[T]) collapsesAt(k int) bool { return g.null != nil && k == g.lowest-1 }
