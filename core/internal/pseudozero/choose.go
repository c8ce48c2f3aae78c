package pseudozero

import (
	"math"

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

// square keeps sums of hopeless costs finite, so that they still compare.
func square(cost float64) float64 { return min(cost*cost, 0x1p900) }

func sumsOfSquares(ws *work.Space, candidates []Candidate) []float64 {
	sums := work.Make[float64](&ws.Temp, len(candidates)+1)
	for j, c := range candidates {
		sums[j+1] = sums[j] + square(c.Cost)
	}
	return sums
}
