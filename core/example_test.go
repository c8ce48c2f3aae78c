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
