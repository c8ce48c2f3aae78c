/* Usage: faults LIBRARY. The host's SIGSEGV and SIGBUS go as they would without the library. */
#include "scenario.h"

#include <sys/prctl.h>

static int number, flags, sent, in_callback, with_library;
static void (*handler)(int);

/* What a scenario leaves for its parent. */
static struct {
    int runs, own_blocked, listed_blocked, other_blocked, survived;
} *seen;

static void log_crash(int signal_number) {
    sigset_t mask;
    pthread_sigmask(SIG_SETMASK, NULL, &mask);
    seen->own_blocked = sigismember(&mask, signal_number);
    seen->listed_blocked = sigismember(&mask, SIGUSR1);
    seen->other_blocked = sigismember(&mask, SIGTERM);
    if (++seen->runs == 3) _exit(3); /* it would go on for ever */
}

static void log_and_raise(int signal_number) {
    log_crash(signal_number);
    raise(signal_number);
}

/* The page past the end of an empty file gives SIGBUS. */
static void *bad_address(void) {
    return mmap(NULL, page_size(), number == SIGBUS ? PROT_READ : PROT_NONE, MAP_SHARED, memfd_create("empty", 0), 0);
}

static int crash(const uvgcd_progress *unused) {
    (void)unused;
    if (sent) {
        raise(number);
    } else {
        seen->survived = *(volatile char *)bad_address();
    }
    return seen->survived = 1;
}

static void install_handler(void) {
    prctl(PR_SET_DUMPABLE, 0);
    CHECK(sigaction(number, &(struct sigaction){.sa_handler = handler, .sa_flags = flags, .sa_mask = only(SIGUSR1)}, NULL) == 0);
}

static void crash_in_the_host(void) {
    install_handler();
    uvgcd_solver *solver = NULL;
    if (with_library) {
        load_library();
        CHECK(library.create(&solver) == UVGCD_OK && library.set_progress(solver, crash, NULL) == UVGCD_OK);
    }
    if (with_library && in_callback) {
        endless_call(solver);
    } else {
        crash(NULL);
    }
}

static void ends_as_without_the_library(void) {
    __typeof__(*seen) logs[2];
    int statuses[2];
    for (with_library = 0; with_library < 2; with_library++) {
        memset(seen, 0, sizeof *seen);
        statuses[with_library] = outcome(crash_in_the_host);
        logs[with_library] = *seen;
    }
    int same = statuses[0] == statuses[1] && !memcmp(&logs[0], &logs[1], sizeof *logs);
    if (!same) printf("signal %d, flags %#x, sent %d, in a callback %d\n", number, flags, sent, in_callback);
    CHECK(same);
}

static void bad_pointer_is_the_librarys(void) {
    install_handler();
    load_library();
    seen->runs = 0;
    for (int i = 0; i < 2; i++) CHECK(library.gcd(NULL, (double *)8, 3, SMALL_Q, 3, NULL, NULL, NULL, NULL, NULL) == UVGCD_ERROR_INTERNAL);
    CHECK(seen->runs == 0 && small_call());
}

int main(int argc, char **argv) {
    library_path = argv[argc - 1];
    seen = mmap(NULL, sizeof *seen, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    const struct {
        void (*handler)(int);
        unsigned flags;
    } actions[] = {{SIG_DFL, 0}, {SIG_IGN, 0}, {log_crash, 0}, {log_crash, SA_NODEFER}, {log_crash, SA_RESETHAND},
                   {log_and_raise, SA_RESETHAND}, {log_and_raise, SA_RESETHAND | SA_NODEFER}};
    for (size_t i = 0; i < sizeof actions / sizeof *actions; i++) {
        handler = actions[i].handler, flags = (int)actions[i].flags;
        for (int way = 0; way < 6; way++) {
            sent = way % 2, in_callback = way >= 4, number = way / 2 == 1 ? SIGBUS : SIGSEGV;
            ends_as_without_the_library();
        }
        number = SIGSEGV;
        SCENARIO(bad_pointer_is_the_librarys);
    }
    return finish("faults");
}
