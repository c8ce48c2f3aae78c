/* Memory stays flat over many calls, and large input is refused before it is allocated. */
#include "check.h"

#include <sys/resource.h>

static long peak_kilobytes(void) {
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return usage.ru_maxrss;
}

static void many_calls(long count) {
    int right = 1;
    uvgcd_solver *solver = NULL;
    for (long i = 0; i < count; i++) {
        if (i % 100 == 0) right &= uvgcd_solver_destroy(solver) == UVGCD_OK && uvgcd_solver_create(&solver) == UVGCD_OK;
        uvgcd_status status = uvgcd_solver_gcd(i % 2 ? solver : NULL, SMALL_P, 3, SMALL_Q, i % 7 ? 3 : 0, NULL, NULL, NULL, NULL, NULL);
        right &= status == (i % 7 ? UVGCD_OK : UVGCD_ERROR_EMPTY);
    }
    CHECK(right && uvgcd_solver_destroy(solver) == UVGCD_OK);
}

static void under_a_cap(void) {
    const size_t longest = UVGCD_MAX_DEGREE + 1;
    const double *p = scattered(longest, 1), *q = scattered(longest, 2), *polys[UVGCD_MAX_POLYNOMIALS];
    size_t counts[UVGCD_MAX_POLYNOMIALS];
    for (size_t i = 0; i < UVGCD_MAX_POLYNOMIALS; i++) polys[i] = p, counts[i] = longest;
    CHECK(setrlimit(RLIMIT_DATA, &(struct rlimit){600 << 20, 600 << 20}) == 0);

    CHECK(uvgcd_gcd_many(NULL, UVGCD_MAX_POLYNOMIALS, polys, counts, NULL, NULL, NULL, NULL, NULL) == UVGCD_ERROR_MEMORY);
    CHECK(uvgcd_gcd(p, (size_t)1 << 40, q, longest, NULL, NULL, NULL, NULL, NULL) == UVGCD_ERROR_TOO_LARGE);
    uvgcd_options options = UVGCD_OPTIONS_INIT;
    options.memory_limit = 64 << 20;
    for (int i = 0; i < 20; i++)
        CHECK(uvgcd_gcd(p, longest, q, longest, &options, NULL, NULL, NULL, NULL) == UVGCD_ERROR_MEMORY);
    CHECK(uvgcd_gcd(p, 10001, q, 10001, &options, NULL, NULL, NULL, NULL) == UVGCD_OK);
}

/* With Go's collector off, every allocation adds to the peak. */
static void no_allocation(void) {
    uvgcd_solver *solver;
    double u[6];
    int right = uvgcd_solver_create(&solver) == UVGCD_OK;
    long warm = 0;
    for (long i = 0; i < 400000; i++) {
        if (i == 1000) warm = peak_kilobytes();
        right &= uvgcd_solver_gcd(solver, SMALL_P, 3, SMALL_Q, 3, NULL, u, NULL, NULL, &(uvgcd_info)UVGCD_INFO_INIT) == UVGCD_OK;
    }
    CHECK(right && peak_kilobytes() - warm < 1 << 10);
}

int main(void) {
    if (getenv("GOGC") && !strcmp(getenv("GOGC"), "off")) {
        no_allocation();
        return finish("allocation");
    }
    many_calls(100000);
    long warm = peak_kilobytes();
    many_calls(1000000);
    CHECK(peak_kilobytes() - warm < 8 << 10); /* 8 bytes a call would show */
    under_a_cap();
    return finish("memory");
}
