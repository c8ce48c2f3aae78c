/* Usage: signals LIBRARY. The host's masks, handlers and stacks stay its own. */
#include "scenario.h"

#include <setjmp.h>

enum { GREEDY_STACK = 256 << 10 };

static int signal_under_test;
static void *(*call_under_test)(void *);

static void install(int number, void (*handler)(int), int flags) {
    CHECK(sigaction(number, &(struct sigaction){.sa_handler = handler, .sa_flags = flags}, NULL) == 0);
}

static int same_signals(const sigset_t *a, const sigset_t *b) {
    int same = 1;
    for (int number = 1; number < NSIG; number++) same &= sigismember(a, number) == sigismember(b, number);
    return same;
}

/* ---- Masks ---- */

/* No thread of Go's takes the signal, and nor does a thread of the host's while it calls. */
static void blocked_signal_waits_for_the_host(void) {
    load_library();
    sigset_t awaited = only(signal_under_test);
    signal(SIGURG, signal_under_test == SIGCHLD ? SIG_IGN : SIG_DFL); /* a daemon may reset every signal */
    sigprocmask(SIG_BLOCK, &awaited, NULL);
    kill(getpid(), signal_under_test);
    CHECK(small_call() && batch_call(NULL, 200, 30) == UVGCD_OK);
    on_new_thread(check_small_call);
    pause_for(20);
    CHECK(sigtimedwait(&awaited, NULL, &(struct timespec){0}) == signal_under_test);
}

static sigset_t host_mask;

static void check_mask(void *unused) {
    (void)unused;
    sigset_t now;
    CHECK(pthread_sigmask(SIG_SETMASK, NULL, &now) == 0 && same_signals(&now, &host_mask));
}

static void *call_then_check_mask_at_exit(void *unused) {
    pthread_key_t key;
    CHECK(small_call() && pthread_key_create(&key, check_mask) == 0 && pthread_setspecific(key, &key) == 0);
    return unused;
}

static void mask_is_kept(void) {
    sigemptyset(&host_mask);
    sigaddset(&host_mask, SIGCHLD);
    sigaddset(&host_mask, SIGUSR2);
    sigprocmask(SIG_SETMASK, &host_mask, NULL);
    load_library();
    check_mask(NULL);
    CHECK(small_call());
    check_mask(NULL);
    on_new_thread(call_then_check_mask_at_exit);
}

static void *call_then_block_and_end(void *unused) {
    sigset_t awaited = only(SIGTERM);
    pthread_sigmask(SIG_UNBLOCK, &awaited, NULL);
    CHECK(small_call());
    pthread_sigmask(SIG_BLOCK, &awaited, NULL);
    kill(getpid(), SIGTERM);
    return unused;
}

static void thread_ends_with_its_last_mask(void) {
    load_library();
    sigset_t awaited = only(SIGTERM);
    sigprocmask(SIG_BLOCK, &awaited, NULL);
    on_new_thread(call_then_block_and_end);
    CHECK(sigtimedwait(&awaited, NULL, &(struct timespec){0}) == SIGTERM);
}

static void call_as_the_thread_ends(void *unused) {
    CHECK(small_call());
    check_mask(unused);
}

static void *call_now_and_at_exit(void *unused) {
    pthread_key_t key;
    CHECK(small_call() && pthread_key_create(&key, call_as_the_thread_ends) == 0 && pthread_setspecific(key, &key) == 0);
    return unused;
}

static void destructor_may_call(void) {
    sigprocmask(SIG_SETMASK, NULL, &host_mask);
    load_library();
    on_new_thread(call_now_and_at_exit);
}

/* The call has no solver, and so no callback. */
static void alarm_during_call(void) {
    load_library();
    alarm(1);
    call_under_test(NULL);
}

/* ---- Handlers ---- */

static _Atomic int deliveries, misplaced;

static void count(int number) {
    (void)number;
    deliveries++;
}

static void count_too(int number) { count(number + 1); }

/* With a SIGURG handler of the host's, those that Go's threads may run gain SA_ONSTACK. */
static void dispositions_are_kept(void) {
    struct sigaction before[NSIG] = {0}, after;
    install(SIGUSR1, count, 0);
    install(SIGFPE, count, SA_RESETHAND);
    install(SIGCHLD, count, 0);
    if (signal_under_test == SIGURG) install(SIGURG, count, SA_NODEFER);
    install(SIGPIPE, SIG_IGN, 0);
    for (int number = 1; number < NSIG; number++) sigaction(number, NULL, &before[number]);
    load_library();
    install(SIGTERM, count, 0);
    sigaction(SIGTERM, NULL, &before[SIGTERM]);
    pause_for(10);
    CHECK(small_call() && batch_call(NULL, 200, 30) == UVGCD_OK);
    if (signal_under_test == SIGURG) before[SIGURG].sa_flags |= SA_ONSTACK, before[SIGCHLD].sa_flags |= SA_ONSTACK;
    for (int number = 1; number < NSIG; number++) {
        const int flags = SA_ONSTACK | SA_RESTART | SA_SIGINFO | SA_NODEFER | (int)SA_RESETHAND;
        int taken = number == SIGSEGV || number == SIGBUS || (number == SIGURG && signal_under_test != SIGURG);
        if (taken || sigaction(number, NULL, &after) != 0) continue;
        CHECK(after.sa_handler == before[number].sa_handler && (after.sa_flags & flags) == (before[number].sa_flags & flags));
    }
}

static _Atomic int calling = 1;

static void *keep_calling(void *unused) {
    int right = 1;
    while (calling) right &= small_call();
    CHECK(right);
    return unused;
}

static void new_handler_is_never_put_back(void) {
    load_library();
    pthread_t thread;
    pthread_create(&thread, NULL, keep_calling, NULL);
    int kept = 1;
    for (time_t start = time(NULL); kept && time(NULL) < start + 3;) {
        for (int i = 0; i < 1000; i++) {
            struct sigaction next = {.sa_handler = i % 2 ? count : count_too}, last;
            sigaction(SIGUSR1, &next, &last);
            kept &= i == 0 || (last.sa_handler != next.sa_handler && !(last.sa_flags & SA_ONSTACK));
        }
    }
    calling = 0;
    CHECK(kept && pthread_join(thread, NULL) == 0);
}

static void *keep_starting_threads(void *unused) {
    while (calling) on_new_thread(check_small_call);
    return unused;
}

static void sigurg_handler_still_runs(void) {
    install(SIGURG, count, 0);
    load_library();
    pthread_t thread;
    pthread_create(&thread, NULL, keep_starting_threads, NULL);
    int delivered = 1;
    for (int i = 0; i < 5000; i++) {
        int earlier = deliveries;
        raise(SIGURG);
        delivered &= deliveries > earlier;
        if (i % 50 == 0) pause_for(1);
    }
    calling = 0;
    CHECK(delivered && pthread_join(thread, NULL) == 0);
}

/* ---- Stacks ---- */

static _Thread_local char *stack_start;
static _Thread_local size_t stack_size;

static void note_stack(void) {
    pthread_attr_t attributes;
    pthread_getattr_np(pthread_self(), &attributes);
    pthread_attr_getstack(&attributes, (void **)&stack_start, &stack_size);
    pthread_attr_destroy(&attributes);
}

static int within(const volatile char *place, const void *start, size_t size) {
    return (uintptr_t)place - (uintptr_t)start < size;
}

/* An overflow of one of Go's stacks need not crash at once, so this looks where it is. */
static void greedy(int number) {
    volatile char frame[GREEDY_STACK];
    for (size_t i = 0; i < sizeof frame; i += 512) frame[i] = (char)number;
    stack_t alternate;
    sigaltstack(NULL, &alternate);
    misplaced += !within(frame, stack_start, stack_size) && !within(frame, alternate.ss_sp, alternate.ss_size);
    deliveries++;
}

static void greedy_handler_has_room(void) {
    note_stack();
    install(SIGUSR1, greedy, 0);
    load_library();
    install(SIGUSR2, greedy, 0);
    install(SIGHUP, greedy, SA_ONSTACK); /* as Python does, with no alternate stack */
    pause_for(10);
    CHECK(small_call());
    raise(SIGUSR1), raise(SIGUSR2), raise(SIGHUP);
    CHECK(deliveries == 3 && misplaced == 0 && small_call());
}

static void *note_stack_and_call(void *solver) {
    note_stack();
    return call_under_test(solver);
}

/* The calling thread is the only one of the host's that takes the signal. */
static void greedy_handler_runs_during_call(void) {
    load_library();
    background call = start_call(note_stack_and_call);
    install(signal_under_test, greedy, 0);
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, NULL);
    for (int i = 1; i <= 4; i++) {
        kill(getpid(), signal_under_test);
        while (deliveries < i) pause_for(1);
    }
    stop_call(call);
    CHECK(misplaced == 0);
}

/* Go's threads then take SIGURG, and Go sends it to one that has computed for 10 ms. */
static void greedy_sigurg_handler_has_room(void) {
    note_stack();
    install(SIGURG, greedy, 0);
    load_library();
    background call = start_call(note_stack_and_call);
    while (deliveries == 0) pause_for(1);
    stop_call(call);
    CHECK(misplaced == 0);
}

static sigjmp_buf recovery;

static void greedy_recovery(int number) {
    greedy(number);
    siglongjmp(recovery, 1);
}

static void host_fault_reaches_its_handler(void) {
    note_stack();
    install(SIGSEGV, greedy_recovery, 0);
    load_library();
    CHECK(small_call());
    volatile char *last = guarded(1, NULL);
    if (!sigsetjmp(recovery, 1)) last[1] = 0;
    CHECK(deliveries == 1 && misplaced == 0 && small_call());
}

static void own_alternate_stack_is_kept(void) {
    stack_t own = {.ss_sp = guarded(GREEDY_STACK, NULL), .ss_size = GREEDY_STACK}, now;
    CHECK(sigaltstack(&own, NULL) == 0);
    load_library();
    CHECK(small_call() && sigaltstack(NULL, &now) == 0 && now.ss_sp == own.ss_sp && now.ss_size == own.ss_size);
}

static stack_t lent_stack;

static void *call_and_note_alternate_stack(void *unused) {
    CHECK(small_call() && sigaltstack(NULL, &lent_stack) == 0 && lent_stack.ss_size > GREEDY_STACK);
    return unused;
}

static void alternate_stack_goes_with_its_thread(void) {
    load_library();
    on_new_thread(check_small_call);
    pause_for(50); /* so that no new mapping of Go's takes its place */
    on_new_thread(call_and_note_alternate_stack);
    CHECK(msync(lent_stack.ss_sp, lent_stack.ss_size, MS_ASYNC) != 0 && errno == ENOMEM);
}

static void starts_without_preemption(void) {
    set_for_go("GODEBUG=asyncpreemptoff=1");
    signal_under_test = SIGTERM;
    blocked_signal_waits_for_the_host();
    sigprocmask(SIG_SETMASK, NULL, &host_mask);
    CHECK(!sigismember(&host_mask, SIGINT));
    on_new_thread(call_then_check_mask_at_exit);
}

int main(int argc, char **argv) {
    library_path = argv[argc - 1];
    const int awaited[] = {SIGTERM, SIGINT, SIGPIPE, SIGCHLD, SIGPROF, SIGRTMIN, SIGURG};
    for (size_t i = 0; i < sizeof awaited / sizeof *awaited; i++) {
        signal_under_test = awaited[i];
        SCENARIO(blocked_signal_waits_for_the_host);
    }
    SCENARIO(starts_without_preemption);
    SCENARIO(mask_is_kept);
    SCENARIO(thread_ends_with_its_last_mask);
    SCENARIO(destructor_may_call);
    SCENARIO(dispositions_are_kept);
    signal_under_test = SIGURG;
    SCENARIO(dispositions_are_kept);
    SCENARIO(new_handler_is_never_put_back);
    SCENARIO(sigurg_handler_still_runs);
    SCENARIO(greedy_handler_has_room);
    SCENARIO(host_fault_reaches_its_handler);
    SCENARIO(own_alternate_stack_is_kept);
    SCENARIO(alternate_stack_goes_with_its_thread);
    for (int batch = 0; batch < 2; batch++) {
        call_under_test = batch ? endless_batch : endless_call;
        signal_under_test = batch ? SIGCHLD : SIGUSR1;
        SCENARIO(greedy_handler_runs_during_call);
        SCENARIO(greedy_sigurg_handler_has_room);
        int status = outcome(alarm_during_call);
        CHECK(WIFSIGNALED(status) && WTERMSIG(status) == SIGALRM);
    }
    return finish("signals");
}
