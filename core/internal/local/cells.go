package local

import (
	"math"
	"math/bits"
	"slices"
	"sort"

	"gonum.org/v1/gonum/dsp/fourier"

	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// In a suitable variable every basis is a sum of exponentials, whose Taylor terms are moments of the coefficients:
//
//	Chebyshev, |x| ≤ 1   Σ f_j·cos jθ   x = cos θ
//	Chebyshev, |x| > 1   Σ f_j·s^j      x = (s + 1/s)/2, with the series' palindrome for f
//	Bernstein            Σ f_j·s^j      x = s/(1 + s)
//	powers               Σ f_j·s^j      x = s, and in all three s = ±exp(u)

const (
	// A cell has so many Taylor terms.
	order = 16
	// The fastest cosine turns by so much from a cell's centre to its edge. The first term left out is
	// then 0.7^16/16! = 1.6e-16, and nearly always one of the first three terms outweighs those after it.
	halfTurn = 0.7
	// The same bound on that term, for a sum of real exponentials.
	lastMoment = scalar.Eps * 2.1e13 // times 16!
	// The exponents that count may spread by so much over half a cell, as a standard deviation.
	halfSpread = 0.35
	// The reach then grows by less than this towards the edges.
	reachGrowth = 1.15
	// Terms with less weight than this in a cell are left out.
	negligible = 0x1p-80
	// The interval is widened by this relative amount, which covers the rounding of its ends in θ or s.
	padding = 4 * scalar.Eps
)

// A cell is each part of f over a bound on its reach, as a polynomial in t from -1 to 1.
type cell [2][order]float64

// sweep sets the nodes of the whole interval.
func (s *Solver) sweep() {
	inf := math.Inf(1)
	switch s.kind {
	case basis.Power:
		s.sweepSum(&s.f, -inf, 0, -1, math.Abs, func(r float64) float64 { return -r })
		s.sweepSum(&s.f, 0, inf, 1, math.Abs, func(r float64) float64 { return r })
	case basis.Bernstein:
		s.sweepSum(&s.f, -inf, 0, -1, quotient, func(r float64) float64 { return -r / max(1-r, 0) })
		s.sweepSum(&s.f, 0, 1, 1, quotient, func(r float64) float64 { return 1 / (1 + 1/r) })
		s.sweepSum(&s.f, 1, inf, -1, quotient, func(r float64) float64 { return 1 + 1/max(r-1, 0) })
	case basis.Chebyshev:
		defer s.ws.Temp.Release(s.ws.Temp.Mark())
		var palindrome series
		if s.lo < -1 || s.hi > 1 || s.hi == -1 {
			palindrome = s.f.mapped(func(c []float64) []float64 { return basis.Palindrome(&s.ws.Temp, c) })
			poly.Fill(palindrome.scales, s.f.scales[0]*math.Sqrt2/2)
		}
		modulus := func(x float64) float64 { x = math.Abs(x); return x + math.Sqrt(x-1)*math.Sqrt(x+1) }
		s.sweepSum(&palindrome, -inf, -1, -1, modulus, func(r float64) float64 { return -(r + 1/r) / 2 })
		s.sweepCosines()
		s.sweepSum(&palindrome, 1, inf, 1, modulus, func(r float64) float64 { return (r + 1/r) / 2 })
	}
	s.nodes[0].x, s.nodes[len(s.nodes)-1].x = s.lo, s.hi
}

// quotient returns |x/(1 - x)|.
func quotient(x float64) float64 {
	if math.IsInf(x, 0) {
		return 1
	}
	return math.Abs(x / (1 - x))
}

// overlap returns the part of the interval from one point to another. If the interval is
// more than a point, so must that part be. The nodes that follow are that part's.
func (s *Solver) overlap(from, to float64) (lo, hi float64, ok bool) {
	lo, hi, s.swept = max(s.lo, from), min(s.hi, to), len(s.nodes)
	return lo, hi, lo < hi || lo == hi && s.lo == s.hi && len(s.nodes) == 0
}

// sweepCosines adds the nodes of a Chebyshev series within [-1, 1]. Cell i is centred on θ = π·i/m. One
// real Fourier transform gives two Taylor terms of every cell, as a sum of cosines and a sum of sines.
func (s *Solver) sweepCosines() {
	lo, hi, ok := s.overlap(-1, 1)
	if !ok {
		return
	}
	temp, n := &s.ws.Temp, s.f.degree()
	defer temp.Release(temp.Mark())
	m := smooth(int(math.Ceil(float64(n) * math.Pi / (2 * halfTurn))))
	radius := math.Pi / float64(2*m)
	// Positions count half cells.
	start, end := min(math.Acos(lo)/radius*(1+padding), float64(2*m)), math.Acos(hi)/radius*(1-padding)
	first, last := int(math.Round(start/2)), int(math.Round(end/2))

	s.ws.Require(3 * 8 * 2 * int64(m)) // the transform's tables
	if s.fft == nil || s.fft.Len() != 2*m {
		s.fft = fourier.NewFFT(2 * m)
	}
	table := work.Raw[[order]float64](temp, s.f.parts*(first-last+1))
	moments, sums, terms := work.Make[float64](temp, 2*m), work.Raw[complex128](temp, m+1), work.Raw[float64](temp, n+1)
	for part := range s.f.parts {
		kernel.Scale(terms, 1/(s.f.scales[0]*math.Sqrt(float64(n+1))), s.f.hi[part])
		for k := 0; k < order; k += 2 {
			moments[0], terms[0] = terms[0], 0
			toOdd, toEven := radius/float64(k+1), radius/float64(k+2)
			for j := 1; j <= n; j++ {
				even, odd := terms[j], terms[j]*float64(j)*toOdd
				moments[j], moments[2*m-j], terms[j] = (even+odd)/2, (even-odd)/2, -odd*float64(j)*toEven
			}
			s.fft.Coefficients(sums, moments)
			for i, sum := range sums[last : first+1] {
				g := &table[i*s.f.parts+part]
				g[k], g[k+1] = real(sum), -imag(sum) // t runs against θ, and so with x
			}
			s.ws.Tick(10 * m * bits.Len(uint(m)))
		}
	}
	for i := first; i >= last; i-- {
		var c cell
		copy(c[:s.f.parts], table[(i-last)*s.f.parts:])
		centre := float64(2 * i)
		s.scan(&c, max(centre-start, -1), min(centre-end, 1), radius, func(t float64) float64 {
			return min(max(math.Sin((float64(m)-centre+t)*radius), lo), hi)
		})
	}
}

// smooth returns the least of 4, 5, 6, 8, 10, 12, 16, … from n on.
func smooth(n int) int {
	for power := 1; ; power *= 2 {
		for _, factor := range [...]int{4, 5, 6} {
			if factor*power >= n {
				return factor * power
			}
		}
	}
}

// A sum is Σ f_j·(sign·r)^j for r > 0.
type sum struct {
	f       *series
	sign    float64
	ratios  []float64 // scales[j+1]/scales[j], which never rise
	weights []float64 // scratch
	x       func(r float64) float64
}

// sweepSum adds the nodes between two points, where f is a positive multiple of a sum, up to one sign.
func (s *Solver) sweepSum(f *series, from, to, sign float64, modulus, point func(float64) float64) {
	lo, hi, ok := s.overlap(from, to)
	if !ok {
		return
	}
	temp, n := &s.ws.Temp, f.degree()
	defer temp.Release(temp.Mark())
	e := sum{f: f, sign: sign, ratios: work.Raw[float64](temp, n), weights: work.Raw[float64](temp, n+1)}
	e.x = func(r float64) float64 { return min(max(point(r), lo), hi) }
	for j := range e.ratios {
		e.ratios[j] = f.scales[j+1] / f.scales[j]
	}
	// Up to inner the sum is its own Taylor series in r, and from outer on in 1/r.
	decay := 0.1 // which to the power of the order is rounding
	if n < order {
		decay = math.Sqrt(1 - 1/(reachGrowth*reachGrowth))
	}
	inner, outer := decay/e.ratios[0], 1/(decay*e.ratios[n-1])
	a, b := min(modulus(lo), modulus(hi))*(1-padding), max(modulus(lo), modulus(hi))*(1+padding)
	if !(inner > 0x1p-1000 && outer < 0x1p1000) {
		panic(work.Abort{Err: problem.ErrRange})
	}
	if a < inner {
		c := e.atEnd(0, 1, sign*inner)
		s.scan(&c, a/inner, min(b/inner, 1), 0, func(t float64) float64 { return e.x(t * inner) })
	}
	if left, right := max(a, inner), min(b, outer); left <= right {
		s.cover(&e, left, right)
	}
	if b > outer {
		c := e.atEnd(n, -1, -sign/outer)
		s.scan(&c, -min(outer/a, 1), -outer/b, 0, func(t float64) float64 { return e.x(outer / math.Abs(t)) })
	}
	if modulus(lo) > modulus(hi) {
		slices.Reverse(s.nodes[s.swept:])
	}
}

// atEnd returns the cell whose term k is ±f_(end + direction·k)·factor^k, with the sign of the term at that end.
func (e *sum) atEnd(end, direction int, factor float64) (c cell) {
	for part := range e.f.parts {
		power := 1 / reachGrowth
		if end%2 == 1 {
			power *= e.sign
		}
		for k := range min(order, len(e.f.scales)) {
			j := end + direction*k
			c[part][k] = e.f.hi[part][j] / e.f.scales[j] * power
			if next := j + direction; 0 <= next && next < len(e.f.scales) {
				power *= e.f.scales[next] / e.f.scales[j] * factor
			}
		}
	}
	return c
}

// cover scans a sum from a to b, as one cell or else in halves. With r = centre·exp(radius·t), term j has the weight
// w_j = scales[j]·centre^j. Dividing by r^mean, for the mean of j under w², leaves the reach level.
func (s *Solver) cover(e *sum, a, b float64) {
	centre := math.Sqrt(a) * math.Sqrt(b)
	radius := math.Log(b/centre) + scalar.Eps
	if radius <= 1 { // beyond that, the terms left out could outgrow the first of them
		if c, ok := s.expand(e, centre, radius); ok {
			s.scan(&c, -1, 1, 0, func(t float64) float64 { return e.x(centre * math.Exp(radius*t)) })
			return
		}
	}
	s.cover(e, a, centre)
	s.cover(e, centre, b)
}

// expand returns a cell of a sum, unless the radius is too great.
func (s *Solver) expand(e *sum, centre, radius float64) (c cell, ok bool) {
	w := e.weights
	from := sort.Search(len(e.ratios), func(j int) bool { return e.ratios[j]*centre < 1 })
	to := from
	for w[from] = 1; to < len(e.ratios) && w[to] > negligible; to++ {
		w[to+1] = w[to] * e.ratios[to] * centre
	}
	for ; from > 0 && w[from] > negligible; from-- {
		w[from-1] = w[from] / (e.ratios[from-1] * centre)
	}
	w = w[from : to+1]
	s.ws.Tick(100 * len(w))

	var squares, mean, variance, omitted float64
	for j, weight := range w {
		squares, mean = squares+weight*weight, mean+weight*weight*float64(j)
	}
	mean /= squares
	for j, weight := range w {
		d := (float64(j) - mean) * radius
		d4 := d * d * d * d
		variance, omitted = variance+weight*weight*d*d, omitted+weight*(d4*d4)*(d4*d4)
	}
	reach := math.Sqrt(squares)
	if variance > halfSpread*halfSpread*squares || omitted > lastMoment*reach {
		return c, false
	}
	for part := range e.f.parts {
		g := &c[part]
		for j, weight := range w {
			term, d := e.f.hi[part][from+j]/e.f.scales[from+j]*weight, (float64(j)-mean)*radius
			if (from+j)%2 == 1 {
				term *= e.sign
			}
			for k := range g {
				g[k] += term
				term *= d
			}
		}
		divisor := reach * reachGrowth
		for k := range g {
			g[k] /= divisor
			divisor *= float64(k + 1)
		}
	}
	return c, true
}
