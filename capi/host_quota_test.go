package main

import (
	"math"
	"testing"
)

func TestQuotaCores(t *testing.T) {
	const groups, root = "/proc/self/cgroup", "/sys/fs/cgroup"
	for _, c := range []struct {
		name  string
		files map[string]string
		want  int
	}{
		{"no cgroups", nil, math.MaxInt},
		{"no quota", map[string]string{groups: "0::/\n", root + "/cpu.max": "max 100000\n"}, math.MaxInt},
		{"rounded up", map[string]string{groups: "0::/\n", root + "/cpu.max": "250000 100000\n"}, 3},
		{"less than a core", map[string]string{groups: "0::/\n", root + "/cpu.max": "1000 100000\n"}, 1},
		{"a tighter parent", map[string]string{
			groups:                    "0::/pod/job\n",
			root + "/pod/job/cpu.max": "800000 100000\n",
			root + "/pod/cpu.max":     "200000 50000\n",
		}, 4},
		{"version 1, in a container", map[string]string{
			groups:                          "4:cpuset:/other\n3:cpu,cpuacct:/docker/abc\n0::/\n",
			root + "/cpu/cpu.cfs_quota_us":  "200000\n",
			root + "/cpu/cpu.cfs_period_us": "100000\n",
		}, 2},
		{"version 1, no quota", map[string]string{
			groups:                          "1:cpu:/\n",
			root + "/cpu/cpu.cfs_quota_us":  "-1\n",
			root + "/cpu/cpu.cfs_period_us": "100000\n",
		}, math.MaxInt},
		{"nonsense", map[string]string{groups: "x\n0::../..\n", root + "/cpu.max": "5 0\n"}, math.MaxInt},
	} {
		if got := quotaCores(func(name string) string { return c.files[name] }); got != c.want {
			t.Errorf("%s: %d cores, want %d", c.name, got, c.want)
		}
	}
}
