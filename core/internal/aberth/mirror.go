package aberth

import (
	"math"

	"uvgcd/core/internal/kernel"
)

// The roots of a real polynomial are symmetric, so one point of a conjugate pair can take the steps
// of both. A pair cannot converge to real roots, whose number is unknown. So one that has not settled
// after some sweeps is released, and its two points go on by themselves.

const (
	// Below this degree, the last sweeps have so few points that pairs save nothing.
	leastMirrored = 4 * kernel.Lanes
	// Nearly all simple roots off the real axis settle within so many plain sweeps. In
	// twice the precision they take one, unless they are ill-conditioned.
	mirroredSweeps = 12
)

// startInPairs spreads points over a circle in conjugate pairs, and returns the index of the one
// that is left over, if any. Their angles are shifted by a phase from -1 to 1.
func (it *iteration) startInPairs(from, to int, radius, phase float64) int {
	for j, spacing := 0.5+phase/4, 2*math.Pi/float64(to-from); from+1 < to; from, j = from+2, j+1 {
		sin, cos := math.Sincos(j * spacing)
		it.re[from], it.im[from] = radius*cos, radius*sin
		it.link(from, int32(from+1))
		it.mirror(from)
	}
	if from < to {
		it.link(from, -1)
	}
	return from
}

func (it *iteration) link(i int, mate int32) {
	it.mates[i] = mate
	if mate >= 0 {
		it.mates[mate] = int32(i)
	}
}

func (it *iteration) mirror(i int) { it.re[it.mates[i]], it.im[it.mates[i]] = it.re[i], -it.im[i] }

// convergeInPairs sweeps over one point of each pair, and releases the pairs that do not settle. It brings
// the single points to the front, and returns their number. Those wait until then, since one that
// reached a root would not repel the pair that heads for its conjugate.
func (it *iteration) convergeInPairs(p precision, noise, aim float64) (active int) {
	for i := range it.mates {
		if int(it.mates[i]) > i {
			it.swap(i, active)
			active++
		}
	}
	for sweep, isLast := 1, false; active > 0 && !isLast; sweep++ {
		isLast = sweep == mirroredSweeps || p == twice || active <= kernel.Lanes
		for at := 0; at < active; at += kernel.Lanes {
			whole := it.block(at, active)
			re, im := *whole.Re, *whole.Im
			it.step(at, active, p, noise, aim)
			copy(whole.Re[whole.N:], re[whole.N:]) // the kernel may move the lanes past the block's end too
			copy(whole.Im[whole.N:], im[whole.N:])
			for i := at; i < min(at+kernel.Lanes, active); i++ {
				// A mate that is about to be released stays a step behind, which breaks the symmetry.
				if !isLast || !it.isMoving(i) {
					it.mirror(i)
				}
			}
		}
		active = it.gather(active)
	}
	for i, mate := range it.mates[:active] {
		it.mates[i], it.mates[mate] = -1, -1
	}
	for i := active; i < len(it.mates); i++ {
		if it.mates[i] < 0 {
			it.swap(i, active)
			active++
		}
	}
	return active
}
