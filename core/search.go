package core

import (
	"math"
	"slices"

	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/gcd"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/work"
)

// How the options reach the GCD solvers. Their results are valid until the next search.

func (st *state[T]) kind() basis.Kind { return basis.Kind(st.options.Basis) }

// problem returns the one that some polynomials and the options pose.
func (st *state[T]) problem(polys [][]T) problem.Input[T] {
	return problem.Input[T]{Polys: polys, Weights: st.options.Weights, Norm: problem.Norm(st.options.Norm), Single: st.single, Basis: st.kind()}
}

// reach returns the greatest distance that the options let an answer have.
func (st *state[T]) reach() float64 {
	if st.rule == automatic {
		return math.Inf(1)
	}
	return st.options.Tol
}

// A gcdSolver answers for the polynomials that it was loaded with.
type gcdSolver[T Number] interface {
	MaxDegree() int
	Within(tol float64) *gcd.Result[T]
	Judged(tol float64) *gcd.Result[T]
	Auto(clearOnly bool) *gcd.Result[T]
	OfDegree(k int) *gcd.Result[T]
	Distances(progress func(done, total int)) []float64
}

// load returns the solver for the options' basis, with the polynomials in it.
func (st *state[T]) load(polys [][]T) gcdSolver[T] {
	if !slices.ContainsFunc(polys, func(f []T) bool { return !isZero(f) }) {
		panic(work.Abort{Err: errAllZero()})
	}
	if st.options.Basis != Bernstein {
		st.gcd.Reset(&st.ws, st.problem(polys))
		return &st.gcd
	}
	st.series.Lowest = st.dividing
	st.series.Reset(&st.ws, &st.gcd, st.problem(polys), st.reach())
	return &st.series
}

func errAllZero() error {
	return errorf(ErrZero, "every polynomial is zero, so there is no greatest common divisor")
}

// solve finds the GCD by the options' tolerance.
func (st *state[T]) solve(polys [][]T) *gcd.Result[T] {
	solver := st.load(polys)
	switch st.rule {
	case automatic:
		return solver.Auto(st.dividing)
	case judged:
		return solver.Judged(st.options.Tol)
	}
	return solver.Within(st.options.Tol)
}

// solveAt finds the nearest GCD of a degree.
func (st *state[T]) solveAt(polys [][]T, degree int) (*gcd.Result[T], error) {
	solver := st.load(polys)
	if top := solver.MaxDegree(); degree < 0 || degree > top {
		return nil, errorf(ErrDegree, "degree is %d; it must be from 0 to %d, the lowest degree among the polynomials", degree, top)
	}
	return solver.OfDegree(degree), nil
}

// detached returns a result in memory of its own.
func detached[T Number](r *gcd.Result[T]) *gcd.Result[T] {
	c := *r
	c.U, c.Cofactors = slices.Clone(r.U), cloneEach(r.Cofactors)
	return &c
}

func cloneEach[T Number](polys [][]T) [][]T {
	polys = slices.Clone(polys)
	for i, f := range polys {
		polys[i] = slices.Clone(f)
	}
	return polys
}
