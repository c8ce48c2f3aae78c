/* Usage: copies LIBRARY. Two copies of the library in one process, as when two plugins each hold one. */
#include "scenario.h"

#include <fcntl.h>
#include <sys/sendfile.h>

static __typeof__(library) copies[2];

/* The loader tells libraries apart by their files. */
static void load_two_copies(void) {
    load_library();
    copies[0] = library;
    int original = open(library_path, O_RDONLY), copy = memfd_create("copy", 0);
    while (sendfile(copy, original, NULL, 1 << 20) > 0) continue;
    static char path[32];
    snprintf(path, sizeof path, "/proc/self/fd/%d", copy);
    library_path = path;
    load_library();
    copies[1] = library;
    CHECK(copies[0].gcd != copies[1].gcd);
}

static void *call_once(void *copy) {
    __typeof__(library) *functions = copy;
    CHECK(functions->gcd(NULL, SMALL_P, 3, SMALL_Q, 3, NULL, NULL, NULL, NULL, NULL) == UVGCD_OK);
    return NULL;
}

static void *start_callers(void *copy) {
    for (int i = 0; i < 1500; i++) {
        pthread_t thread;
        CHECK(pthread_create(&thread, NULL, call_once, copy) == 0 && pthread_join(thread, NULL) == 0);
    }
    return NULL;
}

static void call_from_short_lived_threads(void) {
    pthread_t threads[4];
    for (int i = 0; i < 4; i++) CHECK(pthread_create(&threads[i], NULL, start_callers, &copies[i % 2]) == 0);
    for (int i = 0; i < 4; i++) CHECK(pthread_join(threads[i], NULL) == 0);
}

static void sigurg_stays_harmless(void) {
    load_two_copies();
    call_from_short_lived_threads();
    CHECK(raise(SIGURG) == 0);
}

static _Atomic int deliveries;

static void count(int number) { deliveries += number == SIGURG; }

static void sigurg_reaches_the_host(void) {
    signal(SIGURG, count);
    load_two_copies();
    call_from_short_lived_threads();
    int earlier = deliveries;
    CHECK(raise(SIGURG) == 0 && deliveries == earlier + 1 && signal(SIGURG, SIG_DFL) == count);
}

static void neither_takes_an_awaited_signal(void) {
    load_two_copies();
    sigset_t awaited = only(SIGCHLD);
    sigprocmask(SIG_BLOCK, &awaited, NULL);
    kill(getpid(), SIGCHLD);
    call_from_short_lived_threads();
    CHECK(sigtimedwait(&awaited, NULL, &(struct timespec){0}) == SIGCHLD);
}

int main(int argc, char **argv) {
    library_path = argv[argc - 1];
    SCENARIO(sigurg_stays_harmless);
    SCENARIO(sigurg_reaches_the_host);
    SCENARIO(neither_takes_an_awaited_signal);
    return finish("copies");
}
