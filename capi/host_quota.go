package main

import (
	"fmt"
	"math"
	"path"
	"slices"
	"strings"
	"syscall"
)

// quotaCores returns the tightest CPU quota of the process's cgroup and its ancestors,
// in cores rounded up, or MaxInt if there is none. read returns "" for a missing file.
//
// Go follows the quota itself only from 1.25, never goes below two threads, and keeps
// the cgroup's files open in the host.
func quotaCores(read func(name string) string) int {
	const root = "/sys/fs/cgroup"
	cores := math.MaxInt
	for line := range strings.Lines(read("/proc/self/cgroup")) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3) // hierarchy, controllers, group
		if len(fields) < 3 {
			continue
		}
		var quotaAndPeriod func(group string) string
		switch {
		case fields[1] == "": // version 2
			quotaAndPeriod = func(group string) string { return read(path.Join(root, group, "cpu.max")) }
		case slices.Contains(strings.Split(fields[1], ","), "cpu"):
			quotaAndPeriod = func(group string) string {
				folder := path.Join(root, "cpu", group)
				return strings.TrimSpace(read(folder+"/cpu.cfs_quota_us")) + " " + read(folder+"/cpu.cfs_period_us")
			}
		default:
			continue
		}
		// A container may see its own group at the root, whatever path it is told.
		for group := path.Join("/", fields[2]); ; group = path.Dir(group) {
			var quota, period int // no quota reads "max" or -1
			if _, err := fmt.Sscan(quotaAndPeriod(group), &quota, &period); err == nil && quota > 0 && period > 0 {
				cores = min(cores, (quota+period-1)/period)
			}
			if group == "/" {
				break
			}
		}
	}
	return cores
}

// readSmallFile avoids package os, whose poller would leave two descriptors open in the host.
func readSmallFile(name string) string {
	file, err := syscall.Open(name, syscall.O_RDONLY|syscall.O_CLOEXEC, 0)
	if err != nil {
		return ""
	}
	defer syscall.Close(file)
	var text []byte
	var buffer [512]byte
	for {
		n, err := syscall.Read(file, buffer[:])
		if err != nil || n == 0 {
			return string(text)
		}
		text = append(text, buffer[:n]...)
	}
}
