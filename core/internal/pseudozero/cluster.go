package pseudozero

import (
	"cmp"
	"math"
	"slices"

	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// A cluster is a node of the single-linkage tree of some points. The points
// themselves come first, and every cluster comes before its parent.
type cluster struct {
	parent      int
	first, size int     // its stretch of the order in which every cluster is contiguous
	link        float64 // the squared gap between its two parts
}

type edge struct {
	from, to int
	square   float64
}

// spanningTree returns the edges of the points' minimum spanning tree, shortest
// first, in ws.Temp. It is Prim's algorithm.
func spanningTree(ws *work.Space, points []complex128) []edge {
	edges, outside := work.Raw[edge](&ws.Temp, len(points)-1), work.Clone(&ws.Temp, points[1:])
	for j := range edges {
		edges[j] = edge{to: j + 1, square: math.Inf(1)}
	}
	for open, last := len(edges), 0; open > 0; open-- {
		z, best, least := points[last], 0, math.Inf(1)
		for j, y := range outside[:open] {
			e := &edges[j]
			if d := scalar.Abs2(y - z); d < e.square {
				e.from, e.square = last, d
			}
			if e.square < least {
				best, least = j, e.square
			}
		}
		last, edges[best], edges[open-1], outside[best] = edges[best].to, edges[open-1], edges[best], outside[open-1]
		ws.Tick(5 * open)
	}
	slices.SortFunc(edges, func(a, b edge) int { return cmp.Or(cmp.Compare(a.square, b.square), a.to-b.to) })
	return edges
}

// clusters returns the tree, in ws.Temp.
func clusters(ws *work.Space, points []complex128) []cluster {
	n := len(points)
	tree, top := work.Make[cluster](&ws.Temp, 2*n-1), work.Raw[int](&ws.Temp, 2*n-1)
	for i := range tree {
		tree[i].size, top[i] = 1, i
	}
	find := func(i int) int {
		for ; top[i] != i; i = top[i] {
			top[i] = top[top[i]]
		}
		return i
	}
	for i, e := range spanningTree(ws, points) {
		a, b, parent := find(e.from), find(e.to), n+i
		tree[parent] = cluster{parent: parent, size: tree[a].size + tree[b].size, link: e.square}
		tree[a].parent, tree[b].parent, tree[b].first = parent, parent, tree[a].size
		top[a], top[b] = parent, parent
	}
	for i := len(tree) - 2; i >= 0; i-- {
		tree[i].first += tree[tree[i].parent].first
	}
	return tree
}
