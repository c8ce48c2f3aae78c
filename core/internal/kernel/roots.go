package kernel

// A Vector has one number for each point of a block.
type Vector [Lanes]float64

// A Block is up to Lanes points. The kernels compute on the lanes from N on
// too, or not, as is fastest, and whatever these hold affects no other lane.
type Block struct {
	Re, Im *Vector
	N      int
}

// registerLanes returns how many points one call of the assembly takes.
func registerLanes() int {
	if active == AVX512 {
		return Lanes
	}
	return Lanes / 2
}

// A Term is a coefficient, its modulus, and what it lacks of twice the precision.
type Term struct{ Re, Im, Size, ReLo, ImLo float64 }

// Horner is the state of Horner's rule for Gain·f on a block of points z. Each
// method that takes coefficients takes the highest first, and goes on from the
// present state if resume is set, and else from zero.
type Horner struct {
	Gain             Vector    // a power of two
	Value, Slope     [2]Vector // the real and imaginary parts of f(z) and f'(z)
	ValueLo, SlopeLo [2]Vector // what they lack of twice the precision
	Terms            Vector    // Σ |f_j|·|z|^j
	Scales           Vector    // Σ s_j·|z|^j
	Share            Vector    // Σ (s_j·|z|^j)² / Scales², which cannot overflow as the sum itself can
	modulus          Vector    // |z|, for the assembly
}

// Plain computes Value, Slope and Terms, and clears the low parts.
func (h *Horner) Plain(z Block, f []Term, resume bool) {
	switch hot {
	case Portable:
		h.plainPortable(z, f, resume)
	case NEON:
		h.hornerNEON(z, f, resume, false)
	default:
		for i := 0; i < z.N; i += registerLanes() {
			horner(&h.Gain[i], &z.Re[i], &z.Im[i], &f[0].Re, len(f), resume)
		}
	}
}

// Twice is Plain in twice the precision.
func (h *Horner) Twice(z Block, f []Term, resume bool) {
	switch hot {
	case Portable:
		h.twicePortable(z, f, resume)
	case NEON:
		h.hornerNEON(z, f, resume, true)
	default:
		for i := 0; i < z.N; i += registerLanes() {
			hornerTwice(&h.Gain[i], &z.Re[i], &z.Im[i], &f[0].Re, len(f), resume)
		}
	}
}

// Reach computes Scales and Share, for s ≥ 0.
func (h *Horner) Reach(z Block, s []float64, resume bool) {
	if active == Portable {
		h.reachPortable(z, s, resume)
		return
	}
	for i := 0; i < z.N; i += registerLanes() {
		reach(&h.Gain[i], &z.Re[i], &z.Im[i], &s[0], len(s), resume)
	}
}

// AberthStep moves each z, at which h has been computed, by
//
//	-f(z) / (f'(z) - f(z)·Σ 1/(z - w)),
//
// where w runs over the points (re, im) that differ from z, and the sum is good
// to about four digits. The block may be part of those points. A z stays if
// |f(z)| ≤ noise·Terms, or if it would leave the range of doubles.
//
// The result has a bit set for each z that needs another step: it moved by more
// than its rounding, and by so much that its relative error may be above goal.
// A relative step δ leaves at most about δ²·‖(1, z/(z - w), ...)‖₂.
func (h *Horner) AberthStep(z Block, re, im []float64, noise, goal float64) (moving uint8) {
	im = im[:len(re)]
	if active == Portable {
		return h.aberthStepPortable(z, re, im, noise, goal)
	}
	for i := 0; i < z.N; i += registerLanes() {
		moving |= aberthStep(&h.Gain[i], &z.Re[i], &z.Im[i], &re[0], &im[0], len(re), noise, goal) << i
	}
	return moving & (1<<z.N - 1)
}

// A Combination is a·x + b·y + power·w, for a = AHi + ALo and a power of two.
type Combination struct{ AHi, ALo, B, Power float64 }

// Twice sets n entries of out to the combination, in twice the precision, and
// returns the sum of their moduli. Entry i of each operand is the sum of its
// elements i and toLo+i. It may go on to a padded count, and out overlaps no other operand.
func (c Combination) Twice(out, x, y, w []float64, toLo, n int) float64 {
	if active == Portable {
		return c.twicePortable(out, x, y, w, toLo, n)
	}
	n = Pad[float64](n)
	_, _, _, _ = out[toLo+n-1], x[toLo+n-1], y[toLo+n-1], w[toLo+n-1]
	return combineTwice(&out[0], &x[0], &y[0], &w[0], toLo, n, c.AHi, c.ALo, c.B, c.Power)
}
