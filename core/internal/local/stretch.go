package local

import (
	"cmp"
	"math"
	"slices"

	"uvgcd/core/internal/scalar"
)

// A stretch is a run of low nodes.
type stretch struct {
	nodes    []node
	from, to float64 // the nodes on either side that are not low, or else the interval's ends
	roots    [2]int  // the range of its roots in the Solver's
}

// solveStretches cuts the nodes into stretches, and gives each its roots.
func (s *Solver) solveStretches() {
	for i, n := range s.nodes { // so that a low turning point is a double root within the level
		if n.role == turning && s.isLow(n) && n.height > s.level/2 {
			if height := s.fitAt(n.x, 1).distance; height > n.height {
				s.nodes[i].height = height
			}
		}
	}
	for i := 0; i < len(s.nodes); i++ {
		first := i
		for i < len(s.nodes) && s.isLow(s.nodes[i]) {
			i++
		}
		if i == first {
			continue
		}
		st := stretch{nodes: s.nodes[first:i], from: s.nodes[max(first-1, 0)].x, to: s.nodes[min(i, len(s.nodes)-1)].x}
		st.roots[0] = len(s.roots)
		s.solveStretch(&st)
		st.roots[1] = len(s.roots)
		s.stretches = append(s.stretches, st)
	}
}

func (s *Solver) solveStretch(st *stretch) {
	var taken, highest fit
	if slices.ContainsFunc(st.nodes, func(n node) bool { return !n.simple }) {
		taken, highest = s.climb(st)
	}
	if highest.m == 0 {
		s.addSimple(st, false)
		return
	}
	if taken.m > 0 && taken.explains(st) && (s.literal || !taken.unclear) {
		taken.unclear = taken.unclear || highest.m > taken.m
		s.roots = append(s.roots, taken.root)
		return
	}
	if s.literal && taken.m > 0 && s.solveExactly() {
		s.roots = append(s.roots, taken.root)
		s.addExact(st)
	} else {
		s.addSimple(st, true)
	}
	if own := s.roots[st.roots[0]:]; len(own) > 0 {
		own[0].unclear, own[0].declined, own[0].declinedDistance = true, highest.m-1, highest.distance
	}
}

// climb returns the most multiple root of a stretch within the tolerance, and that within the level. Each is the zero
// fit if there is none. A root of multiplicity m is one of every lower multiplicity, so each fit starts the next.
func (s *Solver) climb(st *stretch) (taken, highest fit) {
	x := st.middle()
	if math.IsInf(x, 0) {
		return fit{}, fit{}
	}
	// Noise can leave the iteration for one multiplicity at a local minimum, so the climb ends at the second miss.
	for m := 2; m <= min(s.f.degree(), mostMultiple, max(highest.m, 1)+2); m++ {
		f := s.refine(x, m, st.from, st.to)
		if f.distance <= s.level {
			highest, x = f, f.x
		}
		if f.distance <= s.tol {
			taken = f
		}
		if f.isolated {
			break
		}
	}
	return taken, highest
}

// middle returns the median of the turning points, or if there are none the lowest node.
func (st *stretch) middle() float64 {
	turns := make([]float64, 0, order)
	for _, n := range st.nodes {
		if n.role == turning {
			turns = append(turns, n.x)
		}
	}
	if len(turns) == 0 {
		return st.lowest().x
	}
	return turns[len(turns)/2]
}

func (st *stretch) lowest() node {
	return slices.MinFunc(st.nodes, func(a, b node) int { return cmp.Compare(a.height, b.height) })
}

// explains reports whether the roots that a fit stands for lie apart from all others, and account for a stretch's nodes.
func (f *fit) explains(st *stretch) bool {
	return f.radius <= f.room/2 && !slices.ContainsFunc(st.nodes, func(n node) bool { return n.role != edge && !(math.Abs(n.x-f.x) <= f.radius) })
}

// addSimple adds the roots that f itself has in a stretch, or if there are none its lowest point. A stretch is
// flat if a multiple root is within the level there.
func (s *Solver) addSimple(st *stretch, flat bool) {
	add := func(r root) {
		if last := len(s.roots) - 1; last < st.roots[0] || flat || math.Abs(r.x-s.roots[last].x) > padding*math.Abs(r.x) {
			s.roots = append(s.roots, r)
		}
	}
	// A sign that rounding hides matters beside a multiple root, and towards infinity.
	hidesSign := func(n node) bool { return n.role != crossing && n.height <= noise && (flat || math.IsInf(n.x, 0)) }
	if slices.ContainsFunc(st.nodes, hidesSign) && s.solveExactly() {
		s.addExact(st)
	} else {
		for i, n := range st.nodes {
			before, after := node{x: st.from, height: math.Inf(1)}, node{x: st.to, height: math.Inf(1)}
			if i > 0 {
				before = st.nodes[i-1]
			}
			if i+1 < len(st.nodes) {
				after = st.nodes[i+1]
			}
			// The parts of a complex f cross apart, so its roots are the minima of the height.
			if n.role == crossing && (s.f.parts == 1 || n.height < before.height && n.height <= after.height) {
				if r := s.polish(n, before.x, after.x); s.f.parts == 1 || r.distance <= s.tol {
					add(r)
				}
			}
		}
	}
	if n := st.lowest(); len(s.roots) == st.roots[0] && scalar.IsFinite(n.x) {
		r := s.polish(n, st.from, st.to)
		if flat && s.lo < r.x && r.x < s.hi { // f does not change sign
			if touch := s.refine(n.x, 2, st.from, st.to); touch.distance <= s.tol {
				r = touch.root
			}
		}
		if r.distance <= s.tol || n.height <= noise {
			add(r)
		}
	}
}
