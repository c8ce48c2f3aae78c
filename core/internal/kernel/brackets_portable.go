package kernel

import (
	"math"

	"uvgcd/core/internal/scalar"
)

// valueIn returns the polynomial in one lane at x, and its derivative.
func valueIn(f []Vector, lane int, x float64) (value, slope float64) {
	for j := len(f) - 1; j >= 0; j-- {
		value, slope = value*x+f[j][lane], slope*x+value
	}
	return value, slope
}

func (p *Polynomials) hullPortable() {
	for i := range p.N {
		for j := 1; j < p.Degree; j++ {
			height, slope := p.Scales[j-1][i], math.Inf(-1)
			for k := j; k <= p.Degree; k++ {
				slope = max(slope, (p.Scales[k][i]-height)/float64(k-j+1))
			}
			p.Scales[j][i] = height + slope
		}
	}
}

func (p *Polynomials) normPortable() {
	for i := range p.N {
		var sum float64
		for j := range p.Degree + 1 {
			share := p.F[j][i] / p.Scales[j][i]
			sum += share * share
		}
		p.Norm[i] = math.Sqrt(sum)
	}
}

func (p *Polynomials) guardPortable(count int, distance float64) {
	for i := range p.N {
		for k := range count {
			x := p.Points[k][i]
			value, _ := valueIn(p.F[:p.Degree+1], i, x)
			change, _ := valueIn(p.Scales[:p.Degree+1], i, max(math.Abs(x), p.Least[i]))
			if !(math.Abs(value) > distance*p.Norm[i]*change) {
				p.Sure[i] = 0
			}
		}
	}
}

func (p *Polynomials) quadraticPortable(g *[3]Vector) {
	for i := range p.N {
		low, high, a, b, c := p.Points[0][i], p.Points[1][i], g[2][i], g[1][i], g[0][i]
		q := -(b + math.Copysign(math.Sqrt(max(b*b-4*a*c, 0)), b)) / 2
		x, y := min(max(q/a, low), high), low
		if q != 0 {
			y = min(max(c/q, low), high)
		}
		p.Points[1][i], p.Points[2][i], p.Points[3][i] = min(x, y), max(x, y), high
	}
}

func (p *Polynomials) bracketPortable(g []Vector, step, floor float64) {
	for i := range p.N {
		left := p.Points[0][i]
		atLeft, _ := valueIn(g, i, left)
		for k := range len(g) - 1 {
			right := p.Points[k+1][i]
			atRight, _ := valueIn(g, i, right)
			root, found, converged := left, uint64(math.MaxUint64), true
			switch {
			case atLeft < 0 && atRight > 0:
				root, converged = newtonBetween(g, i, left, right, step, floor*p.Least[i])
			case atLeft > 0 && atRight < 0:
				root, converged = newtonBetween(g, i, right, left, step, floor*p.Least[i])
			default:
				found = 0
			}
			if !converged {
				p.Sure[i] = 0
			}
			p.Points[k+1][i], p.Brackets[k].Root[i], p.Brackets[k].Found[i] = root, root, found
			left, atLeft = right, atRight
		}
		p.Points[len(g)][i] = left
	}
}

func newtonBetween(g []Vector, lane int, negative, positive, step, least float64) (x float64, converged bool) {
	x = (negative + positive) / 2
	for range bracketSteps {
		value, slope := valueIn(g, lane, x)
		if value < 0 {
			negative = x
		} else {
			positive = x
		}
		next := x - value/slope
		if !(min(negative, positive) <= next && next <= max(negative, positive)) {
			next = (negative + positive) / 2
		}
		if math.Abs(next-x) <= step*max(math.Abs(x), least) {
			return next, true
		}
		x = next
	}
	return x, false
}

func (p *Polynomials) polishPortable() {
	for i := range p.N {
		var worst, squares float64
		for k := range p.Degree {
			b := &p.Brackets[k]
			if b.Found[i] == 0 {
				continue
			}
			x := b.Root[i]
			var value, lost, slope, reach float64
			for j := p.Degree; j >= 0; j-- {
				product, productError := scalar.TwoProduct(value, x)
				sum, sumError := scalar.TwoSum(product, p.F[j][i])
				value, slope, lost = sum, slope*x+value, lost*x+(productError+sumError+p.Lo[j][i])
				reach = reach*x*x + p.Scales[j][i]*p.Scales[j][i]
			}
			move := math.Sqrt(reach) * p.Norm[i] / math.Abs(slope)
			b.Root[i], b.Rest[i] = scalar.TwoSum(x, -(value+lost)/slope)
			b.Condition[i] = move / math.Abs(b.Root[i])
			worst, squares = max(worst, b.Condition[i]), squares+b.Rest[i]/move*b.Rest[i]/move
		}
		p.Condition[i], p.Distance[i] = worst, math.Sqrt(squares)
	}
}
