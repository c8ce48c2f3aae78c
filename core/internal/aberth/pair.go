package aberth

import (
	"math"
	"slices"

	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// PairUp makes the roots of a real polynomial exactly symmetric. Each is matched
// to the root nearest its conjugate, which is itself if it is real.
func PairUp(ws *work.Space, roots []complex128) {
	slices.SortFunc(roots, Compare)
	m := matching{work.Clone(&ws.Temp, roots), work.Make[bool](&ws.Temp, len(roots))}
	paired := roots[:0]
	for first := 0; first < len(m.roots); {
		if m.taken[first] {
			first++
			continue
		}
		// Follow the matches until one is mutual; each is closer than the last.
		i, j := first, m.nearest(ws, first)
		for steps := 0; i != j && steps < len(m.roots); steps++ {
			next := m.nearest(ws, j)
			if next == i {
				break
			}
			i, j = j, next
		}
		m.taken[i], m.taken[j] = true, true
		if z := m.roots[i]; i == j {
			paired = append(paired, complex(real(z), 0))
		} else {
			z += scalar.Scale(scalar.Conj(m.roots[j])-z, 0.5)
			paired = append(paired, complex(real(z), math.Abs(imag(z))), complex(real(z), -math.Abs(imag(z))))
		}
	}
}

// isPaired reports whether there is nothing to do, as is usual after a symmetric start.
func isPaired(roots []complex128) bool {
	for i := 0; i < len(roots); i++ {
		if z := roots[i]; imag(z) != 0 {
			i++
			if !(imag(z) > 0) || i == len(roots) || roots[i] != scalar.Conj(z) {
				return false
			}
		}
	}
	return true
}

// Compare orders numbers by real and then imaginary part.
func Compare(a, b complex128) int {
	switch {
	case real(a) < real(b) || real(a) == real(b) && imag(a) < imag(b):
		return -1
	case a == b:
		return 0
	}
	return 1
}

type matching struct {
	roots []complex128 // sorted by real part
	taken []bool
}

// nearest returns the free root nearest the conjugate of root i, by the larger
// of the differences in the two parts.
func (m *matching) nearest(ws *work.Space, i int) int {
	z := m.roots[i]
	best, least, seen := i, 2*math.Abs(imag(z)), 0
	for offset, open := 1, true; open; offset++ {
		open = false
		for _, j := range [...]int{i + offset, i - offset} {
			if j < 0 || j >= len(m.roots) {
				continue
			}
			if across := math.Abs(real(m.roots[j]) - real(z)); across < least {
				open, seen = true, seen+1
				if up := math.Abs(imag(m.roots[j]) + imag(z)); up < least && !m.taken[j] {
					best, least = j, max(across, up)
				}
			}
		}
	}
	ws.Tick(10 * seen)
	return best
}
