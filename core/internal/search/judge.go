package search

import (
	"math"
	"slices"

	"uvgcd/core/internal/clarity"
	"uvgcd/core/internal/modular"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/pseudozero"
	"uvgcd/core/internal/refine"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// A Rule is what the data's clarity is judged by.
type Rule struct {
	clarity.Precision
	Ratio bool // whether the polynomials are a ratio, whose value must survive
}

// A judge is the clarity.Evidence for one fit at a time.
type judge[T scalar.Number] struct {
	*Search[T]
	rule      Rule
	fit       refine.Fit[T]
	disturbed float64 // the fit's Disturbance, or -1 until it is needed
	exact     int     // the degree of the exact GCD, or -1 until it is needed
}

func (j *judge[T]) Apart(distance float64) bool {
	return distance < 1 && j.Search.Apart(j.fit.Degree(), distance*j.p.Unit)
}

func (j *judge[T]) Disturbance() float64 {
	if j.disturbed < 0 {
		j.disturbed = j.disturbance(j.fit)
	}
	return j.disturbed
}

func (j *judge[T]) Exact() bool { return j.fit.Within(0) && j.exactDegree() == j.fit.Degree() }

func (j *judge[T]) exactDegree() int {
	if j.exact < 0 {
		j.exact = modular.Degree(j.ws, j.p.F)
	}
	return j.exact
}

// disturbances returns the roots of a fit's u, and how much the fit disturbs the
// data around each, in ws.Temp.
func (j *judge[T]) disturbances(fit refine.Fit[T]) (centres []complex128, worst []float64) {
	temp := &j.ws.Temp
	if centres = simpleRoots(j.ws, fit.X.At(0)); centres == nil {
		return nil, nil
	}
	worst, circles := work.Make[float64](temp, len(centres)), clarity.Around(j.ws, centres, j.rule.Precision)
	change := work.Raw[T](temp, len(j.p.F.Data))
	j.p.Residual(j.ws, change, fit.X)
	free := work.Make[float64](temp, len(centres))
	for i := range j.p.F.Count() {
		others := j.routes.pseudozeros().Others(i, centres)
		clarity.LeaveOut(j.ws, circles, j.p.F.At(i), others)
		for at, z := range centres {
			free[at] = max(free[at], pseudozero.Gap(j.ws, others, z))
		}
	}
	for at, room := range free { // the cofactors are coprime, so one of them has no repeat
		circles.Room[at] = min(circles.Room[at], room)
	}
	// Noise can explain away a whole cluster, such as the poles and zeros of a narrow
	// filter. For a ratio to lose them, each must be common by itself.
	if j.rule.Ratio && j.relative(fit) > j.rule.Tol {
		clarity.LeaveOut(j.ws, circles, fit.X.At(0), centres)
	}
	for i := range j.p.F.Count() {
		clarity.RaiseToDisturbances(j.ws, worst, circles, j.p.F.At(i), poly.Part(change, j.p.F.Offsets, i))
	}
	return centres, worst
}

func (j *judge[T]) disturbance(fit refine.Fit[T]) float64 {
	mark, most := j.ws.Temp.Mark(), math.Inf(1)
	if _, worst := j.disturbances(fit); worst != nil {
		most = slices.Max(worst)
	}
	j.ws.Temp.Release(mark)
	return most
}

// relative returns a fit's distance against the Unit. A large floor is rounding, not noise.
func (j *judge[T]) relative(fit refine.Fit[T]) float64 {
	if fit.Within(0) {
		return min(fit.Distance/j.p.Unit, clarity.Roundings*j.rule.Eps)
	}
	return fit.Distance / j.p.Unit
}

// supported applies the rule. Unless the bounds show a wide gap, it looks at the
// roots first, which is far cheaper than fitting the next degrees.
func (j *judge[T]) supported() bool {
	k, d := j.fit.Degree(), j.relative(j.fit)
	j.disturbed = -1
	if d <= j.rule.Tol && j.scannable() && j.bound(k+1) < j.rule.Gap(k, d)*j.p.Unit && j.rule.Undisturbed(d, j.Disturbance()) {
		return true
	}
	return j.rule.Supports(k, d, j.rule.Ratio, j)
}

// onSlope reports whether a noisy fit's step is only one of many. Noise would leave
// the degrees just below about as far away, and here they fall off as fast.
func (j *judge[T]) onSlope() bool {
	k, d := j.fit.Degree(), j.fit.Distance
	if k == 1 || j.relative(j.fit) <= j.rule.Tol || j.bound(k+1) > j.rule.Step(1, 1)*d && k < j.p.MaxDegree() || !j.scannable() && !j.routes.steep() {
		return false
	}
	lower := max(1, k-2) // real data loses roots in pairs
	if j.bound(lower)*min(j.bound(k+1), j.p.Unit) > d*d {
		return false
	}
	fall := d / max(j.nearest(lower, d).Distance, j.rule.Eps*j.p.Unit)
	return !j.Apart(min(fall, j.rule.Step(1, 1)) * d / j.p.Unit)
}

// Judge reports whether the data supports a fit of degree k and no rival. A rival
// is a higher degree that is hardly further away and disturbs the data no more
// than a true factor would. Degree 0 has no fit, and needs a wide gap instead.
func (s *Search[T]) Judge(rule Rule, k int, fit refine.Fit[T]) bool {
	j, near := &s.judge, 0.0
	if j.rule, j.fit = rule, fit; k > 0 {
		if !j.supported() || j.onSlope() {
			return false
		}
		near = rule.Step(k, j.relative(fit))
	} else if near = rule.Gap(s.p.MaxDegree(), 0); !s.Apart(0, rule.Tol*s.p.Unit) {
		return false
	}
	rival := s.rival(k, near*s.p.Unit)
	if rival == 0 {
		return true
	}
	other := s.entry(rival).fit
	return !rule.Undisturbed(j.relative(other), j.disturbance(other))
}

// ClearBelow returns the highest clear fit within the goal's tolerance that is of
// lower degree than one that is not clear, or degree 0.
func (s *Search[T]) ClearBelow(rule Rule, fit refine.Fit[T]) (k int, _ refine.Fit[T]) {
	for !fit.Within(0) {
		if k, fit = s.Highest(fit.Degree() - 1); k == 0 || s.Judge(rule, k, fit) {
			return k, fit
		}
	}
	return s.clearPart(fit)
}

// clearPart looks below a fit that is down to rounding. No gap can follow a lower
// degree, and the nearest fit of one is as likely false as true. What can be clear
// is the exact factor, or those roots of the fit that it leaves undisturbed.
func (s *Search[T]) clearPart(fit refine.Fit[T]) (degree int, part refine.Fit[T]) {
	j, part := &s.judge, refine.None[T]()
	consider := func(roots []complex128) {
		k := 0
		for _, z := range roots {
			k += pseudozero.Degree[T](z)
		}
		if k <= degree {
			return
		}
		x := s.factors(k)
		s.fromRoots(x, roots)
		if other := s.refiner.Refine(x, s.goal); other.Within(s.goal.Tol) && s.Judge(j.rule, k, other) {
			degree, part = k, s.keep(other)
		}
	}
	mark := s.ws.Temp.Mark()
	defer s.ws.Temp.Release(mark)
	centres, worst := j.disturbances(fit)
	quiet := centres[:0]
	for i, z := range centres {
		if j.rule.Undisturbed(j.relative(fit), worst[i]) && (scalar.IsComplex[T]() || imag(z) >= 0) {
			quiet = append(quiet, z)
		}
	}
	consider(quiet)
	for side, k := 0, j.exactDegree(); side < 2 && k > degree; side++ {
		if candidates := s.routes.pseudozeros().Matched(side); candidates != nil {
			roots, _ := pseudozero.Choose[T](s.ws, candidates, k)
			consider(roots)
		}
	}
	if k := j.exactDegree(); k > degree {
		if other := s.Nearest(k); other.Within(s.goal.Tol) {
			return k, other
		}
	}
	return degree, part
}
