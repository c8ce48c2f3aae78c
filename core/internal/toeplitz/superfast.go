package toeplitz

import (
	"math"
	"math/bits"

	"uvgcd/core/internal/fourier"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// Superfast solves with a positive definite Toeplitz matrix T of order n, in twice the
// precision. Factor takes O(n·log² n) time, Solve O(n·log n), and both O(n) memory.
//
// Schur's recursion gives the predictor a, with a_0 = 1 and T·a = energy·e_0. Then
//
//	energy·T⁻¹ = L(a)·L(a)ᴴ - L(b)·L(b)ᴴ,
//
// where L makes a lower triangular Toeplitz matrix, and b_j = conj(a_(n-j)).
type Superfast struct {
	ws      *work.Space
	n       int
	energy  scalar.Wide
	skew    *fourier.Skew
	size    int
	matrix  []scalar.Wide    // the spectrum of a skew-circulant that starts with T
	factors [2][]scalar.Wide // those of a and b
}

// Factor takes T's first column, and reports whether T is positive definite. Its memory is in ws.Temp.
func (s *Superfast) Factor(ws *work.Space, column []scalar.Wide, isReal bool) bool {
	n, temp := len(column), &ws.Temp
	s.ws, s.n, s.size, s.energy = ws, n, fourier.Size(2*n), column[0]
	a, b, matrix := work.Make[scalar.Wide](temp, s.size), work.Make[scalar.Wide](temp, s.size), work.Make[scalar.Wide](temp, s.size)

	mark := temp.Mark()
	s.skew = fourier.NewSkew(ws, 1<<bits.Len(uint(n)), isReal)
	a[0] = scalar.Widen(1.0)
	ok := s.schur(a[:n-1], b[:n-1], work.Clone(temp, column[1:]), work.Clone(temp, column[:n-1]))
	temp.Release(mark)
	if !ok || !(real(s.energy.Hi) > 0) {
		return false
	}
	for j := 1; j < n; j++ {
		a[j] = a[j].Add(b[j-1])
	}
	b[0], matrix[0] = scalar.Wide{}, column[0]
	for j := 1; j < n; j++ {
		b[j], matrix[j], matrix[s.size-j] = a[n-j].Conj(), column[j], column[j].Conj().Neg()
	}
	s.skew = fourier.NewSkew(ws, s.size, isReal)
	s.matrix, s.factors = s.skew.Forward(matrix, matrix), [2][]scalar.Wide{s.skew.Forward(a, a), s.skew.Forward(b, b)}
	return true
}

// Up to so many steps cost less one by one than in halves.
const directSteps = 32

// schur takes k = len(p) steps (p, q) → ((p + γ·q)/z, q + conj(γ)·p), with γ = -p_0/q_0, on
// power series that it overwrites. It sets the polynomials a and b that make those steps at once:
//
//	z^k·(p, q) → (a·p + b·q, b*·p + a*·q), where f* is z^k·conj(f)(1/z).
func (s *Superfast) schur(a, b, p, q []scalar.Wide) bool {
	k := len(p)
	if k <= directSteps {
		return s.steps(a, b, p, q)
	}
	temp, size := &s.ws.Temp, 1<<bits.Len(uint(k-1))
	defer temp.Release(temp.Mark())
	half := size / 2
	room := func() []scalar.Wide { return work.Raw[scalar.Wide](temp, size) }
	x, y := room(), room()
	s.skew.Forward(x, p)
	s.skew.Forward(y, q)
	if !s.schur(a[:half], b[:half], p[:half], q[:half]) {
		return false
	}
	firstA, firstB := s.skew.Forward(room(), a[:half]), s.skew.Forward(room(), b[:half])
	star := func(f []scalar.Wide, i int) scalar.Wide { // z^half is ±i
		turned := scalar.Wide{Hi: complex(imag(f[i].Hi), real(f[i].Hi)), Lo: complex(imag(f[i].Lo), real(f[i].Lo))}
		if i < half {
			return turned
		}
		return turned.Neg()
	}
	for i := range firstA {
		x[i], y[i] = sumOfProducts(firstA[i], x[i], firstB[i], y[i]), sumOfProducts(star(firstB, i), x[i], star(firstA, i), y[i])
	}
	s.skew.Inverse(x)
	s.skew.Inverse(y)
	if !s.schur(a[half:], b[half:], x[half:k], y[half:k]) {
		return false
	}
	s.skew.Forward(x, a[half:])
	s.skew.Forward(y, b[half:])
	for i := range firstA {
		x[i], y[i] = sumOfProducts(x[i], firstA[i], y[i], star(firstB, i)), sumOfProducts(x[i], firstB[i], y[i], star(firstA, i))
	}
	s.skew.Inverse(x)
	s.skew.Inverse(y)
	copy(a, x)
	copy(b, y)
	return true
}

func sumOfProducts(a, x, b, y scalar.Wide) scalar.Wide { return a.LooseMul(x).Add(b.LooseMul(y)) }

// steps is schur, one step at a time.
func (s *Superfast) steps(a, b, p, q []scalar.Wide) bool {
	clear(a)
	clear(b)
	for k := range a {
		if k == 0 {
			a[0] = scalar.Widen(1.0)
		}
		gamma := p[0].Mul(q[0].Reciprocal()).Neg()
		for j := range p {
			p[j], q[j] = p[j].Add(q[j].LooseMul(gamma)), q[j].Add(p[j].LooseMul(gamma.Conj()))
		}
		if p, s.energy = p[1:], q[0]; !(real(s.energy.Hi) > 0) {
			return false
		}
		for j := range k + 1 {
			a[j], b[k-j] = a[j].Add(b[k-j].Conj().LooseMul(gamma)), b[k-j].Add(a[j].Conj().LooseMul(gamma))
		}
	}
	s.ws.Tick(150 * len(a) * len(a))
	return true
}

// Solve overwrites x with T⁻¹·x. The formula for T⁻¹ is not backward stable, so it refines
// the solution until the residual stops falling, or is as small as rounding allows.
func (s *Superfast) Solve(x []scalar.Wide) {
	temp := &s.ws.Temp
	defer temp.Release(temp.Mark())
	right, r := work.Clone(temp, x), work.Raw[scalar.Wide](temp, s.size)
	s.applyInverse(x)
	for previous := math.Inf(1); ; {
		s.skew.Multiply(r, copy(r, x), s.matrix)
		for j, c := range right {
			r[j] = c.Add(r[j].Neg())
		}
		size := poly.WideNorm(r[:s.n])
		if !(size < previous/2) || size <= fourier.SkewError*fourier.Norm(s.matrix)*poly.WideNorm(x) {
			return
		}
		s.applyInverse(r[:s.n])
		for j := range x {
			x[j] = x[j].Add(r[j])
		}
		previous = size
	}
}

func (s *Superfast) applyInverse(x []scalar.Wide) {
	temp, a, b := &s.ws.Temp, s.factors[0], s.factors[1]
	defer temp.Release(temp.Mark())
	byA, byB := work.Raw[scalar.Wide](temp, s.size), work.Raw[scalar.Wide](temp, s.size)
	for i, c := range s.skew.Forward(byA, x) {
		byA[i], byB[i] = c.LooseMul(a[i].Conj()), c.LooseMul(b[i].Conj())
	}
	for _, y := range [][]scalar.Wide{byA, byB} {
		s.skew.Inverse(y)
		s.skew.Forward(y, y[:s.n])
	}
	for i := range a {
		byA[i] = sumOfProducts(byA[i], a[i], byB[i].Neg(), b[i])
	}
	s.skew.Inverse(byA)
	scale := s.energy.Reciprocal()
	for j := range x {
		x[j] = byA[j].Mul(scale)
	}
}
