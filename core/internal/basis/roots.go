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

// Within returns the most multiple structure that find proposes within tol, which
// is +Inf if find chooses its own. A declined one is looked up by literal.
func (f *RootFinder[T]) Within(tol float64, find, literal Find[T]) roots.Result {
	r := f.search(tol, find, literal)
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
	if f.kind != Bernstein {
		return span{}
	}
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
	r, ok := f.lift(found)
	for !ok || floor > 0 && r.Distance > tol+floor && isMultiple(found) {
		distinct := len(found.Values)
		if found = find(f.image, found.Distance/2); len(found.Values) <= distinct {
			found = f.simpleRoots()
		}
		r, ok = f.lift(found)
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
	image, scales := slices.Clone(f.image.Polys[0]), slices.Clone(f.image.Weights[0])
	e := poly.Exponent(image)
	for j, w := range scales {
		scales[j] = math.Ldexp(1/w, -e)
	}
	if shifted(image, -e); image[0] == 0 || image[len(image)-1] == 0 {
		panic(work.Abort{Err: problem.ErrRange})
	}
	r := roots.Result{Values: aberth.Roots(f.ws, &f.ws.Keep, image)}
	samples := make([]aberth.Sample, len(r.Values))
	aberth.Evaluate(f.ws, samples, image, scales, r.Values)
	for _, at := range samples {
		r.Multiplicities, r.Conditions = append(r.Multiplicities, 1), append(r.Conditions, at.Reach/scalar.Abs(at.Slope))
	}
	return r
}

// A root is one of a series.
type root struct {
	x            complex128
	multiplicity int
	sensitivity  float64 // |dx| for each unit of distance
}

// lift maps the image's roots back and measures them. It reports whether they
// are those of a series.
func (f *RootFinder[T]) lift(image roots.Result) (r roots.Result, ok bool) {
	var found []root
	if f.kind == Bernstein {
		found = f.fromRatios(image)
	} else if found, ok = f.fromReciprocals(image); !ok {
		return r, false
	} else if isMultiple(image) && !slices.ContainsFunc(found, func(z root) bool { return z.multiplicity > 1 }) {
		return f.lift(f.simpleRoots()) // a root near ±1 is no reason to move any
	}
	slices.SortFunc(found, func(a, b root) int { return aberth.Compare(a.x, b.x) })
	for _, z := range found {
		condition := z.sensitivity * f.series.stretch / max(1, cmplx.Abs(z.x))
		if !(condition < math.MaxFloat64) {
			condition = math.MaxFloat64
		}
		r.Condition = max(r.Condition, condition)
		if last := len(r.Values) - 1; last >= 0 && r.Values[last] == z.x {
			r.Multiplicities[last] += z.multiplicity
			continue
		}
		r.Values, r.Multiplicities = append(r.Values, z.x+0), append(r.Multiplicities, z.multiplicity)
		r.Conditions = append(r.Conditions, condition)
	}
	if !poly.AllFinite(r.Values) {
		panic(work.Abort{Err: problem.ErrRange})
	}
	if r.Distance = f.measure(r.Values, r.Multiplicities); !scalar.IsFinite(r.Distance) {
		panic(work.Abort{Err: problem.ErrRange})
	}
	return r, true
}

// fromRatios returns the roots x = s/(1 + s) of a Bernstein series. An s of -1 is none.
func (f *RootFinder[T]) fromRatios(image roots.Result) (found []root) {
	atEnds := []int{f.ends.low, f.ends.high}
	if f.mirrored {
		slices.Reverse(atEnds)
	}
	for x, m := range atEnds {
		if m > 0 {
			found = append(found, root{x: complex(float64(x), 0), multiplicity: m})
		}
	}
	for i, s := range image.Values {
		if s == -1 {
			continue
		}
		x, rest := scalar.Div(s, 1+s), scalar.Div(1, 1+s)
		if f.mirrored {
			x, rest = rest, x
		}
		found = append(found, root{x, image.Multiplicities[i], image.Conditions[i] * cmplx.Abs(x) * cmplx.Abs(rest)})
	}
	return found
}

// fromReciprocals returns the roots x = (z + 1/z)/2 of a Chebyshev series. It
// matches each z with its 1/z, which at ±1 is z itself, and reports whether it
// could. Simple roots always match, and those of real data stay symmetric.
func (f *RootFinder[T]) fromReciprocals(image roots.Result) (found []root, ok bool) {
	zs, ms, isReal := image.Values, image.Multiplicities, !scalar.IsComplex[T]()
	taken := make([]bool, len(zs))
	takeConjugate := func(z complex128) {
		for j, other := range zs {
			if !taken[j] && other == cmplx.Conj(z) {
				taken[j] = true
				return
			}
		}
	}
	level, multiple := image.Distance+problem.FloorRoundings*scalar.Eps*f.series.size, isMultiple(image)
	for i, z := range zs {
		if taken[i] {
			continue
		}
		mate, least := -1, math.Inf(1)
		for j := i + ms[i]%2; j < len(zs); j++ {
			if taken[j] || ms[j] != ms[i] || isReal && ((imag(z) == 0) != (imag(zs[j]) == 0) || j == i && imag(z) != 0) {
				continue
			}
			if miss := scalar.Abs2(z*zs[j] - 1); miss < least || mate < 0 {
				mate, least = j, miss
			}
		}
		f.ws.Tick(10 * len(zs))
		if mate < 0 || multiple && !(math.Sqrt(least) <= (image.Conditions[i]+image.Conditions[mate])*level) {
			return nil, false
		}
		taken[i], taken[mate] = true, true
		if mate == i {
			found = append(found, root{complex(math.Copysign(1, real(z)), 0), ms[i] / 2, image.Conditions[i]})
			continue
		}
		w := zs[mate]
		next := root{(z+1/z)/4 + (w+1/w)/4, ms[i], image.Conditions[i] * cmplx.Abs(z-1/z) / 2}
		if isReal && (imag(z) == 0 || w == cmplx.Conj(z)) {
			next.x = complex(real(next.x), 0)
		} else if isReal {
			takeConjugate(z)
			takeConjugate(w)
			found = append(found, root{cmplx.Conj(next.x), next.multiplicity, next.sensitivity})
		}
		found = append(found, next)
	}
	return found, true
}

// measure returns the distance from the series to the best multiple of ∏(x - values[i])^multiplicities[i].
func (f *RootFinder[T]) measure(values []complex128, multiplicities []int) float64 {
	p, product := &f.series, f.expand(values, multiplicities)
	direction, residual := make([]complex128, len(product)), make([]complex128, len(product))
	for j, c := range product {
		direction[j] = scalar.Scale(c.Round(), p.weight[j]/p.size)
	}
	shift := poly.Exponent(direction)
	norm := poly.Normalize(shifted(direction, -shift))
	var c, excess complex128
	for j, d := range direction {
		c += cmplx.Conj(d) * scalar.Complex(scalar.Scale(p.hi[j], p.weight[j]/p.size/norm))
	}
	for j, d := range direction {
		data := scalar.Wide{Hi: -scalar.Complex(p.hi[j]), Lo: -scalar.Complex(p.lo[j])}
		residual[j] = scalar.Scale(product[j].Ldexp(-shift).MulAdd(c, data).Round(), p.weight[j])
		excess += cmplx.Conj(d) * residual[j]
	}
	for j, d := range direction { // what the rounding of c added
		residual[j] -= excess * d
	}
	return poly.Norm(residual)
}

// expand returns the image of a multiple of ∏(x - values[i])^multiplicities[i],
// in the series' given degree and in twice the precision.
func (f *RootFinder[T]) expand(values []complex128, multiplicities []int) []scalar.Wide {
	// Leja's order is taken among the image's roots for Bernstein, and among the x for Chebyshev.
	order, copies := make([]complex128, len(values)), make(map[complex128][]complex128, len(values))
	for i, x := range values {
		if order[i] = x; f.kind == Bernstein && x != 1 {
			order[i] = x / (1 - x)
		}
		copies[order[i]] = append(copies[order[i]], slices.Repeat([]complex128{x}, multiplicities[i])...)
	}
	poly.Leja(f.ws, order, false)
	product := append(make([]scalar.Wide, 0, len(f.series.hi)), scalar.Wide{Hi: 1})
	for more := true; more; {
		more = false
		for _, key := range order {
			if left := copies[key]; len(left) > 0 {
				product, copies[key], more = f.timesFactor(product, 1, left[0]), left[1:], true
			}
		}
	}
	for len(product) < len(f.series.hi) {
		product = f.timesFactor(product, 0, -1)
	}
	return product
}

// timesFactor multiplies an image, in place, by some multiple of that of slope·x - root.
func (f *RootFinder[T]) timesFactor(product []scalar.Wide, slope, root complex128) []scalar.Wide {
	var largest float64
	for _, c := range product {
		largest = max(largest, math.Abs(real(c.Hi)), math.Abs(imag(c.Hi)))
	}
	gain := f.kind.centre(len(product)) - scalar.Exponent(largest) - max(0, scalar.Exponent(root))
	slope, root = scalar.Ldexp(slope, gain), scalar.Ldexp(root, gain)
	product = append(product, make([]scalar.Wide, f.kind.stride())...)
	var below, further scalar.Wide
	for j, c := range product {
		if f.kind == Bernstein { // x and 1 are s and 1 + s
			product[j] = c.MulAdd(1, below).MulAdd(-root, below.MulAdd(slope, scalar.Wide{}))
		} else { // they are (1 + z²)/2 and z
			product[j] = c.MulAdd(1, further).MulAdd(slope/2, below.MulAdd(-root, scalar.Wide{}))
		}
		below, further = c, below
	}
	f.ws.Tick(150 * len(product))
	return product
}
