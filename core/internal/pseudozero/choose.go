package pseudozero

import (
	"math"
	"sort"

	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// Affordable returns the degree of the cheapest candidates whose costs together,
// taken as independent, are within a distance.
func Affordable[T scalar.Number](candidates []Candidate, distance float64) (degree int) {
	var total float64
	for _, c := range candidates {
		size := basis.Copies[T](c.Value)
		total = math.Hypot(total, math.Sqrt(float64(size))*c.Cost)
		if total > distance {
			break
		}
		degree += size
	}
	return degree
}

// WidestStep returns the degree below a limit after which the costs take their widest step, or 0 if no width is positive.
func WidestStep[T scalar.Number](candidates []Candidate, limit int, width func(k int, cost, next float64) float64) (best int) {
	degree, widest := 0, 0.0
	for j := 0; j+1 < len(candidates); j++ {
		degree += basis.Copies[T](candidates[j].Value)
		if w := width(degree, candidates[j].Cost, candidates[j+1].Cost); degree < limit && w > widest {
			best, widest = degree, w
		}
	}
	return best
}

// Choose returns the cheapest candidates that add up to degree k, in ws.Temp, and
// their cost if they are independent. For real data one may be the real part of a pair.
func Choose[T scalar.Number](ws *work.Space, candidates []Candidate, k int) (chosen []basis.Root, cost float64) {
	singles, pairs := work.Raw[Candidate](&ws.Temp, len(candidates))[:0], work.Raw[Candidate](&ws.Temp, len(candidates))[:0]
	for _, c := range candidates {
		if !basis.Paired[T](c.Value) {
			singles = append(singles, c)
		} else {
			pairs = append(pairs, c)
		}
	}
	ofSingles, ofPairs := sumsOfSquares(ws, singles), sumsOfSquares(ws, pairs)
	// spare is the cheapest real part among the pairs that are left over.
	least, bestPairs, bestSpare, spare := math.Inf(1), 0, -1, -1
	for taken := len(pairs); taken >= 0; taken-- {
		if taken < len(pairs) && (spare < 0 || pairs[taken].RealCost <= pairs[spare].RealCost) {
			spare = taken
		}
		for _, with := range [2]int{-1, spare} {
			need, sum := k-2*taken, 2*ofPairs[taken]
			if with >= 0 {
				need, sum = need-1, sum+square(pairs[with].RealCost)
			}
			if need >= 0 && need <= len(singles) && sum+ofSingles[need] < least {
				least, bestPairs, bestSpare = sum+ofSingles[need], taken, with
			}
		}
	}
	need := k - 2*bestPairs
	chosen = work.Raw[basis.Root](&ws.Temp, k)[:0]
	if bestSpare >= 0 {
		chosen, need = append(chosen, basis.Root{Z: pairs[bestSpare].realPart(), M: 1}), need-1
	}
	for _, part := range [2][]Candidate{pairs[:bestPairs], singles[:need]} {
		for _, c := range part {
			chosen = append(chosen, basis.Root{Z: c.Value, M: 1})
		}
	}
	return chosen, math.Sqrt(least)
}

// square keeps sums of infinite costs finite, so that they still compare.
func square(cost float64) float64 { return min(cost*cost, 0x1p900) }

func sumsOfSquares(ws *work.Space, candidates []Candidate) []float64 {
	sums := work.Make[float64](&ws.Temp, len(candidates)+1)
	for j, c := range candidates {
		sums[j+1] = sums[j] + square(c.Cost)
	}
	return sums
}

// Pinned returns the roots that can be common within a distance, and that would cost far more if they
// moved by a share of the way to the next root. They are in ws.Temp. No cost counts as less than the rounding.
func (r *Roots[T]) Pinned(distance, rounding, share float64) []basis.Root {
	const far = 100
	candidates, temp := r.Matched(0), &r.ws.Temp
	candidates = candidates[:sort.Search(len(candidates), func(j int) bool { return candidates[j].Cost > distance })]
	points, taken := work.Raw[complex128](temp, len(candidates)), work.Make[bool](temp, r.p.F.Len(0))
	for j, c := range candidates {
		own, _ := nearest(r.ws, r.of[0], nil, c.Value)
		taken[own] = true
		_, gap := nearest(r.ws, r.of[0], taken, c.Value)
		taken[own], points[j] = false, c.Value+scalar.Scale(0.6+0.8i, share*min(gap, r.size(c.Value)))
	}
	costs, pinned := work.Raw[float64](temp, len(points)), work.Raw[basis.Root](temp, len(points))[:0]
	price(r.ws, r.p, costs, work.Raw[complex128](temp, len(points)), points)
	for j, c := range candidates {
		if costs[j] > far*max(c.Cost, rounding) {
			pinned = append(pinned, basis.Root{Z: c.Value, M: 1})
		}
	}
	return pinned
}
