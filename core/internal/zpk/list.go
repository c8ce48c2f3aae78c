// Package zpk works on a model's zeros and poles themselves. It cancels those that
// coincide, and gathers the scatter that rounding makes of a repeated root.
package zpk

import (
	"math/cmplx"
	"slices"

	"uvgcd/core/internal/scalar"
)

// IsReal reports whether the roots of each list come in exactly conjugate pairs.
func IsReal(lists ...[]complex128) bool {
	return !slices.ContainsFunc(lists, func(roots []complex128) bool { return slices.Contains(mirrors(roots), -1) })
}

// mirrors returns the index of each root's conjugate, or -1. A real root is its own.
func mirrors(roots []complex128) []int {
	mirror, waiting := make([]int, len(roots)), map[complex128][]int{}
	for i, z := range roots {
		others := waiting[cmplx.Conj(z)]
		switch last := len(others) - 1; {
		case imag(z) == 0:
			mirror[i] = i
		case last >= 0:
			mirror[i], mirror[others[last]], waiting[cmplx.Conj(z)] = others[last], i, others[:last]
		default:
			mirror[i], waiting[z] = -1, append(waiting[z], i)
		}
	}
	return mirror
}

// A list is one polynomial's roots, some of which have been cancelled.
type list struct {
	roots  []complex128
	gone   []bool
	mirror []int // nil unless the model is real
	output int   // whose zeros they are, or ofPoles
}

const ofPoles = -1

func newList(roots []complex128, isReal bool, output int) *list {
	l := &list{roots: slices.Clone(roots), gone: make([]bool, len(roots)), output: output}
	if isReal {
		l.mirror = mirrors(roots)
	}
	return l
}

// A group is roots that count as copies of one. In a real model none lies below the
// real axis, and one above it stands for its conjugates too.
type group struct {
	centre  complex128
	members []int
}

func (l *list) isPaired(g *group) bool { return l.mirror != nil && imag(g.centre) != 0 }

// leads reports whether a root is left, and is not stood for by its conjugate.
func (l *list) leads(i int) bool { return !l.gone[i] && (l.mirror == nil || imag(l.roots[i]) >= 0) }

// singles returns a group for each root.
func (l *list) singles() (groups []group) {
	for i, z := range l.roots {
		if l.leads(i) {
			groups = append(groups, group{z, []int{i}})
		}
	}
	return groups
}

// collapse moves a group's roots to its centre.
func (l *list) collapse(g *group) {
	for _, i := range g.members {
		if l.isPaired(g) {
			l.roots[l.mirror[i]] = scalar.Conj(g.centre)
		}
		l.roots[i] = g.centre
	}
}

// take cancels one copy from a group, whose other roots then lie at its centre.
func (l *list) take(g *group) {
	l.collapse(g)
	i := g.members[0]
	if l.isPaired(g) {
		l.gone[l.mirror[i]] = true
	}
	l.gone[i], g.members = true, g.members[1:]
}

// list returns the roots that are gone, or those that are not, in their order.
func (l *list) list(gone bool) []complex128 {
	roots := []complex128{}
	for i, z := range l.roots {
		if l.gone[i] == gone {
			roots = append(roots, z)
		}
	}
	return roots
}
