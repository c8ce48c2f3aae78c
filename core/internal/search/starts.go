package search

import (
	"math"
	"slices"

	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/newton"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/pseudozero"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// A start is one way to guess the factors of a degree.
type start int

const (
	clearNullVector start = iota // at a cliff
	gradedNullVector
	nextRoots  // the cheapest roots of the next degree's fit
	pairRoots  // and of the one after, since real data loses a conjugate pair at a time
	firstRoots // the cheapest roots of the first polynomial
	secondRoots
	likelyRoots  // the cheapest roots of a good fit of higher degree
	likelySpread // its most evenly spread ones, whose product cancels least
	plainNullVector
	orthogonalNullVector
)

// fromFits is the starts that take the roots of another degree's fit, as bits.
const fromFits = 1<<nextRoots | 1<<pairRoots | 1<<likelyRoots | 1<<likelySpread

// everyStart has those first that are cheap, or likely to settle a degree. Those
// that depend on which other degrees were tried come last, and can only add to the rest.
var everyStart = []start{
	clearNullVector, gradedNullVector, firstRoots, secondRoots, likelyRoots, likelySpread,
	plainNullVector, orthogonalNullVector, pairRoots, nextRoots,
}

// ownStarts make no fit of another degree but the likeliest above.
var ownStarts = everyStart[:len(everyStart)-2]

// mayStartFar reports whether a start may be far worse than the fit that it leads
// to. The cheapest roots already lie about where they will end.
func (which start) mayStartFar() bool {
	return !slices.Contains([]start{firstRoots, secondRoots, likelyRoots, pairRoots, nextRoots}, which)
}

// guess sets x to a start, and reports whether it applies to that degree.
func (s *Search[T]) guess(which start, x poly.Set[T]) bool {
	k, first := x.Len(0)-1, s.routes.first
	if s.plan.everyStart && s.p.ByEnvelope && (which == likelyRoots || which == likelySpread || which == plainNullVector) {
		return false // these depend on the unit of x, and the others make up for them
	}
	if s.goesByRoots() && !slices.Contains([]start{clearNullVector, firstRoots, nextRoots, pairRoots}, which) {
		return false
	}
	gradedFirst := s.plan.graded && s.p.ByEnvelope // additive noise is level, however graded the data
	switch which {
	case clearNullVector:
		if gradedFirst && s.adds(graded, k) {
			first = graded
		}
		return s.isCliff(k) && s.fromEngine(x, first)
	case likelyRoots, likelySpread:
		// Each root adds about as much to the squared distance.
		useful := cliffRatio * math.Sqrt(float64(s.p.MaxDegree())/float64(k)) * s.entry(k).fit.Distance
		likely := s.likeliestAbove(k, useful)
		if likely == 0 {
			return false
		}
		s.direct(likely, useful)
		return s.fromFit(x, likely, which == likelySpread)
	case gradedNullVector:
		return !(s.isCliff(k) && gradedFirst) && s.adds(graded, k) && s.fromEngine(x, graded)
	case firstRoots, secondRoots:
		if s.goesByRoots() {
			return s.fromNearerRoots(x)
		}
		return s.adds(discs, k) && s.fromCandidates(x, s.routes.pseudozeros().Matched(int(which-firstRoots)), true)
	case plainNullVector:
		return (!s.isCliff(k) || gradedFirst) && s.fromEngine(x, first)
	case orthogonalNullVector:
		return s.lastResort(k) && s.fromEngine(x, orthogonal)
	}
	parent := k + 1 + int(which-nextRoots)
	if parent > s.p.MaxDegree() || which == pairRoots && scalar.IsComplex[T]() {
		return false
	}
	// A parent that is much further away than this degree already is has nothing to add.
	if s.plan.everyStart && s.bound(parent) < 2*s.entry(k).fit.Distance {
		s.nearest(parent, math.Inf(1))
	} else if !s.plan.everyStart && which == nextRoots {
		parent = s.nearestKnown(parent)
	}
	return s.entry(parent).fit.Status != newton.Abandoned && s.fromFit(x, parent, false)
}

// nearestKnown returns the degree from k up that has the nearest fit so far.
func (s *Search[T]) nearestKnown(k int) (best int) {
	best = k
	for ; k <= s.p.MaxDegree(); k++ {
		if s.index[k] != 0 && s.entry(k).fit.Distance < s.entry(best).fit.Distance {
			best = k
		}
	}
	return best
}

func (s *Search[T]) fromEngine(x poly.Set[T], which route) bool {
	if !s.routes.engine(which).Cofactors(x) {
		return false
	}
	s.refiner.StartFactor(x)
	if which == structured && s.p.F.Count() > s.routes.structured.Count {
		s.refiner.FitCofactors(x)
	}
	return true
}

// fromNearerRoots takes the cheapest roots of whichever of the first two polynomials gives the nearer start.
func (s *Search[T]) fromNearerRoots(x poly.Set[T]) bool {
	if !s.fromCandidates(x, s.routes.roots.Matched(0), true) {
		return false
	}
	other := x.Clone(&s.ws.Temp)
	if s.fromCandidates(other, s.routes.roots.Matched(1), true) && s.p.Measure(s.ws, other) < s.p.Measure(s.ws, x) {
		copy(x.Data, other.Data)
	}
	return true
}

// fromFit starts from some roots of a higher degree's fit, if there is one. Below
// the true degree these are the only good starts: the null space of S_k has many
// dimensions there, and few of its vectors are cofactors.
// In a large problem the roots are dear, and are found only for a parent that is
// nearer than this degree, which shows that its fit is not the best.
func (s *Search[T]) fromFit(x poly.Set[T], parent int, spread bool) bool {
	if s.sparesRoots || !s.plan.everyDegree && s.entry(parent).roots == nil && s.entry(parent).fit.Distance >= s.entry(x.Len(0)-1).fit.Distance {
		return false
	}
	candidates := s.rootsOf(parent)
	if spread && len(candidates) > 0 {
		roots := work.Raw[basis.Root](&s.ws.Temp, len(candidates))
		for j, c := range candidates {
			roots[j] = basis.Root{Z: c.Value}
		}
		basis.Leja[T](s.ws, s.p.Basis.Algebra(), roots)
		candidates = work.Raw[pseudozero.Candidate](&s.ws.Temp, len(roots))
		for j, r := range roots {
			candidates[j] = pseudozero.Candidate{Value: r.Z, Cost: float64(j), RealCost: float64(len(roots) * len(roots))}
		}
	}
	return s.fromCandidates(x, candidates, false)
}

// allowRoots gives the starts that were put off another turn.
func (s *Search[T]) allowRoots() {
	for i := 0; i < len(s.entries) && s.sparesRoots; i++ {
		s.entries[i].tried &^= fromFits
	}
	s.sparesRoots = false
}

func (s *Search[T]) fromCandidates(x poly.Set[T], candidates []pseudozero.Candidate, ofData bool) bool {
	if len(candidates) == 0 {
		return false
	}
	roots, cost := pseudozero.Choose[T](s.ws, candidates, x.Len(0)-1)
	s.fromRoots(x, s.p.Basis.Algebra(), roots)
	if ofData {
		e := s.entry(x.Len(0) - 1)
		e.estimate = max(e.estimate, cost)
	}
	return true
}

func (s *Search[T]) fromRoots(x poly.Set[T], kind basis.Kind, roots []basis.Root) {
	copy(x.At(0), basis.Expand[T](s.ws, kind, roots, 0, 0).Hi)
	s.refiner.FitCofactors(x)
}

// rootsOf returns the roots of the best fit so far at degree k, cheapest first.
func (s *Search[T]) rootsOf(k int) []pseudozero.Candidate {
	e := s.entry(k)
	if e.roots == nil && e.fit.Status != newton.Failed {
		mark := s.ws.Temp.Mark()
		if roots := basis.Roots(s.ws, &s.ws.Temp, s.p.Basis.Algebra(), e.fit.X.At(0)); roots != nil {
			e.roots = pseudozero.Price(s.ws, &s.ws.Keep, s.p, roots)
		}
		s.ws.Temp.Release(mark)
	}
	return e.roots
}
