/* Starts Go's threads, and introduces the host's to Go, so that signals stay the host's own.
 * The linker sends Go's calls of pthread_create here; see host.go. */
#include "host.h"

#include <errno.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

/* ---- Sealing a thread ----
 * When Go first runs on a thread it unblocks SIGCHLD, SIGPROF, SIGRTMIN and SIGURG there, by a raw
 * system call. The thread would then take them from a host that waits for them elsewhere. So it
 * enters Go with a SIGURG pending. That is delivered the moment Go unblocks it, ahead of any signal
 * for the process, and its handler blocks them all again in the mask that it returns to.
 *
 * SIGURG is borrowed only while some thread is on its way. A stray one is harmless, and debuggers
 * do not stop for it. */

static pthread_mutex_t loan_lock = PTHREAD_MUTEX_INITIALIZER; /* taken only with signals blocked */
static _Atomic int borrowers;
static struct sigaction lender;
static THREAD_LOCAL volatile sig_atomic_t awaiting_seal;
static int can_seal;

static void on_sigurg(int number, siginfo_t *info, void *context);

static void borrow_sigurg(void) {
    struct sigaction ours = {.sa_sigaction = on_sigurg, .sa_flags = SA_SIGINFO | SA_ONSTACK | SA_RESTART}, found;
    sigfillset(&ours.sa_mask);
    pthread_mutex_lock(&loan_lock);
    borrowers++;
    /* The first look lets the handler forward at once. The second sees a host that came between. */
    if (sigaction(SIGURG, NULL, &found) == 0 && found.sa_sigaction != on_sigurg) lender = found;
    if (sigaction(SIGURG, &ours, &found) == 0 && found.sa_sigaction != on_sigurg) lender = found;
    pthread_mutex_unlock(&loan_lock);
}

static void return_sigurg(void) {
    struct sigaction found;
    pthread_mutex_lock(&loan_lock);
    if (borrowers == 1 && sigaction(SIGURG, &lender, &found) == 0 && found.sa_sigaction != on_sigurg)
        sigaction(SIGURG, &found, NULL); /* the host has installed a newer one */
    borrowers--;
    pthread_mutex_unlock(&loan_lock);
}

static void on_sigurg(int number, siginfo_t *info, void *context) {
    if (awaiting_seal) {
        awaiting_seal = 0;
        /* The kernel's mask is shorter than a sigset_t, so it cannot be assigned. */
        for (int blocked = 1; blocked < NSIG; blocked++)
            if (sigismember(&uvgcdHostSignals, blocked) == 1) sigaddset(&((ucontext_t *)context)->uc_sigmask, blocked);
        return_sigurg(); /* it interrupts Go alone, which never holds the lock */
    } else if (lender.sa_handler != SIG_DFL && lender.sa_handler != SIG_IGN) {
        if (lender.sa_flags & SA_SIGINFO) {
            lender.sa_sigaction(number, info, context);
        } else {
            lender.sa_handler(number);
        }
    }
}

/* The thread must have SIGURG blocked, and borrowed. */
static void await_seal(void) {
    awaiting_seal = 1;
    pthread_kill(pthread_self(), SIGURG);
}

/* ---- Loading ---- */

/* Go 1.26 reserves 1.3 GB, and each of its first five threads takes 72 MB for a stack and a
 * malloc arena. If any of that is refused, Go ends the process. */
#define ADDRESS_SPACE_TO_START ((size_t)1664 << 20)

static struct sigaction host_actions[NSIG];
static enum { NOT_STARTED, LOADING, STARTED } runtime;

static int has_address_space(void) {
    void *trial = mmap(NULL, ADDRESS_SPACE_TO_START, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    return trial != MAP_FAILED && munmap(trial, ADDRESS_SPACE_TO_START) == 0;
}

/* Go's constructor takes five signals, and adds SA_ONSTACK to the handlers of the rest. A running
 * Go keeps the two by which a bad pointer becomes a panic, and forwards those that are the host's. */
static void restore_handlers(int go_will_run) {
    for (int number = 1; number < NSIG; number++) {
        const struct sigaction *host = &host_actions[number];
        struct sigaction now;
        int fault = number == SIGSEGV || number == SIGBUS;
        int taken = fault || number == SIGFPE || number == SIGPIPE || number == SIGURG;
        if ((fault && go_will_run) || sigaction(number, NULL, &now) != 0) continue;
        if (taken || (now.sa_handler == host->sa_handler && (now.sa_flags & ~host->sa_flags & SA_ONSTACK)))
            sigaction(number, host, NULL);
    }
}

void uvgcdBeginLoading(void) {
    const char *settings = getenv("GODEBUG");
    can_seal = !settings || !strstr(settings, "asyncpreemptoff=1"); /* which leaves SIGURG blocked */
    for (int number = 1; number < NSIG; number++) sigaction(number, NULL, &host_actions[number]);
    runtime = LOADING;
}

/* Go starts on a thread of its own, in about a millisecond. Waiting for it means that the host never
 * sees its changes. The wait is bounded, since the loader holds a lock that Go might need. */
void uvgcdFinishLoading(void) {
    enum { PAUSE_NANOSECONDS = 100000, MOST_PAUSES = 20000 };
    if (runtime == LOADING) runtime = NOT_STARTED;
    for (int i = 0; runtime == STARTED && i < MOST_PAUSES && (!uvgcdRestored || borrowers > 0); i++)
        nanosleep(&(struct timespec){.tv_nsec = PAUSE_NANOSECONDS}, NULL);
}

/* ---- Go's threads ---- */

typedef struct {
    void *(*start)(void *);
    void *argument;
} go_thread;

static void *start_sealed(void *allocated) {
    go_thread thread = *(go_thread *)allocated;
    free(allocated);
    await_seal();
    return thread.start(thread.argument);
}

int __real_pthread_create(pthread_t *id, const pthread_attr_t *attributes, void *(*start)(void *), void *argument);

/* Go calls this with signals blocked, and first of all from its constructor. */
int __wrap_pthread_create(pthread_t *id, const pthread_attr_t *attributes, void *(*start)(void *), void *argument) {
    if (runtime == LOADING) {
        runtime = has_address_space() ? STARTED : NOT_STARTED;
        restore_handlers(runtime == STARTED);
        if (runtime != STARTED) {
            uvgcdRefusal = UVGCD_ERROR_MEMORY;
            return 0; /* Go never hears from that thread again, but aborts if told that it failed */
        }
    }
    if (!can_seal) return __real_pthread_create(id, attributes, start, argument);

    go_thread *thread = malloc(sizeof *thread);
    if (!thread) return EAGAIN;
    *thread = (go_thread){start, argument};
    borrow_sigurg();
    int failure = __real_pthread_create(id, attributes, start_sealed, thread);
    if (failure) {
        return_sigurg();
        free(thread);
    }
    return failure;
}

/* ---- The host's threads ----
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

typedef struct {
    char *signal_stack;
    sigset_t mask;
    int *known;
} host_thread;

/* Go's destructor has just let go of the thread, and put back the mask that it first saw: the guard's. */
static void forget_thread(void *allocated) {
    host_thread *thread = allocated;
    remove_signal_stack(thread->signal_stack);
    pthread_sigmask(SIG_SETMASK, &thread->mask, NULL);
    *thread->known = 0;
    free(thread);
}

static pthread_key_t thread_key;
static int has_thread_key;
static void create_thread_key(void) { has_thread_key = pthread_key_create(&thread_key, forget_thread) == 0; }

uvgcd_status uvgcdFirstCall(operation *run, arguments *args, const sigset_t *host_mask, int *known) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    host_thread *thread = malloc(sizeof *thread);
    if (!thread) return UVGCD_ERROR_MEMORY;
    *thread = (host_thread){install_signal_stack(), *host_mask, known};
    *known = 1;
    if (can_seal) {
        borrow_sigurg();
        await_seal();
    }
    uvgcd_status status = run(args);
    if (awaiting_seal) { /* Go knew the thread already, or another handler took the signal */
        awaiting_seal = 0;
        return_sigurg();
    }
    pthread_once(&once, create_thread_key); /* after Go's, so that its destructor runs after Go's too */
    if (!has_thread_key || pthread_setspecific(thread_key, thread) != 0) free(thread);
    return status;
}
