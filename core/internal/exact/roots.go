package exact

import (
	"cmp"
	"math"
	"math/big"
	"slices"
	"strconv"

	"uvgcd/core/internal/aberth"
	"uvgcd/core/internal/scalar"
)

// A Root is a distinct root.
type Root struct {
	// Value has each part rounded to the nearest double, or to 0 if it is below 2^-80 of the
	// modulus and no more is known. The imaginary part of a real polynomial's root is always
	// rounded, and is 0 for a real root. Out of range, Value is infinite or 0.
	Value        complex128
	Multiplicity int

	z      scaled    // Value, in any range
	factor *isolator // nil for the root at 0
	node   int
}

// InRange reports whether Value stands for the root.
func (r *Root) InRange() bool { return r.factor == nil || r.Value != 0 && scalar.IsFinite(r.Value) }

// ball returns a ball that holds the root.
func (r *Root) ball() *ball {
	if r.factor == nil {
		return new(ball)
	}
	return r.factor.root(r.node)
}

// Roots returns the distinct roots of a nonzero f, sorted by their values' real
// and then imaginary parts. It must be told if they are to be asked IsIn.
func Roots(ws *Space, f Poly, forInterval bool) []Root {
	zeros := f.ZeroRoots()
	powers := squareFree(ws, make([]power, 0, 4), f.Lowered(zeros).trimmed())
	if forInterval {
		powers = splitReal(ws, powers)
	}
	roots, factors := ws.roots.take(ws, f.Degree()-zeros+1)[:0], ws.factors.take(ws, len(powers))
	if zeros > 0 {
		roots = append(roots, Root{Multiplicity: zeros})
	}
	for k, p := range powers {
		s := &factors[k]
		s.isolate(ws, p.factor)
		for i := range s.nodes {
			re, im := s.nodes[i].parts[0], s.nodes[i].parts[1]
			roots = append(roots, Root{complex(real(re.in(0))+0, real(im.in(0))+0), p.multiplicity, join(re, im), s, i})
		}
	}
	slices.SortFunc(roots, func(a, b Root) int {
		return cmp.Or(aberth.Compare(a.Value, b.Value), a.Multiplicity-b.Multiplicity)
	})
	return roots
}

// splitReal divides each complex factor by its GCD with its own real part. That is real, and has all its real roots.
func splitReal(ws *Space, powers []power) []power {
	for k, p := range powers {
		if p.factor.IsReal() {
			continue
		}
		u, cofactors := GCD(ws, []Poly{p.factor, Poly{Re: p.factor.Re}.trimmed()})
		if u.Degree() == 0 {
			continue
		}
		powers[k].factor = u.primitive(ws)
		if cofactors[0].Degree() > 0 {
			powers = append(powers, power{cofactors[0], p.multiplicity})
		}
	}
	return powers
}

// IsIn reports whether the root is real and lies from lo to hi. An end that is not
// exactly the decimal that it prints as, such as 0.3, has been rounded, and so
// takes in all the roots that round to it.
func (r *Root) IsIn(lo, hi float64) bool {
	if r.factor != nil && (!r.factor.f.IsReal() || r.factor.nodes[r.node].parts[1].m != 0) {
		return false
	}
	x := real(r.Value)
	return (x > lo || x == lo && (isRounded(lo) || r.compare(lo) >= 0)) && (x < hi || x == hi && (isRounded(hi) || r.compare(hi) <= 0))
}

func isRounded(end float64) bool {
	if math.Abs(end) >= 1<<53 {
		return true
	}
	if end == math.Trunc(end) {
		return false
	}
	printed, _ := new(big.Rat).SetString(strconv.FormatFloat(end, 'e', -1, 64))
	_, exact := printed.Float64()
	return !exact
}

// compare returns the sign of a real root less x.
func (r *Root) compare(x float64) int {
	s := r.factor
	if s == nil {
		return cmp.Compare(0, x)
	}
	at, root := point(scale(complex(-x, 0), 0)), r.ball()
	if apart := s.sum(new(ball), root, at); apart.size() > root.radius.size() || root.radius.m == 0 {
		return apart.re.Sign()
	}
	// So near, f changes sign at this root alone. No digit is cut from its value.
	s.setPrecision(s.f.height()+(s.f.Degree()+1)*(54+max(at.exp, -at.exp)), 1)
	var value [1]ball
	s.taylor(value[:], s.f, at.neg())
	lead, _ := s.f.lead()
	return -value[0].re.Sign() * lead.Sign() * cmp.Compare(real(s.nodes[r.node].slope.m), 0)
}
