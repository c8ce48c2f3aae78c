// Package bracket finds the real roots in an interval of short polynomials, several at a time.
//
// Between two roots of its derivative a polynomial is monotone, and has at most one root. So the
// roots of each derivative, from the highest down, bracket those of the next. That decides nothing
// doubtful: a polynomial is left to package local if it comes near 0 at an end, a turning point or an
// inflection, since only there can a small change make a multiple root, or move a root in or out.
package bracket

import (
	"math"

	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/scalar"
)

const (
	// MaxDegree is the highest degree taken. The work grows like its cube.
	MaxDegree = kernel.MaxBracketed
	// Lanes is the most polynomials that a Solver holds.
	Lanes = kernel.Lanes

	// Near 0 means within the tolerance times this and the degree. The degree covers the
	// change of the derivative, and this a multiple root's being a little off those points.
	margin = 16
	// Newton's error is about the square of its last step. A turning point that is off by 2^-36 changes
	// no value that counts, and a root gets its last bits from one more step.
	turningStep, rootStep = 0x1p-18, 0x1p-26
	// With the coefficients within 2^±coefficientRange, and |x|^n below 2^powerRange, no square overflows.
	coefficientRange, powerRange = 100, 320
)

// Settings are what the polynomials of a Solver share.
type Settings struct {
	Lo, Hi     float64
	Tol        float64 // the greatest relative distance that an answer may have
	Dust       float64 // the share of its size on the interval below which package local takes a Taylor term at an end for 0
	ByEnvelope bool    // or else by the relative norm
	// Bernstein series are solved in s = x/(1 - x), with their binomial coefficients
	// multiplied in. Their interval lies within [0, 1].
	Bernstein bool
}

// A Solver holds up to Lanes polynomials of one degree.
type Solver struct {
	p           kernel.Polynomials
	derivatives [MaxDegree * (MaxDegree + 1) / 2]kernel.Vector
	settings    Settings
	lo, hi      float64 // in the polynomials' own variable
	near        float64 // the distance from being a root that raises a doubt, at this degree
	farthest    float64 // the greatest |x| in range at this degree

	values [MaxDegree]complex128
}

var (
	counting  [MaxDegree]kernel.Vector // 1, 2, 3, … in every lane
	binomials [MaxDegree + 1][MaxDegree + 1]float64
)

func init() {
	for n := range binomials {
		binomials[n][0] = 1
		for j := 1; j <= n; j++ {
			binomials[n][j], counting[n-1] = binomials[n-1][j-1]+binomials[n-1][j], inEveryLane(float64(n))
		}
	}
}

func inEveryLane(x float64) kernel.Vector { return kernel.Vector{x, x, x, x, x, x, x, x} }

// Reset turns to other settings, with no polynomials.
func (s *Solver) Reset(settings Settings) {
	s.settings, s.lo, s.hi, s.p.N, s.p.Degree = settings, settings.Lo, settings.Hi, 0, 0
	if settings.Bernstein {
		s.lo, s.hi = s.lo/(1-s.lo), s.hi/(1-s.hi)
	}
}

// Clear drops the polynomials.
func (s *Solver) Clear() { s.p.N = 0 }

// Len returns the number of polynomials held.
func (s *Solver) Len() int { return s.p.N }

// HasRoom reports whether a polynomial of so many coefficients can join those held.
func (s *Solver) HasRoom(length int) bool {
	return s.p.N == 0 || s.p.N < Lanes && length == s.p.Degree+1
}

// Add takes a polynomial for which there is room, unless it is too long, has a zero at
// either end of its coefficients, or is out of range.
func (s *Solver) Add(f []float64) {
	p, n, lane := &s.p, len(f)-1, uint(s.p.N)%Lanes
	if n < 1 || n > MaxDegree || min(exponent(f[0]), exponent(f[n])) < -coefficientRange {
		return
	}
	if n != p.Degree {
		s.setDegree(n)
	}
	for j, c := range f {
		if exponent(c) >= coefficientRange {
			return
		}
		p.F[j][lane] = c
	}
	for j := 1; j < n && s.settings.Bernstein; j++ {
		p.F[j][lane], p.Lo[j][lane] = scalar.TwoProduct(f[j], binomials[n][j])
	}
	lo, hi := s.lo, s.hi
	if lo < -wide || hi > wide {
		bound := s.rootBound(lane)
		lo, hi = min(max(lo, -bound), bound), min(max(hi, -bound), bound)
	}
	if lo < -s.farthest || hi > s.farthest {
		return
	}
	p.Points[0][lane], p.Points[1][lane] = lo, hi
	p.N++
}

// An interval that reaches beyond this is cut down to the roots' bound, from where Newton's steps are fewer.
const wide = 16

// exponent returns the binary one of c, which is 1024 if c is not finite.
func exponent(c float64) int { return int(math.Float64bits(c)>>52&0x7ff) - 1023 }

func (s *Solver) setDegree(n int) {
	s.p.Degree, s.farthest, s.p.Least = n, math.Ldexp(1, powerRange/n), inEveryLane(min(s.hi-s.lo, 1))
	s.near = margin * float64(n) * s.settings.Tol
	if length := s.settings.Hi - s.settings.Lo; length > 1 && !math.IsInf(length, 1) { // dust grows with the size, up to √Dust
		s.near = max(s.near, min(s.settings.Dust*math.Pow(length, float64(n)), math.Sqrt(s.settings.Dust)))
	}
	for j := range n + 1 {
		s.p.Lo[j], s.p.Scales[j] = kernel.Vector{}, inEveryLane(1)
		if s.settings.Bernstein {
			s.p.Scales[j] = inEveryLane(binomials[n][j])
		}
	}
}

// rootBound returns a power of two above Fujiwara's bound on the roots, 2·max |f_(n-k)/f_n|^(1/k).
func (s *Solver) rootBound(lane uint) float64 {
	n, highest := s.p.Degree, math.MinInt
	for k := 1; k <= n; k++ {
		highest = max(highest, (exponent(s.p.F[n-k][lane])-exponent(s.p.F[n][lane])+k)/k)
	}
	return scalar.Ldexp(2.0, highest)
}

// Solve finds the roots of the polynomials held.
func (s *Solver) Solve() {
	p, n := &s.p, s.p.Degree
	for lane := p.N; lane < Lanes; lane++ { // so that an idle lane has no roots to wait for
		p.Points[0][lane], p.Points[1][lane] = 0, 0
	}
	if s.settings.ByEnvelope {
		p.Envelope()
	}
	p.Start()
	// The derivatives lie end to end, from the first down to a quadratic.
	g, end := p.F[:n+1], 0
	for len(g) > min(3, n) && n > 1 {
		next := s.derivatives[end:][:len(g)-1]
		kernel.Multiply(kernel.Flat(next), kernel.Flat(g[1:]), kernel.Flat(counting[:len(next)]))
		g, end = next, end+len(next)
	}
	for degree := len(g) - 1; degree < n; degree++ {
		end -= degree + 1
		g = s.derivatives[end:][:degree+1]
		if degree == 2 { // a cubic's inflection lies between its turning points, or takes their place
			p.Quadratic((*[3]kernel.Vector)(g))
			continue
		}
		if degree == n-1 {
			p.Guard(degree+1, s.near)
		}
		p.Bracket(g, turningStep, 1)
	}
	p.Guard(n+1, s.near)
	p.Bracket(p.F[:n+1], rootStep, 0)
	p.Polish()
}

// IsSure reports whether the roots of polynomial i are beyond doubt, once it is solved.
func (s *Solver) IsSure(i int) bool { return s.p.Sure[uint(i)%Lanes] != 0 }

// Roots returns its roots, which ascend and are all simple. They are valid until the next are asked for.
func (s *Solver) Roots(i int) (values []complex128, distance, condition float64) {
	p, count, lane := &s.p, 0, uint(i)%Lanes
	if s.settings.Bernstein {
		return s.fromQuotients(lane)
	}
	for k := range p.Brackets[:p.Degree] {
		s.values[count] = complex(p.Brackets[k].Root[lane], 0)
		count += int(p.Brackets[k].Found[lane] & 1)
	}
	return s.values[:count], p.Distance[lane], p.Condition[lane]
}

// AreNearest reports whether the roots of polynomial i, which is in powers, are the doubles nearest its exact ones.
//
// With the condition κ, an error analysis of Horner's rule bounds a root's relative error before its last step by
// n^2.5·κ·ε, and |x·f″/f′| by n^2.5·κ. The step is exact to second order, so it leaves n^7.5·κ³·ε² at most.
func (s *Solver) AreNearest(i int) bool {
	p, lane := &s.p, uint(i)%Lanes
	n := float64(p.Degree)
	growth := n * n * math.Sqrt(n) * (1 + p.Condition[lane])
	bound := margin * growth * growth * growth * scalar.Eps * scalar.Eps
	for k := range p.Brackets[:p.Degree] {
		b := &p.Brackets[k]
		root, rest := b.Root[lane], b.Rest[lane]
		if b.Found[lane] != 0 && (root+(rest+bound*root) != root || root+(rest-bound*root) != root) {
			return false
		}
	}
	return true
}

// fromQuotients is Roots for x = s/(1 + s), whose conditions are absolute.
func (s *Solver) fromQuotients(lane uint) (values []complex128, distance, worst float64) {
	values = s.values[:0]
	for k := range s.p.Degree {
		b := &s.p.Brackets[k]
		if b.Found[lane] == 0 {
			continue
		}
		root, rest := b.Root[lane], b.Rest[lane]
		sum, lost := scalar.TwoSum(1, root)
		x := root / sum
		x, missed := scalar.TwoSum(x, (math.FMA(-x, sum, root)+rest-x*(lost+rest))/sum)
		condition := b.Condition[lane] * x / sum
		values, distance, worst = append(values, complex(x, 0)), distance+missed/condition*missed/condition, max(worst, condition)
	}
	return values, math.Sqrt(distance), worst
}
