package exact

import (
	"math"
	"slices"

	"uvgcd/core/internal/scalar"
)

// The numbers here are computed in balls, with twice the precision each time until all can be rounded.
const firstPrecision = 128

// underflow is a size at which any number rounds to 0. It ends the doubling for a number that is 0.
const underflow = -1076

// doubles rounds balls, if they are all small enough to tell.
func (a *arithmetic) doubles(balls []ball, areReal bool) (rounded []complex128, ok bool) {
	rounded = make([]complex128, len(balls))
	for k := range balls {
		x := &balls[k]
		if max(x.size(), x.radius.size())+1 < underflow {
			continue
		}
		parts, ok := a.rounded(x, areReal)
		if !ok {
			return nil, false
		}
		rounded[k] = complex(real(parts[0].in(0))+0, real(parts[1].in(0))+0)
	}
	return rounded, true
}

// divideSeries sets top to top/bottom, as power series, unless bottom's first term comes near 0.
func (a *arithmetic) divideSeries(top, bottom []ball) (ok bool) {
	return a.divide(top, bottom, true)
}

// divide is divideSeries. Unless it propagates the radii, each holds only the error of its own step.
func (a *arithmetic) divide(top, bottom []ball, propagates bool) (ok bool) {
	inverse, minus := &a.factors[0], &a.factors[1]
	if !a.inverse(inverse, &bottom[0]) {
		return false
	}
	modulus := inverse.modulus()
	for k := range top {
		a.step(&top[k], &top[k], inverse, modulus, &ball{})
		if minus.set(&top[k]).neg(); !propagates {
			minus.radius = scaled{}
		}
		for j := 1; j < min(len(bottom), len(top)-k); j++ {
			if c := &bottom[j]; c.size() != nothing || c.radius.m != 0 {
				a.mulAdd(&top[k+j], c, minus, &top[k+j])
			}
		}
	}
	return true
}

// A decay bounds the terms of a series g: |g_k| ≤ height·rate^k.
type decay struct{ height, rate scaled }

// A stable recurrence has most often died out after so many terms.
const transient = 512

// responseDecay bounds g = bottom_0/bottom up to so many terms, if the precision is enough.
func (a *arithmetic) responseDecay(bottom []ball, count int) (d decay, ok bool) {
	response := func(count int) []ball {
		g := make([]ball, count)
		g[0].set(&bottom[0])
		a.divide(g, bottom, false)
		return g
	}
	if count > 2*(transient+len(bottom)) {
		// Cutting g short is an error in the next steps, of at most Σ |bottom_j/bottom_0| times each term that is cut.
		g, gain := response(transient+len(bottom)), scaled{}
		for j := range bottom {
			gain = gain.add(bottom[j].modulus().div(bottom[0].modulus()))
		}
		for k := transient; k < len(g); k++ {
			g[k] = ball{radius: g[k].modulus().mul(gain)}
		}
		if d, ok = decayAt(g, twoTo(0)); ok {
			return d, true
		}
	}
	// Any rate is valid. The mean one up to the later terms keeps the height low.
	g, slope := response(count), math.Inf(-1)
	for k := count / 2; k < count; k++ {
		if size := g[k].size(); size != nothing {
			slope = max(slope, float64(size)/float64(k))
		}
	}
	if math.IsInf(slope, -1) {
		slope = 0
	}
	return decayAt(g, scale(complex(math.Exp2(slope-math.Floor(slope)), 0), int(math.Floor(slope))))
}

// decayAt takes the computed response, which is g·(1 + e), with the errors e of its steps as its radii.
// If Σ |e_k|/rate^k ≤ 1/2, then twice its height serves for g.
func decayAt(response []ball, rate scaled) (d decay, ok bool) {
	power, errors, height := twoTo(0), scaled{}, 0
	for k := range response {
		height, errors = max(height, response[k].size()-power.size()), errors.add(response[k].radius.div(power))
		power = power.mul(rate)
	}
	return decay{twoTo(height + 5), rate}, errors.size() < -1 // the sizes leave 3 bits open, and 1 covers rounding
}

// divideLong is divideSeries for exact terms. Propagated radii grow geometrically, even where the
// errors die out. But the quotient's error is g times the errors of the steps, and d bounds g.
func (a *arithmetic) divideLong(top, bottom []ball, d decay) {
	a.divide(top, bottom, false)
	var sum scaled
	for k := range top {
		sum = sum.mul(d.rate).add(top[k].radius)
		top[k].radius = sum.mul(d.height)
	}
}

// overOneDenominator returns polynomials with integer parts and the ratio num/den.
func overOneDenominator(ws *Space, num, den Poly) (top, bottom Poly) {
	if num.den().Cmp(den.den()) == 0 {
		return num, den
	}
	return num.times(ws, den.den(), &zero), den.times(ws, num.den(), &zero)
}

// Over so many terms, propagated radii seldom use up the first precision.
const shortSeries = 32

// Quotient returns the polynomial part of num/den, which is [0] for a proper ratio. A
// coefficient that is out of range is infinite or 0.
func Quotient(ws *Space, num, den Poly) []complex128 {
	count := num.Degree() - den.Degree() + 1
	if count <= 0 {
		return []complex128{0}
	}
	num, den = overOneDenominator(ws, num, den)
	// From the highest power down, it is the start of a quotient of power series.
	highest := func(f Poly, count int) []ball {
		series := make([]ball, count)
		for k := range series {
			c := f.coefficient(f.Degree() - k)
			series[k].set(&c)
		}
		return series
	}
	a, bottom := arithmetic{ws: ws}, highest(den, min(count, len(den.Re)))
	var response decay
	for precision, isBounded := firstPrecision, false; ; precision *= 2 {
		a.setPrecision(precision, 2*count)
		if count > shortSeries && !isBounded {
			if response, isBounded = a.responseDecay(bottom, count); !isBounded {
				continue
			}
		}
		series := highest(num, count)
		if isBounded {
			a.divideLong(series, bottom, response)
		} else {
			a.divideSeries(series, bottom)
		}
		if quotient, ok := a.doubles(series, num.IsReal() && den.IsReal()); ok {
			slices.Reverse(quotient)
			return quotient
		}
	}
}

// Poles returns the Roots of den, or if inverse is set, those of den(1/z). Then den(0) is not 0.
func Poles(ws *Space, den Poly, inverse bool) []Root {
	if inverse {
		den = den.reversed(ws)
	}
	return Roots(ws, den, false)
}

// Residues returns, for each of den's Poles p, the numerators of num/den over (x - p)^(j+1), or if
// inverse is set, over (1 - p·x)^(j+1). One that is out of range is infinite or 0.
func Residues(ws *Space, num, den Poly, poles []Root, inverse bool) [][]complex128 {
	num, den = overOneDenominator(ws, num, den)
	a, residues := arithmetic{ws: ws}, make([][]complex128, len(poles))
	var room []ball
	for i := range poles {
		r := &poles[i]
		if mirror := mirrorOf(poles, i); mirror >= 0 && num.IsReal() && den.IsReal() {
			for _, c := range residues[mirror] {
				residues[i] = append(residues[i], scalar.Conj(c)+0)
			}
			continue
		}
		pole := r.ball()
		room = append(room, make([]ball, max(3*r.Multiplicity-len(room), 0))...)
		for precision, ok := firstPrecision, false; !ok; precision *= 2 {
			a.setPrecision(precision, 3*r.Multiplicity)
			if precision > firstPrecision && pole.radius.m != 0 {
				a.polish(pole, r.factor.f)
			}
			residues[i], ok = a.residues(room, num, den, pole, r.Multiplicity, inverse)
		}
	}
	return residues
}

// mirrorOf returns an earlier pole that alone has the conjugate value, or -1.
func mirrorOf(poles []Root, i int) int {
	z, mirror := poles[i].Value, -1
	for j := i - 1; j >= 0 && real(poles[j].Value) == real(z) && imag(z) > 0; j-- {
		if poles[j].Value == scalar.Conj(z) {
			if mirror >= 0 {
				return -1
			}
			mirror = j
		}
	}
	return mirror
}

// residues returns one pole's numerators, if the precision is enough. It needs room for 3m balls.
func (a *arithmetic) residues(room []ball, num, den Poly, pole *ball, m int, inverse bool) ([]complex128, bool) {
	at := pole
	if inverse {
		at = new(ball)
		if !a.inverse(at, pole) {
			return nil, false
		}
	}
	top, bottom := room[:m], room[m:][:min(2*m, len(den.Re))]
	a.taylor(top, num, at)
	a.taylor(bottom, den, at)
	if !a.divideSeries(top, bottom[m:]) {
		return nil, false
	}
	slices.Reverse(top)
	if inverse { // 1 - p·x is -p·(x - 1/p)
		minus, power := new(ball).set(pole).neg(), point(scaled{m: 1})
		for j := range top {
			a.mulAdd(&top[j], &top[j], a.mulAdd(power, power, minus, &ball{}), &ball{})
		}
	}
	return a.doubles(top, num.IsReal() && den.IsReal() && pole.im.Sign() == 0)
}

// polish shrinks the ball round a root of f by Newton's iteration, as far as the precision allows.
// Some root lies within n·|f/f'| of any point, and no other root lies near the ball.
func (a *arithmetic) polish(root *ball, f Poly) {
	var series [2]ball
	z, degree := new(ball).set(root), scaled{m: complex(float64(f.Degree())*roundUp, 0)}
	for previous := unknown; ; {
		z.radius = scaled{}
		a.taylor(series[:], f, z)
		if !a.divideSeries(series[:1], series[1:]) {
			return
		}
		step := &series[0]
		radius := step.modulus().mul(degree)
		if radius.size() < root.radius.size() {
			root.set(z).radius = radius
		}
		if step.size() <= step.radius.size() || step.size() < z.size()-a.precision || step.size() >= previous {
			return
		}
		previous = step.size()
		a.addAt(z, z, step.neg(), z.size()-a.precision)
	}
}
