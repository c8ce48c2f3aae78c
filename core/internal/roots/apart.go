package roots

import (
	"math"
	"slices"

	"uvgcd/core/internal/clarity"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// Among ill-conditioned roots the lowest links join roots that only lie close. A true
// multiple root is still told from them: the link that leads out of its cluster lies
// far above those inside it.

// eachApart calls visit for each cluster within a distance whose next link is some
// times higher than its own, from the inside out. That ratio may depend on its multiplicity.
func (c *clusters[T]) eachApart(distance float64, ratio func(m int) float64, visit func(cluster int)) {
	consider := func(i int, outer float64) {
		g := c.groups[i]
		if g.count > 1 && g.level <= estimateError*distance && outer > ratio(g.count)*max(g.level/estimateError, scalar.Eps*c.unit) {
			visit(i)
		}
	}
	for c.restart(); c.joined < len(c.links); c.join() {
		l := c.links[c.joined]
		if i, j := c.find(l.from), c.find(l.to); i != j {
			consider(i, l.level)
			consider(j, l.level)
		} else if !c.groups[i].real {
			consider(i, l.level)
		}
	}
	for i, g := range c.groups {
		if g.parent == i {
			consider(i, math.Inf(1))
		}
	}
}

// proposeApart returns the largest clusters that are likely to pass the local test, as multiple
// roots, in ws.Keep. Near one of multiplicity m the level grows like the m-th power of the radius.
func (c *clusters[T]) proposeApart(distance float64) []root {
	taken := work.Make[root](&c.ws.Keep, len(c.simple)) // each at one of its simple roots
	halfwayOverMove := func(m int) float64 { return math.Pow(0.5/clarity.MoveShare, float64(m)) }
	c.eachApart(distance, halfwayOverMove, func(i int) {
		for j := range taken {
			if c.find(j) == i {
				taken[j] = root{}
			}
		}
		taken[i] = c.merged(i)
	})
	return slices.DeleteFunc(taken, func(r root) bool { return r.M == 0 })
}

// linkedRoots returns the simple roots that have a link within a distance, in ws.Temp.
func (c *clusters[T]) linkedRoots(distance float64) []root {
	roots := work.Make[root](&c.ws.Temp, len(c.simple))
	for _, l := range c.links {
		if l.level <= estimateError*distance {
			roots[l.from], roots[l.to] = c.simple[l.from], c.simple[l.to]
		}
	}
	return slices.DeleteFunc(roots, func(r root) bool { return r.M == 0 })
}
