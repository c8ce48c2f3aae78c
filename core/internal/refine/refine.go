// Package refine is the method's second stage: Gauss-Newton on u·v_i = f_i, with
// weighted rows and the residual in twice the precision.
package refine

import (
	"math"

	"uvgcd/core/internal/arrow"
	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/newton"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// A Fit is factors and how near their products are to the data. The zero value
// is the fit of degree 0, whose cofactors are the data.
type Fit[T scalar.Number] struct {
	X         poly.Set[T] // (u, v_0, v_1, ...), with a power of two leading u
	Distance  float64     // less the rounding of heavy rows; infinite if it Failed
	Floor     float64     // the distance that rounding can explain
	Condition float64     // 0 until estimated
	Status    newton.Status
	Predicted float64 // the least distance that a linear model predicted
}

// None is the absence of a fit.
func None[T scalar.Number]() Fit[T] { return Fit[T]{Distance: math.Inf(1), Predicted: math.Inf(1)} }

// Degree returns the degree of u.
func (f Fit[T]) Degree() int {
	if f.X.Offsets == nil {
		return 0
	}
	return f.X.Len(0) - 1
}

// Within reports whether the fit meets a tolerance.
func (f Fit[T]) Within(tol float64) bool {
	return f.Distance <= tol+f.Floor && f.Status != newton.Failed
}

// A Goal says what a fit is wanted for.
type Goal struct {
	newton.Goal
	Condition bool // whether a fit within Tol needs its condition number
}

// A Refiner refines fits to one problem at a time.
type Refiner[T scalar.Number] struct {
	ws *work.Space
	p  *problem.Problem[T]

	weight []float64 // the problem's, with the heavy ones capped

	iteration iteration[T]

	linear      linear[T]
	palindromic palindromic[T]
	normal      normal[T]
	orthogonal  orthogonal[T]
	structured  structured[T]
	fast        bool // whether any solver but QR may be used
	usedFast    bool // whether the last factorization was the structured one

	squarable      bool // whether the weights allow the normal equations
	illConditioned bool // whether the present fit has proved too much so for the normal equations
}

// Reset turns to a new problem.
func (r *Refiner[T]) Reset(ws *work.Space, p *problem.Problem[T], allowStructured bool) {
	p = p.Measured()
	r.ws, r.p, r.weight, r.palindromic.structured = ws, p, p.Weight, &r.structured
	allowStructured = allowStructured && p.Ones == nil
	r.fast, r.usedFast = allowStructured && !p.Pinned, false
	if p.Heavy {
		r.weight = work.Raw[float64](&ws.Keep, len(p.Weight))
		p.Capped(r.weight, problem.HeavyRatio)
	}
	r.squarable = allowStructured && p.Basis != basis.Chebyshev && poly.LeastPositive(r.weight) >= arrow.LeastWeight
}

// FitFactor sets the u of x to fit the data best, given the cofactors.
func (r *Refiner[T]) FitFactor(x poly.Set[T]) {
	mark := r.ws.Temp.Mark()
	m := r.jacobian(x)
	m.Own, m.Owns, m.Cols = nil, nil, x.Offsets[:2]
	r.fitLinear(&m, r.weight, x.At(0), r.p.F.Data)
	r.ws.Temp.Release(mark)
}

// jacobian returns that of the products at x. It may take memory from ws.Temp.
func (r *Refiner[T]) jacobian(x poly.Set[T]) arrow.Matrix[T] {
	m := arrow.Matrix[T]{Hub: x.Rest(), Own: x.At(0), Rows: r.p.F.Offsets, Cols: x.Offsets, Chebyshev: r.p.Basis == basis.Chebyshev}
	if r.p.Ones != nil {
		m.Hub = r.elevated(func(i int) []T { return x.At(i + 1) })
		owns := r.elevated(func(int) []T { return x.At(0) })
		m.Owns = &owns
	}
	return m
}

// elevated returns a factor of each polynomial times its series 1, in ws.Temp.
func (r *Refiner[T]) elevated(factor func(i int) []T) poly.Set[T] {
	temp := &r.ws.Temp
	set := poly.NewSet[T](temp, poly.Offsets(temp, r.p.F.Count(), func(i int) int { return len(factor(i)) + r.p.Ones.Len(i) - 1 }))
	for i := range set.Count() {
		copy(set.At(i), r.p.Elevate(r.ws, i, factor(i)))
	}
	return set
}

// FitCofactors sets the cofactors of x to fit the data best, given u.
func (r *Refiner[T]) FitCofactors(x poly.Set[T]) {
	mark := r.ws.Temp.Mark()
	single := func(n int) []int { return poly.Offsets(&r.ws.Temp, 1, func(int) int { return n }) }
	for i := range r.p.F.Count() {
		u := r.p.Elevate(r.ws, i, x.At(0))
		m := arrow.Matrix[T]{
			Hub: poly.Set[T]{Data: u, Offsets: single(len(u))}, Rows: single(r.p.F.Len(i)), Cols: single(x.Len(i + 1)),
			Chebyshev: r.p.Basis == basis.Chebyshev,
		}
		r.fitLinear(&m, poly.Part(r.weight, r.p.F.Offsets, i), x.At(i+1), r.p.F.At(i))
	}
	r.ws.Temp.Release(mark)
}

func (r *Refiner[T]) fitLinear(m *arrow.Matrix[T], weight []float64, x, b []T) {
	mark := r.ws.Temp.Mark()
	r.illConditioned = false
	r.factor(m, weight, 0, nil)
	r.linear.Solve(x, b, math.Inf(1))
	r.ws.Temp.Release(mark)
}

// Refine improves x in place until it is a local minimum of the distance.
func (r *Refiner[T]) Refine(x poly.Set[T], goal Goal) Fit[T] {
	if !normalize(x) {
		return None[T]()
	}
	mark := r.ws.Temp.Mark()
	it := r.begin(x, goal)
	r.structured.precision = coarse
	var fit Fit[T]
	if r.p.Heavy {
		fit = it.descendHeavy()
	} else {
		fit = it.fit(it.descend())
		// If only the heavier rows keep the fit out, the degree may hang on slow gradient steps.
		if r.lightened() && !fit.Within(goal.Tol) && poly.WeightedNorm(it.residual, r.structured.flat) <= goal.Tol+fit.Floor {
			r.structured.precision, r.structured.finished = fine, false
			fit = it.fit(it.descend())
		}
	}
	if goal.Condition && fit.Within(goal.Tol) {
		fit.Condition = it.condition()
	}
	r.ws.Temp.Release(mark)
	return fit
}

// lightened reports whether the structured solver stands for lighter weights than the true ones.
func (r *Refiner[T]) lightened() bool { return r.linear == &r.structured && !r.structured.uniform }

// normalize trades a factor near 1 between u and the cofactors so that a power
// of two leads u. Then u can be made monic without rounding, and exact data
// has exact factors. It reports whether u is usable.
func normalize[T scalar.Number](x poly.Set[T]) bool {
	u := x.At(0)
	k := len(u) - 1
	if u[k] == 0 { // a common root at infinity: bring it just within reach
		top := poly.Trim(u)
		if len(top) == 0 {
			return false
		}
		u[k] = scalar.Scale(top[len(top)-1], vanishing)
	}
	e := scalar.Exponent(scalar.Scale(u[k], 0.75))
	factor := scalar.Ldexp(u[k], -e)
	if factor != 1 {
		for j := range u {
			u[j] /= factor
		}
		for j := k + 1; j < len(x.Data); j++ {
			x.Data[j] *= factor
		}
	}
	u[k] = scalar.Ldexp(T(1), e)
	return u[k] != 0 && poly.AllFinite(x.Data)
}
