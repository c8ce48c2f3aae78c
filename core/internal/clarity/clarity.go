// Package clarity gives every inexact answer its verdict, by one rule:
//
//	A common or multiple root is clear if moving it a little would have been noticed.
//
// A small distance is not enough, since where roots cluster, the coefficients lie
// within rounding of factors that they do not have. So take a fit of degree k at
// the distance d, whose noise for each root is δ = d/√k. Move a common root in one
// polynomial only, or split a multiple root in two, by a hundredth of its room:
// the distance to the nearest root that it could be mistaken for. The move is
// noticed if one of these tests puts it more than 8δ from the fit's structure:
//
//   - Local. No point at that radius from the root is within 8δ of being a root.
//     By Rouché's theorem, noise cannot carry the root so far.
//   - By multiplicities. Round a multiple root a polynomial is flat, but with its multiplicity
//     held that root is well-conditioned. So the whole root is moved. Where each polynomial's
//     own multiple roots are clear, this test overrules the others.
//   - Global. The next degree is more than 1000δ away, so the fit has no rival, and refining
//     the fit on the moved data leaves more than 8δ for a split, or 8d for a move.
//
// An answer is clear if all its roots are, and it passes over no higher degree.
package clarity

import (
	"math"
	"slices"

	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

const (
	// MoveShare is the share of its room by which a root is moved, or δ^¼ under heavier noise.
	// That splits roots which a user would call distinct, and yet a root of multiplicity 6
	// passes the local test.
	MoveShare = 0.01
	// Margin is how many times the noise for each root a change must be, to be noticed.
	Margin = 8
	// Gap is how many times that noise the next degree must be away, for the global test.
	Gap = 1000
)

// A Fit is a common factor, or a structure of multiple roots, and how near it lies.
type Fit[T scalar.Number] struct {
	Degree   int     // of the common factor, or of the one that the structure shares with its derivative
	Distance float64 // from the data
	Floor    float64 // the distance that rounding the fit's own numbers explains

	Factors poly.Set[T]  // a common factor and its cofactors,
	Roots   []basis.Root // or else all distinct roots
}

// A Solver holds one fit at a time, and answers what takes linear algebra.
type Solver[T scalar.Number] interface {
	Fit() Fit[T]
	// Residual sets r to the fitted polynomials less the data.
	Residual(r []T)
	// NextBeyond reports whether every higher degree is further away than a distance.
	NextBeyond(distance float64) bool
	// Follows refines the fit on other data of the same shape, and reports whether it comes
	// within a distance. What the linear model predicts counts, since the fit's own rounding
	// may keep it further. A common factor starts from the given u.
	Follows(data, u []T, distance float64) bool
	// Refit turns to the fit that has just the given common or multiple roots, or to
	// degree 0 if that is not within the tolerance.
	Refit(roots []basis.Root)
	// OwnRoots returns the clear structure that each polynomial has by itself within a distance. It may return nil.
	OwnRoots(distance float64) []Structure
}

// A Judge applies the rule to a Solver's fits of one problem.
type Judge[T scalar.Number] struct {
	// Without switches shortcuts off, for tests and benchmarks.
	Without Shortcuts

	ws        *work.Space
	p         *problem.Problem[T]
	precision Precision
	solver    Solver[T]

	fit   Fit[T]
	noise float64 // δ
	reach float64 // within which each polynomial's own multiple roots are sought
}

// Reset turns to a new problem.
func (j *Judge[T]) Reset(ws *work.Space, p *problem.Problem[T], precision Precision, solver Solver[T]) {
	j.ws, j.p, j.precision, j.solver = ws, p.Measured(), precision, solver
}

// Verdict returns that of the solver's fit, however it was chosen.
func (j *Judge[T]) Verdict() Verdict {
	mark := j.ws.Temp.Mark()
	j.reach = max(j.precision.Tol*j.p.Unit, Margin*j.solver.Fit().Distance)
	_, all := j.clearRoots(false)
	j.ws.Temp.Release(mark)
	return Verdict{Clear: all && j.isHighest() && j.DropsClearly()}
}

// Reduce drops the roots of the solver's fit that are not clear, and refits the rest,
// until all are. The verdict names the fit that it started from, if that is not the answer.
func (j *Judge[T]) Reduce(tol float64) Verdict {
	verdict := Certain
	j.reach = tol
	for first := true; ; first = false {
		mark := j.ws.Temp.Mark()
		roots, all := j.clearRoots(true)
		if all = all || !first && basis.Degree[T](roots) > j.fit.Degree; !all {
			verdict = verdict.Declining(j.fit.Degree, j.fit.Distance)
			j.solver.Refit(roots)
		}
		j.ws.Temp.Release(mark)
		if all {
			if verdict.Declined < j.fit.Degree { // the polynomials' own structures showed more than the search had found
				verdict = Certain
			}
			verdict.Clear = verdict.Clear && j.isHighest() && j.DropsClearly()
			return verdict
		}
	}
}

// DropsClearly applies the rule to the roots that were put at 0 by dropping coefficients,
// under the noise of the last fit.
func (j *Judge[T]) DropsClearly() bool {
	return j.p.Dropped == 0 || j.p.Kept*MoveShare > Margin*max(j.p.Dropped, j.noise)
}

// isHighest reports whether the fit passes over no higher degree: none lies within the
// default tolerance, and none would add just one more root's noise.
func (j *Judge[T]) isHighest() bool {
	return j.solver.NextBeyond(max(j.precision.Tol*j.p.Unit, math.Hypot(j.fit.Distance, Margin*j.noise)))
}

// clearRoots reports whether all roots of the solver's fit are clear. If not, and if
// they are wanted, it returns those that are, in ws.Temp.
func (j *Judge[T]) clearRoots(wanted bool) (roots []basis.Root, all bool) {
	j.fit = j.solver.Fit()
	rounding := j.precision.Eps * j.p.Unit
	j.noise = max(j.fit.Distance/math.Sqrt(float64(max(j.fit.Degree, 1))), rounding)
	if j.fit.Distance <= j.fit.Floor { // a large floor is cancellation in the fit, not noise in the data
		j.noise = min(j.noise, problem.FloorRoundings*rounding)
	}
	if j.fit.Degree == 0 || j.isPlainlyClear() {
		return nil, true
	}
	moves := j.moves()
	if moves == nil {
		return nil, false
	}
	fitted := j.fitted()
	j.testLocally(fitted, moves, Margin)
	if !slices.ContainsFunc(moves, isDoubtful) {
		return nil, true
	}
	// Under noise, a fit that has a rival is not worth each polynomial's roots.
	var whole []basis.Root
	if wanted || j.fit.Distance <= j.precision.Tol*j.p.Unit || j.solver.NextBeyond(Gap*j.noise) {
		var isSure bool
		if whole, isSure = j.byMultiplicities(moves); isSure || basis.Degree[T](whole) >= j.fit.Degree {
			return whole, basis.Degree[T](whole) == j.fit.Degree
		}
	}
	if slices.ContainsFunc(moves, isUnnoticed) && j.solver.NextBeyond(Gap*j.noise) {
		j.testGlobally(fitted, moves, wanted)
	}
	roots = work.Raw[basis.Root](&j.ws.Temp, len(moves))[:0]
	for _, m := range moves {
		if m.noticed {
			roots = append(roots, m.Root)
		}
	}
	if basis.Degree[T](whole) > basis.Degree[T](roots) {
		return whole, false
	}
	return roots, len(roots) == len(moves)
}

// fitted returns the polynomials that the fit stands for, in ws.Temp.
func (j *Judge[T]) fitted() poly.Set[T] {
	sum := work.Raw[T](&j.ws.Temp, len(j.p.F.Data))
	j.solver.Residual(sum)
	kernel.Axpy(1, j.p.F.Data, sum)
	return j.p.F.With(sum)
}
