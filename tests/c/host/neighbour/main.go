// Command neighbour is a second Go library, for second_go.c to load beside uvgcd.
package main

import "C"

import (
	"runtime"
	"sync/atomic"
)

func main() {}

// collectWhileSpinning returns only if SIGURG reaches this runtime: nothing
// else can stop a loop that calls no function.
//
//export collectWhileSpinning
func collectWhileSpinning() C.int {
	var spinning, done atomic.Bool
	go func() {
		spinning.Store(true)
		for !done.Load() {
		}
	}()
	for !spinning.Load() {
		runtime.Gosched()
	}
	runtime.GC()
	done.Store(true)
	return 1
}
