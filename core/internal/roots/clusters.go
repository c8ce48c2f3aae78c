package roots

import (
	"cmp"
	"math"
	"slices"

	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// clusters proposes structures from the simple roots of f.
//
// Making x a root takes the distance |f(x)| / reach(x), its level. Two roots can
// meet only at a distance above the level of some point on every path between them. So the
// roots are linked by a spanning tree of neighbours, each link has the level of
// its midpoint, and the lowest links propose the clusters that merge first.
type clusters[T scalar.Number] struct {
	*data[T]
	simple []root // sorted by real part
	links  []link // lowest first; nil until two roots come within reach

	// The clusters of the links so far, as a forest over the simple roots.
	groups []group
	joined int // how many links
	degree int // of the structure
	out    []root
}

// A link joins two simple roots, or one with its conjugate if from == to.
type link struct {
	from, to int
	level    float64
	degree   int     // of the structure that it makes together with all lower links
	least    float64 // an estimate from below of that structure's distance
	skipped  bool    // whether that structure is not worth a try
	triple   bool    // whether that has a multiplicity above 2
}

// A group is a cluster if it is its own parent.
type group struct {
	parent int
	count  int        // of its roots, with their conjugates if it is real
	sum    complex128 // of those
	real   bool       // whether it is its own mirror image
	level  float64    // of its highest link
}

// A midpoint lies higher than the saddle point nearby, and first-order moves fall short
// of the true ones, by up to a factor of 2. Estimates count as so much lower.
const estimateError = 4

func (c *clusters[T]) reset(d *data[T], simple []root) { c.data, c.simple, c.links = d, simple, nil }

// speed returns how far a root moves for each unit of distance, to first order.
func (c *clusters[T]) speed(r root) float64 { return r.Condition * c.kind.Size(r.Z) }

// meeting returns the distance at which two roots meet, by their first-order
// moves: that is when the lesser move is a quarter of the gap.
func meeting(gap, speedA, speedB float64) float64 {
	if level := gap / (4 * min(speedA, speedB)); level > 0 {
		return level
	}
	return 0
}

// isolated reports whether no two roots meet within a distance.
func (c *clusters[T]) isolated(distance float64) bool {
	for i, a := range c.simple {
		own := c.speed(a)
		radius := 4 * distance * own
		if basis.Paired[T](a.Z) && !(2*imag(a.Z) > radius) {
			return false
		}
		for _, b := range c.simple[i+1:] {
			if real(b.Z)-real(a.Z) > radius {
				break
			}
			if c.ws.Tick(20); meeting(scalar.Abs(b.Z-a.Z), own, c.speed(b)) <= distance {
				return false
			}
		}
	}
	return true
}

// limit returns the highest degree that a structure within a distance can have.
func (c *clusters[T]) limit(distance float64) (k int) {
	if c.links == nil {
		if c.isolated(estimateError * distance) {
			return 0
		}
		c.link()
	}
	if l := c.lastWithin(distance); l != nil {
		return l.degree
	}
	return 0
}

// level returns that of the lowest link which makes a structure of degree k or more.
func (c *clusters[T]) level(k int) float64 {
	i, _ := slices.BinarySearchFunc(c.links, k, byDegree)
	return c.links[min(i, len(c.links)-1)].level
}

func byDegree(l link, k int) int { return l.degree - k }

func (c *clusters[T]) lastWithin(distance float64) *link {
	for i, l := range slices.Backward(c.links) {
		if l.level <= estimateError*distance {
			return &c.links[i]
		}
	}
	return nil
}

// mayOverlap reports whether the clusters within a distance can hide a finer
// structure. Pairs cannot.
func (c *clusters[T]) mayOverlap(distance float64) bool {
	l := c.lastWithin(distance)
	return l != nil && l.triple
}

// propose returns the multiple roots that the lowest links make, if they make a
// structure of degree k that may be within a distance. They are valid until the next call.
func (c *clusters[T]) propose(k int, distance float64) []root {
	last, found := slices.BinarySearchFunc(c.links, k, byDegree)
	if !found || c.links[last].skipped || c.links[last].least > estimateError*distance {
		return nil
	}
	for c.restart(); c.joined <= last; {
		c.join()
	}
	c.out = c.out[:0]
	for i, g := range c.groups {
		if g.parent == i && g.count > 1 {
			c.out = append(c.out, c.merged(i))
		}
	}
	return c.out
}

// merged returns cluster i as one root.
func (c *clusters[T]) merged(i int) root {
	g := c.groups[i]
	mean := scalar.Scale(g.sum, 1/float64(g.count))
	if !c.kind.Holds(mean) { // refinement takes relative steps
		mean = complex(scalar.Eps*scalar.Abs(c.simple[i].Z), 0)
	}
	return root{Z: mean, M: g.count}
}

func (c *clusters[T]) restart() {
	for i, r := range c.simple {
		c.groups[i] = group{parent: i, count: 1, sum: r.Z, real: !scalar.IsComplex[T]() && imag(r.Z) == 0}
	}
	c.joined, c.degree = 0, 0
	c.ws.Tick(50 * len(c.groups))
}

// find returns the cluster of simple root i.
func (c *clusters[T]) find(i int) int {
	for c.groups[i].parent != i {
		c.groups[i].parent = c.groups[c.groups[i].parent].parent
		i = c.groups[i].parent
	}
	return i
}

// repeats returns what a cluster adds to the degree of a structure.
func (c *clusters[T]) repeats(g *group) int {
	if g.real || scalar.IsComplex[T]() {
		return g.count - 1
	}
	return 2 * (g.count - 1)
}

func (g *group) addMirror() {
	if !g.real {
		g.count, g.sum, g.real = 2*g.count, complex(2*real(g.sum), 0), true
	}
}

// join takes the next link, and returns the cluster that has it.
func (c *clusters[T]) join() int {
	l := c.links[c.joined]
	c.joined++
	i, j := c.find(l.from), c.find(l.to)
	a, b := &c.groups[i], &c.groups[j]
	before := c.repeats(a)
	if i == j {
		a.addMirror()
	} else {
		before += c.repeats(b)
		if a.real || b.real {
			a.addMirror()
			b.addMirror()
		}
		a.count, a.sum, b.parent = a.count+b.count, a.sum+b.sum, i
	}
	if gain := c.repeats(a) - before; gain > 0 {
		c.degree, a.level = c.degree+gain, l.level
	}
	return i
}

// link finds the links, and what each of them makes.
func (c *clusters[T]) link() {
	n, keep := len(c.simple), &c.ws.Keep
	c.links, c.groups, c.out = work.Raw[link](keep, 2*n)[:0], work.Raw[group](keep, n), work.Raw[root](keep, n)
	mark := c.ws.Temp.Mark()
	c.span()
	c.linkConjugates()
	midpoints := work.Raw[complex128](&c.ws.Temp, len(c.links))
	for i, l := range c.links {
		a, b := c.ends(l)
		midpoints[i] = scalar.Scale(a.Z, 0.5) + scalar.Scale(b.Z, 0.5)
	}
	samples := basis.Evaluate(c.ws, c.kind, c.f, c.scales, midpoints)
	for i, l := range c.links {
		// Each estimate can be far too low: the first between two clusters, and
		// the second between a cluster and a lone root.
		a, b := c.ends(l)
		c.links[i].level = meeting(scalar.Abs(a.Z-b.Z), c.speed(a), c.speed(b))
		if level := scalar.Abs(samples[i].Value) / samples[i].Reach; level > c.links[i].level {
			c.links[i].level = level
		}
	}
	c.ws.Temp.Release(mark)
	slices.SortStableFunc(c.links, func(a, b link) int { return cmp.Compare(a.level, b.level) })
	c.accumulate()
}

func (c *clusters[T]) ends(l link) (a, b root) {
	a, b = c.simple[l.from], c.simple[l.to]
	if l.from == l.to {
		b.Z = scalar.Conj(b.Z)
	}
	return a, b
}

// accumulate sets what each link makes together with all lower ones.
func (c *clusters[T]) accumulate() {
	triple := false
	c.restart()
	for i := range c.links {
		triple = c.groups[c.join()].count > 2 || triple
		l := &c.links[i]
		l.degree, l.triple, l.least = c.degree, triple, 0
		for j, g := range c.groups { // separate clusters take separate changes
			if g.parent == j {
				l.least += g.level * g.level
			}
		}
		l.least = math.Sqrt(l.least)
		c.ws.Tick(2 * len(c.groups))
	}
	c.thin()
}

// Where the levels rise evenly, no structure stands out from its neighbours, and
// degrees within one part in so many of one that is tried are skipped. That leaves O(log n).
const resolution = 12

// thin marks the structures to skip, whatever the tolerance.
func (c *clusters[T]) thin() {
	tried := 0
	for i := range c.links {
		l := &c.links[i]
		next, _ := slices.BinarySearchFunc(c.links, l.degree+1, byDegree)
		l.skipped = l.degree-tried <= l.degree/resolution && next < len(c.links) && c.links[next].level < estimateError*l.level
		if !l.skipped {
			tried = l.degree
		}
	}
}

// span links the roots by the shortest spanning tree, with Prim's algorithm.
func (c *clusters[T]) span() {
	type outsider struct {
		root, nearest int
		gap           float64
	}
	outside := work.Raw[outsider](&c.ws.Temp, len(c.simple)-1)
	for i := range outside {
		outside[i] = outsider{i + 1, 0, math.Inf(1)}
	}
	for newest := 0; len(outside) > 0; outside = outside[1:] {
		next := 0
		for i := range outside {
			o := &outside[i]
			if gap := scalar.Abs(c.simple[o.root].Z - c.simple[newest].Z); gap < o.gap {
				o.nearest, o.gap = newest, gap
			}
			if o.gap < outside[next].gap {
				next = i
			}
		}
		c.links = append(c.links, link{from: outside[next].nearest, to: outside[next].root})
		newest, outside[next] = outside[next].root, outside[0]
		c.ws.Tick(10 * len(outside))
	}
}

// linkConjugates links each pair that has no other root between, as is so for the tree's links.
func (c *clusters[T]) linkConjugates() {
	for i, a := range c.simple {
		between := func(b root) bool { return b.Z != a.Z && scalar.Abs(b.Z-complex(real(a.Z), 0)) < imag(a.Z) }
		if basis.Paired[T](a.Z) && !slices.ContainsFunc(c.simple, between) {
			c.links = append(c.links, link{from: i, to: i})
		}
		c.ws.Tick(10 * len(c.simple))
	}
}
