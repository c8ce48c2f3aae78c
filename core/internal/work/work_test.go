package work_test

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"uvgcd/core/internal/work"
)

func TestLiveAllocationsNeverOverlap(t *testing.T) {
	type allocation struct {
		mark   work.Mark
		memory []int
	}
	var ws work.Space
	rng := rand.New(rand.NewPCG(1, 2))
	for range 20 {
		ws.Start(1<<30, nil)
		var stack []allocation
		for range 100 {
			if len(stack) > 0 && rng.IntN(3) == 0 {
				height := rng.IntN(len(stack))
				ws.Temp.Release(stack[height].mark)
				stack = stack[:height]
			}
			top := allocation{ws.Temp.Mark(), nil}
			top.memory = work.Raw[int](&ws.Temp, 1+rng.IntN(2<<rng.IntN(15)))
			for i := range top.memory {
				top.memory[i] = len(stack)
			}
			stack = append(stack, top)
			for height, a := range stack {
				if slices.Min(a.memory) != height || slices.Max(a.memory) != height {
					t.Fatalf("allocation %d of %d was overwritten", height, len(stack))
				}
			}
		}
	}
}

func TestBudgetHoldsAtAnySize(t *testing.T) {
	var ws work.Space
	for _, budget := range []int64{1 << 22, 1 << 10, 1 << 17, 1 << 18} {
		var taken int64
		func() {
			defer func() {
				if abort, _ := recover().(work.Abort); !errors.As(abort.Err, new(work.OverBudget)) {
					t.Errorf("a budget of %d ended in %v", budget, abort.Err)
				}
			}()
			for ws.Start(budget, nil); taken <= budget; taken += 128 {
				work.Raw[byte](&ws.Temp, 64)
				work.Raw[byte](&ws.Keep, 64)
			}
		}()
		if taken != budget {
			t.Errorf("a budget of %d gave %d bytes", budget, taken)
		}
	}
}

func TestRationStopsWorkAndFreesItsMemory(t *testing.T) {
	var ws work.Space
	ws.Start(1<<30, nil)
	before, steps := ws.Keep.Mark(), 0
	finished := ws.Ration(1e7, func() {
		for ; steps < 1000; steps++ {
			work.Raw[float64](&ws.Keep, 100)
			ws.Tick(1e6)
		}
	})
	if finished || steps < 9 || steps > 12 || ws.Keep.Mark() != before {
		t.Errorf("finished: %v, after %d steps", finished, steps)
	}
	ws.Tick(1e9) // no ration holds any more
	if !ws.Ration(1e7, func() { ws.Tick(5e6) }) {
		t.Error("work within its ration did not finish")
	}
}

// stopAfter counts polls, and fails the one that passes its limit.
type stopAfter struct{ polls, limit int }

var errStopped = errors.New("stopped")

func (p *stopAfter) Poll() error {
	if p.polls++; p.polls > p.limit {
		return errStopped
	}
	return nil
}

func TestZeroingPolls(t *testing.T) {
	const megabytes = 100
	var ws work.Space
	ws.Start(1<<30, nil)
	used := work.Raw[byte](&ws.Temp, megabytes<<20+1)
	for i := range used {
		used[i] = 1
	}
	poller := stopAfter{limit: 1 << 30}
	ws.Start(1<<30, &poller)
	if zeroed := work.Make[byte](&ws.Temp, len(used)); slices.Max(zeroed) != 0 || poller.polls < megabytes/10 {
		t.Errorf("%d polls, and the largest byte is %d", poller.polls, slices.Max(zeroed))
	}
}

func TestAbortDuringGrowthLeavesTheSpaceUsable(t *testing.T) {
	for _, taken := range []int{0, 100} {
		var ws work.Space
		ws.Start(1<<30, &stopAfter{limit: 1}) // the first poll comes before the growth
		work.Raw[byte](&ws.Temp, taken)
		func() {
			defer func() {
				if abort, _ := recover().(work.Abort); abort.Err != errStopped {
					t.Errorf("growth ended in %v", abort.Err)
				}
			}()
			work.Raw[byte](&ws.Temp, 32<<20)
		}()
		ws.Start(1<<30, nil)
		work.Make[byte](&ws.Temp, 100)
		work.Make[byte](&ws.Temp, 32<<20)
	}
}
