/* Every kind of bad input gets its status and a message, and changes no output. */
#include "check.h"

static uvgcd_solver *solver;

static int says(const char *text) {
    uvgcd_error error = UVGCD_ERROR_INIT;
    return uvgcd_solver_error(solver, &error) == UVGCD_OK && strstr(error.message, text);
}

static int refused(const double *p, size_t count, uvgcd_options options, uvgcd_status status, const char *text) {
    static const double untouchable[6] = {0};
    double *u = guarded(sizeof untouchable, untouchable);
    return uvgcd_gcd(SMALL_P, 3, p, count, &options, u, u, u, NULL) == status &&
           uvgcd_solver_gcd(solver, SMALL_P, 3, p, count, &options, u, u, u, NULL) == status && says(text);
}

static const uvgcd_options defaults = UVGCD_OPTIONS_INIT;

static void bad_polynomials(void) {
    CHECK(refused(NULL, 3, defaults, UVGCD_ERROR_NULL, "polynomial 1 is NULL"));
    CHECK(refused(NULL, 0, defaults, UVGCD_ERROR_EMPTY, "polynomial 1 has no coefficients"));
    CHECK(refused(SMALL_Q, SIZE_MAX, defaults, UVGCD_ERROR_TOO_LARGE, "limit is degree 1000000"));
    CHECK(refused(SMALL_Q, UVGCD_MAX_DEGREE + 2, defaults, UVGCD_ERROR_TOO_LARGE, "1000002 coefficients"));
    CHECK(refused((double[]){1, -INFINITY}, 1, defaults, UVGCD_ERROR_NOT_FINITE, "is infinite"));
    CHECK(refused((double[]){1, 0, NAN, 0}, 2, defaults, UVGCD_ERROR_NOT_FINITE, "coefficient 1 of polynomial 1 is NaN"));
    uvgcd_error error = UVGCD_ERROR_INIT;
    CHECK(uvgcd_solver_error(solver, &error) == UVGCD_OK);
    CHECK(error.item == -1 && error.polynomial == 1 && error.index == 1 && !strcmp(error.reason, "is NaN"));

    const double zero[] = {0, 0}, steep[] = {1e-300, 0, 1e300, 0}, *polys[] = {SMALL_P, SMALL_Q};
    const size_t counts[] = {3, 3};
    CHECK(uvgcd_gcd(zero, 1, zero, 1, NULL, NULL, NULL, NULL, NULL) == UVGCD_ERROR_ZERO);
    CHECK(uvgcd_cancel(solver, SMALL_P, 3, zero, 1, NULL, NULL, NULL, NULL, NULL) == UVGCD_ERROR_ZERO && says("denominator"));
    CHECK(uvgcd_partial_fractions(solver, SMALL_P, 3, NULL, 2, NULL, NULL, NULL, NULL, NULL, NULL, NULL) == UVGCD_ERROR_NULL);
    CHECK(uvgcd_roots(solver, steep, 2, NULL, NULL, NULL, NULL, NULL, NULL) == UVGCD_ERROR_RANGE && says("range"));
    CHECK(uvgcd_gcd_many(solver, 2, NULL, counts, NULL, NULL, NULL, NULL, NULL) == UVGCD_ERROR_NULL);
    CHECK(uvgcd_distances(solver, 2, polys, NULL, NULL, NULL, NULL) == UVGCD_ERROR_NULL);
    CHECK(uvgcd_lcm(solver, 1, polys, counts, NULL, NULL, NULL) == UVGCD_ERROR_EMPTY);
    CHECK(uvgcd_lcm(solver, 0, NULL, NULL, NULL, NULL, NULL) == UVGCD_ERROR_EMPTY);
    CHECK(uvgcd_lcm(solver, UVGCD_MAX_POLYNOMIALS + 1, polys, counts, NULL, NULL, NULL) == UVGCD_ERROR_TOO_LARGE);
    CHECK(uvgcd_lcm(solver, SIZE_MAX, polys, counts, NULL, NULL, NULL) == UVGCD_ERROR_TOO_LARGE);
    CHECK(uvgcd_lcm(solver, 2, polys, counts, NULL, NULL, NULL) == UVGCD_OK);
    CHECK(uvgcd_solver_error(solver, &error) == UVGCD_OK && !*error.message && error.polynomial == -1);
}

#define REFUSED_OPTION(field, value, status, text)          \
    do {                                                    \
        uvgcd_options options = defaults;                   \
        options.field = value;                              \
        CHECK(refused(SMALL_Q, 3, options, status, text));  \
    } while (0)

static void bad_options(void) {
    const double *weights[] = {NULL, (double[]){1, -1, 1}};
    REFUSED_OPTION(tol, -1, UVGCD_ERROR_TOLERANCE, "tol is -1");
    REFUSED_OPTION(tol, NAN, UVGCD_ERROR_TOLERANCE, "tol is NaN");
    REFUSED_OPTION(tol, INFINITY, UVGCD_ERROR_TOLERANCE, "finite");
    REFUSED_OPTION(degree, 3, UVGCD_ERROR_DEGREE, "from 0 to 2");
    REFUSED_OPTION(degree, -2, UVGCD_ERROR_DEGREE, "degree is -2");
    REFUSED_OPTION(norm, 7, UVGCD_ERROR_OPTION, "norm is 7");
    REFUSED_OPTION(flags, 1 << 30, UVGCD_ERROR_OPTION, "0x40000000");
    REFUSED_OPTION(flags, UVGCD_FLAG_COMPLEX | UVGCD_FLAG_REAL_ARRAYS, UVGCD_ERROR_OPTION, "real arrays");
    REFUSED_OPTION(basis, 3, UVGCD_ERROR_OPTION, "basis is 3");
    REFUSED_OPTION(basis, (int64_t)1 << 32, UVGCD_ERROR_OPTION, "basis is 4294967296");
    REFUSED_OPTION(interval, ((const double[]){0, 1}), UVGCD_ERROR_OPTION, "interval");
    REFUSED_OPTION(size, offsetof(uvgcd_options, verdicts), UVGCD_ERROR_STRUCT_SIZE, "_INIT");
    REFUSED_OPTION(weights, weights, UVGCD_ERROR_WEIGHTS, "coefficient 1 of polynomial 1 has weight -1");
    REFUSED_OPTION(memory_limit, 200, UVGCD_ERROR_MEMORY, "budget is 200");
    REFUSED_OPTION(size, 0, UVGCD_ERROR_STRUCT_SIZE, "options.size is 0");
    REFUSED_OPTION(size, 19, UVGCD_ERROR_STRUCT_SIZE, "options.size is 19");
    REFUSED_OPTION(size, sizeof defaults + 8, UVGCD_ERROR_STRUCT_SIZE, "_INIT");
    uvgcd_options options = defaults;
    options.degree = 1;
    CHECK(uvgcd_roots(solver, SMALL_P, 3, &options, NULL, NULL, NULL, NULL, NULL) == UVGCD_ERROR_DEGREE);
    CHECK(uvgcd_gcd(SMALL_P, 3, SMALL_Q, 3, NULL, NULL, NULL, NULL, &(uvgcd_info){.size = 0}) == UVGCD_ERROR_STRUCT_SIZE);
    CHECK(uvgcd_solver_error(solver, &(uvgcd_error){.size = SIZE_MAX}) == UVGCD_ERROR_STRUCT_SIZE);
}

static void bad_algebra(void) {
    static const double zero[6] = {0};
    double *out = guarded(sizeof zero, zero);
    const double one[] = {1, 0}, reversed[] = {1, 0};
    uvgcd_options options = defaults;
    options.verdicts = guarded(sizeof(uvgcd_verdict), zero);
    CHECK(uvgcd_divide(solver, SMALL_P, 3, zero, 2, &options, out, NULL, out) == UVGCD_ERROR_ZERO && says("polynomial 1 is zero"));
    CHECK(uvgcd_bezout(solver, SMALL_P, 3, SMALL_Q, 3, one, 1, &options, out, NULL, out, NULL) == UVGCD_ERROR_NOT_DIVISIBLE);
    CHECK(uvgcd_bezout(solver, SMALL_P, 3, SMALL_Q, 3, NULL, 1, &options, out, NULL, out, NULL) == UVGCD_ERROR_NULL && says("polynomial 2"));
    CHECK(uvgcd_bezout(solver, SMALL_P, 3, SMALL_Q, 3, one, 0, &options, out, NULL, out, NULL) == UVGCD_ERROR_EMPTY);
    CHECK(uvgcd_partial_fractions_z(solver, one, 1, (double[]){0, 0, 1, 0}, 2, &options, out, NULL, NULL, out, out, NULL) == UVGCD_ERROR_ZERO);
    options.interval = reversed;
    CHECK(uvgcd_roots(solver, SMALL_P, 3, &options, out, NULL, NULL, NULL, NULL) == UVGCD_ERROR_OPTION && says("interval"));
    options.interval = NULL, options.basis = UVGCD_BASIS_CHEBYSHEV;
    CHECK(uvgcd_partial_fractions(solver, one, 1, SMALL_P, 3, &options, out, NULL, NULL, out, out, NULL) == UVGCD_ERROR_OPTION);
    options.basis = UVGCD_BASIS_POWER, options.degree = 3;
    CHECK(uvgcd_cancel(solver, SMALL_P, 3, SMALL_Q, 3, &options, out, NULL, out, NULL) == UVGCD_ERROR_DEGREE);
    CHECK(uvgcd_divide(solver, SMALL_P, 3, one, 1, &options, out, NULL, out) == UVGCD_ERROR_DEGREE);
}

static void bad_expansions(void) {
    static const double zero[2] = {0};
    double *out = guarded(sizeof zero, zero), value[2] = {0};
    const double one[] = {1, 0};
    const size_t simple = 1, none = 0, absurd = SIZE_MAX;
    CHECK(uvgcd_evaluate(solver, NULL, &simple, 1, one, one, 1, zero, 1, out) == UVGCD_ERROR_NULL);
    CHECK(uvgcd_evaluate(solver, one, &simple, 1, one, NULL, 1, zero, 1, out) == UVGCD_ERROR_NULL);
    CHECK(uvgcd_evaluate(solver, one, &simple, 1, one, one, 1, NULL, 1, out) == UVGCD_ERROR_NULL && says("points"));
    CHECK(uvgcd_evaluate(solver, one, &none, 1, one, one, 1, zero, 1, out) == UVGCD_ERROR_EMPTY && says("multiplicity 0"));
    CHECK(uvgcd_evaluate(solver, one, &absurd, 1, one, one, 1, zero, 1, out) == UVGCD_ERROR_TOO_LARGE);
    CHECK(uvgcd_evaluate(solver, one, &simple, SIZE_MAX, one, one, 1, zero, 1, out) == UVGCD_ERROR_TOO_LARGE);
    CHECK(uvgcd_evaluate_z(solver, one, &simple, 1, one, one, SIZE_MAX, zero, 1, out) == UVGCD_ERROR_TOO_LARGE);
    CHECK(uvgcd_evaluate_z(solver, one, &simple, 1, one, one, 1, zero, SIZE_MAX, out) == UVGCD_ERROR_TOO_LARGE);
    CHECK(uvgcd_evaluate(NULL, NULL, NULL, 0, NULL, NULL, 0, NULL, 0, NULL) == UVGCD_OK);
    CHECK(uvgcd_evaluate(NULL, one, &simple, 1, one, one, 1, one, 1, value) == UVGCD_OK && !isfinite(value[0] + value[1]));
}

/* A program built with version 1.0, whose structs end at a page that cannot be touched. */
static void first_structs(void) {
    uvgcd_options options = defaults;
    options.size = offsetof(uvgcd_options, interval);
    uvgcd_info *info = guarded(offsetof(uvgcd_info, verdict), NULL);
    info->size = offsetof(uvgcd_info, verdict);
    CHECK(uvgcd_gcd(SMALL_P, 3, SMALL_Q, 3, guarded(options.size, &options), NULL, NULL, NULL, info) == UVGCD_OK);
    CHECK(info->degree == 1 && info->w_count == 2);
}

/* A program from a time when the structs had fewer fields. */
static void shorter_structs(void) {
    struct { size_t size; double tol; } options = {sizeof options, 1e-3};
    struct old_info { size_t size, degree; } *info = guarded(sizeof *info, NULL);
    info->size = sizeof *info;
    const double q[] = {3.0001, 0, 4, 0, 1, 0};
    CHECK(uvgcd_gcd(SMALL_P, 3, q, 3, guarded(sizeof options, &options), NULL, NULL, NULL, (void *)info) == UVGCD_OK);
    CHECK(info->degree == 1 && info->size == sizeof *info);
}

static void stale_handles(void) {
    uvgcd_solver *stale, *fresh, *invented = (uvgcd_solver *)&solver;
    CHECK(uvgcd_solver_create(&stale) == UVGCD_OK && uvgcd_solver_destroy(stale) == UVGCD_OK);
    CHECK(uvgcd_solver_create(&fresh) == UVGCD_OK && fresh != stale);
    CHECK(uvgcd_solver_destroy(stale) == UVGCD_ERROR_HANDLE && uvgcd_solver_destroy(invented) == UVGCD_ERROR_HANDLE);
    CHECK(uvgcd_solver_gcd(stale, SMALL_P, 3, SMALL_Q, 3, NULL, NULL, NULL, NULL, NULL) == UVGCD_ERROR_HANDLE);
    CHECK(uvgcd_solver_interrupt(stale) == UVGCD_ERROR_HANDLE);
    CHECK(uvgcd_solver_set_progress(stale, NULL, NULL) == UVGCD_ERROR_HANDLE);
    CHECK(uvgcd_solver_error(stale, &(uvgcd_error)UVGCD_ERROR_INIT) == UVGCD_ERROR_HANDLE);
    CHECK(uvgcd_solver_destroy(fresh) == UVGCD_OK && uvgcd_solver_destroy(NULL) == UVGCD_OK);
    CHECK(uvgcd_solver_create(NULL) == UVGCD_ERROR_NULL && uvgcd_solver_interrupt(NULL) == UVGCD_ERROR_NULL);
    CHECK(uvgcd_solver_error(solver, NULL) == UVGCD_ERROR_NULL);
}

int main(void) {
    CHECK(uvgcd_version() == UVGCD_VERSION && strstr("portable avx2 avx512 neon", uvgcd_kernels()));
    for (uvgcd_status status = -1; status <= UVGCD_ERROR_SYNTAX + 1; status++) {
        int assigned = (status >= 0 && status <= UVGCD_ERROR_INTERNAL) || (status >= UVGCD_ERROR_NOT_DIVISIBLE && status <= UVGCD_ERROR_SYNTAX);
        CHECK(!strcmp(uvgcd_strerror(status), "unknown status") == !assigned);
    }
    CHECK(uvgcd_solver_create(&solver) == UVGCD_OK);
    bad_polynomials();
    bad_options();
    bad_algebra();
    bad_expansions();
    first_structs();
    shorter_structs();
    stale_handles();
    return finish("errors");
}
