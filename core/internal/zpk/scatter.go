package zpk

import (
	"math"
	"slices"

	"uvgcd/core/internal/ratio"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// Rounding scatters a root of higher multiplicity than this over half its size.
const highestScattered = 32

// A Scatter says which roots count as one repeated root. An error of η scatters a root of
// multiplicity m by η^(1/m), but moves the mean μ by only about η. So m roots count as μ if
// ∏(y - (z_i - μ)/|μ|) differs from y^m by at most Tol in each coefficient.
type Scatter struct {
	Tol float64
	// If Change is positive, putting μ in their place may change the response only by that share,
	// unless rounding explains their scatter: that of the coefficients which they are the roots of,
	// or that of a model's matrices, which Perturbed then moves.
	Change    float64
	Time      ratio.Time
	Rounding  float64
	Perturbed func() *Model
}

func (s Scatter) admits(ws *work.Space, roots []complex128, mean complex128, output int) bool {
	size := scalar.Abs(mean)
	product := append(make([]complex128, 0, highestScattered+1), 1)
	for _, z := range roots {
		product = append(product, 0)
		if z != mean {
			MultiplyLinear(product, scalar.Div(z-mean, complex(size, 0)))
		}
	}
	change, rounding, keepsResponse := s.Change, math.Ldexp(ratio.TimesErrors*s.Rounding, len(roots)), true
	for j, c := range product[1:] {
		change *= min(s.Time.Distance(mean)/size, 1)
		if j > 0 && !(scalar.Abs(c) <= s.Tol) {
			return false
		}
		keepsResponse = keepsResponse && (j == 0 || c == 0 || scalar.Abs(c) <= change+rounding)
	}
	return s.Change == 0 || keepsResponse || s.Perturbed != nil && isScattered(ws, roots, mean, s.Perturbed().list(output))
}

// isScattered reports whether a perturbation moves one of m roots by about the gap between them, 2/m of their spread.
func isScattered(ws *work.Space, roots []complex128, mean complex128, moved []complex128) bool {
	var spread, shift float64
	for _, z := range roots {
		spread, shift = max(spread, scalar.Abs(z-mean)), max(shift, Shift(ws, z, moved))
	}
	return shift*float64(len(roots)) >= 2*spread
}

func (m *Model) list(output int) []complex128 {
	if output == ofPoles {
		return m.Poles
	}
	return m.Zeros[output]
}

// MultiplyLinear multiplies a series in w by 1 - root·w.
func MultiplyLinear(series []complex128, root complex128) {
	for j := len(series) - 1; j > 0; j-- {
		series[j] -= root * series[j-1]
	}
}

// repeats returns groups of the roots that are left, each as large as the Scatter admits.
// A conjugate pair within gap of the real axis is a group too.
func (l *list) repeats(ws *work.Space, s Scatter, gap func(complex128) float64) (groups []group) {
	taken := slices.Clone(l.gone)
	for seed, z := range l.roots {
		if taken[seed] || !l.leads(seed) {
			continue
		}
		best := group{z, []int{seed}}
		if l.isPaired(&best) && imag(z) <= gap(z) {
			best = group{complex(real(z), 0), []int{seed, l.mirror[seed]}}
		}
		near := l.nearest(ws, seed, taken)
		var roots []complex128
		var offsets, squares complex128
		for m, i := range near {
			roots = append(roots, l.roots[i])
			if l.roots[i] != z {
				offset := scalar.Div(l.roots[i]-z, z)
				offsets, squares = offsets+offset, squares+offset*offset
			}
			// The first coefficient that counts is half the sum of the squared offsets from the mean.
			shift := scalar.Scale(offsets, 1/float64(m+1))
			if m == 0 || !(scalar.Abs(squares-offsets*shift) <= 4*s.Tol*scalar.Abs2(1+shift)+scalar.Eps) {
				continue
			}
			g, isSymmetric := l.around(z+z*shift, near[:m+1])
			if isSymmetric && s.admits(ws, roots, g.centre, l.output) {
				best = g
			}
			ws.Tick(10 * m * m)
		}
		for _, i := range best.members {
			taken[i] = true
			if l.mirror != nil {
				taken[l.mirror[i]] = true
			}
		}
		groups = append(groups, best)
	}
	return groups
}

// around returns some roots as a group. In a real model they must lie above the real axis, or be their own conjugates.
func (l *list) around(mean complex128, members []int) (g group, ok bool) {
	if l.mirror == nil || !slices.ContainsFunc(members, func(i int) bool { return imag(l.roots[i]) <= 0 }) {
		return group{mean, members}, true
	}
	lacksMirror := func(i int) bool { return !slices.Contains(members, l.mirror[i]) }
	return group{complex(real(mean), 0), members}, !slices.ContainsFunc(members, lacksMirror)
}

// nearest returns a root and its nearest neighbours that are not taken, nearest first.
func (l *list) nearest(ws *work.Space, seed int, taken []bool) []int {
	near, distances := []int{seed}, []float64{-1}
	limit := 2 * scalar.Abs(l.roots[seed])
	for i, z := range l.roots {
		offset := z - l.roots[seed]
		if taken[i] || i == seed || max(math.Abs(real(offset)), math.Abs(imag(offset))) > limit {
			continue
		}
		distance := scalar.Abs(offset)
		at, _ := slices.BinarySearch(distances, distance)
		near, distances = slices.Insert(near, at, i), slices.Insert(distances, at, distance)
		if len(near) > highestScattered {
			near, distances = near[:highestScattered], distances[:highestScattered]
			limit = distances[highestScattered-1]
		}
	}
	ws.Tick(20 * len(l.roots))
	return near
}

// Residues cancel each other by about this factor where no zero is within so many times their poles' spread.
const zerosApart = 100

// Gather returns the poles with each scattered one made whole. But it leaves those that have
// one of the given zeros among them, and so are modes with residues of their own.
func Gather(ws *work.Space, poles, zeros []complex128, s Scatter) []complex128 {
	l := newList(poles, IsReal(poles), ofPoles)
	for _, g := range l.repeats(ws, s, func(complex128) float64 { return 0 }) {
		var spread float64
		for _, i := range g.members {
			spread = max(spread, scalar.Abs(poles[i]-g.centre))
		}
		if spread > 0 && !slices.ContainsFunc(zeros, func(z complex128) bool { return scalar.Abs(z-g.centre) < zerosApart*spread }) {
			l.collapse(&g)
		}
		ws.Tick(20 * len(zeros))
	}
	return l.roots
}
