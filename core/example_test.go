package core_test

import (
	"fmt"

	"uvgcd/core"
)

func ExampleGCD() {
	p := []float64{0.2, 0.3, 0.1} // 0.1·(x + 1)(x + 2)
	q := []float64{0.9, 1.2, 0.3} // 0.3·(x + 1)(x + 3)
	r, err := core.GCD([][]float64{p, q}, nil)
	if err != nil {
		panic(err)
	}
	fmt.Printf("%.6g %.6g\n", r.U, r.Cofactors)
	// Output: [1 1] [[0.2 0.1] [0.9 0.3]]
}

func ExampleRoots() {
	r, err := core.Roots([]float64{-0.0555, -0.2222, 0.1666, 1}, &core.Options{Tol: 2e-3})
	if err != nil {
		panic(err)
	}
	fmt.Printf("%.3f %d\n", r.Values, r.Multiplicities)
	// Output: [(-0.333+0.000i) (0.500+0.000i)] [2 1]
}

func ExampleRoots_bernstein() {
	heights := []float64{-1, 1, -1} // of a parabola's control points, above its tangent
	r, err := core.Roots(heights, &core.Options{Basis: core.Bernstein, Interval: &core.Interval{Lo: 0, Hi: 1}})
	if err != nil {
		panic(err)
	}
	fmt.Printf("%.3f %d\n", r.Values, r.Multiplicities)
	// Output: [(0.500+0.000i)] [2]
}

func ExampleCancel() {
	num := []float64{3e-16, 2, 2, -4e-16} // 2s(s + 1), as a state-space conversion leaves it
	den := []float64{-1e-16, 3, 4, 1}     // s(s + 1)(s + 3)
	var verdict core.Verdict
	num, den, err := core.Cancel(num, den, &core.Options{Verdict: &verdict})
	if err != nil {
		panic(err)
	}
	fmt.Printf("%.6g %.6g %v\n", num, den, verdict.Clear)
	// Output: [2] [3 1] true
}

func ExampleBezout() {
	// The controller y/x that gives the plant 1/s² a triple pole at -1.
	x, y, err := core.Bezout([]float64{0, 0, 1}, []float64{1}, []float64{1, 3, 3, 1}, nil)
	if err != nil {
		panic(err)
	}
	fmt.Println(y, x)
	// Output: [1 3] [3 1]
}
