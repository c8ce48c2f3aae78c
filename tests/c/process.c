/* Threads, fork and the floating-point mode, in a program that links the library. host/ has more on signals. */
#include "fpmode.h"

#include <pthread.h>
#include <sched.h>

enum { THREADS = 16, ENDLESS = 500000 }; /* a coprime pair of this length takes minutes */

static const double *long_p, *long_q;

static uvgcd_status small_gcd(uvgcd_solver *solver, double *u, uvgcd_info *info) {
    return uvgcd_solver_gcd(solver, SUBNORMAL_P, 3, INEXACT_Q, 3, NULL, u, NULL, NULL, info);
}

static double expected_u[6];
static uvgcd_info expected_info = UVGCD_INFO_INIT;

static int same_bits(uvgcd_solver *solver) {
    double u[6];
    uvgcd_info info = UVGCD_INFO_INIT;
    return small_gcd(solver, u, &info) == UVGCD_OK && !memcmp(u, expected_u, sizeof u) && !memcmp(&info, &expected_info, sizeof info);
}

static void *hammer(void *unused) {
    int right = 1;
    for (int i = 0; i < 200; i++) {
        uvgcd_solver *solver = NULL;
        if (i % 2) right &= uvgcd_solver_create(&solver) == UVGCD_OK;
        right &= same_bits(solver) && uvgcd_solver_destroy(solver) == UVGCD_OK;
    }
    CHECK(right);
    return unused;
}

static void many_threads(void) {
    pthread_t threads[THREADS];
    for (int i = 0; i < THREADS; i++) pthread_create(&threads[i], NULL, hammer, NULL);
    for (int i = 0; i < THREADS; i++) pthread_join(threads[i], NULL);
}

static _Atomic int reports;

static int count_report(const uvgcd_progress *progress) {
    reports += progress->total == 1;
    return 0;
}

static void *endless_call(void *solver) {
    CHECK(uvgcd_solver_gcd(solver, long_p, ENDLESS, long_q, ENDLESS, NULL, NULL, NULL, NULL, NULL) == UVGCD_ERROR_INTERRUPTED);
    return NULL;
}

/* While a call runs, its handle is busy, and another thread can stop it. */
static void during_a_call(void) {
    uvgcd_solver *solver;
    pthread_t thread;
    CHECK(uvgcd_solver_create(&solver) == UVGCD_OK && uvgcd_solver_set_progress(solver, count_report, NULL) == UVGCD_OK);
    pthread_create(&thread, NULL, endless_call, solver);
    while (reports < 2) sched_yield();

    CHECK(small_gcd(solver, NULL, NULL) == UVGCD_ERROR_BUSY && uvgcd_solver_destroy(solver) == UVGCD_ERROR_BUSY);
    CHECK(uvgcd_solver_interrupt(solver) == UVGCD_OK);
    pthread_join(thread, NULL);
    CHECK(uvgcd_solver_interrupt(solver) == UVGCD_OK && same_bits(solver)); /* an idle solver ignores it */
    CHECK(uvgcd_solver_destroy(solver) == UVGCD_OK);
}

#ifndef _WIN32
#include <signal.h>
#include <sys/wait.h>

/* A daemon's first steps, before it has called the library. */
static void wait_for_sigterm(void) {
    sigset_t term;
    int taken = 0;
    sigemptyset(&term);
    sigaddset(&term, SIGTERM);
    sigprocmask(SIG_BLOCK, &term, NULL);
    kill(getpid(), SIGTERM);
    CHECK(sigwait(&term, &taken) == 0 && taken == SIGTERM);
    sigprocmask(SIG_UNBLOCK, &term, NULL);
}

static void after_fork(void) {
    fflush(stdout);
    pid_t child = fork();
    if (child == 0) {
        alarm(20);
        uvgcd_solver *solver;
        _exit(small_gcd(NULL, NULL, NULL) != UVGCD_ERROR_FORKED || uvgcd_solver_create(&solver) != UVGCD_ERROR_FORKED);
    }
    int status = -1;
    CHECK(waitpid(child, &status, 0) == child && status == 0);
    CHECK(same_bits(NULL));
}
#endif

/* A callback may call the library itself. */
static int check_mode_and_stop(const uvgcd_progress *progress) {
    CHECK(same_bits(NULL));
    CHECK(control() == *(unsigned long *)progress->user_data);
    return 1;
}

static void in_odd_mode(void) {
    unsigned long mode = enter_odd_mode();
    CHECK(same_bits(NULL));
    CHECK(control() == mode && !fetestexcept(FE_ALL_EXCEPT));
    uvgcd_solver *solver;
    CHECK(uvgcd_solver_create(&solver) == UVGCD_OK && uvgcd_solver_set_progress(solver, check_mode_and_stop, &mode) == UVGCD_OK);
    endless_call(solver);
    CHECK(control() == mode && fegetround() == FE_UPWARD);
    fesetenv(FE_DFL_ENV);
}

int main(void) {
#ifndef _WIN32
    wait_for_sigterm();
#endif
    long_p = scattered(ENDLESS, 1), long_q = scattered(ENDLESS, 2);
    CHECK(small_gcd(NULL, expected_u, &expected_info) == UVGCD_OK && expected_info.degree == 1);
    many_threads();
    during_a_call();
#ifndef _WIN32
    after_fork();
#endif
    in_odd_mode();
    return finish("process");
}
