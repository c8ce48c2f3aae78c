package qr_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"uvgcd/core/internal/qr"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/testkit"
	"uvgcd/core/internal/work"
)

// banded is a dense matrix that declares a band.
type banded[T scalar.Number] struct {
	rows                [][]T
	band, reach, height int // a band column is nonzero from row height·j on, and a row in reach of them
}

func (m *banded[T]) Span(row int) (lo, hi int) {
	return max(0, row/m.height-m.reach+1), min(m.band, row/m.height+1)
}

func (m *banded[T]) Fill(row int, band []T, bandAt int, tail []T, tailAt int) {
	copy(band, m.rows[row][bandAt:])
	copy(tail, m.rows[row][tailAt:])
}

func testAgainstGonum[T scalar.Number](t *testing.T) {
	for seed, shape := range []struct{ rows, cols, band, reach, height, firstCols int }{
		{1, 1, 0, 1, 1, 1}, {9, 4, 0, 1, 1, 4}, {20, 20, 0, 1, 1, 7}, {130, 70, 0, 1, 1, 21},
		{140, 65, 65, 4, 2, 65}, {150, 80, 70, 5, 2, 73}, {120, 100, 90, 25, 1, 100}, {260, 124, 120, 7, 2, 124},
	} {
		rng, ws := testkit.Rand(seed), testkit.Space()
		m := &banded[T]{band: shape.band, reach: shape.reach, height: shape.height}
		for i := range shape.rows {
			row := testkit.Gaussian[T](rng, shape.cols)
			lo, hi := m.Span(i)
			clear(row[:min(lo, shape.band)])
			clear(row[hi:shape.band])
			m.rows = append(m.rows, row)
		}
		var f qr.QR[T]
		if f.Factor(ws, &ws.Keep, m, shape.rows, shape.firstCols, shape.band, nil); shape.firstCols < shape.cols {
			f.Extend(m, shape.rows, shape.cols)
		}
		a, b, x := testkit.Realify(shape.rows, shape.cols, func(i, j int) T { return m.rows[i][j] }), testkit.Gaussian[T](rng, shape.rows), make([]T, shape.cols)
		var want mat.VecDense
		if err := want.SolveVec(a, mat.NewVecDense(len(scalar.Doubles(b)), scalar.Doubles(b))); err != nil {
			t.Fatal(err)
		}
		f.Solve(x, slices.Clone(b))
		if gap := testkit.Gap(scalar.Doubles(x), want.RawVector().Data); !(gap < 1e-11*testkit.Norm(x)) {
			t.Errorf("%+v: the solution is off by %g", shape, gap)
		}
		norms := make([]float64, shape.cols)
		f.InverseNorms(norms)
		for _, cols := range []int{1, (shape.cols + 1) / 2, max(1, shape.band), shape.cols} {
			var squares float64
			for _, sigma := range testkit.SingularValues(a.Slice(0, a.RawMatrix().Rows, 0, cols*scalar.Width[T]())) {
				squares += 1 / (sigma * sigma * float64(scalar.Width[T]()))
			}
			part := make([]float64, cols)
			f.InverseNorms(part)
			if want := math.Sqrt(squares); !(math.Abs(norms[cols-1]/want-1) < 1e-10 && math.Abs(part[cols-1]/want-1) < 1e-10) {
				t.Errorf("%+v: ‖R⁻¹‖ of %d columns is %g or %g, want %g", shape, cols, norms[cols-1], part[cols-1], want)
			}
		}
		if whole := f.InverseNorm(); whole != norms[shape.cols-1] {
			t.Errorf("%+v: ‖R⁻¹‖ is %g as a whole and %g by columns", shape, whole, norms[shape.cols-1])
		}
		least := slices.Min(testkit.SingularValues(a))
		if sigma := f.SmallestSingular(x, 0); sigma < least*(1-1e-9) || sigma > 1.1*least || math.Abs(testkit.Norm(x)-1) > 1e-12 {
			t.Errorf("%+v: σ_min is %g, and estimated as %g", shape, least, sigma)
		}
	}
}

func TestAgainstGonum(t *testing.T) {
	testkit.EachKernelSet(t, func(t *testing.T) {
		testAgainstGonum[float64](t)
		testAgainstGonum[complex128](t)
	})
}

func TestExactlySingular(t *testing.T) {
	ws, x := testkit.Space(), make([]float64, 2)
	var f qr.QR[float64]
	f.Factor(ws, &ws.Keep, &qr.Dense[float64]{Data: []float64{1, 1, 0, 0}, Cols: 2}, 2, 2, 0, nil)
	if sigma := f.SmallestSingular(x, 0); sigma > 1e-18 || math.Abs(x[0]+x[1]) > 1e-15 {
		t.Errorf("σ_min is %g with the vector %v", sigma, x)
	}
	if f.InverseNorms(x); x[0] != 1 || !math.IsInf(x[1], 1) {
		t.Errorf("the inverses have norms %v", x)
	}
}

func TestInverseNormsOverflowToInfinity(t *testing.T) {
	const n = 400 // the inverse's entries grow as 100ʲ
	for _, band := range []int{0, n} {
		m, ws := &banded[float64]{band: band, reach: 2, height: 1}, testkit.Space()
		for i := range n {
			row := make([]float64, n)
			row[max(0, i-1)], row[i] = 1, 0.01
			m.rows = append(m.rows, row)
		}
		var f qr.QR[float64]
		f.Factor(ws, &ws.Keep, m, n, n, band, nil)
		norms := make([]float64, n)
		if f.InverseNorms(norms); !slices.IsSorted(norms) || !(norms[0] < 2) || !math.IsInf(norms[n-1], 1) {
			t.Errorf("band %d: the norms run from %g to %g", band, norms[0], norms[n-1])
		}
	}
}

// toeplitz is the matrix of the product with a polynomial.
type toeplitz struct {
	kernel []float64
	cols   int
}

func (m toeplitz) Span(row int) (lo, hi int) { return max(0, row-len(m.kernel)+1), min(m.cols, row+1) }

func (m toeplitz) Fill(row int, band []float64, bandAt int, _ []float64, _ int) {
	for j, hi := m.Span(row); j < hi; j++ {
		band[j-bandAt] = m.kernel[row-j]
	}
}

type pollCounter int

func (c *pollCounter) Poll() error { *c++; return nil }

func TestSolvingALongBandPolls(t *testing.T) {
	const cols, width = 50000, 100
	var ws work.Space
	var polls pollCounter
	ws.Start(1<<30, &polls)
	var f qr.QR[float64]
	rng := testkit.Rand(1)
	f.Factor(&ws, &ws.Keep, toeplitz{testkit.Gaussian[float64](rng, width), cols}, cols+width-1, cols, cols, nil)
	x, b := make([]float64, cols), testkit.Gaussian[float64](rng, cols+width-1)
	// Each passes twice over cols·width entries, and a poll is due for each 2²⁰.
	for name, solve := range map[string]func(){"Solve": func() { f.Solve(x, slices.Clone(b)) }, "SolveNormal": func() { f.SolveNormal(slices.Clone(b[:cols])) }} {
		polls = 0
		if solve(); polls < 2*cols*width>>20-1 {
			t.Errorf("%s polled %d times", name, polls)
		}
	}
}
