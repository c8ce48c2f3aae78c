package exact

import (
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// An iterate closes in on a cluster of m by (m-1)/(m+1) a sweep, until doubles see
// no more of it. That takes under twenty sweeps. The next round finishes what this cuts short.
const maxSweeps = 50

// advance moves the unsettled nodes to roots of the secular equation, by Aberth's iteration.
func (s *isolator) advance() {
	defer s.ws.Temp.Release(s.ws.Temp.Mark())
	moving := work.Raw[int](&s.ws.Temp, len(s.nodes))[:0]
	for i := range s.nodes {
		b := &s.nodes[i]
		b.offset = (scaled{})
		if b.settling {
			// The turn breaks the symmetry that would hold real nodes on the axis.
			b.offset = b.a.mul(scaled{m: 1 + 0.125i}).shifted(min(0, b.gap-b.a.size()))
			moving = append(moving, i)
		}
	}
	for sweep, busy := 0, true; busy && sweep < maxSweeps; sweep++ {
		busy = false
		for _, i := range moving {
			if b := &s.nodes[i]; b.settling {
				b.settling, busy = s.step(i), true
			}
		}
	}
	for _, i := range moving {
		s.move(i, s.nodes[i].offset)
	}
}

// sums are taken at x = b_i + offset_i, over the other nodes b_j and their iterates x_j.
type sums struct {
	value, slope scaled // R = Σ a_j/(x - b_j), and -R'
	terms        scaled // the sum of the moduli in R
	pull         scaled // Σ 1/(x - b_j) - 1/(x - x_j)
}

// step moves one iterate, and reports whether it needs another step. With d its
// offset, f is ∏(x - b_j) over the other nodes, times a multiple of F = a_i + d·(R - 1).
func (s *isolator) step(i int) (again bool) {
	b := &s.nodes[i]
	sum, ok := s.sums(i)
	if !ok {
		return false
	}
	d, less := b.offset, sum.value.sub(scaled{m: 1})
	value := b.a.add(d.mul(less))
	noise := b.a.abs().add(d.abs().mul(sum.terms.add(scaled{m: 1})))
	below := less.sub(d.mul(sum.slope)).add(value.mul(sum.pull))
	if value.size() < noise.size()-50 || below.m == 0 {
		return false
	}
	change := value.div(below)
	b.offset = d.sub(change)
	return change.size() > max(b.offset.size(), b.length())-gridBits
}

// sums returns the sums for iterate i, unless it has met another node or iterate.
func (s *isolator) sums(i int) (sum sums, ok bool) {
	b := &s.nodes[i]
	var value, slope, pull complex128
	var terms float64
	plain, resolution := b.hi.e|b.offset.e == 0, b.resolution()
	for j := range s.nodes {
		c := &s.nodes[j]
		if d := b.minus(c); plain && c.hi.e|c.a.e|c.offset.e == 0 && scalar.Abs2(d) > resolution {
			d += b.offset.m
			w := reciprocal(d)
			term := c.a.m * w
			value, slope, terms = value+term, slope+term*w, terms+abs1(term)
			if c.offset.m != 0 {
				pull += w - reciprocal(d-c.offset.m)
			}
		} else if j != i {
			toNode := s.difference(i, j).add(b.offset)
			toIterate := toNode.sub(c.offset)
			if toNode.m == 0 || toIterate.m == 0 {
				return sum, false
			}
			term := c.a.div(toNode)
			sum = sums{
				sum.value.add(term), sum.slope.add(term.div(toNode)),
				sum.terms.add(term.abs()), sum.pull.sub(c.offset.div(toNode.mul(toIterate))),
			}
			s.ws.Tick(300)
		}
	}
	s.ws.Tick(40 * len(s.nodes))
	if !scalar.IsFinite(value + slope + pull) {
		return sum, false
	}
	return sums{
		sum.value.add(scale(value, 0)), sum.slope.add(scale(slope, 0)),
		sum.terms.add(scale(complex(terms, 0), 0)), sum.pull.add(scale(pull, 0)),
	}, true
}
