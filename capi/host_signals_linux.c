/* The library's two signal handlers. Neither keeps anything that another copy of the library
 * could disturb. */
#include "host.h"

#include <pthread.h>
#include <stdatomic.h>
#include <time.h>
#include <unistd.h>

static int has_handler(const struct sigaction *action) { return action->sa_handler != SIG_DFL && action->sa_handler != SIG_IGN; }

/* Replaces an action, unless the host has changed it since it was seen. */
static void replace_action(int number, const struct sigaction *seen, const struct sigaction *next) {
    struct sigaction found;
    if (sigaction(number, next, &found) == 0 && found.sa_handler != seen->sa_handler) sigaction(number, &found, NULL);
}

/* ---- Blocking again what Go unblocks ----
 * When Go first runs on a thread it unblocks these, by a raw system call. The thread would then take
 * them from a host that waits for them elsewhere. So it enters Go with a marked SIGURG pending. That
 * is delivered the moment Go unblocks it, ahead of any signal for the process, and its handler
 * blocks them all again in the mask that it returns to. Debuggers do not stop for SIGURG.
 *
 * The handler is installed only where there is none, stays, and calls no other. It needs no state,
 * so one copy's serves them all. */

static const int unblocked_by_go[] = {SIGURG, SIGCHLD, SIGPROF, SIGSTKFLT, 34 /* glibc's SIGRTMIN */};

/* These mean nothing for SIGURG, so they tell any copy's handler from the host's. */
#define MARK_OF_HANDLER (SA_NOCLDSTOP | SA_NOCLDWAIT)
#define MARK_OF_SIGNAL 0x75766764

_Atomic int uvgcdMasksPending;

static int is_marked(const siginfo_t *info) { return info->si_code == SI_QUEUE && info->si_value.sival_int == MARK_OF_SIGNAL; }

static void on_sigurg(int number, siginfo_t *info, void *context) {
    if (!is_marked(info)) return;
    /* The kernel's mask is shorter than a sigset_t, so it cannot be assigned. */
    for (number = 1; number < NSIG; number++)
        if (sigismember(&uvgcdHostSignals, number) == 1) sigaddset(&((ucontext_t *)context)->uc_sigmask, number);
    uvgcdMasksPending--;
}

/* A handler would overflow a goroutine's stack. */
static void move_to_signal_stack(int number) {
    struct sigaction seen;
    if (sigaction(number, NULL, &seen) != 0 || !has_handler(&seen) || seen.sa_flags & SA_ONSTACK) return;
    struct sigaction moved = seen;
    moved.sa_flags |= SA_ONSTACK;
    replace_action(number, &seen, &moved);
}

int uvgcdPrepareMask(void) {
    struct sigaction seen, ours = {.sa_sigaction = on_sigurg, .sa_flags = SA_SIGINFO | SA_ONSTACK | SA_RESTART | MARK_OF_HANDLER};
    sigfillset(&ours.sa_mask);
    if (sigaction(SIGURG, NULL, &seen) != 0) return 0;
    if (!has_handler(&seen)) {
        replace_action(SIGURG, &seen, &ours);
        sigaction(SIGURG, NULL, &seen);
    }
    if ((seen.sa_flags & MARK_OF_HANDLER) == MARK_OF_HANDLER &&
        pthread_sigqueue(pthread_self(), SIGURG, (union sigval){.sival_int = MARK_OF_SIGNAL}) == 0) {
        if (seen.sa_sigaction == on_sigurg) uvgcdMasksPending++;
        return 1;
    }
    for (size_t i = 0; i < sizeof unblocked_by_go / sizeof *unblocked_by_go; i++) move_to_signal_stack(unblocked_by_go[i]);
    return 0;
}

/* Under GODEBUG=asyncpreemptoff=1 the marked signal is still pending, and must not reach the host's mask. */
void uvgcdSettleMask(void) {
    pthread_sigmask(SIG_SETMASK, &uvgcdHostSignals, NULL);
    sigset_t urgent;
    siginfo_t info;
    sigemptyset(&urgent);
    sigaddset(&urgent, SIGURG);
    if (sigtimedwait(&urgent, &info, &(struct timespec){0}) == SIGURG && !is_marked(&info)) kill(getpid(), SIGURG);
}

/* ---- Faults ----
 * Go needs SIGSEGV and SIGBUS to turn a bad pointer into a panic. It would pass on the host's faults
 * with every signal blocked and no regard for their flags, so it is given only its own. */

static struct fault {
    struct sigaction host, go;
    atomic_bool spent; /* by SA_RESETHAND */
} segmentation_fault, bus_error;

static struct fault *fault_of(int number) { return number == SIGSEGV ? &segmentation_fault : &bus_error; }

static void on_fault(int number, siginfo_t *info, void *context) {
    struct fault *fault = fault_of(number);
    const struct sigaction *host = &fault->host;
    int sent = info->si_code <= 0; /* by kill or raise; any other comes again when this returns */
    if (uvgcdInGo && !sent) {
        pthread_sigmask(SIG_BLOCK, &fault->go.sa_mask, NULL);
        fault->go.sa_sigaction(number, info, context);
    } else if (has_handler(host) && !(host->sa_flags & SA_RESETHAND && atomic_exchange(&fault->spent, 1))) {
        if (host->sa_flags & SA_SIGINFO) {
            host->sa_sigaction(number, info, context);
        } else {
            host->sa_handler(number);
        }
    } else if (!sent || host->sa_handler != SIG_IGN) {
        sigaction(number, &(struct sigaction){.sa_handler = SIG_DFL}, NULL);
        if (sent) raise(number);
    }
}

/* The kernel applies the host's mask and flags, but for SA_RESETHAND, which would remove Go's handler too. */
void uvgcdShareFault(int number, const struct sigaction *host, const struct sigaction *go) {
    struct fault *fault = fault_of(number);
    fault->host = *host, fault->go = *go;
    struct sigaction ours = {.sa_sigaction = on_fault, .sa_mask = host->sa_mask};
    ours.sa_flags = SA_SIGINFO | SA_ONSTACK | (host->sa_flags & (SA_NODEFER | SA_RESTART));
    sigaction(number, &ours, NULL);
}
