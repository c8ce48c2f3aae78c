/* The tests in this folder take the library's path, and load it in a new process for each
 * scenario, since what it does to a process cannot be undone. They are for Linux. */
#ifndef SCENARIO_H
#define SCENARIO_H

#include "../check.h"

#include <dlfcn.h>
#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <sys/wait.h>
#include <time.h>

static const char *library_path;

static struct {
    __typeof__(uvgcd_solver_create) *create;
    __typeof__(uvgcd_solver_interrupt) *interrupt;
    __typeof__(uvgcd_solver_set_progress) *set_progress;
    __typeof__(uvgcd_solver_gcd) *gcd;
    __typeof__(uvgcd_gcd_batch) *batch;
} library;

static inline void *open_or_exit(const char *path) {
    void *handle = dlopen(path, RTLD_NOW);
    if (!handle) {
        printf("%s\n", dlerror());
        exit(1);
    }
    return handle;
}

static inline void load_library(void) {
    void *handle = open_or_exit(library_path);
    *(void **)&library.create = dlsym(handle, "uvgcd_solver_create");
    *(void **)&library.interrupt = dlsym(handle, "uvgcd_solver_interrupt");
    *(void **)&library.set_progress = dlsym(handle, "uvgcd_solver_set_progress");
    *(void **)&library.gcd = dlsym(handle, "uvgcd_solver_gcd");
    *(void **)&library.batch = dlsym(handle, "uvgcd_gcd_batch");
}

/* Go reads the array that the process started with, to which setenv cannot add. The first entry wins. */
static inline void set_for_go(char *assignment) { environ[0] = assignment; }

static inline sigset_t only(int number) {
    sigset_t set;
    sigemptyset(&set);
    sigaddset(&set, number);
    return set;
}

static inline int small_call(void) {
    double u[6];
    return library.gcd(NULL, SMALL_P, 3, SMALL_Q, 3, NULL, u, NULL, NULL, NULL) == UVGCD_OK && u[2] == 1;
}

static inline void *check_small_call(void *unused) {
    CHECK(small_call());
    return unused;
}

static inline void on_new_thread(void *(*run)(void *)) {
    pthread_t thread;
    CHECK(pthread_create(&thread, NULL, run, NULL) == 0 && pthread_join(thread, NULL) == 0);
}

/* Coprime pairs, solved on Go's own threads. */
static inline uvgcd_status batch_call(uvgcd_solver *solver, size_t pairs, size_t length) {
    size_t *counts = guarded(pairs * sizeof *counts, NULL);
    for (size_t i = 0; i < pairs; i++) counts[i] = length;
    return library.batch(solver, pairs, scattered(pairs * length, 1), counts, scattered(pairs * length, 2), counts, NULL, NULL,
                         NULL, NULL, NULL, NULL, NULL, NULL);
}

enum { ENDLESS = 500000 }; /* a coprime pair of this length takes minutes */

static inline void *endless_call(void *solver) {
    const double *p = scattered(ENDLESS, 1), *q = scattered(ENDLESS, 2);
    CHECK(library.gcd(solver, p, ENDLESS, q, ENDLESS, NULL, NULL, NULL, NULL, NULL) == UVGCD_ERROR_INTERRUPTED);
    return NULL;
}

static inline void *endless_batch(void *solver) {
    CHECK(batch_call(solver, 2, ENDLESS) == UVGCD_ERROR_INTERRUPTED);
    return NULL;
}

static inline void pause_for(long milliseconds) {
    struct timespec left = {milliseconds / 1000, milliseconds % 1000 * 1000000};
    while (nanosleep(&left, &left) != 0 && errno == EINTR) continue;
}

/* A call in progress on a thread of its own. */
typedef struct {
    uvgcd_solver *solver;
    pthread_t thread;
} background;

/* The pause lets the call get under way. No test is wrong if it has not, only weaker. */
static inline background start_call(void *(*call)(void *)) {
    background b;
    CHECK(library.create(&b.solver) == UVGCD_OK && pthread_create(&b.thread, NULL, call, b.solver) == 0);
    pause_for(300);
    return b;
}

/* An idle solver ignores an interruption, so this insists. */
static inline void stop_call(background b) {
    do {
        library.interrupt(b.solver);
        pause_for(10);
    } while (pthread_tryjoin_np(b.thread, NULL) == EBUSY);
}

/* Runs a scenario in a child, and returns its wait status. One that hangs is killed. */
static inline int outcome(void (*scenario)(void)) {
    enum { PATIENCE_MILLISECONDS = 60000, STEP = 2 };
    fflush(stdout);
    pid_t child = fork();
    if (child == 0) {
        passed = failed = 0;
        scenario();
        fflush(stdout);
        _exit(failed > 0 || passed == 0);
    }
    int status = -1;
    for (int waited = 0; waitpid(child, &status, WNOHANG) == 0; waited += STEP) {
        if (waited >= PATIENCE_MILLISECONDS) kill(child, SIGKILL);
        pause_for(STEP);
    }
    return status;
}

#define SCENARIO(scenario) check(outcome(scenario) == 0, #scenario, __FILE__, __LINE__)

#endif
