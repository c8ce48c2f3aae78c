/* Starts Go's threads, and introduces the host's to Go, so that signals stay the host's own.
 * The linker sends Go's calls of pthread_create and pthread_key_create here; see host.go. */
#include "host.h"

#include <errno.h>
#include <pthread.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <time.h>

/* ---- Signal stacks ----
 * Go gives a thread that has no alternate signal stack one of 32 KB, with no guard page, and leaves it
 * there. The host's SIGSEGV handler, and any with SA_ONSTACK, would run on it from then on. */

#define SIGNAL_STACK_SIZE ((size_t)1 << 20)
#define SIGNAL_STACK_GUARD ((size_t)64 << 10) /* a whole page on any processor */

/* Returns the mapping, or NULL if the thread has a stack already or must make do with Go's. */
static char *install_signal_stack(void) {
    stack_t present;
    if (sigaltstack(NULL, &present) != 0 || !(present.ss_flags & SS_DISABLE)) return NULL;
    char *mapping = mmap(NULL, SIGNAL_STACK_GUARD + SIGNAL_STACK_SIZE, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_STACK, -1, 0);
    if (mapping == MAP_FAILED) return NULL;
    stack_t ours = {.ss_sp = mapping + SIGNAL_STACK_GUARD, .ss_size = SIGNAL_STACK_SIZE};
    if (mprotect(ours.ss_sp, ours.ss_size, PROT_READ | PROT_WRITE) == 0 && sigaltstack(&ours, NULL) == 0) return mapping;
    munmap(mapping, SIGNAL_STACK_GUARD + SIGNAL_STACK_SIZE);
    return NULL;
}

static void remove_signal_stack(char *mapping) {
    stack_t present;
    if (!mapping || sigaltstack(NULL, &present) != 0) return;
    if (present.ss_sp != mapping + SIGNAL_STACK_GUARD || sigaltstack(&(stack_t){.ss_flags = SS_DISABLE}, NULL) == 0)
        munmap(mapping, SIGNAL_STACK_GUARD + SIGNAL_STACK_SIZE);
}

/* ---- Loading ---- */

/* Go 1.26 reserves 1.3 GB, of which 40 MB are writable. Each of its first five threads takes a stack
 * and reserves 64 MB for a malloc arena. If any of that is refused, Go ends the process. */
#define ADDRESS_SPACE_TO_START ((size_t)1664 << 20)
#define DATA_TO_START ((size_t)124 << 20)

static struct sigaction host_actions[NSIG];
static enum { NOT_STARTED, LOADING, STARTED } runtime;
static _Atomic int starting; /* threads that have been created and have not yet run */

static int can_map(size_t bytes, int protection) {
    void *trial = mmap(NULL, bytes, protection, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    return trial != MAP_FAILED && munmap(trial, bytes) == 0;
}

/* Go's constructor takes five signals, and adds SA_ONSTACK to the handlers of the rest. A running
 * Go needs the two by which a bad pointer becomes a panic, and shares them with the host. */
static void restore_handlers(int go_will_run) {
    for (int number = 1; number < NSIG; number++) {
        const struct sigaction *host = &host_actions[number];
        struct sigaction now;
        int fault = number == SIGSEGV || number == SIGBUS;
        int taken = fault || number == SIGFPE || number == SIGPIPE || number == SIGURG;
        if (sigaction(number, NULL, &now) != 0) continue;
        if (fault && go_will_run) {
            uvgcdShareFault(number, host, &now);
        } else if (taken || (now.sa_handler == host->sa_handler && (now.sa_flags & ~host->sa_flags & SA_ONSTACK))) {
            sigaction(number, host, NULL);
        }
    }
}

void uvgcdBeginLoading(void) {
    for (int number = 1; number < NSIG; number++) sigaction(number, NULL, &host_actions[number]);
    runtime = LOADING;
}

/* Go starts on a thread of its own, in about a millisecond. Waiting for it means that the host never
 * sees its changes, and may reset SIGURG at once. The wait is bounded, since the loader holds a lock that
 * Go might need. That for the masks is shorter, since under GODEBUG=asyncpreemptoff=1 it never ends. */
void uvgcdFinishLoading(void) {
    enum { PAUSE_NANOSECONDS = 100000, MOST_PAUSES = 20000, MOST_FOR_MASKS = 1000 };
    if (runtime == LOADING) runtime = NOT_STARTED;
    for (int i = 0; runtime == STARTED && i < MOST_PAUSES; i++) {
        if (uvgcdRestored && starting == 0 && (uvgcdMasksPending <= 0 || i >= MOST_FOR_MASKS)) break;
        nanosleep(&(struct timespec){.tv_nsec = PAUSE_NANOSECONDS}, NULL);
    }
}

/* ---- Go's threads ---- */

typedef struct {
    void *(*start)(void *);
    void *argument;
} go_thread;

static void *start_go_thread(void *allocated) {
    go_thread thread = *(go_thread *)allocated;
    free(allocated);
    uvgcdInGo = 1;
    if (!uvgcdPrepareMask()) install_signal_stack(); /* Go's threads last as long as the process */
    starting--;
    return thread.start(thread.argument);
}

int __real_pthread_create(pthread_t *id, const pthread_attr_t *attributes, void *(*start)(void *), void *argument);

/* Go asks for the default size of stack, which `ulimit -s` can make huge, and uses little of it:
 * goroutines have their own. Of the other attributes it sets only the detach state. */
static int create_with_modest_stack(pthread_t *id, const pthread_attr_t *asked, go_thread *thread) {
    const size_t usual = (size_t)8 << 20;
    pthread_attr_t modest;
    size_t size;
    int detach, failure = EINVAL;
    if (pthread_attr_init(&modest) != 0) return EAGAIN;
    if (asked && pthread_attr_getdetachstate(asked, &detach) == 0) pthread_attr_setdetachstate(&modest, detach);
    if (pthread_attr_getstacksize(&modest, &size) == 0 && size > usual && pthread_attr_setstacksize(&modest, usual) == 0)
        failure = __real_pthread_create(id, &modest, start_go_thread, thread);
    pthread_attr_destroy(&modest);
    /* The stack also holds the host's thread-local variables, which may need more. */
    return failure == EINVAL ? __real_pthread_create(id, asked, start_go_thread, thread) : failure;
}

/* Go calls this with signals blocked, and first of all from its constructor. */
int __wrap_pthread_create(pthread_t *id, const pthread_attr_t *attributes, void *(*start)(void *), void *argument) {
    if (runtime == LOADING) {
        runtime = can_map(ADDRESS_SPACE_TO_START, PROT_NONE) && can_map(DATA_TO_START, PROT_READ | PROT_WRITE) ? STARTED : NOT_STARTED;
        restore_handlers(runtime == STARTED);
        if (runtime != STARTED) {
            uvgcdRefusal = UVGCD_ERROR_MEMORY;
            return 0; /* Go never hears from that thread again, but aborts if told that it failed */
        }
    }
    go_thread *thread = malloc(sizeof *thread);
    if (!thread) return EAGAIN;
    *thread = (go_thread){start, argument};
    starting++;
    int failure = create_with_modest_stack(id, attributes, thread);
    if (failure) {
        starting--;
        free(thread);
    }
    return failure;
}

/* ---- The host's threads ---- */

THREAD_LOCAL int uvgcdThreadKnown;
static THREAD_LOCAL char *signal_stack;

/* Go keeps a thread from its first call until it ends. Any call will do, and this one is the shortest. */
void uvgcdIntroduceThread(void) {
    uvgcdThreadKnown = 1;
    signal_stack = install_signal_stack();
    uvgcdPrepareMask();
    goKernels(&(arguments){.count = 0});
    uvgcdSettleMask();
}

static void (*release_from_go)(void *);

/* Go's destructor leaves the mask that it first saw on the thread, which is the guard's. */
static void forget_thread(void *value) {
    sigset_t host;
    pthread_sigmask(SIG_SETMASK, &uvgcdHostSignals, &host);
    release_from_go(value);
    remove_signal_stack(signal_stack);
    uvgcdThreadKnown = 0;
    pthread_sigmask(SIG_SETMASK, &host, NULL);
}

int __real_pthread_key_create(pthread_key_t *key, void (*destructor)(void *));

/* Go makes one key, to learn when a thread that has called it ends. */
int __wrap_pthread_key_create(pthread_key_t *key, void (*destructor)(void *)) {
    if (release_from_go || !destructor) return __real_pthread_key_create(key, destructor);
    release_from_go = destructor;
    return __real_pthread_key_create(key, forget_thread);
}
