/* Keeps the Go runtime and the host process out of each other's way. All of it
 * has to happen before Go is entered, so it is in C. */
#define _GNU_SOURCE
#include "bridge.h"

/* ---- Floating-point mode ----
 * Go assumes round-to-nearest, gradual underflow and masked traps. */

#if defined(__x86_64__)
#include <xmmintrin.h>
typedef unsigned int fp_mode;
static fp_mode enter_default_mode(void) {
    fp_mode host = _mm_getcsr();
    _mm_setcsr(0x1f80 | (host & 0x3f)); /* changing the sticky flags too would be slow */
    return host;
}
static void restore_mode(fp_mode host) { _mm_setcsr(host); }
#else
#include <fenv.h>
typedef fenv_t fp_mode;
static fp_mode enter_default_mode(void) {
    fp_mode host;
    fegetenv(&host);
    fesetenv(FE_DFL_ENV);
    return host;
}
static void restore_mode(fp_mode host) { fesetenv(&host); }
#endif

static __thread fp_mode host_mode;

/* A thread inherits its creator's mode. Go's threads all descend from a guarded call or
 * from the runtime's constructor, which the linker places between these two. */
static fp_mode load_mode;
__attribute__((constructor(101))) static void before_runtime(void) { load_mode = enter_default_mode(); }
__attribute__((constructor)) static void after_runtime(void) { restore_mode(load_mode); }

/* ---- Fork and signals ---- */

static volatile int forked;

#ifdef _WIN32
static void keep_handlers_off_go_stacks(void) {}
#else
#include <pthread.h>
#include <signal.h>
#include <time.h>

#ifndef CLOCK_MONOTONIC_COARSE
#define CLOCK_MONOTONIC_COARSE CLOCK_MONOTONIC
#endif

/* A child has none of Go's threads, and would wait for them forever. */
static void note_fork(void) { forked = 1; }
__attribute__((constructor)) static void watch_for_fork(void) { pthread_atfork(NULL, NULL, note_fork); }

/* A handler without SA_ONSTACK would overflow a goroutine's small stack. Go adds the flag
 * when it starts, but hosts install handlers later too. Looking costs a system call for
 * each signal, so it is done once in each tick of a clock of about 4 ms. */
static void keep_handlers_off_go_stacks(void) {
    static long last_tick = -1;
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC_COARSE, &now);
    long tick = (long)(now.tv_sec % 1000000) * 256 + (now.tv_nsec >> 22);
    if (__atomic_load_n(&last_tick, __ATOMIC_RELAXED) == tick) return;
    __atomic_store_n(&last_tick, tick, __ATOMIC_RELAXED);
    for (int number = 1; number < NSIG; number++) {
        struct sigaction action;
        if (sigaction(number, NULL, &action) == 0 && action.sa_handler != SIG_DFL &&
            action.sa_handler != SIG_IGN && !(action.sa_flags & SA_ONSTACK)) {
            action.sa_flags |= SA_ONSTACK;
            sigaction(number, &action, NULL);
        }
    }
}
#endif

uvgcd_status uvgcdGuard(operation *run, arguments *args) {
    if (forked) return UVGCD_ERROR_FORKED;
    keep_handlers_off_go_stacks();
    host_mode = enter_default_mode();
    uvgcd_status status = run(args);
    restore_mode(host_mode);
    return status;
}

int uvgcdReport(uvgcd_progress_callback callback, uintptr_t user_data, size_t done, size_t total) {
    uvgcd_progress progress = {sizeof progress, done, total, (void *)user_data};
    restore_mode(host_mode);
    int stop = callback(&progress);
    keep_handlers_off_go_stacks();
    host_mode = enter_default_mode();
    return stop;
}
