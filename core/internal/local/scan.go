package local

import (
	"cmp"
	"math"
	"slices"

	"uvgcd/core/internal/scalar"
)

// A node is a point of the interval. Between two neighbouring ones, each part of f is monotone and keeps its sign.
type node struct {
	x, height float64 // the height is from below, within a factor of 2
	role      role
	simple    bool    // for a low node, whether f is so near a line that no multiple root is within the level
	move      float64 // for a crossing, its change for a unit distance, or 0 if that is not known
}

type role uint8

const (
	edge role = iota // of a cell, or an end of the interval
	turning
	crossing
)

// add appends a node. Of a run of nodes that are not low, only the first and the last are kept.
func (s *Solver) add(n node) {
	if k := len(s.nodes); k > s.swept+1 && !s.isLow(n) && !s.isLow(s.nodes[k-1]) && !s.isLow(s.nodes[k-2]) {
		s.nodes = s.nodes[:k-1]
	}
	s.nodes = append(s.nodes, n)
}

func (s *Solver) isLow(n node) bool { return n.height <= s.level }

// scan adds a cell's nodes after one value of t, up to another. Unless the cell is the first, it starts with the signs
// that the last one ended with, so that a root at their edge is found once. If x = cos θ, the radius is that of θ, and else 0.
func (s *Solver) scan(c *cell, from, to float64, radius float64, x func(t float64) float64) {
	type mark struct {
		t    float64
		role role
	}
	marks, first := make([]mark, 0, 8), len(s.nodes) == s.swept
	if first {
		marks = append(marks, mark{from, edge})
	}
	for part := range s.f.parts {
		g := c[part][:]
		if first {
			s.negative[part] = value(g, from) < 0
		}
		if math.Abs(g[0])-tail(g) > s.level && s.negative[part] == (g[0] < 0) {
			continue
		}
		turns := turningPoints(g, from, to)
		for _, t := range turns.list() {
			marks = append(marks, mark{t, turning})
		}
		zeros := signChanges(g, from, to, &turns, &s.negative[part])
		for _, t := range zeros.list() {
			marks = append(marks, mark{t, crossing})
		}
		s.ws.Tick(1000)
	}
	slices.SortStableFunc(marks, func(a, b mark) int { return cmp.Compare(a.t, b.t) })
	for _, m := range append(marks, mark{to, edge}) {
		n := node{x: x(m.t), role: m.role}
		g := c[0][:]
		v, slope := valueAndSlope(g, m.t)
		switch {
		case s.f.parts == 2:
			n.height = scalar.Abs(complex(v, value(c[1][:], m.t)))
		case m.role == crossing:
			n.move = radius * math.Sqrt(math.Abs(1-n.x*n.x)) / math.Abs(slope)
		default:
			n.height = math.Abs(v)
		}
		// This is Kantorovich's condition, for any value within the level.
		n.simple = s.isLow(n) && slope*slope > 8*s.level*curvature(g)
		s.add(n)
	}
}

// points ascend. A cell's polynomial has room in them for all its roots.
type points struct {
	t     [order]float64
	count int
}

func (p *points) list() []float64 { return p.t[:p.count] }

// turningPoints returns where the derivative of g changes sign, between two points of [-1, 1]. The recursion
// ends at the first derivative whose constant term outweighs the others.
func turningPoints(g []float64, from, to float64) points {
	var store [order]float64
	slope := store[:len(g)-1]
	for k := range slope {
		slope[k] = float64(k+1) * g[k+1]
	}
	if math.Abs(slope[0]) >= tail(slope) {
		return points{}
	}
	turns, negative := turningPoints(slope, from, to), value(slope, from) < 0
	return signChanges(slope, from, to, &turns, &negative)
}

// signChanges returns those of g, given its turning points. It turns the sign at the start into that at the end.
func signChanges(g []float64, from, to float64, turns *points, negative *bool) (zeros points) {
	turns.t[turns.count] = to
	for _, next := range turns.t[:turns.count+1] {
		if (value(g, next) < 0) != *negative {
			zeros.t[zeros.count] = newton(g, from, next, *negative)
			zeros.count, *negative = zeros.count+1, !*negative
		}
		from = next
	}
	return zeros
}

// newton returns the root of g between two points, and bisects where a step would leave them.
func newton(g []float64, left, right float64, rises bool) float64 {
	t := -g[0] / g[1]
	for range 60 {
		if !(left <= t && t <= right) {
			t = (left + right) / 2
		}
		v, slope := valueAndSlope(g, t)
		if (v < 0) == rises {
			left = t
		} else {
			right = t
		}
		step := v / slope
		if t -= step; math.Abs(step) <= lastStep*math.Abs(t) {
			return min(max(t, left), right)
		}
	}
	return (left + right) / 2
}

func value(g []float64, t float64) (v float64) {
	for k := len(g) - 1; k >= 0; k-- {
		v = v*t + g[k]
	}
	return v
}

func valueAndSlope(g []float64, t float64) (v, slope float64) {
	for k := len(g) - 1; k >= 0; k-- {
		v, slope = v*t+g[k], slope*t+v
	}
	return v, slope
}

// tail returns Σ |g_k| after the constant term.
func tail(g []float64) (sum float64) {
	for _, c := range g[1:] {
		sum += math.Abs(c)
	}
	return sum
}

// curvature bounds |g″| on [-1, 1].
func curvature(g []float64) (sum float64) {
	for k, c := range g {
		sum += float64(k*(k-1)) * math.Abs(c)
	}
	return sum
}
