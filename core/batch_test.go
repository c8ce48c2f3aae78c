package core

import (
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"testing"

	"uvgcd/core/internal/testkit"
)

func TestBatchHasTheBitsOfSingleCalls(t *testing.T) {
	var ps, qs [][]float64
	for seed := range 300 {
		polys, _, _ := gaussianFamily(testkit.Rand(seed))
		ps, qs = append(ps, polys[0]), append(qs, polys[1])
	}
	ps[7], qs[200] = []float64{1, math.NaN()}, nil
	for _, threads := range []int{0, 1, 5} {
		var last [2]int
		items := must(GCDBatch(ps, qs, &Options{Threads: threads, Progress: func(done, total int) { last = [2]int{done, total} }}))
		if last != [2]int{300, 300} {
			t.Errorf("the last report was %v", last)
		}
		for i, item := range items {
			want, err := GCD([][]float64{ps[i], qs[i]}, nil)
			if !reflect.DeepEqual(item.Err, err) || (err != nil) != (i == 7 || i == 200) || err == nil && !reflect.DeepEqual(&item.Result, want) {
				t.Fatalf("item %d is %v, and alone %v, %v", i, item, want, err)
			}
		}
		visited := make([]*Result[float64], len(ps))
		failures := must(GCDEach(ps, qs, &Options{Threads: threads}, func(i int, r *Result[float64]) { visited[i] = r.clone() }))
		for i, item := range items {
			if !reflect.DeepEqual(failures[i], item.Err) || (visited[i] == nil) != (item.Err != nil) || item.Err == nil && !reflect.DeepEqual(visited[i], &item.Result) {
				t.Fatalf("pair %d was visited with %v, or failed with %v", i, visited[i], failures[i])
			}
		}
	}
	if items := must(GCDBatch[float64](nil, nil, nil)); len(items) != 0 {
		t.Errorf("an empty batch gives %v", items)
	}
}

func TestAVisitThatPanicsFailsItsOwnPair(t *testing.T) {
	ps := [][]float64{{1, 1}, {2, 1}}
	failures := must(GCDEach(ps, ps, nil, func(i int, _ *Result[float64]) { _ = ps[2*i] }))
	if len(failures) != 1 || !errors.Is(failures[1], ErrInternal) {
		t.Errorf("got %v", failures)
	}
}

// endlessBatch would take minutes.
func endlessBatch() (ps, qs [][]float64) {
	polys, _ := plantGaussian[float64](testkit.Rand(1), 0, 1000, 1000)
	return slices.Repeat(polys[:1], 200_000), slices.Repeat(polys[1:], 200_000)
}

func TestBatchCanBeCancelled(t *testing.T) {
	ps, qs := endlessBatch()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	items, err := GCDBatch(ps, qs, &Options{Context: ctx, Progress: func(done, _ int) {
		if done > 0 {
			cancel()
		}
	}})
	solved := slices.ContainsFunc(items, func(item BatchItem[float64]) bool { return item.Err == nil && item.Degree() == 0 })
	if !errors.Is(err, context.Canceled) || !solved || !errors.Is(items[len(items)-1].Err, context.Canceled) {
		t.Errorf("got %v, with something solved: %v", err, solved)
	}
}

func TestPanicInProgressIsTheCallersOwn(t *testing.T) {
	ps, qs := endlessBatch()
	opts := &Options{Progress: func(int, int) { panic("mine") }}
	for name, call := range map[string]func(){
		"batch":     func() { must(GCDBatch(ps, qs, opts)) },
		"distances": func() { must(Distances([][]float64{ps[0], qs[0]}, opts)) },
	} {
		func() {
			defer func() {
				if failure := recover(); failure != "mine" {
					t.Errorf("%s: recovered %v", name, failure)
				}
			}()
			call()
		}()
	}
}
