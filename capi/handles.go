package main

// #include "bridge.h"
import "C"

import (
	"sync"
	"unsafe"

	pointer "github.com/mattn/go-pointer"
)

// go-pointer reuses a freed address at once, and aborts on a second Unref. So
// callers get serial numbers, which are checked and released under one lock.
var handles = struct {
	sync.RWMutex
	saved map[C.uintptr_t]unsafe.Pointer
	last  C.uintptr_t
}{saved: map[C.uintptr_t]unsafe.Pointer{}}

// lookup needs the lock. It returns nil for a handle that is not live.
func lookup(handle C.uintptr_t) *solver {
	s, _ := pointer.Restore(handles.saved[handle]).(*solver)
	return s
}

// claim marks a solver as busy, until its release.
func claim(handle C.uintptr_t) (*solver, C.uvgcd_status) {
	handles.RLock()
	defer handles.RUnlock()
	s := lookup(handle)
	if s == nil {
		return nil, C.UVGCD_ERROR_HANDLE
	}
	if !s.state.CompareAndSwap(idle, running) {
		return nil, C.UVGCD_ERROR_BUSY
	}
	return s, C.UVGCD_OK
}

//export goCreate
func goCreate(args *C.arguments) C.uvgcd_status {
	handles.Lock()
	defer handles.Unlock()
	handles.last++
	handles.saved[handles.last], args.solver = pointer.Save(newSolver()), handles.last
	return C.UVGCD_OK
}

//export goDestroy
func goDestroy(args *C.arguments) C.uvgcd_status {
	if _, status := claim(args.solver); status != C.UVGCD_OK {
		return status
	}
	handles.Lock()
	defer handles.Unlock()
	pointer.Unref(handles.saved[args.solver])
	delete(handles.saved, args.solver)
	return C.UVGCD_OK
}

//export goInterrupt
func goInterrupt(args *C.arguments) C.uvgcd_status {
	handles.RLock()
	defer handles.RUnlock()
	s := lookup(args.solver)
	if s == nil {
		return C.UVGCD_ERROR_HANDLE
	}
	s.interrupt()
	return C.UVGCD_OK
}

//export goSetProgress
func goSetProgress(args *C.arguments) C.uvgcd_status {
	s, status := claim(args.solver)
	if status == C.UVGCD_OK {
		s.callback, s.userData = args.callback, args.user_data
		s.release()
	}
	return status
}

//export goError
func goError(args *C.arguments) C.uvgcd_status {
	if !knownSize(args.error, firstErrorSize) {
		return C.UVGCD_ERROR_STRUCT_SIZE
	}
	s, status := claim(args.solver)
	if status == C.UVGCD_OK {
		writeSized(args.error, describe(s.err))
		s.release()
	}
	return status
}

//export goWarning
func goWarning(args *C.arguments) C.uvgcd_status {
	if !knownSize(args.warning, 0) {
		return C.UVGCD_ERROR_STRUCT_SIZE
	}
	s, status := claim(args.solver)
	if status == C.UVGCD_OK {
		writeSized(args.warning, s.warning.describe())
		s.release()
	}
	return status
}
