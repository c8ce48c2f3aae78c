package main

// #cgo linux LDFLAGS: -Wl,--wrap=pthread_create
// void uvgcdRestoreProcess(void);
import "C"

import (
	"os"
	"runtime"
)

// init runs after that of every other package, and on Linux the loader waits for it.
func init() {
	if runtime.GOOS == "linux" && os.Getenv("GOMAXPROCS") == "" {
		if cores := quotaCores(readSmallFile); cores < runtime.GOMAXPROCS(0) {
			runtime.GOMAXPROCS(cores)
		}
	}
	C.uvgcdRestoreProcess()
}
