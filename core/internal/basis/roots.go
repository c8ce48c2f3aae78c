package basis

import (
	"math"
	"math/cmplx"
	"slices"

	"uvgcd/core/internal/aberth"
	"uvgcd/core/internal/clarity"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/roots"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// A RootFinder finds the roots of one series through those of its image. Its
// Conditions bound a root's error against 1, or against the root if that is larger.
type RootFinder[T scalar.Number] struct {
	// Ordered says that the tolerance is to be taken literally.
	Ordered bool
	// Clouded, if set, stands in for find where a Chebyshev series has a faint tail.
	Clouded Find[T]

	ws     *work.Space
	kind   Kind
	series series[T]
	ends   span             // a Bernstein series' roots at 0 and 1
	image  problem.Input[T] // without those
	// Whether the image is reversed, as that of the series in 1 - x. Roots near 0
	// are fitted better than huge ones, so the smaller end comes first.
	mirrored bool
}

// A Find is a way to find the roots of a polynomial in powers.
type Find[T scalar.Number] func(in problem.Input[T], tol float64) roots.Result

// NewRootFinder prepares the one nonzero series of an input. A Bernstein series
// that lies within reach of one of lower degree may be taken for that.
func NewRootFinder[T scalar.Number](ws *work.Space, kind Kind, in problem.Input[T], reach float64) *RootFinder[T] {
	f := RootFinder[T]{ws: ws, kind: kind, series: newSeries(ws, kind, in, 0, reach), image: in}
	image, _ := embed(ws, kind, f.series.lowest, kind.centre(len(f.series.lowest)))
	weight := slices.Clone(f.series.lowestWeight)
	low, high := ends(image)
	if first, last := low, len(image)-1-high; scalar.Abs(image[last])*weight[last] < scalar.Abs(image[first])*weight[first] {
		slices.Reverse(image)
		slices.Reverse(weight)
		f.mirrored, low, high = true, high, low
	}
	f.image.Polys, f.image.Weights = [][]T{image}, [][]float64{weight}
	return f.without(span{low, high})
}

// without returns the finder that takes more coefficients at the ends for zeros.
func (f RootFinder[T]) without(more span) *RootFinder[T] {
	image, weight := f.image.Polys[0], f.image.Weights[0]
	f.image.Polys, f.image.Weights = [][]T{image[more.low : len(image)-more.high]}, [][]float64{weight[more.low : len(image)-more.high]}
	f.ends = span{f.ends.low + more.low, f.ends.high + more.high}
	return &f
}

// InDomain is Within for a caller who wants only the roots in [-1, 1]. The faint
// tail of a smooth function's Chebyshev series puts ill-conditioned roots outside,
// which the least change would merge. They should cost no time and raise no doubt.
func (f *RootFinder[T]) InDomain(tol float64, find, literal Find[T]) roots.Result {
	if f.kind != Chebyshev || len(f.series.given) == 1 {
		return f.Within(tol, find, literal)
	}
	reach := clarity.Of(f.image.Single).Tol * f.series.size
	if simple, _ := f.fromReciprocals(f.simpleRoots()); !f.canMerge(simple, max(tol, reach), true) {
		r := f.result(simple)
		r.Clear = true
		return r
	}
	held, find := f.holdingTail(find)
	r := held.gathered(tol, find, literal)
	r.Clear = r.Clear && (held == f || !f.canMerge(rootsOf(r), reach, true))
	return r
}

// holdingTail returns the finder in which changes to a Chebyshev series' faint
// tail count by its own size, and the way to find its roots. With no such tail it is f itself.
func (f *RootFinder[T]) holdingTail(find Find[T]) (*RootFinder[T], Find[T]) {
	polygon, faint := make([]float64, len(f.series.hi)), math.Sqrt(clarity.Of(f.image.Single).Tol)
	poly.Polygon(f.ws, polygon, f.series.hi)
	peak, weight := slices.Max(polygon), slices.Clone(f.image.Weights[0])
	for j, y := range polygon {
		weight[j] *= max(1, faint*min(math.Exp(peak-y), 1/(scalar.Eps*scalar.Eps)))
	}
	if slices.Equal(weight, f.image.Weights[0]) {
		return f, find
	}
	held := *f
	if held.image.Weights = [][]float64{weight}; f.Clouded != nil {
		find = f.Clouded
	}
	return &held, find
}

// reprice gives the simple roots of r their conditions in the series' own norm,
// in which r is not clear if any two roots can meet.
func (f *RootFinder[T]) reprice(r roots.Result) roots.Result {
	found, zs := rootsOf(r), make([]complex128, len(r.Values))
	for i, x := range r.Values {
		zs[i] = x + cmplx.Sqrt(x-1)*cmplx.Sqrt(x+1)
	}
	for i, condition := range f.priced(zs).Conditions {
		if sensitivity := condition * cmplx.Abs(zs[i]-1/zs[i]) / 2; found[i].multiplicity == 1 && sensitivity > found[i].sensitivity {
			found[i].sensitivity = sensitivity
			r.Conditions[i] = min(sensitivity/max(1, cmplx.Abs(found[i].x)), math.MaxFloat64)
			r.Condition = max(r.Condition, r.Conditions[i])
		}
	}
	r.Clear = r.Clear && !f.canMerge(found, clarity.Of(f.image.Single).Tol*f.series.size, false)
	return r
}

// canMerge reports whether a root, or one beside [-1, 1], might meet another within
// a distance. The m roots of x^m - ε meet when their first-order moves are 1/m of
// their radius, and they lie less than 2π times that apart.
func (f *RootFinder[T]) canMerge(found []root, distance float64, inDomain bool) bool {
	for i, z := range found {
		gap := math.Inf(1)
		for j, other := range found {
			if j != i {
				gap = min(gap, scalar.Abs(z.x-other.x))
			}
		}
		f.ws.Tick(10 * len(found))
		if away := math.Hypot(max(0, math.Abs(real(z.x))-1), imag(z.x)); (away <= gap || !inDomain) && !(gap > 2*math.Pi*z.sensitivity*distance) {
			return true
		}
	}
	return false
}

// Within returns the most multiple structure that find proposes within tol, which
// is +Inf if find chooses its own. A declined one is looked up by literal.
func (f *RootFinder[T]) Within(tol float64, find, literal Find[T]) roots.Result {
	// Merging the roots that a faint tail puts around [-1, 1] is slow, and never clear.
	if f.kind == Chebyshev && !f.Ordered {
		if held, find := f.holdingTail(find); held != f {
			return f.reprice(held.gathered(tol, find, literal))
		}
	}
	return f.gathered(tol, find, literal)
}

// gathered is search, and then a look at the ends of the domain.
func (f *RootFinder[T]) gathered(tol float64, find, literal Find[T]) roots.Result {
	r := f.search(tol, find, literal)
	if f.kind == Chebyshev {
		return f.gatherEnds(r, tol)
	}
	// Noise scatters a multiple root at 0 or 1 around s = 0 or ∞, where relative steps cannot gather it.
	if noise := f.noiseAtEnds(tol); noise.total() > 0 {
		if gathered := f.without(noise).search(tol, find, literal); len(gathered.Values) < len(r.Values) && gathered.Distance <= tol+f.floor() {
			return gathered
		}
	}
	return r
}

// floor returns the distance that rounding the series and its roots can explain.
func (f *RootFinder[T]) floor() float64 {
	return problem.FloorRoundings * scalar.Eps * float64(len(f.series.given)) * f.series.size
}

// noiseAtEnds counts the Bernstein coefficients at each end that lie within tol
// of zero, and a wide gap below the next.
func (f *RootFinder[T]) noiseAtEnds(tol float64) span {
	precision, sizes := clarity.Of(f.image.Single), make([]float64, len(f.image.Polys[0]))
	for j, c := range f.image.Polys[0] {
		sizes[j] = scalar.Abs(c) * f.image.Weights[0][j]
	}
	poly.Normalize(sizes)
	count := func() (noise int) {
		var loss float64
		for j := 1; j < len(sizes); j++ {
			if loss = math.Hypot(loss, sizes[j-1]); loss*f.series.size > tol+f.floor() {
				break
			}
			if sizes[j] > precision.Gap(1, loss) {
				noise = j
			}
		}
		return noise
	}
	low := count()
	slices.Reverse(sizes)
	return span{low, min(count(), len(sizes)-1-low)}
}

// search is Within for the ends as they are. Where a structure is the image's
// alone, the tolerance shrinks to leave it out.
func (f *RootFinder[T]) search(tol float64, find, literal Find[T]) roots.Result {
	var floor float64
	if f.series.elevation() > 0 { // lowering it magnified its rounding
		floor = f.floor()
	}
	found := find(f.image, min(f.series.stretch*(tol+floor), math.MaxFloat64))
	verdict, retried := found.Verdict, false
	r, ok := f.lift(found, tol)
	for !ok {
		distinct := len(found.Values)
		if found = find(f.image, found.Distance/2); len(found.Values) <= distinct {
			found = f.simpleRoots()
		}
		r, ok = f.lift(found, tol)
		verdict.Clear, retried = false, true
	}
	if r.Verdict = verdict; verdict.Declined == 0 {
		if !r.Clear && !retried && f.kind == Chebyshev && isMultiple(found) && tol >= clarity.Of(f.image.Single).Tol {
			r.Clear = f.clustersStandAlone(r)
		}
		return r
	}
	switch rival := f.search(tol, literal, literal); {
	case len(rival.Values) >= len(r.Values):
		r.Verdict = clarity.Verdict{Clear: rival.Clear}
	case rival.Clear:
		return rival
	default:
		r.Verdict = clarity.Verdict{Declined: len(f.series.lowest) - 1 - len(rival.Values), DeclinedDistance: rival.Distance}
	}
	return r
}

// clustersStandAlone judges a structure in x. Near ±1, a root's z and 1/z crowd
// each other, which makes the image unclear and says nothing of the series. Making
// m roots within ρ of x one changes the series by about (ρ/r)^m at a radius r.
func (f *RootFinder[T]) clustersStandAlone(r roots.Result) bool {
	simple, _ := f.fromReciprocals(f.simpleRoots())
	gaps := make([]float64, len(simple)+1)
	var disturbance float64
	for i, x := range r.Values {
		if m := r.Multiplicities[i]; m > 1 {
			gaps[len(simple)] = max(1, cmplx.Abs(x))
			for j, z := range simple {
				gaps[j] = scalar.Abs(z.x - x)
			}
			slices.Sort(gaps)
			disturbance = max(disturbance, math.Pow(2*gaps[m-1]/gaps[m], float64(m)))
			f.ws.Tick(100 * len(gaps))
		}
	}
	return clarity.Of(f.image.Single).Undisturbed(r.Distance/f.series.size, disturbance)
}

func isMultiple(r roots.Result) bool {
	return slices.ContainsFunc(r.Multiplicities, func(m int) bool { return m > 1 })
}

// simpleRoots returns the roots of the image's very coefficients.
func (f *RootFinder[T]) simpleRoots() roots.Result {
	image := slices.Clone(f.image.Polys[0])
	if poly.Rescale(image); image[0] == 0 || image[len(image)-1] == 0 {
		panic(work.Abort{Err: problem.ErrRange})
	}
	return f.priced(aberth.Roots(f.ws, &f.ws.Keep, image))
}

// priced returns simple roots of the image with their conditions under its weights.
func (f *RootFinder[T]) priced(zs []complex128) roots.Result {
	image, scales := slices.Clone(f.image.Polys[0]), slices.Clone(f.image.Weights[0])
	e := poly.Exponent(image)
	for j, w := range scales {
		scales[j] = math.Ldexp(1/w, -e)
	}
	r, samples := roots.Result{Values: zs}, make([]aberth.Sample, len(zs))
	aberth.Evaluate(f.ws, samples, shifted(image, -e), scales, zs)
	for _, at := range samples {
		r.Multiplicities, r.Conditions = append(r.Multiplicities, 1), append(r.Conditions, at.Reach/scalar.Abs(at.Slope))
	}
	return r
}
