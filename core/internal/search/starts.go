package search

import (
	"math"

	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/newton"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/pseudozero"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// A start is one way to guess the factors of a degree. They are listed in the order of their turns: first those that
// are cheap or likely to settle a degree, and last those that depend on which other degrees were tried.
type start int

const (
	isolatedNullVector   start = iota // of S_k, where σ_min has a gap
	gradedNullVector                  // of the equilibrated S_k
	firstRoots                        // the cheapest roots of the first polynomial
	secondRoots                       // and of the second
	likelyRoots                       // the cheapest roots of the likeliest higher degree's fit
	spreadRoots                       // its most evenly spread ones, whose product cancels least
	plainNullVector                   // with no gap
	orthogonalNullVector              // by QR, where the structured engine cannot resolve it
	pairRoots                         // the cheapest roots of the fit two degrees up, since real data loses a conjugate pair at a time
	nextRoots                         // and of the nearest fit above
)

var (
	everyStart  = []start{isolatedNullVector, gradedNullVector, firstRoots, secondRoots, likelyRoots, spreadRoots, plainNullVector, orthogonalNullVector, pairRoots, nextRoots}
	ownStarts   = everyStart[:pairRoots] // make no fit of another degree but the likeliest above
	nullVectors = []start{isolatedNullVector, gradedNullVector, plainNullVector}
)

// A startSet has a bit for each start.
type startSet int

func (s startSet) has(which start) bool { return s&(1<<which) != 0 }

const (
	fromFits startSet = 1<<likelyRoots | 1<<spreadRoots | 1<<pairRoots | 1<<nextRoots
	// These already lie about where their refinement will end.
	cheapestRoots startSet = 1<<firstRoots | 1<<secondRoots | 1<<likelyRoots | 1<<pairRoots | 1<<nextRoots
	// Under the envelope norm nothing else depends on the unit of x, so a small problem does without them.
	unitDependent startSet = 1<<likelyRoots | 1<<spreadRoots | 1<<plainNullVector
	// All that is tried once the effort is scarce.
	lastStarts startSet = 1<<isolatedNullVector | 1<<firstRoots | 1<<secondRoots | 1<<pairRoots | 1<<nextRoots
)

// guess sets x to a start, and reports whether it applies to that degree.
func (f *fits[T]) guess(which start, x poly.Set[T]) bool {
	k, b := x.Len(0)-1, f.bounds
	if f.plan.everyStart && f.p.ByEnvelope && unitDependent.has(which) || !f.plan.rootsOfFits && fromFits.has(which) || b.isScarce() && !lastStarts.has(which) {
		return false
	}
	gradedFirst := f.plan.graded && f.p.ByEnvelope // additive noise is level, however graded the data
	switch which {
	case isolatedNullVector:
		by, hasGap := b.gapRoute(k)
		if gradedFirst && b.helps(graded, k) {
			by = graded
		}
		return hasGap && f.fromNullVector(x, by)
	case gradedNullVector:
		return !(gradedFirst && b.hasGap(k)) && b.helps(graded, k) && f.fromNullVector(x, graded)
	case plainNullVector:
		return (gradedFirst || !b.hasGap(k)) && f.fromNullVector(x, b.first)
	case orthogonalNullVector:
		fit := f.entry(k).fit
		isOpen := b.first == structured && !b.resolves(k) && !b.hasGap(k) && !(fit.Status == newton.Converged && fit.Within(f.tol))
		return (isOpen && !gradedFirst && b.affords(orthogonal, k) || b.helps(orthogonal, k)) && f.fromNullVector(x, orthogonal)
	case firstRoots, secondRoots:
		return b.helps(discs, k) && f.fromOwnRoots(x, int(which-firstRoots))
	case likelyRoots, spreadRoots:
		// Each root adds about as much to the squared distance.
		useful := rootsError * math.Sqrt(float64(f.p.MaxDegree())/float64(k)) * f.entry(k).fit.Distance
		likely := f.likeliestAbove(k, useful)
		if likely == 0 {
			return false
		}
		f.from(nullVectors, likely, useful)
		return f.fromFit(x, likely, which == spreadRoots)
	case pairRoots:
		return !scalar.IsComplex[T]() && f.fromNeighbour(x, k+2)
	}
	if !f.plan.everyStart && k < f.p.MaxDegree() {
		return f.fromNeighbour(x, f.nearestKnown(k+1))
	}
	return f.fromNeighbour(x, k+1)
}

// startDistance returns the distance of the first route's start at degree k, unrefined.
func (f *fits[T]) startDistance(k int) float64 {
	if f.entry(k).start < 0 {
		mark := f.ws.Temp.Mark()
		x, distance := f.factors(k), math.Inf(1)
		if f.fromNullVector(x, f.bounds.first) {
			distance = f.p.Measure(f.ws, x)
		}
		f.entry(k).start = distance
		f.ws.Temp.Release(mark)
	}
	return f.entry(k).start
}

// fromNullVector takes the cofactors from S_k's smallest singular vector, and u by least squares (Zeng's Lemmas 7.2 to 7.4).
func (f *fits[T]) fromNullVector(x poly.Set[T], which route) bool {
	if !f.bounds.engine(which).Cofactors(x) {
		return false
	}
	f.refiner.StartFactor(x)
	if which == structured && f.p.F.Count() > f.bounds.structured.Count {
		f.refiner.FitCofactors(x)
	}
	return true
}

// fromOwnRoots takes the cheapest roots of the first or the second polynomial.
func (f *fits[T]) fromOwnRoots(x poly.Set[T], member int) bool {
	candidates := f.bounds.roots().Matched(member)
	if len(candidates) > 0 {
		cost := f.fromCandidates(x, candidates)
		e := f.entry(x.Len(0) - 1)
		e.estimate = max(e.estimate, cost)
	}
	return len(candidates) > 0
}

// fromNeighbour is fromFit for a degree just above. A small problem fits that one first, unless it
// is too far away to add anything.
func (f *fits[T]) fromNeighbour(x poly.Set[T], parent int) bool {
	if parent > f.p.MaxDegree() {
		return false
	}
	if f.plan.everyStart && f.bounds.cheapest(parent) < 2*f.entry(x.Len(0)-1).fit.Distance {
		f.from(everyStart, parent, math.Inf(1))
	}
	return f.entry(parent).fit.Status != newton.Abandoned && f.fromFit(x, parent, false)
}

// fromFit starts from some roots of a higher degree's fit, if there is one. Below
// the true degree these are the only good starts: the null space of S_k has many
// dimensions there, and few of its vectors are cofactors.
// In a large problem the roots are dear, and are found only for a parent that is
// nearer than this degree, which shows that its fit is not the best.
func (f *fits[T]) fromFit(x poly.Set[T], parent int, spread bool) bool {
	if !f.plan.everyDegree && f.entry(parent).roots == nil && f.entry(parent).fit.Distance >= f.entry(x.Len(0)-1).fit.Distance {
		return false
	}
	candidates := f.rootsOf(parent)
	if len(candidates) == 0 {
		return false
	}
	if spread {
		candidates = f.inLejaOrder(candidates)
	}
	f.fromCandidates(x, candidates)
	return true
}

// inLejaOrder returns roots with their places in that order for costs, in ws.Temp.
func (f *fits[T]) inLejaOrder(candidates []pseudozero.Candidate) []pseudozero.Candidate {
	roots := work.Raw[basis.Root](&f.ws.Temp, len(candidates))
	for j, c := range candidates {
		roots[j] = basis.Root{Z: c.Value}
	}
	basis.Leja[T](f.ws, f.p.Basis.Algebra(), roots)
	ordered := work.Raw[pseudozero.Candidate](&f.ws.Temp, len(roots))
	for j, r := range roots {
		ordered[j] = pseudozero.Candidate{Value: r.Z, Cost: float64(j), RealCost: float64(len(roots) * len(roots))}
	}
	return ordered
}

// fromCandidates takes the cheapest of some roots, and returns their cost.
func (f *fits[T]) fromCandidates(x poly.Set[T], candidates []pseudozero.Candidate) float64 {
	roots, cost := pseudozero.Choose[T](f.ws, candidates, x.Len(0)-1)
	f.fromRoots(x, f.p.Basis.Algebra(), roots)
	return cost
}

func (f *fits[T]) fromRoots(x poly.Set[T], kind basis.Kind, roots []basis.Root) {
	copy(x.At(0), basis.Expand[T](f.ws, kind, roots, 0, 0).Hi)
	f.refiner.FitCofactors(x)
}

// rootsOf returns the roots of the best fit so far at degree k, cheapest first.
func (f *fits[T]) rootsOf(k int) []pseudozero.Candidate {
	e := f.entry(k)
	if e.roots == nil && e.fit.Status != newton.Failed {
		mark := f.ws.Temp.Mark()
		if roots := basis.Roots(f.ws, &f.ws.Temp, f.p.Basis.Algebra(), e.fit.X.At(0)); roots != nil {
			e.roots = pseudozero.Price(f.ws, &f.ws.Keep, f.p, roots)
		}
		f.ws.Temp.Release(mark)
	}
	return e.roots
}
