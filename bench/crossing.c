/* Prints what it costs to enter Go and leave it, and how much of that is the signal mask. */
#define _GNU_SOURCE
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <time.h>

#include "../include/uvgcd.h"

enum { RUNS = 4000, CALLS = 100 };

static void empty_call(void) { uvgcd_kernels(); }

static void block_and_restore(void) {
    sigset_t all, mask;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &mask);
    pthread_sigmask(SIG_SETMASK, &mask, NULL);
}

static double best_microseconds(void (*call)(void)) {
    double best = 1e9;
    for (int run = 0; run < RUNS; run++) {
        struct timespec start, end;
        clock_gettime(CLOCK_MONOTONIC, &start);
        for (int i = 0; i < CALLS; i++) call();
        clock_gettime(CLOCK_MONOTONIC, &end);
        double taken = 1e6 * (double)(end.tv_sec - start.tv_sec) + 1e-3 * (double)(end.tv_nsec - start.tv_nsec);
        if (taken < best) best = taken;
    }
    return best / CALLS;
}

int main(void) {
    printf("An empty call takes %.2f us, and the signal mask alone %.2f us\n", best_microseconds(empty_call),
           best_microseconds(block_and_restore));
    return 0;
}
