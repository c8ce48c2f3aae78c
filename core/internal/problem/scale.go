package problem

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// Norm says what a change in a coefficient is divided by.
type Norm int

// The norms, numbered as in the public API.
const (
	Envelope Norm = iota
	Relative
	Absolute
)

// Input is finite polynomials, not all zero, and their norm.
type Input[T scalar.Number] struct {
	Polys   [][]T
	Weights [][]float64 // nil, or for each polynomial nil or positive weights
	Norm    Norm
	Basis   basis.Kind
	Alone   bool // whether a lone polynomial stands once, for root finding, and not as a pair
	Single  bool // whether the data was rounded to single precision

	// Given has an entry for each polynomial if any is a Bernstein series that came in
	// more than its true degree, and Polys then has them in their true degree.
	Given []Elevated[T]
}

// Elevated is a Bernstein series as it came, which is about One times that in its true degree.
type Elevated[T scalar.Number] struct {
	F, One []T
	Weight []float64
}

func (in *Input[T]) weights(i int) []float64 {
	if in.Weights == nil {
		return nil
	}
	return in.Weights[i]
}

// ErrRange aborts a computation whose numbers do not fit in doubles.
var ErrRange = errors.New("the coefficients, weights or results span a wider range than double precision can hold")

const maxSpread = 1900 * math.Ln2

// A Member ties a scaled polynomial to the caller's:
//
//	F_i[t] = Polys[Index][Start+t]·2^(Tilt·t + Shift).
type Member struct{ Index, Start, Shift int }

// Scaled is the nonzero polynomials of an Input, without their roots at 0. Their
// order does not depend on the caller's. A lone one stands twice, unless Alone.
type Scaled[T scalar.Number] struct {
	Problem[T]
	Members []Member
	Tilt    int // the caller's x is 2^Tilt times ours
	Gain    int // the caller's distance is 2^Gain times ours
}

// Scale prepares the input, in ws.Keep.
func Scale[T scalar.Number](ws *work.Space, in Input[T]) (s Scaled[T]) {
	s.Load(ws, &in)
	return s
}

// Load is Scale in place.
func (s *Scaled[T]) Load(ws *work.Space, in *Input[T]) {
	members := sortedMembers(ws, in)
	offsets := work.Raw[int](&ws.Keep, len(members)+1)
	offsets[0] = 0
	for i, m := range members {
		offsets[i+1] = offsets[i] + len(in.body(m))
	}
	*s = Scaled[T]{Members: members}
	s.Basis = in.Basis
	s.allocate(&ws.Keep, offsets)
	s.ByEnvelope = in.Norm == Envelope
	for i, m := range members {
		copy(s.F.At(i), in.Polys[m.Index][m.Start:])
		s.ByEnvelope = s.ByEnvelope && in.weights(m.Index) == nil
	}
	poly.Polygons(ws, s.Polygon, &s.F)
	for i := 0; i < len(members) && in.Basis == basis.Chebyshev; i++ { // every T_j is about 1 on the domain
		polygon := poly.Part(s.Polygon, offsets, i)
		poly.Fill(polygon, slices.Max(polygon))
	}
	mark := ws.Temp.Mark()
	extents := work.Raw[extent](&ws.Temp, len(members))
	if s.ByEnvelope { // the other norms depend on the unit of x
		s.Tilt, s.levelSpread = s.chooseTilt(extents)
	} else {
		s.measure(extents, 0)
	}
	for i, m := range members {
		s.scaleMember(ws, i, extents[i], in.Norm != Envelope && in.weights(m.Index) == nil)
	}
	ws.Temp.Release(mark)
	if kernel.Exp(s.Envelope, s.Polygon); !s.ByEnvelope {
		s.weigh(ws, in)
		if in.Given != nil {
			s.loadGiven(ws, in.Given)
		}
		return
	}
	for i := range members {
		s.weighByEnvelope(i)
	}
	s.Unit = 1
	if len(members) > 1 {
		s.setRamp(&ws.Keep)
	}
}

// loadGiven scales the series as they came, to match those in their true degree.
func (s *Scaled[T]) loadGiven(ws *work.Space, given []Elevated[T]) {
	count := len(s.Members)
	p := allocate[T](&ws.Keep, poly.Offsets(&ws.Keep, count, func(i int) int { return len(given[s.Members[i].Index].F) }))
	ones := poly.NewSet[T](&ws.Keep, poly.Offsets(&ws.Keep, count, func(i int) int { return len(given[s.Members[i].Index].One) }))
	for i, m := range s.Members {
		g := given[m.Index]
		size := poly.Exponent(g.One)
		poly.Tilt(ones.At(i), g.One, -size, 0)
		poly.Tilt(p.F.At(i), g.F, m.Shift-size, 0)
		poly.Tilt(p.Weight[p.F.Offsets[i]:], g.Weight, size-m.Shift-s.Gain, 0)
	}
	poly.Polygons(ws, p.Polygon, &p.F)
	kernel.Exp(p.Envelope, p.Polygon)
	p.Basis, p.Ones = s.Basis, &ones
	p.setUnit(ws)
	s.Given, s.Unit = &p, p.Unit
}

// body returns a polynomial without padding or roots at 0. A Bernstein series has no padding.
func (in *Input[T]) body(m Member) []T {
	if in.Basis == basis.Bernstein {
		return in.Polys[m.Index]
	}
	return poly.Trim(in.Polys[m.Index])[m.Start:]
}

func sortedMembers[T scalar.Number](ws *work.Space, in *Input[T]) []Member {
	members := work.Raw[Member](&ws.Keep, len(in.Polys)+1)[:0]
	for i, f := range in.Polys {
		switch zeros := poly.ZeroRoots(f); {
		case zeros == len(f):
		case in.Basis == basis.Power:
			members = append(members, Member{Index: i, Start: zeros})
		default:
			members = append(members, Member{Index: i})
		}
	}
	switch {
	case len(members) == 1 && in.Alone:
	case len(members) == 1:
		members = append(members, members[0])
	case len(members) > 2:
		slices.SortFunc(members, in.compare)
	case in.compare(members[0], members[1]) > 0:
		members[0], members[1] = members[1], members[0]
	}
	return members
}

func (in *Input[T]) compare(a, b Member) int {
	f, g := in.body(a), in.body(b)
	if len(f) != len(g) {
		return len(f) - len(g)
	}
	if order := cmp.Or(slices.Compare(scalar.Doubles(f), scalar.Doubles(g)), a.Start-b.Start); order != 0 {
		return order
	}
	return slices.Compare(in.weights(a.Index), in.weights(b.Index))
}

// An extent is the least and greatest height of a tilted polygon.
type extent struct{ lo, hi float64 }

// measure sets the extents under a tilt, and returns the widest.
func (s *Scaled[T]) measure(extents []extent, tilt int) (widest float64) {
	for i := range extents {
		e := &extents[i]
		e.lo, e.hi = Extent(poly.Part(s.Polygon, s.F.Offsets, i), float64(tilt)*math.Ln2)
		widest = max(widest, e.hi-e.lo)
	}
	return widest
}

// chooseTilt levels the polygons on average. Where that leaves one of them very
// steep, it takes the tilt that makes the steepest least so. It measures them under it.
func (s *Scaled[T]) chooseTilt(extents []extent) (tilt int, widest float64) {
	tilt = int(math.RoundToEven(s.levelling() * math.Log2E))
	widest = s.measure(extents, tilt)
	if Peak(widest) == 0 {
		return tilt, widest
	}
	lo, hi := -2200, 2200 // beyond the range of doubles; the widest extent is convex
	for lo < hi {
		if mid := (lo + hi) >> 1; s.measure(extents, mid) <= s.measure(extents, mid+1) {
			hi = mid
		} else {
			lo = mid + 1
		}
	}
	return lo, s.measure(extents, lo)
}

// scaleMember fills in polynomial i. Under a flat norm, coefficients far below
// the largest mean nothing and may underflow.
func (s *Scaled[T]) scaleMember(ws *work.Space, i int, e extent, flat bool) {
	f, polygon := s.F.At(i), poly.Part(s.Polygon, s.F.Offsets, i)
	lo, hi := e.lo, e.hi
	peak := Peak(hi - lo)
	if flat {
		peak = 0
	} else if hi-lo > maxSpread {
		panic(work.Abort{Err: ErrRange})
	}
	shift := int(math.RoundToEven((peak - hi) * math.Log2E))
	s.Members[i].Shift = shift
	if power := scalar.Ldexp(1.0, shift); s.Tilt == 0 && power > 0 && power < math.Inf(1) {
		poly.Scale(f, power)
	} else {
		poly.Tilt(f, f, shift, s.Tilt)
	}
	exponent, step := float64(shift), float64(s.Tilt)
	for t := range polygon {
		polygon[t] += exponent * math.Ln2
		exponent += step
	}
	if flat && Peak(hi-lo) > 0 {
		sizes := poly.Part(s.Envelope, s.F.Offsets, i)
		for t, c := range f {
			sizes[t] = max(scalar.Abs(c), 0x1p-900)
		}
		poly.Polygon(ws, polygon, sizes)
	}
}

func (s *Scaled[T]) weighByEnvelope(i int) {
	from, to := s.F.Offsets[i], s.F.Offsets[i+1]
	poly.Weights(s.Weight[from:to], s.Envelope[from:to], s.F.Data[from:to])
}

// weigh sets the weights, under one gain that brings the largest weighted
// coefficient near 1.
func (s *Scaled[T]) weigh(ws *work.Space, in *Input[T]) {
	mark := ws.Temp.Mark()
	pending := work.Make[int](&ws.Temp, len(s.Members)) // exponents that the weights still lack
	s.Gain = math.MinInt
	for i, m := range s.Members {
		f, weight, envelope := s.F.At(i), poly.Part(s.Weight, s.F.Offsets, i), poly.Part(s.Envelope, s.F.Offsets, i)
		given, gain := in.weights(m.Index), 0
		switch {
		case given != nil:
			pending[i], gain = -m.Shift, math.MinInt
			for t, w := range given[m.Start:][:len(f)] {
				weight[t] = w
				if math.IsInf(w, 1) {
					weight[t], s.Pinned = 0, true
				} else {
					gain = max(gain, scalar.Exponent(w)+scalar.Exponent(envelope[t])-m.Shift)
				}
			}
		case in.Norm == Envelope:
			s.weighByEnvelope(i)
		case in.Norm == Relative:
			poly.Fill(weight, 1/poly.Norm(f))
		default:
			poly.Fill(weight, 1)
			pending[i], gain = -m.Shift, -m.Shift
		}
		s.Gain = max(s.Gain, gain)
	}
	if s.Gain == math.MinInt { // everything is pinned
		s.Gain = 0
	}
	for i, exponent := range pending {
		if exponent == s.Gain && in.weights(s.Members[i].Index) == nil {
			continue
		}
		weight, envelope := poly.Part(s.Weight, s.F.Offsets, i), poly.Part(s.Envelope, s.F.Offsets, i)
		least := max(0x1p-400/slices.Max(envelope), 0x1p-1020) // or its squares would underflow
		for t, w := range weight {
			weight[t] = scalar.Ldexp(w, exponent-s.Gain)
			if w > 0 && weight[t] < least {
				panic(work.Abort{Err: ErrRange})
			}
		}
	}
	s.Unit = 1
	if in.Norm == Absolute || in.Weights != nil {
		s.setUnit(ws)
	}
	ws.Temp.Release(mark)
}
