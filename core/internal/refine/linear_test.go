package refine

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"uvgcd/core/internal/arrow"
	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/testkit"
)

// A linearCase is a Jacobian at some factors, with weights.
type linearCase[T scalar.Number] struct {
	Refiner[T]
	m      arrow.Matrix[T]
	weight []float64
}

func newLinearCase[T scalar.Number](weight func(t, n int) float64, factors ...[]T) *linearCase[T] {
	c, ws := new(linearCase[T]), testkit.DirtySpace()
	x := poly.NewSet[T](&ws.Keep, poly.Offsets(&ws.Keep, len(factors), func(i int) int { return len(factors[i]) }))
	for i, f := range factors {
		copy(x.At(i), f)
	}
	rows := poly.Offsets(&ws.Keep, len(factors)-1, func(i int) int { return x.Len(0) + x.Len(i+1) - 1 })
	for i := range len(rows) - 1 {
		for t := range rows[i+1] - rows[i] {
			c.weight = append(c.weight, weight(t, rows[i+1]-rows[i]))
		}
	}
	c.m = arrow.Matrix[T]{Hub: x.Rest(), Own: x.At(0), Rows: rows, Cols: x.Offsets}
	c.Reset(ws, &problem.Problem[T]{Weight: c.weight}, true)
	c.structured.precision = fine
	return c
}

func gaussianFactors[T scalar.Number](degrees ...int) (factors [][]T) {
	rng := testkit.Rand(len(degrees))
	for _, d := range degrees {
		factors = append(factors, testkit.Gaussian[T](rng, d+1))
	}
	return factors
}

func (c *linearCase[T]) solver(damping float64) string {
	c.factor(&c.m, c.weight, damping, c.m.Own)
	switch {
	case c.linear == &c.normal:
		return "normal"
	case c.linear == &c.orthogonal:
		return "QR"
	case c.structured.isBanded:
		return "banded"
	}
	return "Levinson"
}

// weightedImage returns W·A·x, in plain arithmetic.
func (c *linearCase[T]) weightedImage(x []T) (y []T) {
	for i := range c.m.Hub.Count() {
		block := testkit.Multiply(c.m.Hub.At(i), poly.Part(x, c.m.Cols, 0))
		for t, entry := range testkit.Multiply(c.m.Own, poly.Part(x, c.m.Cols, i+1)) {
			y = append(y, scalar.Scale(block[t]+entry, c.weight[len(y)]))
		}
	}
	return y
}

// leastResidual returns that of the least-squares problem, by gonum, with the first unknown held.
func (c *linearCase[T]) leastResidual(weighted []T) float64 {
	rows, cols := c.m.Size()
	var columns [][]T
	for j := 1; j < cols; j++ {
		unit := make([]T, cols)
		unit[j] = 1
		columns = append(columns, c.weightedImage(unit))
	}
	a, b := testkit.Realify(rows, cols-1, func(i, j int) T { return columns[j][i] }), scalar.Doubles(weighted)
	var x, image mat.VecDense
	if err := x.SolveVec(a, mat.NewVecDense(len(b), b)); err != nil {
		panic(err)
	}
	image.MulVec(a, &x)
	return testkit.Gap(image.RawVector().Data, b)
}

func level(int, int) float64 { return 1 }

func wavy(ratio float64) func(t, n int) float64 {
	return func(t, _ int) float64 { return math.Pow(ratio, (1+math.Sin(float64(t)/7))/2) }
}

func heavyEnds(rows int) func(t, n int) float64 {
	return func(t, n int) float64 {
		if min(t, n-1-t) < rows {
			return 1000
		}
		return 1
	}
}

func testSolvers[T scalar.Number](t *testing.T) {
	for _, s := range []struct {
		want    string
		weight  func(t, n int) float64
		degrees []int
	}{
		{"normal", level, []int{1, 0, 0}}, {"normal", wavy(30), []int{5, 5, 7}}, {"normal", wavy(5), []int{20, 9, 12, 17}},
		{"QR", wavy(1e7), []int{9, 20, 20}}, {"QR", level, []int{150, 2, 3}}, {"QR", level, []int{2, 60, 60}},
		{"Levinson", level, []int{50, 50, 53}}, {"Levinson", wavy(20), []int{50, 50, 53}},
		{"banded", level, []int{200, 25, 26}}, {"banded", wavy(20), []int{200, 25, 26}},
	} {
		c := newLinearCase(s.weight, gaussianFactors[T](s.degrees...)...)
		rows, cols := c.m.Size()
		name, solver := fmt.Sprint(s.want, s.degrees), c.solver(0)
		if solver != s.want {
			t.Errorf("%s: the solver is %s", name, solver)
		}
		b, weighted, x := testkit.Gaussian[T](testkit.Rand(0), rows), make([]T, rows), make([]T, cols)
		poly.Weigh(weighted, b, c.weight)
		explained := c.linear.Solve(x, b, 0)
		got, want, whole := testkit.Gap(c.weightedImage(x), weighted), c.leastResidual(weighted), testkit.Norm(weighted)
		if !(math.Abs(got-want) < 1e-6*want && math.Abs(math.Hypot(explained, got)/whole-1) < 1e-4) {
			t.Errorf("%s: of %g it explains %g and leaves %g, want %g", name, whole, explained, got, want)
		}
	}
}

func TestSolversAgainstGonum(t *testing.T) {
	if testSolvers[float64](t); !testing.Short() {
		testSolvers[complex128](t)
	}
}

func TestChoiceOfSolver(t *testing.T) {
	for i, s := range []struct {
		want    string
		weight  func(t, n int) float64
		degrees []int
	}{
		{"QR", wavy(400), []int{100, 100, 100}},
		{"Levinson", heavyEnds(12), []int{100, 100, 100}}, {"QR", heavyEnds(40), []int{100, 100, 100}},
		{"banded", level, []int{20000, 64, 64}},
		{"QR", func(int, int) float64 { return 1e-160 }, []int{3, 3, 3}},
		{"QR", func(int, int) float64 { return 1e160 }, []int{3, 3, 3}},
	} {
		if got := newLinearCase(s.weight, gaussianFactors[float64](s.degrees...)...).solver(0); got != s.want {
			t.Errorf("case %d: the solver is %s, want %s", i, got, s.want)
		}
	}
}

// As all three factors near a common root, σ_min falls with the gap. Whichever solver
// takes the matrix must still converge, and QR is left only the worst.
func TestSquaringIsUsedOnlyWhileItIsAccurate(t *testing.T) {
	for _, s := range []struct {
		degrees         []int
		steps           int
		fast, precision float64
	}{{[]int{4, 4, 4}, 1, 8e-4, 3e-7}, {[]int{50, 50, 50}, 5, 5e-4, 0.01}, {[]int{300, 25, 25}, 2, 8e-4, 0.01}} {
		for gap := 1e-2; gap > 1e-9; gap /= 1.5 {
			factors := gaussianFactors[float64](s.degrees...)
			for i, f := range factors {
				factors[i] = testkit.Multiply(f, []float64{0.7 + gap*float64(i), 1})
			}
			c := newLinearCase(level, factors...)
			_, cols := c.m.Size()
			left, x := testkit.Gaussian[float64](testkit.Rand(1), cols), make([]float64, cols)
			solver := c.solver(0)
			for range s.steps {
				c.linear.Solve(x, c.weightedImage(left), 0)
				kernel.Axpy(-1, x, left)
			}
			trade := slices.Clone(c.m.Hub.Data)
			poly.Scale(trade[:len(c.m.Own)], -1)
			poly.Normalize(trade)
			poly.Reject(left, trade)
			if miss := testkit.Norm(left); solver == "QR" && gap > s.fast || solver != "QR" && !(miss < s.precision) {
				t.Errorf("%v, gap %.1e: the solver %s is off by %g", s.degrees, gap, solver, miss)
			}
		}
	}
}

// Damping adds (damping·x/C)² to the squares, which sets the gradient of the rest.
func TestDampedSteps(t *testing.T) {
	const damping = 0.1
	for _, degrees := range [][]int{{5, 5, 7}, {150, 2, 3}, {50, 50, 53}, {200, 25, 26}} {
		c := newLinearCase(level, gaussianFactors[float64](degrees...)...)
		rows, cols := c.m.Size()
		b, x, gradient := testkit.Gaussian[float64](testkit.Rand(0), rows), make([]float64, cols), make([]float64, cols)
		solver := c.solver(damping)
		c.linear.Solve(x, b, 0)
		for i, y := range c.weightedImage(x) {
			b[i] -= y
		}
		c.m.ApplyAdjoint(c.ws, gradient, b)
		for j, size := range c.linear.ColumnSizes() {
			x[j] *= damping * damping * size * size
		}
		if gap := testkit.Gap(gradient, x); !(gap < 1e-9*testkit.Norm(x)) {
			t.Errorf("%v: the step by %s is off by %g", degrees, solver, gap/testkit.Norm(x))
		}
	}
}

func TestCoarseGradientsComeWithinAboutAPercent(t *testing.T) {
	for _, ratio := range []float64{5, 20, 90} {
		for _, misfit := range []float64{1, 0.2} { // the share of b that no step can explain
			c := newLinearCase(wavy(ratio), gaussianFactors[float64](50, 50, 53)...)
			rows, cols := c.m.Size()
			b, x := make([]float64, rows), testkit.Gaussian[float64](testkit.Rand(1), cols)
			weighted, noise := c.weightedImage(x), testkit.Gaussian[float64](testkit.Rand(2), rows)
			kernel.Axpy(2*misfit*testkit.Norm(weighted)/testkit.Norm(noise), noise, weighted)
			for i, w := range c.weight {
				b[i] = weighted[i] / w
			}
			c.structured.precision = coarse
			c.solver(0)
			c.linear.Solve(x, b, 0)
			if got, want := testkit.Gap(c.weightedImage(x), weighted), c.leastResidual(weighted); !(got < 1.015*want) {
				t.Errorf("ratio %g, misfit %g: the residual is %g, and the least %g", ratio, misfit, got, want)
			}
		}
	}
}
