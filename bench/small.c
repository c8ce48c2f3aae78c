/* Usage: bench_small P... Q..., with equally many real coefficients of each.
 * Prints the degree of the GCD, the seconds for the fastest call on a reused solver,
 * and the bytes that the process grew by in each call. Under GOGC=off that is what it allocates. */
#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <time.h>

#include "../include/uvgcd.h"

enum { LONGEST = 64, WARM_UP = 1000, CALLS = 200000 };

static double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return (double)t.tv_sec + 1e-9 * (double)t.tv_nsec;
}

static double peak_bytes(void) {
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return 1024.0 * (double)usage.ru_maxrss;
}

int main(int argc, char **argv) {
    static double p[2 * LONGEST], q[2 * LONGEST], u[2 * LONGEST], v[2 * LONGEST], w[2 * LONGEST];
    size_t n = (size_t)(argc - 1) / 2;
    uvgcd_solver *solver;
    if (n > LONGEST || uvgcd_solver_create(&solver) != UVGCD_OK) return 1;
    for (size_t i = 0; i < n; i++) p[2 * i] = atof(argv[1 + i]), q[2 * i] = atof(argv[1 + n + i]);
    uvgcd_info info = UVGCD_INFO_INIT;
    double best = 1, warm = 0;
    for (int i = -WARM_UP; i < CALLS; i++) {
        if (i == 0) warm = peak_bytes();
        double start = now();
        if (uvgcd_solver_gcd(solver, p, n, q, n, NULL, u, v, w, &info) != UVGCD_OK) return 1;
        double taken = now() - start;
        if (taken < best) best = taken;
    }
    printf("%zu %g %g\n", info.degree, best, (peak_bytes() - warm) / CALLS);
    return 0;
}
