package exact

import (
	"math"
	"math/bits"

	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// An isolator finds the roots of a square-free f with f(0) ≠ 0. It keeps a node b_i
// for each, and its Weierstrass correction
//
//	a_i = -f(b_i) / (lead·∏(b_i - b_j)).
//
// The roots are then those of the secular equation Σ a_j/(x - b_j) = 1, which is
// solved in doubles, and whose solutions become the next nodes, as in MPSolve.
// Only f(b_i) needs more precision.
//
// The proof: let gap_i be at most the distance from b_i to any other node, and
// σ = Σ |a_j|/gap_j small. With x = b_i + d the equation reads a_i - d + d·R = 0, where
// |R| ≤ 2σ for |d| ≤ gap_i/2. By Rouché's theorem that disc holds exactly one
// root, which so lies within 3σ·|a_i| of b_i + a_i.
type isolator struct {
	arithmetic
	f      Poly
	nodes  []node
	long   []*ball // the nodes in full; nil where that is hi, until it is needed
	paired bool    // whether each node below the real axis follows its conjugate, as at first
	sigma  float64
	turn   complex128 // the direction of the last move that parted two nodes
}

// A node is an approximation to a root. Its integers are binary exponents.
type node struct {
	hi scaled     // the node, rounded
	lo complex128 // what hi.m lacks of twice the precision

	value      scaled // of f
	valueError int    // or unknown
	slope      scaled // ∏(b_i - b_j), which tends to f'/lead
	a          scaled
	aError     int
	gap        int // at most the node's modulus, too
	wanted     int // the length to which the node must be accurate, where the gap asks too little

	offset   scaled // of the secular equation's iterate
	settling bool   // whether that still moves

	parts [2]scaled // of the root, rounded
}

const unknown = math.MaxInt / 8

// Binary exponents, relative to a node's length. With up to 2^20 nodes, settled
// ones make σ small enough. A node's grid is finer than that by more than the
// uncertainty in the sizes, and no finer, so that most nodes fit in one word.
const (
	settledBits = 40 // of a correction for which a node need not move
	gridBits    = 48 // of the grid that nodes lie on
	errorBits   = 48 // of the error that a settled node's correction may have
	spareBits   = 36 // by which an evaluation is better than that, so that few are repeated

	maxSigma = 0x1p-19
)

// length returns the exponent of the length against which the node's errors count.
func (b *node) length() int { return min(b.gap, b.wanted) }

// reach bounds the size of the true correction.
func (b *node) reach() int { return max(b.a.size(), b.aError) + 1 }

// isolate finds the roots of f, in ws.Keep.
func (s *isolator) isolate(ws *Space, f Poly) {
	n := f.Degree()
	s.ws, s.f, s.nodes, s.turn = ws, f, work.Raw[node](&ws.Keep, n), 1
	for i := range s.nodes {
		s.nodes[i] = node{valueError: unknown, gap: unknown, wanted: unknown}
	}
	s.start()
	// Roots lie at least about 2^(-n·height) apart, and a round gains far more than a bit in n.
	for range 1000 + n*(f.height()+n) {
		for !s.measure() {
		}
		s.correct()
		// Where a root cannot be rounded yet, a better value of f is often enough.
		for attempt := 0; attempt < 2 && s.sigma <= maxSigma; attempt++ {
			if s.round() {
				return
			}
			s.correct()
		}
		s.advance()
	}
	panic("the exact roots do not converge")
}

// isMirror reports whether all that holds for node i is the conjugate of what holds for the one before.
func (s *isolator) isMirror(i int) bool { return s.paired && imag(s.nodes[i].hi.m) < 0 }

// full returns node i with all its digits.
func (s *isolator) full(i int) *ball {
	if s.long == nil {
		s.ws.Hold(int64(len(s.nodes)) * 4 * integerBytes)
		s.long = make([]*ball, len(s.nodes))
	}
	if s.long[i] == nil {
		s.long[i] = point(s.nodes[i].hi)
	}
	return s.long[i]
}

// place makes x, cut to a multiple of 2^grid, node i.
func (s *isolator) place(i int, x *ball, grid int) {
	b, full := &s.nodes[i], s.full(i)
	s.addAt(full, x, &ball{}, min(grid, x.size()-gridBits))
	b.hi, b.valueError, s.paired = full.centre(), unknown, false
	b.lo = s.sum(&s.spare, full, point(b.hi.neg())).centre().in(b.hi.e)
}

// move adds d to node i, which never becomes 0.
func (s *isolator) move(i int, d scaled) {
	x := s.sum(new(ball), s.full(i), point(d))
	if x.size() == nothing {
		x = point(d.shifted(-gridBits))
	}
	s.place(i, x, s.nodes[i].length()-gridBits)
}

// minus returns b - c in units of 2^b.hi.e, if that is c's too. It is right to
// a few roundings if its square is above the resolution.
func (b *node) minus(c *node) complex128 { return (b.hi.m - c.hi.m) + (b.lo - c.lo) }

func (b *node) resolution() float64 { return 0x1p-96 * scalar.Abs2(b.hi.m) }

// difference returns b_i - b_j, with a relative error below 3ε.
func (s *isolator) difference(i, j int) scaled {
	b, c := &s.nodes[i], &s.nodes[j]
	if d := b.minus(c); b.hi.e == c.hi.e && scalar.Abs2(d) > b.resolution() {
		return scale(d, b.hi.e)
	}
	if apart := b.hi.size() - c.hi.size(); apart > 2 || apart < -2 {
		return b.hi.sub(c.hi)
	}
	x, y := s.full(i), s.full(j)
	s.ws.Tick(200 + 8*len(x.re.Bits()))
	return s.sum(&s.spare, s.spare.set(y).neg(), x).centre()
}

// measure sets the slopes and gaps. If two nodes are equal it parts them instead, and returns false.
func (s *isolator) measure() (distinct bool) {
	distinct = true
	for i := range s.nodes {
		b := &s.nodes[i]
		if s.isMirror(i) {
			b.slope, b.gap = s.nodes[i-1].slope.conj(), s.nodes[i-1].gap
		} else if slope, gap := s.distances(i); slope.m != 0 {
			b.slope, b.gap = slope, gap
		} else {
			b.gap, s.turn, distinct = min(b.gap, b.hi.size()), s.turn*golden, false
			s.move(i, scale(s.turn, b.length()-gridBits/2))
		}
	}
	return distinct
}

// distances returns the slope and the gap of node i.
func (s *isolator) distances(i int) (slope scaled, gap int) {
	b := &s.nodes[i]
	slope, gap = scaled{m: 1}, b.hi.size()-2
	least := scalar.Abs2(b.hi.m)
	for j := 0; j < len(s.nodes); {
		product, nearest, taken := b.product(s.nodes[j:])
		slope, least, j = slope.mul(scale(product, taken*b.hi.e)), min(least, nearest), j+taken
		if taken == 0 {
			if j != i {
				d := s.difference(i, j)
				slope, gap = slope.mul(d), min(gap, d.size()-2)
			}
			j++
		}
	}
	s.ws.Tick(20 * len(s.nodes))
	return slope, min(gap, b.hi.e+(exponent(complex(least, 0))-2)>>1)
}

// product multiplies the b.minus(c) for as long as doubles serve. It also returns the least of their squares.
func (b *node) product(others []node) (product complex128, least float64, taken int) {
	product, least = 1, math.Inf(1)
	for resolution, size := b.resolution(), 1.0; taken < len(others) && isOrdinary(size); taken++ {
		c := &others[taken]
		d := b.minus(c)
		distance := scalar.Abs2(d)
		if distance <= resolution || c.hi.e != b.hi.e {
			break
		}
		product, size = product*d, size*distance
		if distance < least {
			least = distance
		}
	}
	return product, least, taken
}

// golden turns by the golden angle, and so keeps points off the real axis and out of line with each other.
const golden = -0.7373688780783197 + 0.6754902942615238i

// correct sets the corrections and σ, and marks the nodes that must move.
func (s *isolator) correct() {
	re, im := s.f.lead()
	lead := gaussian(re, im, 0)
	// Each factor of the slope adds under 8ε to a correction's relative error.
	rounding := bits.Len(uint(len(s.nodes)+2)) - 49
	s.sigma = 0
	for i := range s.nodes {
		b := &s.nodes[i]
		slope := lead.mul(b.slope)
		least := slope.size() - 2
		if s.isMirror(i) && s.nodes[i-1].valueError < b.valueError {
			b.value, b.valueError = s.nodes[i-1].value.conj(), s.nodes[i-1].valueError
		}
		if b.valueError > max(b.value.size()-gridBits, least+b.length()-errorBits) {
			s.evaluate(i, least+b.length()-errorBits-spareBits)
		}
		b.a = b.value.div(slope).neg()
		b.aError = max(b.valueError-least, b.a.size()+rounding) + 1
		b.settling = b.reach() > b.length()-settledBits
		s.sigma += scalar.Ldexp(1.0, min(max(b.reach()-b.gap, -1000), 0))
	}
}

// evaluate sets f at node i, with an error below 2^within.
func (s *isolator) evaluate(i, within int) {
	b, n := &s.nodes[i], s.f.Degree()
	largest, growth := math.Inf(-1), b.hi.log2()
	for j := range s.f.Re {
		if length := s.f.bitsAt(j); length > 0 {
			largest = max(largest, float64(length)+growth*float64(j))
		}
	}
	// Each of n steps cuts a sum of up to n terms.
	s.setPrecision(max(int(largest)+2*bits.Len(uint(n))+6-within, 64), len(s.nodes))
	var value [1]ball
	s.taylor(value[:], s.f, s.full(i))
	b.value, b.valueError = value[0].centre(), value[0].radius.size()
}

// radius returns the exponent of a bound on the distance from b_i + a_i to its root, while σ is small.
func (s *isolator) radius(i int) int {
	b := &s.nodes[i]
	return max(b.aError, b.reach()+exponent(complex(s.sigma, 0))+2) + 1
}

// isReal reports whether root i is real. The conjugate of a root so near the axis lies in the same disc.
func (s *isolator) isReal(i int, im scaled) bool { return s.f.IsReal() && im.size() <= s.radius(i)+2 }

// root returns a ball that holds root i. That of a real root has a real centre.
func (s *isolator) root(i int) *ball {
	x := s.sum(new(ball), s.full(i), point(s.nodes[i].a))
	if s.isReal(i, leading(&x.im, x.exp)) {
		x.im.SetInt64(0)
	}
	if radius := s.radius(i); radius > nothing/2 {
		x.radius = twoTo(radius)
	}
	return x
}

// round sets the roots' parts, or else asks more of the nodes that cannot tell them yet.
func (s *isolator) round() (done bool) {
	done = true
	for i := range s.nodes {
		b, ok := &s.nodes[i], false
		if b.parts, ok = s.roundInDoubles(i); !ok {
			root := s.root(i)
			b.parts, ok = s.rounded(root, s.f.IsReal() && root.im.Sign() == 0)
		}
		if !ok {
			b.wanted, done = b.length()-spareBits, false
		}
	}
	return done
}

// roundInDoubles is the usual case of rounding root(i), with no long arithmetic.
func (s *isolator) roundInDoubles(i int) (parts [2]scaled, ok bool) {
	b := &s.nodes[i]
	// The margin also covers the roundings in lo and in the sums below.
	reach := max(s.radius(i)+3, b.hi.size()-100)
	if b.hi.e != 0 || reach > b.hi.size()-54 {
		return parts, false
	}
	margin, rest := scalar.Ldexp(1.0, reach), b.lo+b.a.in(0)
	for p, pair := range [2][2]float64{{real(b.hi.m), real(rest)}, {imag(b.hi.m), imag(rest)}} {
		x := pair[0] + (pair[1] - margin)
		onAxis := p == 1 && pair[0] == 0 && b.lo == 0 && s.isReal(i, scale(complex(imag(b.a.m), 0), b.a.e))
		switch {
		case onAxis:
		case x == pair[0]+(pair[1]+margin):
			parts[p] = scale(complex(x, 0), 0)
		default:
			return parts, false
		}
	}
	return parts, true
}
