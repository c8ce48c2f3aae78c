package division

import (
	"math"
	"slices"

	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// Bezout returns the x and y with v·x + w·y = c and deg y < deg v, for coprime v
// and w. None of the three is zero or padded. Either result may be empty. It
// reports whether doubles can hold them.
func Bezout[T scalar.Number](ws *work.Space, v, w, c []T) (x, y []T, ok bool) {
	defer ws.Temp.Release(ws.Temp.Mark())
	v, vShift := centred(ws, v)
	w, wShift := centred(ws, w)
	c, cShift := centred(ws, c)
	size := max(len(c), len(v)+len(w)-2)
	s := system[T]{ws: ws, a: v, b: w, c: work.Make[T](&ws.Temp, size), split: size - len(v) + 1}
	copy(s.c, c)
	if s.split == 0 {
		s.a, s.b, s.split = w, nil, size
	}
	unknowns := make([]T, size)
	s.solveSquare(unknowns)
	x, y = unknowns[:size-len(v)+1:size-len(v)+1], unknowns[size-len(v)+1:]
	xRounded, xFits := restore(ws, x, cShift-vShift)
	yRounded, yFits := restore(ws, y, cShift-wShift)
	miss := s.backwardError(work.Raw[float64](&ws.Temp, size), slices.Concat(xRounded, yRounded))
	return x, y, xFits && yFits && miss <= math.Sqrt(scalar.Eps) && !underflows(v, xRounded) && !underflows(w, yRounded)
}

// Diophantine is Bezout for any v, w and c that are not padded, unless v and w are both zero. It aborts if out of range.
func Diophantine[T scalar.Number](ws *work.Space, v, w, c []T) (x, y []T) {
	switch {
	case len(c) == 0:
		return nil, nil
	case len(v) == 0:
		return nil, ByConstant(c, w[0])
	case len(w) == 0:
		return ByConstant(c, v[0]), nil
	}
	x, y, ok := Bezout(ws, v, w, c)
	if !ok {
		panic(work.Abort{Err: problem.ErrRange})
	}
	return x, y
}

// underflows reports whether terms of a·x may be too small for their residual to show.
func underflows[T scalar.Number](a, x []T) bool {
	return slices.ContainsFunc(x, func(c T) bool { return c != 0 && scalar.Exponent(c)+smallerEnd(a) < -maxExponent })
}

// solveSquare makes each coefficient of the residual small beside its own terms.
// That takes rows weighted by those terms (Skeel's scaling), which depend on the
// solution. So it starts from the envelope of a·b, and reweighs until they settle.
func (s *system[T]) solveSquare(best []T) {
	temp := &s.ws.Temp
	s.weight = work.Make[float64](temp, len(s.c))
	terms, unknowns := work.Make[float64](temp, len(s.c)), work.Raw[T](temp, len(best))
	s.guessTerms(terms)
	poly.Scales(s.ws, terms, slices.Clone(terms))
	mark, least := temp.Mark(), math.Inf(1)
	// A pass can uncover entries ε² below the last, and doubles span so many such steps.
	for range 2 * 1024 / 104 {
		if !s.reweigh(terms) {
			return
		}
		if s.solve(unknowns); !poly.AllFinite(unknowns) {
			return
		}
		for _, candidate := range [][]T{s.swept(unknowns), unknowns} {
			if e := s.backwardError(terms, candidate); e < least {
				least = e
				copy(best, candidate)
			}
			if least <= scalar.Eps {
				return
			}
		}
		temp.Release(mark)
	}
}

// reweigh weights each row by its terms, and reports whether any weight doubled or halved.
func (s *system[T]) reweigh(terms []float64) (changed bool) {
	for j, size := range terms {
		if w := 1 / size; w < math.Inf(1) {
			changed = changed || !(s.weight[j] < 2*w && w < 2*s.weight[j])
			s.weight[j] = w
		}
	}
	return changed
}

// guessTerms sets terms to |a|·|b|, cut to size.
func (s *system[T]) guessTerms(terms []float64) {
	if len(s.b) == 0 {
		poly.Fill(terms, 1)
		return
	}
	poly.AbsProduct(s.ws, terms, s.a[poly.ZeroRoots(s.a):], s.b[poly.ZeroRoots(s.b):])
}

// backwardError sets terms to |a|·|x| + |b|·|y| + |c|, and returns the largest
// ratio of the residual to that.
func (s *system[T]) backwardError(terms []float64, unknowns []T) (worst float64) {
	defer s.ws.Temp.Release(s.ws.Temp.Mark())
	r := work.Raw[T](&s.ws.Temp, len(s.c))
	s.residual(r, unknowns)
	copy(terms, poly.Abs(s.ws, s.c))
	poly.AddProduct(s.ws, terms, poly.Abs(s.ws, s.a), poly.Abs(s.ws, unknowns[:s.split]))
	if len(unknowns) > s.split {
		poly.AddProduct(s.ws, terms, poly.Abs(s.ws, s.b), poly.Abs(s.ws, unknowns[s.split:]))
	}
	for j, miss := range r {
		if miss != 0 {
			worst = max(worst, scalar.Abs(miss)/terms[j])
		}
	}
	return worst
}
