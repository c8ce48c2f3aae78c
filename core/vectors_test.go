package core

import (
	"math/cmplx"
	"os"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"uvgcd/core/internal/scalar"
)

type vector struct {
	name, operation   string
	options           Options
	degree            int
	maxError          float64
	in, out           [][]complex128
	verdict           *Verdict // without its distance
	lowerBound, radii []float64
	text              map[int]string // by the index in in, where that is nil
}

func readVectors() (vectors []*vector) {
	number := func(s string) float64 { return must(strconv.ParseFloat(s, 64)) }
	var v *vector
	for line := range strings.Lines(string(must(os.ReadFile("../tests/vectors.txt")))) {
		words := strings.Fields(line)
		if len(words) == 0 || words[0] == "#" {
			continue
		}
		if words[0] == "case" {
			v = &vector{text: map[int]string{}, name: words[1], operation: words[2], degree: int(number(words[5])), maxError: number(words[6])}
			v.options.Norm = Norm(slices.Index([]string{"envelope", "relative", "absolute"}, words[4]))
			switch words[3] {
			case "none":
			case "auto":
				v.options.AutoTol = true
			case "exact":
				v.options.Exactness = AsExact
			default:
				v.options.Tol = max(number(words[3]), Exact)
			}
			vectors = append(vectors, v)
			continue
		}
		if words[0] == "basis" {
			v.options.Basis = Basis(slices.Index([]string{"power", "chebyshev", "bernstein"}, words[1]))
			continue
		}
		if words[0] == "text" {
			for j, word := range words {
				if re, im, isComplex := strings.Cut(word, ","); isComplex {
					words[j] = strings.Replace(re+"+"+im+"i", "+-", "-", 1)
				}
			}
			v.text[len(v.in)], v.in = strings.Join(words[1:], ","), append(v.in, nil)
			continue
		}
		var numbers []complex128
		for _, word := range words[1:] {
			parts := strings.Split(word+",0", ",")
			numbers = append(numbers, complex(number(parts[0]), number(parts[1])))
		}
		switch words[0] {
		case "in":
			v.in = append(v.in, numbers)
		case "out":
			v.out = append(v.out, numbers)
		case "weights":
			v.options.Weights = append(v.options.Weights, narrow[float64](numbers))
		case "single":
			v.options.Single = true
		case "interval":
			v.options.Interval = &Interval{real(numbers[0]), real(numbers[1])}
		case "verdict":
			v.verdict = &Verdict{Clear: numbers[0] == 1, Declined: int(real(numbers[1]))}
		case "radii":
			v.radii = narrow[float64](numbers)
		case "lower_bound":
			v.lowerBound = narrow[float64](numbers)
		default:
			panic("unknown line: " + line)
		}
	}
	return vectors
}

func narrow[T Number](f []complex128) (g []T) {
	for _, c := range f {
		g = append(g, scalar.New[T](real(c), imag(c)))
	}
	return g
}

func solveVector[T Number](t *testing.T, v *vector) [][]complex128 {
	var in [][]T
	for _, f := range v.in {
		in = append(in, narrow[T](f))
		for j, c := range scalar.Doubles(in[len(in)-1]) {
			if v.options.Single {
				scalar.Doubles(in[len(in)-1])[j] = float64(float32(c))
			}
		}
	}
	both, opts := bothVectors[T], &v.options
	if len(v.text) > 0 {
		polys := make([]Rational[T], len(in))
		for i, f := range in {
			polys[i] = Rational[T]{Doubles: f, Text: v.text[i]}
		}
		if v.degree < 0 && v.operation != "divide" {
			return solveTextVector(t, v, polys)
		}
		in = must(Round(polys, nil))
	}
	switch v.operation {
	case "gcd":
		return [][]complex128{toComplex(solveGCDVector(t, v, in).U)}
	case "distances":
		return [][]complex128{toComplex(must(Distances(in, opts)))}
	case "lcm":
		return [][]complex128{toComplex(must(LCM(in, opts)))}
	case "cancel":
		if v.degree >= 0 {
			return both(CancelDegree(in[0], in[1], v.degree, opts))
		}
		return both(Cancel(in[0], in[1], opts))
	case "divide":
		d := must(Divide(in[0], in[1], opts))
		return [][]complex128{toComplex(d.Quotient), {complex(d.Distance, 0)}}
	case "bezout":
		return both(Bezout(in[0], in[1], append(in, nil)[2], opts))
	case "roots":
		r := must(Roots(in[0], opts))
		if item := must(RootsBatch(in, opts))[0]; !slices.Equal(item.Values, r.Values) || item.Verdict != r.Verdict {
			t.Errorf("the batch gives %v", item)
		}
		return rootsVector(t, v, Rational[T]{Doubles: in[0]}, r)
	}
	expand := PartialFractions[T]
	if strings.HasSuffix(v.operation, "_z") {
		expand = PartialFractionsZ[T]
	}
	e := must(expand(in[0], in[1], opts))
	if strings.HasPrefix(v.operation, "evaluate") {
		var values []complex128
		for _, x := range v.in[2] {
			values = append(values, e.At(x))
		}
		return [][]complex128{values}
	}
	return expansionVector(e)
}

func solveTextVector[T Number](t *testing.T, v *vector, in []Rational[T]) [][]complex128 {
	switch opts := &v.options; v.operation {
	case "gcd":
		return [][]complex128{toComplex(must(GCDRational(in, opts)).U)}
	case "lcm":
		return [][]complex128{toComplex(must(LCMRational(in, opts)))}
	case "cancel":
		return bothVectors(CancelRational(in[0], in[1], opts))
	case "roots":
		return rootsVector(t, v, in[0], must(RootsRational(in[0], opts)))
	case "partial_fractions":
		return expansionVector(must(PartialFractionsRational(in[0], in[1], opts)))
	default:
		return expansionVector(must(PartialFractionsZRational(in[0], in[1], opts)))
	}
}

func bothVectors[T Number](a, b []T, err error) [][]complex128 {
	return [][]complex128{toComplex(must(a, err)), toComplex(b)}
}

func countsVector(counts []int) (out []complex128) {
	for _, m := range counts {
		out = append(out, complex(float64(m), 0))
	}
	return out
}

func rootsVector[T Number](t *testing.T, v *vector, p Rational[T], r *RootsResult) [][]complex128 {
	if v.radii != nil {
		if largest := slices.Max(must(RadiiRational(p, r.Values, r.Multiplicities, &v.options))); largest < v.radii[0] || largest > v.radii[1] {
			t.Errorf("the largest radius %g is outside %v", largest, v.radii)
		}
	}
	return [][]complex128{r.Values, countsVector(r.Multiplicities)}
}

func expansionVector[T Number](e *Expansion[T]) [][]complex128 {
	return [][]complex128{e.Poles, countsVector(e.Multiplicities), slices.Concat(e.Residues...), toComplex(e.Polynomial)}
}

func solveGCDVector[T Number](t *testing.T, v *vector, in [][]T) (r *Result[T]) {
	var items []BatchItem[T]
	if v.degree >= 0 {
		r = must(GCDOfDegree(in, v.degree, &v.options))
		items, _ = GCDBatchOfDegree(in[:1], in[1:2], v.degree, &v.options)
	} else {
		r = must(GCD(in, &v.options))
		items, _ = GCDBatch(in[:1], in[1:2], &v.options)
	}
	if len(in) == 2 && v.options.Weights == nil && !reflect.DeepEqual(&items[0].Result, r) {
		t.Errorf("the batch gives %v", items[0])
	}
	if v.lowerBound != nil && !(v.lowerBound[0] <= r.LowerBound && r.LowerBound <= v.lowerBound[1]) {
		t.Errorf("the lower bound %g is outside %v", r.LowerBound, v.lowerBound)
	}
	return r
}

func TestVectors(t *testing.T) {
	for _, v := range readVectors() {
		t.Run(v.name, func(t *testing.T) {
			solve, polys := solveVector[float64], v.in
			if strings.HasPrefix(v.operation, "evaluate") {
				polys = polys[:2]
			}
			if slices.ContainsFunc(slices.Concat(polys...), func(c complex128) bool { return imag(c) != 0 }) || strings.Contains(v.text[0], "i") {
				solve = solveVector[complex128]
			}
			near := func(got, want complex128) bool {
				return got == want || cmplx.Abs(got-want) <= v.maxError*cmplx.Abs(want) || want == 0 && cmplx.Abs(got) <= v.maxError
			}
			var verdict Verdict
			v.options.Verdict = &verdict
			got := solve(t, v)
			if !slices.EqualFunc(got, v.out, func(a, b []complex128) bool { return slices.EqualFunc(a, b, near) }) {
				t.Errorf("got %v, want %v", got, v.out)
			}
			if verdict.DeclinedDistance = 0; v.verdict != nil && verdict != *v.verdict || v.verdict == nil && verdict.Declined != 0 {
				t.Errorf("the verdict is %+v, want %+v", verdict, v.verdict)
			}
		})
	}
}
