package main

// #cgo linux LDFLAGS: -Wl,--wrap=pthread_create -Wl,--wrap=pthread_key_create
// void uvgcdRestoreProcess(void);
// extern int uvgcdMaxProcs;
import "C"

import "runtime"

// init runs after that of every other package, and on Linux the loader waits for it.
func init() {
	if C.uvgcdMaxProcs > 0 {
		runtime.GOMAXPROCS(int(C.uvgcdMaxProcs))
	} else if runtime.GOOS == "linux" {
		runtime.GOMAXPROCS(min(runtime.NumCPU(), quotaCores(readSmallFile)))
	}
	C.uvgcdRestoreProcess()
}
