package refine

import (
	"uvgcd/core/internal/arrow"
	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// palindromic is the structured solver for Chebyshev series. Their own matrices are
// not Toeplitz, but those of their palindromes are, and have palindromic solutions.
type palindromic[T scalar.Number] struct {
	*structured[T]
	rows, cols []int // the series' own offsets
	ownSizes   []float64
}

func (p *palindromic[T]) factor(ws *work.Space, m arrow.Matrix[T], weight []float64, damping float64) bool {
	temp := &ws.Temp
	whole := arrow.Matrix[T]{
		Hub: basis.Palindromes(temp, m.Hub), Own: basis.Palindrome(temp, m.Own),
		Rows: basis.PalindromeOffsets(temp, m.Rows), Cols: basis.PalindromeOffsets(temp, m.Cols),
	}
	weights := work.Raw[float64](temp, 2*len(weight))[:0]
	for i := range m.Hub.Count() {
		weights = append(weights, basis.PalindromeWeights(temp, poly.Part(weight, m.Rows, i))...)
	}
	if levinson, banded := structuredCosts(&whole); min(levinson, banded) >= arrow.OrthogonalCost(&m) {
		return false
	}
	if !p.structured.factor(ws, whole, weights, nil, damping) {
		return false
	}
	_, cols := m.Size()
	p.rows, p.cols, p.ownSizes = m.Rows, m.Cols, work.Raw[float64](temp, cols)
	for i := range len(m.Cols) - 1 {
		copy(p.ownSizes[m.Cols[i]:], poly.Part(p.sizes, whole.Cols, i)[m.Width(i)-1:])
	}
	return true
}

func (p *palindromic[T]) unfold(x []T, offsets []int) []T {
	return basis.Palindromes(&p.ws.Temp, poly.Set[T]{Data: x, Offsets: offsets}).Data
}

func (p *palindromic[T]) fold(x, whole []T) {
	for i := range len(p.cols) - 1 {
		basis.Fold(poly.Part(x, p.cols, i), poly.Part(whole, p.m.Cols, i))
	}
}

func (p *palindromic[T]) Solve(x, b []T, enough float64) float64 {
	defer p.ws.Temp.Release(p.ws.Temp.Mark())
	whole := work.Raw[T](&p.ws.Temp, len(p.scales))
	explained := p.structured.Solve(whole, p.unfold(b, p.rows), enough)
	p.fold(x, whole)
	return explained
}

// Covariance takes twice the unfolding for the adjoint of folding, which is somewhat larger.
func (p *palindromic[T]) Covariance(x []T, rough bool) bool {
	defer p.ws.Temp.Release(p.ws.Temp.Mark())
	whole := p.unfold(x, p.cols)
	poly.Scale(whole, 2)
	poly.Weigh(whole, whole, p.scales)
	inRange := p.structured.Covariance(whole, rough)
	poly.Weigh(whole, whole, p.scales)
	p.fold(x, whole)
	return inRange
}

func (p *palindromic[T]) Frame() ([]float64, int) { return nil, 0 }
func (p *palindromic[T]) ColumnSizes() []float64  { return p.ownSizes }
