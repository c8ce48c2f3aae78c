/* The border between the host and Go. A thread crosses it when the library loads, in each
 * call, and back again in each progress report. All of it has to happen before Go is entered,
 * so it is in C. */
#include "host.h"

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

/* ---- Signal mask ----
 * A host's handler would overflow a goroutine's small stack, and a collector like Boehm's would
 * take that stack for the thread's. So signals wait while a thread is in Go. */

#ifdef _WIN32
typedef int signal_mask;
static void block_signals(signal_mask *host) { *host = 0; }
static void restore_signals(const signal_mask *host) { (void)host; }
#else
#include <pthread.h>
typedef sigset_t signal_mask;
static void block_signals(signal_mask *host) { pthread_sigmask(SIG_SETMASK, &uvgcdHostSignals, host); }
static void restore_signals(const signal_mask *host) { pthread_sigmask(SIG_SETMASK, host, NULL); }
#endif

/* ---- Crossing ---- */

typedef struct {
    fp_mode mode;
    signal_mask mask;
} host_state;

THREAD_LOCAL int uvgcdInGo;

static void leave_host(host_state *host) {
    block_signals(&host->mask);
    host->mode = enter_default_mode();
    uvgcdInGo = 1;
}

static void return_to_host(const host_state *host) {
    uvgcdInGo = 0;
    restore_mode(host->mode);
    restore_signals(&host->mask);
}

/* A thread inherits its creator's mode and mask. Go's threads all descend from a guarded call
 * or from the runtime's constructor, which the linker places between these two. */
static host_state loader;

__attribute__((constructor(101))) static void before_runtime(void) {
    uvgcdPrepareProcess();
    leave_host(&loader);
    uvgcdBeginLoading();
}

__attribute__((constructor)) static void after_runtime(void) {
    uvgcdFinishLoading();
    return_to_host(&loader);
}

/* The state of the thread's innermost call: a callback may call the library again. */
static THREAD_LOCAL host_state *caller;

uvgcd_status uvgcdGuard(operation *run, arguments *args) {
    if (uvgcdRefusal != UVGCD_OK) return uvgcdRefusal;
    host_state host, *outer = caller;
    leave_host(&host);
    caller = &host;
#ifdef __linux__
    if (!uvgcdThreadKnown) uvgcdIntroduceThread();
#endif
    uvgcd_status status = run(args);
    caller = outer;
    return_to_host(&host);
    return status;
}

/* Go calls this on the thread's own stack, so the signals that have waited are delivered here. */
int uvgcdReport(uvgcd_progress_callback callback, uintptr_t user_data, size_t done, size_t total) {
    uvgcd_progress progress = {sizeof progress, done, total, (void *)user_data};
    return_to_host(caller);
    int stop = callback && callback(&progress);
    leave_host(caller);
    return stop;
}
