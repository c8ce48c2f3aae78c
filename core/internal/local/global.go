package local

import (
	"slices"

	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/roots"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

const (
	// Up to this degree, the structure of all roots takes about a second at most.
	mostConsulted = 1024
	// From this degree, a Chebyshev series that ends in rounding errors is taken for a smooth
	// function's. It has no noise above those, and a ring of roots whose structure is never clear.
	leastSmooth = 64
	// Beside a multiple root, a root with a worse condition is worth fitting together with all others.
	worstCondition = 1e3
	// A first-order bound on a root's move is trusted up to this share of its size.
	firstOrder = 1e-4
)

// consult asks for the structure of all roots where the stretches leave a doubt, and takes its roots for those that it settles.
func (s *Solver) consult(rule roots.Rule, global func() roots.Result) {
	var unclear, illConditioned bool
	for _, r := range s.roots {
		unclear, illConditioned = unclear || r.unclear, illConditioned || r.condition > worstCondition
	}
	n, multiple := s.f.degree(), repeats(s.roots) > 0
	seeksNoise := rule == roots.Automatic && (unclear || !multiple) // only the whole structure shows it
	wanted := seeksNoise || n <= mostConsulted && (unclear || multiple && illConditioned)
	isSmooth := s.kind == basis.Chebyshev && n >= leastSmooth && s.f.share(n) <= s.precision.Tol
	if !wanted || isSmooth || n < 2 {
		return
	}
	all := inRange(global)
	if !slices.ContainsFunc(all.Multiplicities, func(m int) bool { return m > 1 }) {
		return
	}
	distance := all.Distance / s.unit
	if seeksNoise && distance > s.level {
		s.solve(distance, true)
	}
	if !all.Clear && !s.literal {
		return
	}
	before := work.Clone(&s.ws.Keep, s.roots)
	s.roots = s.roots[:0]
	for _, st := range s.stretches {
		own, first := before[st.roots[0]:st.roots[1]], len(s.roots)
		s.adopt(&st, &all)
		if adopted := s.roots[first:]; len(adopted) == 0 || !all.Clear && repeats(adopted) < repeats(own) || s.omits(&st, adopted) {
			s.roots = append(s.roots[:first], own...)
		} else {
			adopted[0].distance, distance = distance, 0 // it counts once
			adopted[0].unclear = !all.Clear && (repeats(adopted) > repeats(own) || slices.ContainsFunc(own, func(r root) bool { return r.unclear }))
		}
	}
}

// inRange returns no roots if some are beyond the range of doubles, which is no concern of the interval.
func inRange(global func() roots.Result) roots.Result {
	defer func() {
		if failure := recover(); failure != nil && failure != any(work.Abort{Err: problem.ErrRange}) {
			panic(failure)
		}
	}()
	return global()
}

// repeats returns what some roots add to the degree of a structure.
func repeats(list []root) (count int) {
	for _, r := range list {
		count += r.m - 1
	}
	return count
}

// adopt adds the roots of a structure that lie in a stretch, or that its own error could have moved off the interval there.
func (s *Solver) adopt(st *stretch, all *roots.Result) {
	for i, z := range all.Values {
		z = scalar.Ldexp(z, -s.tilt)
		x, condition := s.clip(real(z)), all.Conditions[i]*s.unit
		if x < st.from || x > st.to || z == 0 && s.zeros > 0 {
			continue
		}
		move := min(condition*(all.Distance/s.unit+noise)+scalar.Eps, firstOrder)
		if scalar.Abs(z-complex(x, 0)) <= move*s.kind.Size(z) {
			s.roots = append(s.roots, root{x: x, m: all.Multiplicities[i], condition: condition})
		}
	}
	s.ws.Tick(20 * len(all.Values))
}
