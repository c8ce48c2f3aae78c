/* Usage: boehm LIBRARY. Boehm's collector stops each thread with a signal, and scans its stack from
 * wherever the handler finds itself. */
#include "scenario.h"

#define GC_THREADS
#define GC_NO_THREAD_REDIRECTS
#include <gc.h>

static _Atomic int collecting = 1;

/* The stack alone keeps the polynomial alive. */
static void *call_on_collected_memory(void *unused) {
    int right = 1;
    while (collecting) {
        double *p = memcpy(GC_MALLOC_ATOMIC(6 * sizeof *p), SMALL_P, 6 * sizeof *p), *u = GC_MALLOC_ATOMIC(6 * sizeof *u);
        right &= library.gcd(NULL, p, 3, SMALL_Q, 3, NULL, u, NULL, NULL, NULL) == UVGCD_OK && fabs(u[0] - 1) < 1e-12;
    }
    CHECK(right);
    return unused;
}

static void collects_during_small_calls(void) {
    GC_INIT();
    load_library();
    pthread_t threads[2];
    for (int i = 0; i < 2; i++) CHECK(GC_pthread_create(&threads[i], NULL, call_on_collected_memory, NULL) == 0);
    for (int i = 0; i < 50; i++) {
        pause_for(2);
        GC_gcollect();
    }
    collecting = 0;
    for (int i = 0; i < 2; i++) CHECK(GC_pthread_join(threads[i], NULL) == 0);
}

static void *registered_endless_call(void *solver) {
    struct GC_stack_base base;
    CHECK(GC_get_stack_base(&base) == GC_SUCCESS && GC_register_my_thread(&base) == GC_SUCCESS);
    endless_call(solver);
    GC_unregister_my_thread();
    return NULL;
}

static void collects_during_a_long_call(void) {
    load_library();
    GC_INIT();
    GC_allow_register_threads();
    background call = start_call(registered_endless_call);
    for (int i = 0; i < 5; i++) GC_gcollect();
    CHECK(GC_get_gc_no() >= 5);
    stop_call(call);
}

int main(int argc, char **argv) {
    library_path = argv[argc - 1];
    SCENARIO(collects_during_small_calls);
    SCENARIO(collects_during_a_long_call);
    return finish("boehm");
}
